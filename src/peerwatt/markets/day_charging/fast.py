"""The charging problem solved exactly, in one sweep.

Each parked slot is an offer of energy, left open. When the battery would run out, take up the cheapest open offers.
When the open offers would overfill it, withdraw the dearest. Of equal prices, the earlier is used first.
"""

import numpy as np
from numba import njit

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.markets.day_charging.problem import Drivers


@njit(cache=True)
def _sweep(
    drive: Floats, parked: Bools, battery: float, rate: float, by_price: Ints, negative: Bools, charge: Floats
) -> None:
    slots = len(by_price)
    offers = np.empty(slots)
    for driver in range(len(drive)):
        offers[:] = 0
        level, on_offer = battery, 0.0
        for slot in range(slots):
            level -= drive[driver, slot]
            if parked[driver, slot]:
                offers[slot] = rate
                on_offer += rate
            for cheap in by_price:
                if level >= 0:
                    break
                taken = min(offers[cheap], -level)
                offers[cheap] -= taken
                on_offer -= taken
                charge[driver, cheap] += taken
                level += taken
            for place in range(slots - 1, -1, -1):
                if level + on_offer <= battery + 1e-12:
                    break
                withdrawn = min(offers[by_price[place]], level + on_offer - battery)
                offers[by_price[place]] -= withdrawn
                on_offer -= withdrawn
        for slot in range(slots):
            if negative[slot]:
                charge[driver, slot] += offers[slot]


def cheapest_charging(drivers: Drivers, price: Floats) -> Floats:
    """Return the same optimum as the reference engine, for drivers who can finish their day."""
    if not drivers.drive_kwh.shape == drivers.parked.shape == (len(drivers.parked), len(price)):
        raise ValueError("Driving, parking and prices must cover the same slots.")
    charge_kwh = np.zeros(drivers.drive_kwh.shape)
    limits = float(drivers.battery_kwh), float(drivers.slot_kwh)
    _sweep(drivers.drive_kwh, drivers.parked, *limits, np.argsort(price, kind="stable"), price < 0, charge_kwh)
    return np.where(charge_kwh > 1e-12, charge_kwh, 0)
