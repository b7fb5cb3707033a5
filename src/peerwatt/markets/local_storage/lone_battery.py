"""The best use of a battery that serves only its own house and is free to use, in one sweep through time.

The least cost of holding a level of charge is convex, and is kept as a list of offers of stored energy, cheapest
first. Each step first discharges all that it can use. It then offers to undo that, and to charge. The cheapest offers
are taken to supply the discharge, and the dearest are dropped where they would not fit in the battery.
"""

from bisect import insort

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.markets.local_storage.problem import FRICTION, Community

_CHARGE, _UNDO = 0, 1


def schedule(community: Community, house: int) -> tuple[Floats, Floats, Floats]:
    """Return the charge, discharge and level in each step, in kWh."""
    battery, price = community.batteries[house], np.maximum(community.grid_price, 0)
    demand, generation = community.demand_kwh[house], community.generation_kwh[house]
    into, out_of = battery.charge_efficiency, battery.discharge_efficiency
    most_in, most_out = battery.charge_kw * community.step_h, battery.discharge_kw * community.step_h

    # Amounts are in kWh inside the battery, and costs are for each such kWh.
    usable = np.clip(demand - generation, 0, most_out) / out_of
    from_surplus = into * np.clip(generation - demand, 0, most_in)
    from_own_use = into * np.minimum(generation, most_in) - from_surplus  # The grid then meets that demand.
    kinds = [
        (_UNDO, usable.tolist(), ((price - FRICTION) * out_of).tolist()),
        (_CHARGE, from_surplus.tolist(), [FRICTION / into] * len(price)),
        (_CHARGE, from_own_use.tolist(), ((price + FRICTION) / into).tolist()),
    ]
    offers: list[tuple[float, int, int, float]] = []  # Cost, step, kind, kWh.
    taken, offered = np.zeros((2, len(price))), 0.0

    def remove(end: int, kwh: float, take: bool) -> None:
        while kwh > 0 and offers:
            cost, step, kind, size = offers.pop(end)
            if size > kwh:
                insort(offers, (cost, step, kind, size - kwh))
            if take:
                taken[kind, step] += min(size, kwh)
            kwh -= size

    for step, discharged in enumerate(usable.tolist()):
        for kind, sizes, costs in kinds:
            if sizes[step] > 0:
                insort(offers, (costs[step], step, kind, sizes[step]))
                offered += sizes[step]
        remove(0, discharged, take=True)
        remove(-1, offered - discharged - battery.capacity_kwh, take=False)
        offered = min(offered - discharged, battery.capacity_kwh)
    remove(0, sum(size for cost, _, _, size in offers if cost < 0), take=True)

    stored, released = taken[_CHARGE], np.maximum(usable - taken[_UNDO], 0)
    return stored / into, released * out_of, np.maximum(np.cumsum(stored - released), 0)
