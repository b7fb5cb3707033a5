"""A driver's charging problem in Pyomo, as in Alvaro-Hermana et al. (2016), section IV."""

import numpy as np
import pyomo.environ as pyo

from peerwatt.arrays import Floats
from peerwatt.markets.day_charging.problem import Drivers
from peerwatt.schema import Extend
from peerwatt.solvers.reference import solve_extended, values


def build(drivers: Drivers, driver: int, price: Floats) -> pyo.ConcreteModel:
    """The efficiency in Eq. 5 only scales the objective, so it is applied to the result."""
    drive, parked = drivers.drive_kwh[driver], drivers.parked[driver]
    model = pyo.ConcreteModel(name="driver")
    model.slots = pyo.RangeSet(0, len(price) - 1)
    model.level = pyo.Var(model.slots, bounds=(0, drivers.battery_kwh))  # Eq. 2
    # Eq. 3. As printed it lets a moving car charge, which Eq. 5 would then not bill.
    model.charge = pyo.Var(model.slots, bounds=lambda m, t: (0, drivers.slot_kwh * parked[t]))
    model.eq04 = pyo.Constraint(
        model.slots,
        rule=lambda m, t: m.level[t] == (m.level[t - 1] if t else drivers.battery_kwh) + m.charge[t] - drive[t],
    )
    model.eq01 = pyo.Objective(expr=sum(price[t] * model.charge[t] for t in model.slots))
    return model


def cheapest_charging(drivers: Drivers, price: Floats, extend: Extend = None) -> Floats:
    charge_kwh = np.zeros_like(drivers.drive_kwh)
    for driver in range(len(charge_kwh)):
        model = build(drivers, driver, price)
        solve_extended(model, extend)
        charge_kwh[driver] = values(model.charge)
    return charge_kwh
