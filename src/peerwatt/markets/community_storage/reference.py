"""The community store's problem in Pyomo."""

import pyomo.environ as pyo

from peerwatt.arrays import Floats
from peerwatt.markets.community_storage.problem import CommunityStore, StoreDispatch
from peerwatt.schema import Extend
from peerwatt.solvers.reference import solve_extended, values


def build(store: CommunityStore, net_kwh: Floats) -> pyo.ConcreteModel:
    """Return the MILP for the homes' total net energy. The binary bars charging while discharging."""
    battery, step_h = store.battery, store.step_h
    model = pyo.ConcreteModel(name="community_store")
    model.slots = pyo.RangeSet(0, len(net_kwh) - 1)
    model.stored = pyo.Var(model.slots, bounds=(0, battery.capacity_kwh))
    model.charge = pyo.Var(model.slots, within=pyo.NonNegativeReals)
    model.discharge = pyo.Var(model.slots, within=pyo.NonNegativeReals)
    model.charging = pyo.Var(model.slots, within=pyo.Binary)
    model.imported = pyo.Var(model.slots, within=pyo.NonNegativeReals)
    model.exported = pyo.Var(model.slots, within=pyo.NonNegativeReals)
    model.peak_kw = pyo.Var(within=pyo.NonNegativeReals)
    model.storage = pyo.Constraint(
        model.slots,
        rule=lambda m, i: (
            m.stored[i]
            == (m.stored[i - 1] if i else store.initial_kwh)
            + battery.charge_efficiency * m.charge[i]
            - m.discharge[i] / battery.discharge_efficiency
        ),
    )
    model.charge_limit = pyo.Constraint(
        model.slots, rule=lambda m, i: m.charge[i] <= battery.charge_kw * step_h * m.charging[i]
    )
    model.discharge_limit = pyo.Constraint(
        model.slots, rule=lambda m, i: m.discharge[i] <= battery.discharge_kw * step_h * (1 - m.charging[i])
    )
    model.balance = pyo.Constraint(
        model.slots, rule=lambda m, i: m.exported[i] - m.imported[i] == net_kwh[i] + m.discharge[i] - m.charge[i]
    )
    model.peak = pyo.Constraint(model.slots, rule=lambda m, i: m.imported[i] + m.exported[i] <= m.peak_kw * step_h)
    model.eq11 = pyo.Objective(
        expr=store.import_price * sum(model.imported.values())
        - store.export_price * sum(model.exported.values())
        + store.capacity_price * model.peak_kw
        - store.final_price * model.stored[model.slots.last()]
    )
    return model


class ReferenceDispatcher:
    """Schedules one day of a store, afresh for each round of bids."""

    def __init__(self, store: CommunityStore, slots: int, extend: Extend = None) -> None:
        self._store, self._extend = store, extend

    def __call__(self, net_kwh: Floats) -> StoreDispatch:
        model = build(self._store, net_kwh)
        cost = solve_extended(model, self._extend)
        return StoreDispatch(values(model.discharge) - values(model.charge), values(model.stored), cost)
