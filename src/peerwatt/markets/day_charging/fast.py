"""The charging problem solved exactly, by one sweep for each driver. Of equal prices, the earlier is used first."""

import numpy as np

from peerwatt.arrays import Bools, Floats
from peerwatt.compiled import compiled
from peerwatt.markets.day_charging.problem import Drivers
from peerwatt.scheduling.equipment import Reservoir
from peerwatt.scheduling.response import sweep


@compiled()
def _charge_all(drive_kwh: Floats, parked: Bools, slot_kwh: float, battery_kwh: float, price: Floats) -> Floats:
    """A car is full until it first drives. After it last drives, it charges only if it is paid to."""
    charge_kwh, most_kwh = np.zeros(drive_kwh.shape), np.empty(len(price))
    nothing, lossless = np.zeros(len(price)), np.ones(len(price))
    for driver in range(len(drive_kwh)):
        first, end = 0, len(price)
        while first < end and drive_kwh[driver, first] == 0:
            first += 1
        while end > first and drive_kwh[driver, end - 1] == 0 and price[end - 1] >= 0:
            end -= 1
        for slot in range(first, end):
            most_kwh[slot] = slot_kwh * parked[driver, slot]
        day, none = slice(first, end), nothing[first:end]
        car = Reservoir(
            none, most_kwh[day], lossless[day], drive_kwh[driver, day], none, battery_kwh, 1.0, 1.0, battery_kwh
        )
        for slot, kwh in enumerate(sweep(car, none, price[day], price[day])[0], first):
            charge_kwh[driver, slot] = kwh if kwh > 1e-12 else 0.0
    return charge_kwh


def cheapest_charging(drivers: Drivers, price: Floats) -> Floats:
    """Return the same optimum as the reference engine, for drivers who can finish their day."""
    if not drivers.drive_kwh.shape == drivers.parked.shape == (len(drivers.parked), len(price)):
        raise ValueError("Driving, parking and prices must cover the same slots.")
    drive_kwh, price = (np.require(each, float, ["C", "W"]) for each in (drivers.drive_kwh, price))
    return _charge_all(drive_kwh, drivers.parked, float(drivers.slot_kwh), float(drivers.battery_kwh), price)
