import numpy as np
import pytest

from peerwatt.markets import central, central_reference
from peerwatt.markets.central import Shiftable
from peerwatt.markets.connection import Limit
from peerwatt.markets.costs import Costs
from peerwatt.markets.heat_store.problem import HeatPump
from peerwatt.markets.sdr import Prices
from peerwatt.markets.stores import Store
from peerwatt.solvers.sparse import NoOptimumError

STEPS, DAYS = 12, np.array([0, 6])


def case(seed):
    rng, ones, away = np.random.default_rng(seed), np.ones(STEPS), np.arange(STEPS) % 6 == 3
    net = -rng.uniform(0.5, 1.5, (4, STEPS))
    net[[0, 3]] += np.tile([0, 0, 1, 1, 0, 0], 2) * rng.uniform(6, 12, (2, STEPS))
    assets = [
        Store(0, 4, 0.93, 2 * ones, 2 * ones),
        Store(1, 2, 0.93, ones, ones),
        Store(1, 10, 0.9, 3.0 * ~away, 3.0 * ~away, 5, 3.0 * away, least_kwh=np.roll(4.0 * away, -1)),
        HeatPump(2, rng.uniform(1, 3, STEPS), rng.uniform(2, 4, STEPS), 2 * ones, 5, 0.95),
        Shiftable(2, 0.3 * ones, 0.5 * ones, 0.05),
    ]
    prices, kept = Prices(rng.uniform(0.1, 0.4, STEPS), 0.05 * ones), [1, 0.9][seed % 2]
    costs = Costs(*(np.tile(each, (4, 1)) for each in prices), may_trade=ones > 0, kept=kept)
    return net, assets, prices, costs


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("is_limited", [False, True])
def test_the_sparse_programme_finds_the_reference_optimum(seed, is_limited):
    net, assets, prices, costs = case(seed)
    limit_kwh = 1.1 * central.least_draw_kwh(net, assets, costs, DAYS) if is_limited else None
    best = central_reference.least_cost(net, assets, prices, costs.kept, DAYS, limit_kwh)
    added = central.least_cost(net, assets, costs, DAYS, limit=limit_kwh and Limit(limit_kwh))

    np.subtract.at(net, [asset.row for asset in assets], added)
    short = np.maximum(-net, 0).sum(axis=0) - costs.kept * np.maximum(net, 0).sum(axis=0)
    imported, exported = np.maximum(short, 0), np.clip(-short / costs.kept, 0, limit_kwh)
    cost = prices.buy @ imported - prices.sell @ exported + 0.05 * (added[-1] ** 2).sum()
    assert cost == pytest.approx(best, abs=1e-4)
    if is_limited:
        assert imported.max() == pytest.approx(limit_kwh)


@pytest.mark.parametrize("seed", [0, 2])
def test_below_the_least_draw_neither_engine_has_a_schedule(seed):
    """These have no loss. With one, the reference could draw a little less by refusing to trade."""
    net, assets, prices, costs = case(seed)
    least_kwh = central.least_draw_kwh(net, assets, costs, DAYS)
    with pytest.raises(NoOptimumError):
        central.least_cost(net, assets, costs, DAYS, limit=Limit(0.99 * least_kwh))
    with pytest.raises(NoOptimumError):
        central_reference.least_cost(net, assets, prices, costs.kept, DAYS, 0.99 * least_kwh)
