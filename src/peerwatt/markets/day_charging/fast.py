"""The charging problem solved exactly, by one sweep for each driver. Of equal prices, the earlier is used first."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.compiled import compiled
from peerwatt.markets.day_charging.problem import Drivers
from peerwatt.scheduling.equipment import Reservoir
from peerwatt.scheduling.response import sweep


@compiled()
def _charge_all(drive_kwh: Floats, most_kwh: Floats, battery_kwh: float, price: Floats) -> Floats:
    charge_kwh, nothing, lossless = np.empty_like(drive_kwh), np.zeros(len(price)), np.ones(len(price))
    for driver in range(len(drive_kwh)):
        car = Reservoir(
            nothing, most_kwh[driver], lossless, drive_kwh[driver], nothing, battery_kwh, 1.0, 1.0, battery_kwh
        )
        charge_kwh[driver] = sweep(car, nothing, price, price)[0]
    return charge_kwh


def cheapest_charging(drivers: Drivers, price: Floats) -> Floats:
    """Return the same optimum as the reference engine, for drivers who can finish their day."""
    if not drivers.drive_kwh.shape == drivers.parked.shape == (len(drivers.parked), len(price)):
        raise ValueError("Driving, parking and prices must cover the same slots.")
    series = (drivers.drive_kwh, drivers.slot_kwh * drivers.parked, price)
    drive_kwh, most_kwh, price = (np.array(each, dtype=float, order="C") for each in series)
    charge_kwh = _charge_all(drive_kwh, most_kwh, float(drivers.battery_kwh), price)
    return np.where(charge_kwh > 1e-12, charge_kwh, 0)
