from dataclasses import replace

import numpy as np
import pytest

from peerwatt.markets.heat_store import fast, reference
from peerwatt.markets.heat_store.problem import HeatPump
from peerwatt.markets.sdr import Prices
from peerwatt.solvers.sparse import NoOptimumError

COLD_HOUR = HeatPump(0, np.array([0.0, 9]), np.array([2.0, 2]), np.full(2, 3.0), store_kwh=10, retained=0.5)


@pytest.mark.parametrize("seed", range(12))
def test_the_sweep_finds_the_reference_optimum(seed):
    rng = np.random.default_rng(seed)
    heat, cop, net = rng.uniform(0, 4, 30), rng.uniform(2, 4, 30), rng.normal(0, 1.5, 30)
    store = [0, 3, 40][seed % 3]
    pump = HeatPump(0, heat, cop, np.ones(30), store, rng.uniform(0.85, 1), initial_kwh=store / 4)
    pump = replace(pump, most_kwh=np.full(30, pump.least_size_kwh() * rng.uniform(1, 2)))
    buy = rng.uniform(-0.1 if seed % 2 else 0.1, 0.4, 30)
    prices = Prices(buy, buy - rng.uniform(0, 0.1, 30))
    drawn, best = (engine.cheapest_heating(pump, net, prices) for engine in (fast, reference))

    def cost(kwh):
        return np.maximum(prices.buy * (kwh - net), prices.sell * (kwh - net)).sum()

    assert cost(drawn) == pytest.approx(cost(best), abs=1e-5)
    assert (drawn >= 0).all() and (drawn <= pump.most_kwh + 1e-9).all()
    level = pump.initial_kwh
    for gain in cop * drawn - heat:
        level = pump.retained * level + gain
        assert -1e-8 < level < store + 1e-8


def test_the_least_size_counts_the_store_and_its_loss():
    """Half of the first hour's 2x kWh is left, so x + 2x = 9. A store of 2 kWh leaves 1 + 2x = 9."""
    assert COLD_HOUR.least_size_kwh() == pytest.approx(3)
    assert replace(COLD_HOUR, store_kwh=2).least_size_kwh() == pytest.approx(4)


@pytest.mark.parametrize("engine", [fast, reference])
def test_a_pump_that_is_too_small_has_no_schedule(engine):
    with pytest.raises(NoOptimumError):
        engine.cheapest_heating(replace(COLD_HOUR, store_kwh=2), np.zeros(2), Prices(np.ones(2), np.zeros(2)))
