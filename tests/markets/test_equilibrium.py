from dataclasses import replace

import numpy as np
import pytest

from peerwatt.errors import InputError
from peerwatt.markets.equilibrium import fast, reference
from peerwatt.markets.equilibrium.problem import MarketHour

PAPER = MarketHour(np.array([50.0, 100]), np.array([50.0, 100, 80, 70]), 0.5, 0.001, 0.4, 0.01)
ENGINES = pytest.mark.parametrize("engine", [fast, reference])


def changed(**values):
    return replace(
        PAPER,
        **{key: np.array(value, dtype=float) if isinstance(value, list) else value for key, value in values.items()},
    )


@ENGINES
def test_the_papers_benchmark(engine):
    found = engine.solve(PAPER)
    assert (found.price, found.costs().sum(), found.revenues().sum(), found.benefit()) == pytest.approx(
        (0.575, 166.875, 84.75, 31.675)
    )
    np.testing.assert_allclose(PAPER.demand_kwh - found.trades_kwh().sum(axis=0), 37.5)


@pytest.mark.parametrize("seed", range(30))
def test_engines_agree_and_nobody_gains_by_deviating(seed):
    rng = np.random.default_rng(seed)
    supply, demand = rng.uniform(0, 100, rng.integers(1, 4)), rng.uniform(0, 100, rng.integers(1, 4))
    market = MarketHour(
        supply, demand, 0.5, rng.choice([0, 0.001, 0.01]), rng.uniform(0.3, 0.5), rng.choice([0, 0.01, 0.15])
    )
    ours, theirs = fast.solve(market), reference.solve(market)
    assert ours.price == pytest.approx(theirs.price, nan_ok=True, abs=1e-6)
    np.testing.assert_allclose(ours.costs(), theirs.costs(), atol=1e-4)
    np.testing.assert_allclose(ours.revenues(), theirs.revenues(), atol=1e-4)
    assert ours.sold_kwh.sum() == pytest.approx(ours.bought_kwh.sum())
    at_floor = replace(ours, price=market.floor) if np.isnan(ours.price) else ours
    for share in np.linspace(0, 1, 21):
        deviation = replace(at_floor, sold_kwh=share * supply, bought_kwh=share * demand)
        assert (deviation.costs() >= ours.costs() - 1e-9).all() and (
            deviation.revenues() <= ours.revenues() + 1e-9
        ).all()


@ENGINES
@pytest.mark.parametrize(
    ("changes", "price", "traded"),
    [
        ({"supply_kwh": [500]}, 0.41, 300),
        ({"supply_kwh": [100, 200]}, 0.41, 300),  # Any price up to 0.5 would clear.
        ({"slope": 0}, 0.5, 150),
        ({"trade_cost": 0.25}, 0.65, 25 + 5),  # Only demand beyond 75 kWh is worth 0.65.
        ({"supply_kwh": []}, np.nan, 0),
        ({"demand_kwh": []}, np.nan, 0),
        ({"slope": 0, "trade_cost": 0.2}, np.nan, 0),
    ],
)
def test_edge_cases_by_hand(engine, changes, price, traded):
    found = engine.solve(changed(**changes))
    assert (found.price, found.sold_kwh.sum()) == pytest.approx((price, traded), nan_ok=True)


def test_a_feed_in_price_above_the_grids_is_refused():
    with pytest.raises(InputError, match="buy from the grid to sell"):
        changed(feed_in=0.6)


def test_m_is_feasible_from_the_grid_purchase_of_37_5():
    assert reference.solve(PAPER, 37.6).price == pytest.approx(0.575)
    with pytest.raises(InputError, match=r"M = 37\.4 is too small.*100 or more"):
        reference.solve(PAPER, 37.4)
