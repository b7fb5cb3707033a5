"""A heat pump with a thermal store in Pyomo."""

import pyomo.environ as pyo

from peerwatt.arrays import Floats
from peerwatt.markets.heat_store.problem import HeatPump
from peerwatt.markets.sdr import Prices
from peerwatt.solvers.reference import solve, values


def add_pump(block: pyo.Block, pump: HeatPump) -> None:
    """Give a block the pump's `drawn` electricity, and the balance of its store."""
    steps = range(len(pump.heat_kwh))
    block.drawn = pyo.Var(steps, bounds=lambda b, t: (0, pump.most_kwh[t]))
    block.level = pyo.Var(steps, bounds=(0, pump.store_kwh))

    def balance(b: pyo.Block, t: int) -> object:
        before = b.level[t - 1] if t else pump.initial_kwh
        return b.level[t] == pump.retained * before + pump.cop[t] * b.drawn[t] - pump.heat_kwh[t]

    block.balance = pyo.Constraint(steps, rule=balance)


def build(pump: HeatPump, net_kwh: Floats, prices: Prices) -> pyo.ConcreteModel:
    model, steps = pyo.ConcreteModel(), range(len(net_kwh))
    add_pump(model, pump)
    model.imported = pyo.Var(steps, within=pyo.NonNegativeReals)
    model.exported = pyo.Var(steps, within=pyo.NonNegativeReals)
    model.meter = pyo.Constraint(steps, rule=lambda m, t: m.exported[t] - m.imported[t] == net_kwh[t] - m.drawn[t])
    model.cost = pyo.Objective(
        expr=sum(prices.buy[t] * model.imported[t] - prices.sell[t] * model.exported[t] for t in steps)
    )
    return model


def cheapest_heating(pump: HeatPump, net_kwh: Floats, prices: Prices) -> Floats:
    model = build(pump, net_kwh, prices)
    solve(model)
    return values(model.drawn)
