import numpy as np
import pytest

from peerwatt.markets import settlement
from peerwatt.scheduling.costs import Prices

NET = np.array([[2.0], [-1.0], [-3.0]])


def tariff(kept=1.0):
    return settlement.Tariff(Prices(np.array([0.15]), np.array([0.05])), kept)


def bills(net, trades, terms):
    left = net + trades.received_kwh - trades.given_kwh
    return trades.payments() + (-left).clip(0) @ terms.grid.buy - left.clip(0) @ terms.grid.sell


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        (settlement.no_trade, [-0.10, 0.15, 0.45]),
        # Half of each deficit is met at 0.10, and half at 0.15.
        (settlement.mid_market, [-0.20, 0.125, 0.375]),
        # At a ratio of 0.5, sellers get 0.15 * 0.05 / (0.10 * 0.5 + 0.05) = 0.075, and buyers pay 0.1125.
        (settlement.sdr, [-0.15, 0.1125, 0.3375]),
        # The 2 kWh imported cost 0.30, shared 1 to 3.
        (settlement.bill_sharing, [0, 0.075, 0.225]),
        # Supply is scarce, so it fetches the import price.
        (settlement.equilibrium, [-0.30, 0.15, 0.45]),
    ],
)
def test_one_step_by_hand(rule, expected):
    assert bills(NET, rule(NET, tariff()), tariff()) == pytest.approx(expected)


@pytest.mark.parametrize(("supply", "price"), [(1400.0, 15.594), (1250.0, 16.579), (2000.0, 15)])
def test_inesc_tecs_supply_demand_ratio(supply, price):
    bids = settlement.Tariff(Prices(np.array([35.0]), np.array([15.0])), 1)
    assert settlement.sdr(np.array([[supply], [-1500]]), bids).prices.sell == pytest.approx(price, abs=5e-4)


def test_a_loss_is_bought_from_the_grid():
    assert settlement.mid_market(NET, tariff(0.9)).received_kwh.sum() == pytest.approx(1.8)


def test_an_auction_by_hand():
    supply, demand, limits = np.array([[2.0, 2, 0, 0], [0, 0, 1, 3], [0.06, 0.11, 0.14, 0.10]])[..., None]
    sold, bought, price = settlement.clear_auction(supply, demand, limits)
    assert list(sold) == [2, 0, 0, 0] and list(bought) == [0, 0, 1, 1] and price == pytest.approx(0.08)


def test_equal_bids_are_served_pro_rata():
    trades = settlement.double_auction(NET, tariff(), 0, np.random.default_rng(0))
    assert trades.received_kwh.ravel() == pytest.approx([0, 0.5, 1.5]) and trades.prices.buy == pytest.approx(0.10)
