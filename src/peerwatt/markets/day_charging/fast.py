"""The charging problem solved exactly, in one sweep.

Each parked slot is an offer of energy, left open. When the battery would run out, take up the cheapest open offers.
When the open offers would overfill it, withdraw the dearest. Of equal prices, the earlier is used first.
"""

import numpy as np

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.compiled import compiled
from peerwatt.markets.day_charging.problem import Drivers


@compiled()
def _sweep(
    drive: Floats,
    parked: Bools,
    battery: float,
    rate: float,
    by_price: Ints,
    rank: Ints,
    negative: Bools,
    offers: Floats,
    charge: Floats,
) -> None:
    """Fill `charge`. `offers` is in order of price, and each slot's place in it is its `rank`."""
    slots = len(by_price)
    for driver in range(len(drive)):
        for place in range(slots):
            offers[place] = 0.0
        level, on_offer = battery, 0.0
        cheapest, dearest = slots, -1  # All open offers lie between these places.
        for slot in range(slots):
            level -= drive[driver, slot]
            if parked[driver, slot]:
                offers[rank[slot]] = rate
                on_offer += rate
                cheapest, dearest = min(cheapest, rank[slot]), max(dearest, rank[slot])
            while level < 0 and cheapest <= dearest:
                taken = min(offers[cheapest], -level)
                offers[cheapest] -= taken
                on_offer -= taken
                charge[driver, by_price[cheapest]] += taken
                level += taken
                if offers[cheapest] > 0:
                    break
                cheapest += 1
            while level + on_offer > battery + 1e-12 and cheapest <= dearest:
                withdrawn = min(offers[dearest], level + on_offer - battery)
                offers[dearest] -= withdrawn
                on_offer -= withdrawn
                if offers[dearest] > 0:
                    break
                dearest -= 1
            if cheapest > dearest:
                cheapest, dearest = slots, -1
        for slot in range(slots):
            if negative[slot]:
                charge[driver, slot] += offers[rank[slot]]


def cheapest_charging(drivers: Drivers, price: Floats) -> Floats:
    """Return the same optimum as the reference engine, for drivers who can finish their day."""
    if not drivers.drive_kwh.shape == drivers.parked.shape == (len(drivers.parked), len(price)):
        raise ValueError("Driving, parking and prices must cover the same slots.")
    charge_kwh = np.zeros(drivers.drive_kwh.shape)
    limits = float(drivers.battery_kwh), float(drivers.slot_kwh)
    by_price = np.argsort(price, kind="stable")
    rank, offers_kwh = np.argsort(by_price), np.empty(len(price))
    _sweep(drivers.drive_kwh, drivers.parked, *limits, by_price, rank, price < 0, offers_kwh, charge_kwh)
    return np.where(charge_kwh > 1e-12, charge_kwh, 0)
