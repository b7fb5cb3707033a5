"""A battery or a car over any horizon, and its owner's cheapest schedule at given prices.

The method is step 2 of `ev_dispatch.fast`: one sweep over the pieces of each step's convex cost. It is exact while
prices are zero or more. At a negative price it gives a feasible schedule that may miss a little of the gain.
"""

from dataclasses import dataclass, replace

import numpy as np
from numba import njit

from peerwatt.arrays import Bools, Floats, Ints, series_of
from peerwatt.markets.sdr import Prices

FRICTION = 1e-6
"""A cost on each kWh cycled, left out of bills, so that nothing is cycled for no gain."""


@dataclass(frozen=True)
class Store:
    """Limits and flows are kWh a step at the meter."""

    row: int
    """Of its owner, in the net energy."""
    capacity_kwh: float
    efficiency: float
    """Each way."""
    charge_limit: Floats
    discharge_limit: Floats
    initial_kwh: float = 0.0
    drive_kwh: Floats | None = None
    """None for a stationary battery."""
    away: Bools | None = None
    """When a car can use a public charger."""
    public_price: float = 0.0
    final_kwh: float | None = None
    """The least that it ends with, if that is not what it starts with."""

    @property
    def least_final_kwh(self) -> float:
        return self.initial_kwh if self.final_kwh is None else self.final_kwh

    def during(self, steps: slice) -> "Store":
        return replace(
            self,
            charge_limit=self.charge_limit[steps],
            discharge_limit=self.discharge_limit[steps],
            drive_kwh=None if self.drive_kwh is None else self.drive_kwh[steps],
            away=None if self.away is None else self.away[steps],
        )

    def flows_for(self, stored_kwh: Floats) -> Floats:
        """Return the flows at the meter that change the stored energy by these amounts."""
        return np.where(stored_kwh > 0, stored_kwh / self.efficiency, stored_kwh * self.efficiency).round(12)


@njit(cache=True)
def _sweep(
    net: Floats,
    buy: Floats,
    sell: Floats,
    least: Floats,
    most: Floats,
    drive: Floats,
    away: Bools,
    capacity: float,
    efficiency: float,
    initial: float,
    final: float,
    public_price: float,
) -> Floats:
    """Return the change in stored energy from the meter in each step, followed by that from public chargers."""
    steps = len(net)
    plan, slopes, lengths = np.zeros(2 * steps), np.empty(4 * steps), np.empty(4 * steps)
    targets: Ints = np.empty(4 * steps, np.int64)
    head = tail = 0
    level, spare = initial, 0.0
    for step in range(steps):
        flow = least[step]
        plan[step] = flow * efficiency if flow > 0 else flow / efficiency
        level += plan[step] - drive[step]
        public = away[step]
        while flow < most[step] or public:
            if flow < most[step]:
                end = most[step]
                for kink in (0.0, net[step]):
                    if flow < kink < end:
                        end = kink
                gain = efficiency if flow >= 0 else 1 / efficiency
                slope = (
                    (sell[step] if flow < net[step] else buy[step]) + (FRICTION if flow >= 0 else -FRICTION)
                ) / gain
                length, target, flow = (end - flow) * gain, step, end
            else:
                slope, length, target, public = public_price, max(capacity - level, 0.0), steps + step, False
            place = tail
            while place > head and slopes[place - 1] > slope:
                slopes[place], lengths[place], targets[place] = (
                    slopes[place - 1],
                    lengths[place - 1],
                    targets[place - 1],
                )
                place -= 1
            slopes[place], lengths[place], targets[place] = slope, length, target
            tail += 1
            spare += length
        while level + spare > capacity + 1e-12 and tail > head:
            dropped = min(level + spare - capacity, lengths[tail - 1])
            lengths[tail - 1] -= dropped
            spare -= dropped
            tail -= lengths[tail - 1] <= 0
        last = step == steps - 1
        floor = final if last else 0.0
        while head < tail and (level < floor - 1e-12 or (last and slopes[head] < 0)):
            taken = lengths[head] if last and slopes[head] < 0 else min(floor - level, lengths[head])
            plan[targets[head]] += taken
            lengths[head] -= taken
            level += taken
            spare -= taken
            head += lengths[head] <= 0
    return plan


def cheapest_flows(store: Store, net_kwh: Floats, prices: Prices, least: Floats, most: Floats) -> tuple[Floats, float]:
    """Return the flow into the store in each step, within limits, and the kWh from public chargers.

    `net_kwh` is the owner's net energy without this store.
    """
    steps = len(net_kwh)
    drive_kwh = 0.0 if store.drive_kwh is None else store.drive_kwh
    net, buy, sell, least, most, drive = [series_of(each, steps) for each in (net_kwh, *prices, least, most, drive_kwh)]
    away = np.zeros(steps, dtype=bool) if store.away is None else np.array(store.away)
    sizes = map(
        float, (store.capacity_kwh, store.efficiency, store.initial_kwh, store.least_final_kwh, store.public_price)
    )
    plan = _sweep(net, buy, sell, least, most, drive, away, *sizes)
    return store.flows_for(plan[:steps]), 0.0 if store.away is None else float(plan[steps:].sum())
