from itertools import permutations

import numpy as np
import pytest

from peerwatt.markets import coalitions
from peerwatt.markets.coalitions import Game, all_groups

NO_FEES = np.zeros(3)


def game_of(net_kwh, gain):
    return Game.of_sharing(np.maximum(net_kwh, 0), np.maximum(-net_kwh, 0), gain)


def three():
    """A has 5 kWh spare, B needs 5 and C needs 3. Imports cost 0.30, and exports earn 0.10."""
    return game_of(np.array([[5.0], [-5], [-3]]), np.array([0.2]))


def random_net_kwh(members, seed=0):
    rng = np.random.default_rng(seed)
    return rng.normal(rng.normal(0, 1, (members, 1)), 1, (members, 30))


def test_the_values_of_three():
    assert three().all_values == pytest.approx([0, 0, 0, 1, 0, 0.6, 0, 1])
    assert coalitions.exact_shapley(three().all_values) == pytest.approx([0.6, 0.3, 0.1])


@pytest.mark.parametrize(("split", "amount"), [([0.6, 0.3, 0.1], 0.1), ([0.5, 0.3125, 0.1875], 0.1875)])
def test_a_and_b_would_leave(split, amount):
    excess = coalitions.largest_excess(three(), np.array(split), NO_FEES)
    assert (excess.amount, excess.group.tolist()) == (pytest.approx(amount), [True, True, False])


@pytest.mark.parametrize("split", [[0.6, 0.4, 0], [0.8, 0.2, 0], [1.0, 0, 0]])
def test_the_core_of_three(split):
    assert coalitions.largest_excess(three(), np.array(split), NO_FEES).amount == pytest.approx(0)


def test_the_least_core():
    excess, split = coalitions.least_core(three().all_values)
    assert (excess, split[2], split.sum()) == pytest.approx((0, 0, 1)) and split[0] > 0.6 - 1e-9
    any_two_save_one = (all_groups(3).sum(axis=1) >= 2).astype(float)
    assert coalitions.least_core(any_two_save_one)[0] == pytest.approx(1 / 3)


def test_a_group_that_leaves_pays_fees_too():
    excess = coalitions.largest_excess(three(), np.array([0.45, 0.25, 0.15]), np.full(3, 0.05))
    assert excess.amount == pytest.approx(1 - 0.1 - 0.7)


@pytest.mark.parametrize("charge", [0, 0.07])
@pytest.mark.parametrize("seed", range(5))
def test_one_price_for_all_net_energy_is_in_the_core(seed, charge):
    net_kwh = random_net_kwh(5, seed)
    drawn_kwh, price = np.maximum(-net_kwh, 0), np.where(net_kwh.sum(axis=0) < 0, 0.3 - charge, 0.1)
    alone = (0.3 * drawn_kwh - 0.1 * np.maximum(net_kwh, 0)).sum(axis=1)
    split = alone - (-net_kwh @ price + charge * drawn_kwh.sum(axis=1))
    game = game_of(net_kwh, np.full(30, 0.2 - charge))
    assert split.sum() == pytest.approx(game.all_values[-1])
    assert coalitions.largest_excess(game, split, np.zeros(5)).amount < 1e-9


def test_shapley_is_the_mean_over_all_orders():
    net_kwh, added = random_net_kwh(4), np.zeros(4)

    def value(group):
        return np.minimum(np.maximum(net_kwh[group], 0).sum(axis=0), np.maximum(-net_kwh[group], 0).sum(axis=0)).sum()

    for order in map(list, permutations(range(4))):
        added[order] += np.diff([value(order[:size]) for size in range(5)]) / 24
    assert coalitions.exact_shapley(game_of(net_kwh, np.ones(30)).all_values) == pytest.approx(added)


def test_sampled_values_are_as_far_off_as_their_errors_say():
    game = game_of(random_net_kwh(9), np.ones(30))
    samples = [coalitions.sampled_shapley(game, 50, np.random.default_rng(seed)) for seed in range(30)]
    exact = coalitions.exact_shapley(game.all_values)
    assert 0.8 < np.sqrt(np.mean([((each.values - exact) / each.standard_errors) ** 2 for each in samples])) < 1.2
    assert samples[0].values.sum() == pytest.approx(exact.sum())


def test_sampling_ignores_order_and_scale_and_treats_twins_alike():
    net_kwh, order = random_net_kwh(15), np.random.default_rng(1).permutation(15)
    net_kwh[11] = net_kwh[2]
    usual, other = (
        coalitions.shapley(game_of(each, np.ones(30)), np.random.default_rng(0))
        for each in (net_kwh, 7 * net_kwh[order])
    )
    assert usual.orders and other.values == pytest.approx(7 * usual.values[order])
    assert usual.values[11] == usual.values[2]


@pytest.mark.parametrize("seed", range(5))
def test_the_search_finds_a_real_group_that_gains_if_any_does(seed):
    game, fees = game_of(random_net_kwh(10, seed), np.ones(30)), np.zeros(10)
    split = np.full(10, game.all_values[-1] / 10)
    found, exact = coalitions.searched_excess(game, split, fees), coalitions.largest_excess(game, split, fees)
    assert found.amount == pytest.approx(game.values(found.group[None])[0] - split[found.group].sum())
    assert 0 < found.amount < exact.amount + 1e-9 and exact.is_exact and not found.is_exact
