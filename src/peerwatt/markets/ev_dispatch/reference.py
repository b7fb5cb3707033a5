"""The household problem in Pyomo, equation for equation as in Hutty et al. (2021), section 2.5."""

import numpy as np
import pyomo.environ as pyo

from peerwatt.markets.ev_dispatch.problem import Homes, Schedules, Terms, infeasible
from peerwatt.schema import Extend
from peerwatt.solvers.reference import solve_extended, values
from peerwatt.solvers.sparse import NoOptimumError

BIG = 1e6


def build(homes: Homes, terms: Terms, home: int) -> pyo.ConcreteModel:
    """Return one home's MILP. Slot i runs from instant i to instant i + 1."""
    model = pyo.ConcreteModel(name="household")
    slots = homes.load_kwh.shape[1]
    model.slots = pyo.RangeSet(0, slots - 1)
    model.stored = pyo.Var(pyo.RangeSet(0, slots), within=pyo.NonNegativeReals)
    model.charge = pyo.Var(model.slots, within=pyo.NonNegativeReals)
    model.discharge = pyo.Var(model.slots, within=pyo.NonNegativeReals)
    model.rapid = pyo.Var(model.slots, within=pyo.NonNegativeReals)
    model.charging = pyo.Var(model.slots, within=pyo.Binary)
    model.discharging = pyo.Var(model.slots, within=pyo.Binary)
    model.inverter_net = pyo.Var(model.slots)
    model.net = pyo.Var(model.slots)
    model.cash = pyo.Var(model.slots)
    _add_stored_energy(model, homes, home)
    _add_charger(model, homes, home)
    _add_inverter(model, homes, home)
    _add_household(model, homes, terms, home)
    model.eq33 = pyo.Objective(
        expr=homes.equipment.final_price * model.stored[slots]
        - homes.equipment.rapid_price * sum(model.rapid.values())
        + sum(model.cash.values()),
        sense=pyo.maximize,
    )
    return model


def _add_stored_energy(model: pyo.ConcreteModel, homes: Homes, home: int) -> None:
    car, drive = homes.equipment, homes.drive_kwh[home]
    model.eq16 = pyo.Constraint(expr=model.stored[0] == homes.initial_kwh[home])
    model.eq17 = pyo.Constraint(
        model.slots,
        rule=lambda m, i: (
            m.stored[i + 1]
            == m.stored[i] + car.battery_efficiency * m.charge[i] - m.discharge[i] - drive[i] + m.rapid[i]
        ),
    )
    model.eq18 = pyo.Constraint(model.slots, rule=lambda m, i: (car.min_kwh, m.stored[i + 1], car.max_kwh))
    model.eq19 = pyo.Constraint(expr=model.stored[len(drive)] >= car.final_min_kwh)


def _add_charger(model: pyo.ConcreteModel, homes: Homes, home: int) -> None:
    car, at_home = homes.equipment, homes.at_home[home]
    hours, v2x = at_home * car.step_h, homes.charger != "V1G"
    model.eq20 = pyo.Constraint(model.slots, rule=lambda m, i: m.charge[i] <= hours[i] * car.charge_kw * m.charging[i])
    model.eq21 = pyo.Constraint(
        model.slots, rule=lambda m, i: m.discharge[i] <= hours[i] * car.discharge_kw * m.discharging[i]
    )
    model.eq22 = pyo.Constraint(model.slots, rule=lambda m, i: m.charging[i] + m.discharging[i] <= 1)
    model.eq23 = pyo.Constraint(model.slots, rule=lambda m, i: m.discharge[i] <= v2x * BIG)
    model.eq24 = pyo.Constraint(
        model.slots, rule=lambda m, i: m.discharge[i] <= m.stored[i] - car.v2x_min_kwh * m.discharging[i]
    )
    model.eq25 = pyo.Constraint(model.slots, rule=lambda m, i: m.rapid[i] <= (1 - at_home[i]) * BIG)


def _add_inverter(model: pyo.ConcreteModel, homes: Homes, home: int) -> None:
    efficiency = homes.equipment.inverter_efficiency
    rating_kwh = homes.equipment.inverter_kw * homes.equipment.step_h
    dc = [model.discharge[i] - model.charge[i] + homes.pv_kwh[home, i] for i in model.slots]
    model.eq26 = pyo.Constraint(model.slots, rule=lambda m, i: m.inverter_net[i] <= efficiency * dc[i])
    model.eq27 = pyo.Constraint(model.slots, rule=lambda m, i: m.inverter_net[i] <= dc[i] / efficiency)
    model.eq28 = pyo.Constraint(
        model.slots, rule=lambda m, i: (-rating_kwh, m.inverter_net[i], efficiency * rating_kwh)
    )


def _add_household(model: pyo.ConcreteModel, homes: Homes, terms: Terms, home: int) -> None:
    load, cap = homes.load_kwh[home], np.minimum(homes.export_cap_kwh()[home], BIG)
    lowest, highest = terms.min_net_kwh[home], terms.max_net_kwh[home]
    model.eq29 = pyo.Constraint(model.slots, rule=lambda m, i: m.net[i] == m.inverter_net[i] - load[i])
    model.eq30 = pyo.Constraint(model.slots, rule=lambda m, i: m.net[i] <= cap[i])
    model.eq31 = pyo.Constraint(model.slots, rule=lambda m, i: m.cash[i] <= m.net[i] * terms.sell[home, i])
    model.eq32 = pyo.Constraint(model.slots, rule=lambda m, i: m.cash[i] <= m.net[i] * terms.buy[home, i])
    model.eq08 = pyo.Constraint(model.slots, rule=lambda m, i: (lowest[i], m.net[i], highest[i]))


def schedule(homes: Homes, terms: Terms, extend: Extend = None) -> Schedules:
    """Solve each home's MILP with HiGHS."""
    net, charge, discharge, rapid, stored = np.zeros((5, *homes.load_kwh.shape))
    objective = np.zeros(len(net))
    for home in range(len(net)):
        model = build(homes, terms, home)
        try:
            objective[home] = solve_extended(model, extend)
        except NoOptimumError as error:
            if not error.is_infeasible:
                raise
            raise infeasible(homes, home) from error
        net[home], rapid[home] = values(model.net), values(model.rapid)
        charge[home], discharge[home] = values(model.charge), values(model.discharge)
        stored[home] = values(model.stored)[1:]
    return Schedules(net, charge, discharge, rapid, stored, objective)
