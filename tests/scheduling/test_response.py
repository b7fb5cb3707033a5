"""One asset behind one meter, held to the reference."""

from dataclasses import replace

import numpy as np
import pyomo.environ as pyo
import pytest

from peerwatt.scheduling.costs import Costs, Prices
from peerwatt.scheduling.equipment import HeatPump, Shiftable, Store, with_public_charging
from peerwatt.scheduling.planner import least_cost
from peerwatt.scheduling.problem import Problem
from peerwatt.scheduling.reference import solved_model
from peerwatt.scheduling.response import respond
from peerwatt.solvers.sparse import NoOptimumError

COLD_HOUR = HeatPump(0, np.array([0.0, 9]), np.array([2.0, 2]), np.full(2, 3.0), store_kwh=10, retained=0.5)
STEPS = 16


def home(asset, net, prices):
    costs = Costs(prices.buy[None], prices.sell[None], np.zeros(len(net), dtype=bool))
    return Problem(net[None], net[None].clip(0), [asset], costs, np.array([0, len(net) // 2]))


def random_asset(rng, kind):
    if kind == "heat":
        store = rng.choice([0, 3, 40])
        heat, cop = rng.uniform(0, 4, STEPS), rng.uniform(2, 4, STEPS)
        pump = HeatPump(0, heat, cop, np.ones(STEPS), store, rng.uniform(0.85, 1), initial_kwh=store / 4)
        return replace(pump, most_kwh=np.full(STEPS, pump.least_size_kwh() * rng.uniform(1.01, 2) + 0.1))
    if kind == "load":
        return Shiftable(0, rng.uniform(0, 1, STEPS), rng.uniform(0, 1, STEPS), 0.05)
    away = (rng.random(STEPS) < 0.3) & (kind == "car")
    limit = rng.uniform(0.5, 3) * ~away
    battery = Store(0, 6.0, rng.uniform(0.8, 1), limit, limit * (rng.random() < 0.7))
    if kind == "battery":
        return battery
    least = rng.uniform(0, 6, STEPS) * (rng.random(STEPS) < 0.2)
    return with_public_charging(
        replace(battery, initial_kwh=3, drive_kwh=rng.uniform(0, 4, STEPS) * away, least_kwh=least)
    )[0]


def assert_feasible(asset, flows):
    if isinstance(asset, Shiftable):
        assert flows.reshape(2, -1).sum(axis=1) == pytest.approx(0, abs=1e-9)
        return
    store = asset.reservoir
    assert (flows >= store.least_kwh - 1e-7).all() and (flows <= store.most_kwh + 1e-7).all()
    level = store.initial_kwh
    for flow, gain, used, floor in zip(flows, store.gain, store.used_kwh, store.floor_kwh, strict=True):
        level = store.retained * level + flow * (gain if flow > 0 else 1 / store.efficiency_out) - used
        assert floor - 1e-6 < level < store.capacity_kwh + 1e-6


@pytest.mark.parametrize(
    ("kind", "seed"), [("load", 0), *((kind, seed) for kind in ("battery", "car", "heat") for seed in range(6))]
)
def test_a_response_costs_what_the_reference_does(kind, seed):
    rng = np.random.default_rng(seed)
    buy = rng.uniform(-0.1 if kind == "heat" and seed % 2 else 0.1, 0.4, STEPS)
    net, prices = rng.normal(0, 1.5, STEPS), Prices(buy, buy - rng.uniform(0, 0.1, STEPS))
    problem = home(asset := random_asset(rng, kind), net, prices)
    flows = respond(problem, asset, net, prices)
    assert problem.cost(flows[None]) == pytest.approx(pyo.value(solved_model(problem).cost), abs=5e-5)
    assert_feasible(asset, flows)


def test_a_pump_is_paid_to_run_long_before_any_heat_is_needed():
    """What it stores in the first step has shrunk to less than the smallest number by the last."""
    price = np.append(-1, np.ones(1999))
    pump = HeatPump(0, np.append(np.zeros(1999), 2), np.full(2000, 2.0), np.ones(2000), store_kwh=10, retained=0.5)
    flows = respond(home(pump, 0 * price, Prices(price, price)), pump, 0 * price, Prices(price, price))
    assert [flows[0], flows[-1], flows.sum()] == pytest.approx([1, 1, 2])


def test_the_least_size_counts_the_store_and_its_loss():
    """Half of the first hour's 2x kWh is left, so x + 2x = 9. A store of 2 kWh leaves 1 + 2x = 9."""
    assert COLD_HOUR.least_size_kwh() == pytest.approx(3)
    assert replace(COLD_HOUR, store_kwh=2).least_size_kwh() == pytest.approx(4)


def test_a_pump_that_is_too_small_has_no_schedule():
    pump, prices = replace(COLD_HOUR, store_kwh=2), Prices(np.ones(2), np.zeros(2))
    with pytest.raises(NoOptimumError):
        respond(home(pump, np.zeros(2), prices), pump, np.zeros(2), prices)
    with pytest.raises(NoOptimumError):
        solved_model(home(pump, np.zeros(2), prices))


@pytest.mark.parametrize(("kind", "seed"), [(kind, seed) for kind in ("battery", "car", "heat") for seed in range(5)])
def test_one_store_is_solved_exactly_at_any_prices(kind, seed):
    """Each price may be negative, and either may be the higher."""
    rng = np.random.default_rng(seed)
    net, prices = rng.normal(0, 1, STEPS), Prices(*rng.uniform(-0.15, 0.4, (2, STEPS)))
    problem = home(asset := random_asset(rng, kind), net, prices)
    solved = least_cost(problem, effort="bounded")
    assert problem.cost(solved.added_kwh) == pytest.approx(pyo.value(solved_model(problem).cost), abs=5e-5)
    assert solved.missed == 0
    assert_feasible(asset, solved.added_kwh[0])
