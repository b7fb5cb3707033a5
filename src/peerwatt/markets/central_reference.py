"""A community's central schedule in Pyomo: every meter and asset by itself, on one tariff per kWh."""

from collections.abc import Sequence
from itertools import pairwise

import pyomo.environ as pyo

from peerwatt.arrays import Floats, Ints
from peerwatt.markets.central import Asset, Shiftable
from peerwatt.markets.heat_store.reference import add_pump
from peerwatt.markets.sdr import Prices
from peerwatt.markets.stores import Store
from peerwatt.solvers.reference import solve


def _add_store(block: pyo.Block, store: Store) -> None:
    steps = range(len(store.charge_limit))
    block.takes = pyo.Var(steps, bounds=lambda b, t: (0, store.charge_limit[t]))
    block.gives = pyo.Var(steps, bounds=lambda b, t: (0, store.discharge_limit[t]))
    block.level = pyo.Var(
        steps, bounds=lambda b, t: (0 if store.least_kwh is None else store.least_kwh[t], store.capacity_kwh)
    )

    def balance(b: pyo.Block, t: int) -> object:
        before = b.level[t - 1] if t else store.initial_kwh
        driven = 0 if store.drive_kwh is None else store.drive_kwh[t]
        return b.level[t] == before + store.efficiency * b.takes[t] - b.gives[t] / store.efficiency - driven

    block.balance = pyo.Constraint(steps, rule=balance)
    block.ends_no_emptier = pyo.Constraint(expr=block.level[steps[-1]] >= store.least_final_kwh)
    block.drawn = pyo.Expression(steps, rule=lambda b, t: b.takes[t] - b.gives[t])
    block.cost = pyo.Expression(expr=0)


def _add_shiftable(block: pyo.Block, load: Shiftable, day_starts: Ints) -> None:
    steps = range(len(load.most_up_kwh))
    block.drawn = pyo.Var(steps, bounds=lambda b, t: (-load.most_down_kwh[t], load.most_up_kwh[t]))
    block.same_each_day = pyo.ConstraintList()
    for first, end in pairwise([*day_starts, len(steps)]):
        block.same_each_day.add(sum(block.drawn[t] for t in range(first, end)) == 0)
    block.cost = pyo.Expression(expr=load.inconvenience * sum(moved**2 for moved in block.drawn.values()))


def build(
    net_kwh: Floats, assets: Sequence[Asset], prices: Prices, kept: float, day_starts: Ints, limit_kwh: float | None
) -> pyo.ConcreteModel:
    """`kept` is the share of a traded kWh that arrives. A meter may curtail up to its surplus without its assets."""
    model, meters, steps = pyo.ConcreteModel(), range(len(net_kwh)), range(net_kwh.shape[1])
    model.assets = pyo.Block(range(len(assets)))
    for asset, block in zip(assets, model.assets.values(), strict=True):
        if isinstance(asset, Store):
            _add_store(block, asset)
        elif isinstance(asset, Shiftable):
            _add_shiftable(block, asset, day_starts)
        else:
            add_pump(block, asset)
            block.cost = pyo.Expression(expr=0)
    for name in ("imported", "exported", "received", "given"):
        model.add_component(name, pyo.Var(meters, steps, within=pyo.NonNegativeReals))
    model.curtailed = pyo.Var(meters, steps, bounds=lambda m, i, t: (0, max(net_kwh[i, t], 0) if limit_kwh else 0))

    def meter(m: pyo.ConcreteModel, i: int, t: int) -> object:
        drawn = sum(m.assets[index].drawn[t] for index, asset in enumerate(assets) if asset.row == i)
        leaving = m.exported[i, t] + m.given[i, t] - m.imported[i, t] - m.received[i, t]
        return leaving == net_kwh[i, t] - m.curtailed[i, t] - drawn

    model.meter = pyo.Constraint(meters, steps, rule=meter)
    model.trade = pyo.Constraint(steps, rule=lambda m, t: sum(m.received[:, t]) == kept * sum(m.given[:, t]))
    if limit_kwh:
        model.connection = pyo.Constraint(
            steps, rule=lambda m, t: (-limit_kwh, sum(m.imported[:, t]) - sum(m.exported[:, t]), limit_kwh)
        )
    energy = sum(prices.buy[t] * model.imported[i, t] - prices.sell[t] * model.exported[i, t] for i, t in model.meter)
    model.cost = pyo.Objective(expr=energy + sum(block.cost for block in model.assets.values()))
    return model


def least_cost(
    net_kwh: Floats, assets: Sequence[Asset], prices: Prices, kept: float, day_starts: Ints, limit_kwh: float | None
) -> float:
    """Return the community's least cost, counting inconvenience."""
    model = build(net_kwh, assets, prices, kept, day_starts, limit_kwh)
    solve(model, time_limit=60)
    return float(pyo.value(model.cost))
