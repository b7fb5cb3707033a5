import numpy as np
import pytest

from peerwatt.markets.sdr import bills, sdr_prices, supply_demand_ratio


def test_prices_by_hand():
    # At a ratio of 0.5: 0.15 * 0.05 / 0.10 = 0.075, and 0.5 * 0.075 + 0.5 * 0.15 = 0.1125.
    prices = sdr_prices(np.array([0, 0.5, 1, 3]), 0.15, 0.05)
    np.testing.assert_allclose(prices.sell, [0.15, 0.075, 0.05, 0.05])
    np.testing.assert_allclose(prices.buy, [0.15, 0.1125, 0.05, 0.05])


def test_the_ratio_is_capped_and_defined_when_nobody_buys():
    net = np.array([[1.0, 3, 2, 0, -1], [-4, -1, 1, 0, -1]])
    np.testing.assert_allclose(supply_demand_ratio(net), [0.25, 1, 1, 1, 0])


@pytest.mark.parametrize(("high", "low"), [(0.15, 0.05), (0.15, 0), (0.1, -0.02), (0, 0.2), (-0.01, -0.03), (0.1, 0.1)])
def test_members_together_pay_exactly_the_grids_bill(high, low):
    net = np.random.default_rng(0).normal(0, 1, (4, 300))
    prices = sdr_prices(supply_demand_ratio(net), high, low)
    total = net.sum(axis=0)
    assert bills(net, prices).sum() == pytest.approx(-high * total[total < 0].sum() - low * total[total > 0].sum())
    for price in prices:
        assert (price >= min(high, low) - 1e-12).all() and (price <= max(high, low) + 1e-12).all()
