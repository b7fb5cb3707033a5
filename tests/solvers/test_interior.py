"""The interior-point method, held to HiGHS and Clarabel on the same programmes."""

import numpy as np
import pytest
from peerwatt.markets.costs import Costs
from peerwatt.markets.stores import Store, with_public_charging

from peerwatt.markets import central
from peerwatt.solvers import sparse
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
def test_a_communitys_optimum_is_that_of_the_libraries(seed, monkeypatch):
    """Seeds vary loss, shiftable load, and one of: no export price, negative or equal prices, a slope, a cap."""
    rng, hour, odd = np.random.default_rng(seed), np.arange(72) % 24, seed % 5
    sun = np.maximum(np.sin((hour - 6) / 12 * np.pi), 0) * rng.uniform(0, 5, (5, 72))
    load, power, away = rng.gamma(2, 0.4, (5, 72)), np.full(72, 2.0), (hour > 8) & (hour < 14)
    assets = [Store(row, rng.uniform(1, 9), rng.uniform(0.85, 1), power, power) for row in range(3)]
    car = Store(0, 20, 0.95, 3 * power * ~away, power * ~away, 10, rng.uniform(0, 6, 72) * away)
    assets.append(with_public_charging(car)[0])
    if seed % 4 < 2:
        assets += [central.Shiftable(row, 0.2 * load[row], load[row].max() - load[row], 0.05) for row in (0, 3)]
    buy = np.where(hour < 7, {1: -0.05, 2: 0.05}.get(odd, 0.1), 0.25)
    sell = np.minimum(buy, 0.05 if odd else 0)
    prices = (np.broadcast_to(price, load.shape) for price in (buy, sell))
    costs = Costs(*prices, np.full(72, True), kept=[1, 0.92][seed % 2], slope=0.01 if odd == 3 else 0)
    programmes, solve = [], Programme.solve
    monkeypatch.setattr(Programme, "solve", lambda lp, *how: programmes.append(lp) or solve(lp, *how))
    central.least_cost(sun - load, assets, costs, np.arange(0, 72, 24), sun.sum(axis=0) if odd == 4 else None)
    assert_proven_and_as_good_as_the_library(*programmes)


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
