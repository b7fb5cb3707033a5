import numpy as np
import pytest

from peerwatt.markets import central, settlement
from peerwatt.markets.sdr import Prices
from peerwatt.markets.stores import Store, cheapest_flows

NET = np.array([[2.0], [-1.0], [-3.0]])


def tariff(kept=1.0):
    return settlement.Tariff(Prices(np.array([0.15]), np.array([0.05])), kept)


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
        (lambda net, terms: settlement.equilibrium(net, terms, 0), [-0.30, 0.15, 0.45]),
    ],
)
def test_one_step_by_hand(rule, expected):
    assert rule(NET, tariff()).bills == pytest.approx(expected)


def test_a_loss_is_bought_from_the_grid():
    assert settlement.mid_market(NET, tariff(0.9)).import_kwh == pytest.approx([4 - 1.8])


def test_an_auction_by_hand():
    supply, asks = np.array([2.0, 2, 0, 0]), np.array([0.06, 0.11, 0, 0])
    demand, bids = np.array([0.0, 0, 1, 3]), np.array([0, 0, 0.14, 0.10])
    sold, bought, price = settlement.clear_auction(supply, asks, demand, bids)
    assert list(sold) == [2, 0, 0, 0] and list(bought) == [0, 0, 1, 1] and price == pytest.approx(0.08)


@pytest.mark.parametrize("seed", range(30))
def test_an_owners_schedule_costs_what_the_linear_programme_does(seed):
    rng, steps = np.random.default_rng(seed), 24
    buy = rng.uniform(0.1, 0.3, steps)
    prices, net = Prices(buy, buy * rng.random(steps)), rng.normal(0, 1.5, steps)
    away = (rng.random(steps) < 0.3) & bool(seed % 2)
    limit = rng.uniform(0.5, 3) * ~away
    car = (3.0, rng.uniform(0, 4, steps) * away, away, 0.6) if seed % 2 else ()
    store = Store(0, 6.0, rng.uniform(0.8, 1), limit, limit * (seed % 3 > 0), *car)
    terms = settlement.Tariff(prices, 1)

    def cost(flows, public):
        return settlement.no_trade((net - flows)[None], terms).bills[0] + 0.6 * public

    flows, public = central.least_cost(net[None], [store], [], terms, np.array([0]))
    found = cheapest_flows(store, net, prices, -store.discharge_limit, limit)
    assert cost(*found) == pytest.approx(cost(flows[0], public[0]), abs=1e-4)
