"""A battery or a car over any horizon, and its owner's cheapest schedule at given prices.

The method is step 2 of `ev_dispatch.fast`: one sweep over the pieces of each step's convex cost. It is exact while
prices are zero or more. At a negative price it gives a feasible schedule that may miss a little of the gain.
"""

from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Floats, Ints, series_of
from peerwatt.compiled import compiled
from peerwatt.markets.following import follow_with_car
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
    """What a car's driving takes from its battery, less what `with_public_charging` has bought. None for a battery."""
    least_kwh: Floats | None = None
    """The least that it holds at the end of each step, if that is not zero."""
    final_kwh: float | None = None
    """The least that it ends with, if that is not what it starts with."""

    @property
    def least_final_kwh(self) -> float:
        return self.initial_kwh if self.final_kwh is None else self.final_kwh

    @property
    def floor_kwh(self) -> Floats:
        """The least that it may hold at the end of each step, the last included."""
        floor_kwh = np.zeros(len(self.charge_limit)) if self.least_kwh is None else self.least_kwh.copy()
        floor_kwh[-1] = max(floor_kwh[-1], self.least_final_kwh)
        return floor_kwh

    def during(self, steps: slice) -> "Store":
        return replace(
            self,
            charge_limit=self.charge_limit[steps],
            discharge_limit=self.discharge_limit[steps],
            drive_kwh=None if self.drive_kwh is None else self.drive_kwh[steps],
            least_kwh=None if self.least_kwh is None else self.least_kwh[steps],
        )

    def flows_for(self, stored_kwh: Floats) -> Floats:
        """Return the flows at the meter that change the stored energy by these amounts."""
        return np.where(stored_kwh > 0, stored_kwh / self.efficiency, stored_kwh * self.efficiency).round(12)


def with_public_charging(car: Store) -> tuple[Store, Floats]:
    """Return a car that needs only its home charger, and the kWh that it buys at public chargers in each step.

    A car buys only what its driving would lack even if it charged at full power whenever it is at home. No schedule
    can buy less, and none is let buy more, so none can sell what was bought. The car that is returned is asked to
    hold no more than it can reach, at the end or in any step.
    """
    assert car.drive_kwh is not None
    series = car.charge_limit, car.charge_limit, car.discharge_limit, car.drive_kwh
    _, bought_kwh, fullest_kwh = follow_with_car(*series, float(car.capacity_kwh), car.efficiency, car.initial_kwh)
    at_home = replace(
        car,
        drive_kwh=car.drive_kwh - bought_kwh,
        least_kwh=None if car.least_kwh is None else np.minimum(car.least_kwh, fullest_kwh),
        final_kwh=min(car.least_final_kwh, float(fullest_kwh[-1])),
    )
    return at_home, bought_kwh


@compiled()
def _sweep(
    net: Floats,
    buy: Floats,
    sell: Floats,
    least: Floats,
    most: Floats,
    drive: Floats,
    floor: Floats,
    capacity: float,
    efficiency: float,
    initial: float,
) -> Floats:
    """Return the change in stored energy from the meter in each step."""
    steps = len(net)
    plan, slopes, lengths = np.zeros(steps), np.empty(3 * steps), np.empty(3 * steps)
    targets: Ints = np.empty(3 * steps, np.int64)
    head = tail = 0
    level, spare = initial, 0.0
    for step in range(steps):
        flow = least[step]
        plan[step] = flow * efficiency if flow > 0 else flow / efficiency
        level += plan[step] - drive[step]
        while flow < most[step]:
            end = most[step]
            for kink in (0.0, net[step]):
                if flow < kink < end:
                    end = kink
            gain = efficiency if flow >= 0 else 1 / efficiency
            slope = ((sell[step] if flow < net[step] else buy[step]) + (FRICTION if flow >= 0 else -FRICTION)) / gain
            length, flow = (end - flow) * gain, end
            place = tail
            while place > head and slopes[place - 1] > slope:
                slopes[place], lengths[place], targets[place] = (
                    slopes[place - 1],
                    lengths[place - 1],
                    targets[place - 1],
                )
                place -= 1
            slopes[place], lengths[place], targets[place] = slope, length, step
            tail += 1
            spare += length
        while level + spare > capacity + 1e-12 and tail > head:
            dropped = min(level + spare - capacity, lengths[tail - 1])
            lengths[tail - 1] -= dropped
            spare -= dropped
            tail -= lengths[tail - 1] <= 0
        last = step == steps - 1
        while head < tail and (level < floor[step] - 1e-12 or (last and slopes[head] < 0)):
            taken = lengths[head] if last and slopes[head] < 0 else min(floor[step] - level, lengths[head])
            plan[targets[head]] += taken
            lengths[head] -= taken
            level += taken
            spare -= taken
            head += lengths[head] <= 0
    return plan


def cheapest_flows(store: Store, net_kwh: Floats, prices: Prices, least: Floats, most: Floats) -> Floats:
    """Return the flow into the store in each step, within limits.

    `net_kwh` is the owner's net energy without this store.
    """
    steps = len(net_kwh)
    drive_kwh = 0.0 if store.drive_kwh is None else store.drive_kwh
    net, buy, sell, least, most, drive = [series_of(each, steps) for each in (net_kwh, *prices, least, most, drive_kwh)]
    sizes = map(float, (store.capacity_kwh, store.efficiency, store.initial_kwh))
    return store.flows_for(_sweep(net, buy, sell, least, most, drive, store.floor_kwh, *sizes))
