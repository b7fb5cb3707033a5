"""The cheapest running of a heat pump, in one sweep over the steps. It is exact if export pays no more than import.

The sweep keeps the offers of heat not yet taken up, cheapest first. Each step adds up to two: from the owner's
surplus, and from the grid. Offers shrink, and so get dearer, as the store loses heat. The dearest are dropped when the
store could not hold them, and the cheapest are taken up when it would run empty.
"""

import numpy as np

from peerwatt.arrays import Floats, series_of
from peerwatt.compiled import compiled
from peerwatt.markets.heat_store.problem import HeatPump
from peerwatt.markets.sdr import Prices
from peerwatt.markets.stores import FRICTION
from peerwatt.solvers.sparse import NoOptimumError

_NOTHING_KWH = 1e-12
_COLD_KWH = 1e-5
"""A lack of heat that is more than a solver's rounding."""


@compiled()
def _sweep(
    net: Floats,
    buy: Floats,
    sell: Floats,
    least: Floats,
    most: Floats,
    heat: Floats,
    cop: Floats,
    capacity: float,
    retained: float,
    level: float,
) -> tuple[Floats, float]:
    """Return the electricity in each step, and the largest lack of heat."""
    steps = len(net)
    drawn, lack = least.copy(), 0.0
    # By offer: the electricity left in it, its price, and the heat that a kWh of it would have in the store by now.
    left, price, heat_per_kwh = np.empty(2 * steps), np.empty(2 * steps), np.empty(2 * steps)
    step_of = np.empty(2 * steps, np.int64)
    queue = np.empty(2 * steps, np.int64)
    head = tail = offers = 0
    for step in range(steps):
        level = retained * level + cop[step] * least[step] - heat[step]
        fullest = level
        for place in range(head, tail):
            heat_per_kwh[queue[place]] *= retained
            fullest += left[queue[place]] * heat_per_kwh[queue[place]]

        surplus_ends = min(max(net[step], least[step]), most[step])
        for kwh, cost in ((surplus_ends - least[step], sell[step]), (most[step] - surplus_ends, buy[step])):
            if kwh <= 0:
                continue
            left[offers], price[offers], heat_per_kwh[offers], step_of[offers] = kwh, cost + FRICTION, cop[step], step
            place = tail
            while place > head and price[queue[place - 1]] / heat_per_kwh[queue[place - 1]] > price[offers] / cop[step]:
                queue[place] = queue[place - 1]
                place -= 1
            queue[place] = offers
            tail, offers, fullest = tail + 1, offers + 1, fullest + kwh * cop[step]

        while head < tail:
            dearest = queue[tail - 1]
            dropped = min(max(fullest - capacity, 0.0) / heat_per_kwh[dearest], left[dearest])
            left[dearest] -= dropped
            fullest -= dropped * heat_per_kwh[dearest]
            if left[dearest] * heat_per_kwh[dearest] > _NOTHING_KWH:
                break
            tail -= 1

        while head < tail:
            cheapest = queue[head]
            taken = min(max(-level, 0.0) / heat_per_kwh[cheapest], left[cheapest])
            if step == steps - 1 and price[cheapest] < 0:
                taken = left[cheapest]
            drawn[step_of[cheapest]] += taken
            left[cheapest] -= taken
            level += taken * heat_per_kwh[cheapest]
            if left[cheapest] > 0:
                break
            head += 1
        lack, level = max(lack, -level), max(level, 0.0)
    return drawn, lack


def cheapest_heating(
    pump: HeatPump, net_kwh: Floats, prices: Prices, within_kwh: tuple[Floats, Floats] | None = None
) -> Floats:
    """Return the pump's electricity. `net_kwh` is the owner's without it, and `within_kwh` narrows its limits."""
    least_kwh, most_kwh = (np.clip(each, 0, pump.most_kwh) for each in within_kwh or (0.0, np.inf))
    net, buy, sell, least, most, heat, cop = (
        series_of(each, len(net_kwh)) for each in (net_kwh, *prices, least_kwh, most_kwh, pump.heat_kwh, pump.cop)
    )
    store = map(float, (pump.store_kwh, pump.retained, pump.initial_kwh))
    drawn_kwh, lack_kwh = _sweep(net, buy, sell, least, most, heat, cop, *store)
    if lack_kwh > _COLD_KWH * max(heat.max(), 1):
        raise NoOptimumError(f"The heat pump falls {lack_kwh:.3g} kWh short of the heat needed.")
    return drawn_kwh
