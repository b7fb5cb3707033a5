import numpy as np
import pytest

from peerwatt.markets.day_charging import fast, reference
from peerwatt.markets.day_charging.problem import Drivers
from peerwatt.markets.parked_cars import clear
from peerwatt.markets.parked_cars_reference import sales_kwh
from peerwatt.solvers.sparse import NoOptimumError


@pytest.mark.parametrize("seed", range(4))
def test_the_fast_charging_engine_matches_the_lp(seed):
    rng = np.random.default_rng(seed)
    parked = np.repeat(rng.random((20, 32)) < 0.7, 3, axis=1)
    drivers = Drivers(~parked * rng.exponential(1.5, parked.shape), parked, 20, 0.825)
    price = np.repeat(rng.integers(-10 if seed % 2 else 20, 60, 24), 4).astype(float)
    able = drivers.can_finish()
    assert 3 < able.sum() < 20
    feasible = Drivers(drivers.drive_kwh[able], parked[able], 20, 0.825)
    charge = fast.cheapest_charging(feasible, price)
    np.testing.assert_allclose(charge @ price, reference.cheapest_charging(feasible, price) @ price, atol=1e-6)
    level = 20 + np.cumsum(charge - feasible.drive_kwh, axis=1)
    assert level.min() > -1e-9 and level.max() < 20 + 1e-9 and (charge <= 0.825 * parked[able] + 1e-12).all()
    with pytest.raises(NoOptimumError):
        reference.cheapest_charging(Drivers(drivers.drive_kwh[~able][:1], parked[~able][:1], 20, 0.825), price)


@pytest.mark.parametrize("seed", range(8))
def test_capping_solves_the_quadratic_programme_in_every_zone(seed):
    rng = np.random.default_rng(seed)
    zone, offers = np.repeat([0, 1, 2], 7), rng.exponential(2, 21) + 0.01
    demand = np.bincount(zone, np.minimum(offers, 0.825)) * rng.uniform(0.1, 1, 3)
    cleared = clear(zone, offers, 0.825, demand, 27, 47)
    for z in range(3):
        np.testing.assert_allclose(
            cleared.sold_kwh[zone == z], sales_kwh(offers[zone == z], 0.825, demand[z], 27, 47), atol=1e-5
        )
    np.testing.assert_allclose(np.bincount(zone, cleared.sold_kwh), demand)
    np.testing.assert_allclose(np.bincount(zone, cleared.revenue), cleared.payment)


def test_the_papers_low_ratio_zone():
    cleared = clear(np.zeros(1091, dtype=int), np.full(1091, 0.825), 0.825, np.array([27.6]), 27, 47.22)
    assert cleared.payment[0] / 27.6 == pytest.approx(27.62, abs=0.005)


def test_zones_with_no_sellers_no_buyers_or_too_little():
    cleared = clear(np.array([1, 2, 2]), np.array([0.8, 0.5, 3.3]), 0.825, np.array([1.0, 0, 5]), 27, 47)
    assert cleared.traded_kwh.tolist() == pytest.approx([0, 0, 1.325])
    assert cleared.payment.tolist() == pytest.approx([0, 0, 0.5 * 47 + 0.825 * 32])


@pytest.mark.parametrize(("sellers", "grid_price"), [(2, 20), (2, 27), (2, -5), (0, 47)])
def test_no_trade_below_the_floor_or_without_any_seller(sellers, grid_price):
    cleared = clear(np.zeros(sellers, dtype=int), np.ones(sellers), 0.825, np.array([1.0]), 27, grid_price)
    assert cleared.traded_kwh[0] == cleared.payment[0] == cleared.sold_kwh.sum() == 0


@pytest.mark.parametrize("zone", [[0, 2], [-1, 0], [0]])
def test_a_seller_without_a_known_zone_is_refused(zone):
    with pytest.raises(ValueError, match="a zone from 0 to 1"):
        clear(np.array(zone), np.ones(2), 1.0, np.ones(2), 27.0, 45.0)
