from dataclasses import replace

import numpy as np
import pytest

from peerwatt.markets import matching
from peerwatt.markets.demand_shift import fast, reference
from peerwatt.markets.demand_shift.market import ShiftRules, internal_prices, settle
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.markets.sdr import bills
from peerwatt.scheduling.costs import Prices

GRID = Prices(np.full((3, 24), 0.2988), np.full((3, 24), 0.1074))


def random_peers(seed):
    rng = np.random.default_rng(seed)
    sun = np.clip(np.sin(np.linspace(-1.5, 4.7, 24)), 0, None)
    return Peers(rng.exponential(2, (4, 3, 24)), sun * rng.uniform(0, 10, (4, 3, 1)), rng.choice([0.01, 0.05, 1], 4))


@pytest.mark.parametrize("seed", range(4))
def test_engines_agree_and_keep_energy_and_bounds(seed):
    peers = random_peers(seed)
    prices = internal_prices(peers.generation_kwh - peers.demand_kwh, GRID, printed_eq9=seed % 2 == 1)
    ours, theirs = fast.shift(peers, prices), reference.shift(peers, prices)
    np.testing.assert_allclose(ours, theirs, atol=1e-3)
    for shifted in (ours, theirs):
        np.testing.assert_allclose(shifted.sum(axis=-1), peers.demand_kwh.sum(axis=-1))
        assert (shifted.min(axis=-1) >= peers.demand_kwh.min(axis=-1) - 1e-7).all()
        assert (shifted.max(axis=-1) <= peers.demand_kwh.max(axis=-1) + 1e-7).all()


@pytest.mark.parametrize("engine", [fast, reference])
@pytest.mark.parametrize(("generation", "expected"), [(9, [2, 4]), (1.5, [1.5, 4.5])])
def test_a_shift_by_hand(engine, generation, expected):
    # Moving d kWh to the sunny step saves 0.2 d and costs 2 * 0.05 d^2: d = 1, or less if the sun runs out first.
    peers = Peers(np.array([[[1.0, 5]]]), np.array([[[generation, 0.0]]]), np.array([0.05]))
    assert engine.shift(peers, Prices(np.full((1, 2), 0.3), np.full((1, 2), 0.1)))[0, 0] == pytest.approx(
        expected, abs=1e-4
    )


@pytest.mark.parametrize("rounds", [0, 1, 300])
def test_the_budget_balances_at_the_final_schedules(rounds):
    peers = random_peers(0)
    outcome = settle(peers, GRID, ShiftRules(rounds))
    np.testing.assert_allclose(
        outcome.bills.sum(axis=0), bills((peers.generation_kwh - outcome.demand_kwh).sum(axis=0), GRID)
    )


def test_at_the_fixed_point_no_peer_would_shift_further():
    peers = random_peers(1)
    outcome = settle(peers, GRID, ShiftRules(500, tolerance=1e-6))
    assert outcome.converged.all()
    np.testing.assert_allclose(fast.shift(peers, outcome.prices), outcome.demand_kwh, atol=1e-3)


def test_eq_9_as_printed_leaves_the_operator_a_surplus():
    peers = Peers(np.array([[[0.0]], [[1.0]]]), np.array([[[3.0]], [[0.0]]]), np.ones(2))
    grid, rules = Prices(np.array([[0.3]]), np.array([[0.1]])), ShiftRules(0)
    assert settle(peers, grid, rules).bills.ravel() == pytest.approx([-0.3, 0.1])
    assert settle(peers, grid, replace(rules, printed_eq9=True)).bills.ravel() == pytest.approx([-0.3, 0.3])


def test_matching_by_hand():
    net, distances = np.array([[2.0], [-2], [-3], [2]]), matching.row_of_peers(4)
    trades = matching.nearest(net, distances)
    assert {pair: kwh for pair, kwh in np.ndenumerate(trades.round(6)) if kwh} == {(0, 1): 2, (3, 2): 2, (4, 2): 1}
    assert (matching.in_proportion(net) * distances).sum() == pytest.approx(0.8 + 2.4 + 1.6 + 1.2 + 4)


def test_matching_meets_every_peers_position_and_beats_pro_rata():
    rng = np.random.default_rng(0)
    net, distances = rng.normal(0, 1, (5, 6)), rng.uniform(1, 9, (6, 6))
    trades = matching.nearest(net, distances)
    np.testing.assert_allclose(trades.sum(axis=1)[:-1], net.clip(min=0).sum(axis=1), atol=1e-7)
    np.testing.assert_allclose(trades.sum(axis=0)[:-1], -net.clip(max=0).sum(axis=1), atol=1e-7)
    assert (trades * distances).sum() < (matching.in_proportion(net) * distances).sum()
