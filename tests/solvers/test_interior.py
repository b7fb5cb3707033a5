"""The interior-point method, held to HiGHS and Clarabel on the same programmes."""

import numpy as np
import pytest
from scipy.sparse import csr_array

from peerwatt.scheduling.costs import Costs
from peerwatt.scheduling.equipment import Shiftable, Store, with_public_charging
from peerwatt.scheduling.one_way import temptations
from peerwatt.scheduling.problem import Problem
from peerwatt.scheduling.programme import Builder
from peerwatt.solvers import interior, sparse
from peerwatt.solvers.cholesky import NormalEquations
from peerwatt.solvers.sparse import NoOptimumError, Programme


def assert_proven_and_as_good_as_the_library(lp):
    ours, theirs = lp._by_interior_point(), lp._by_library()
    assert ours is not None
    (lower, upper, cost, square_cost, *_), (least, most) = lp._all_columns(), np.hstack(lp._rows)
    assert cost @ ours + square_cost @ ours**2 == pytest.approx(cost @ theirs + square_cost @ theirs**2, abs=1e-6)
    assert (lower <= ours).all() and (ours <= upper).all()
    assert np.maximum(least - lp._matrix() @ ours, lp._matrix() @ ours - most).max() < 1e-7


@pytest.fixture(autouse=True)
def every_programme_is_long(monkeypatch):
    monkeypatch.setattr(sparse, "_LONG", 0)


@pytest.mark.parametrize("seed", range(20))
def test_a_communitys_optimum_is_that_of_the_libraries(seed):
    """Seeds vary loss, shiftable load, and one of: no export price, negative or equal prices, a slope, a cap."""
    rng, hour, odd = np.random.default_rng(seed), np.arange(72) % 24, seed % 5
    sun = np.maximum(np.sin((hour - 6) / 12 * np.pi), 0) * rng.uniform(0, 5, (5, 72))
    load, power, away = rng.gamma(2, 0.4, (5, 72)), np.full(72, 2.0), (hour > 8) & (hour < 14)
    assets = [Store(row, rng.uniform(1, 9), rng.uniform(0.85, 1), power, power) for row in range(3)]
    car = Store(0, 20, 0.95, 3 * power * ~away, power * ~away, 10, rng.uniform(0, 6, 72) * away)
    assets.append(with_public_charging(car)[0])
    if seed % 4 < 2:
        assets += [Shiftable(row, 0.2 * load[row], load[row].max() - load[row], 0.05) for row in (0, 3)]
    buy = np.where(hour < 7, {1: -0.05, 2: 0.05}.get(odd, 0.1), 0.25)
    sell = np.minimum(buy, 0.05 if odd else 0)
    prices = (np.broadcast_to(price, load.shape) for price in (buy, sell))
    costs = Costs(*prices, np.full(72, True), kept=[1, 0.92][seed % 2], slope=0.01 if odd == 3 else 0)
    problem = Problem(sun - load, sun, assets, costs, np.arange(0, 72, 24), grid_charging=odd != 4)
    assert_proven_and_as_good_as_the_library(Builder(problem, temptations(problem)).lp)


@pytest.mark.parametrize("seed", range(6))
def test_free_variables_ranges_and_repeated_rows(seed):
    rng, lp = np.random.default_rng(seed), Programme()
    heat = lp.variables(60, upper=3, cost=rng.uniform(0.1, 0.4, 60))
    warmth = lp.variables(60, lower=-np.inf, square_cost=0.01 * (seed % 2))
    vent = lp.variables(60, -np.inf, 0, cost=-0.01)
    lost = rng.uniform(-1, 2, 60)
    for _ in range(2):
        kept = np.where(np.arange(60) > 0, 0.9, 0)
        lp.constraints([(-1, warmth), (kept, np.roll(warmth, 1)), (1, heat), (1, vent)], lost, lost)
    lp.constraints([(1, warmth)], -1, 2)
    assert_proven_and_as_good_as_the_library(lp)


def test_equal_optima_are_shared_evenly():
    lp = Programme()
    parts = lp.variables((2, 3), upper=5, cost=1)
    lp.constraints([(1, parts[0]), (1, parts[1])], lower=4)
    assert lp.solve().values == pytest.approx(2)


@pytest.mark.parametrize(("most", "cost", "square_cost"), [(1, 1, 0), (1, 1, 1), (0, 1, 0), (np.inf, -1, 0)])
def test_an_infeasible_or_unbounded_programme_has_no_optimum(most, cost, square_cost):
    lp = Programme()
    lp.constraints([(1, lp.variables(3, upper=most, cost=cost, square_cost=square_cost))], lower=2)
    with pytest.raises(NoOptimumError):
        lp.solve()


@pytest.mark.parametrize("corner", [0, 1, 17, 38, 41])
def test_the_normal_equations_are_solved_wherever_the_envelope_starts(corner):
    """Two rows repeat others, at a size that leaves their pivots to rounding."""
    rng, (row, column) = np.random.default_rng(corner), np.indices((41, 123))
    matrix = 1e4 * rng.normal(size=row.shape) * ((abs(3 * row - column) < 5) | (rng.random(row.shape) < 0.01))
    matrix[[9, 30]] = matrix[[8, 22]]
    equations = NormalEquations(csr_array(matrix), corner)
    for weights in rng.uniform(0.1, 10, (2, 123)):
        equations.set_weights(weights)
        normal = matrix * weights @ matrix.T
        right_side = normal @ rng.normal(size=41)
        assert normal @ equations.solve(right_side.copy()) == pytest.approx(right_side)


@pytest.fixture
def iterations(monkeypatch):
    """Gains an item for each factorisation."""
    counted, set_weights = [], NormalEquations.set_weights
    monkeypatch.setattr(NormalEquations, "set_weights", lambda *given: counted.append(set_weights(*given)))
    return counted


def street_with_loss(members):
    """Return the programme of three days, with a battery in every fifth house."""
    rng, hour, power = np.random.default_rng(0), np.arange(144) % 48 / 2, np.full(144, 1.5)
    roofs = rng.uniform(1, 3, (members, 1)) * (np.arange(members)[:, None] % 5 < 2)
    net = roofs * np.maximum(np.sin((hour - 6) / 12 * np.pi), 0) - rng.gamma(2, 0.1, (members, 144))
    batteries = [Store(row, rng.uniform(3, 12), 0.94, power, power) for row in range(0, members, 5)]
    costs = Costs(np.full(net.shape, 0.15), np.full(net.shape, 0.05), np.full(144, True), kept=0.95)
    problem = Problem(net, net.clip(0), batteries, costs, np.arange(0, 144, 48))
    return Builder(problem, temptations(problem)).lp


def test_many_meters_in_one_pool_reach_the_librarys_optimum():
    assert_proven_and_as_good_as_the_library(street_with_loss(60))


def test_holding_a_few_variables_back_saves_iterations(monkeypatch, iterations):
    lp, bold = street_with_loss(300), len(iterations)
    monkeypatch.setattr(interior, "_HELD_BACK", 0)
    assert lp._by_interior_point() is not None
    assert bold < 0.9 * (len(iterations) - bold)


def test_an_infeasible_programme_is_given_up_early(iterations):
    lp = Programme()
    lp.constraints([(1, lp.variables(300, upper=1, cost=1))], lower=2)
    assert lp._by_interior_point() is None
    assert len(iterations) < 20
