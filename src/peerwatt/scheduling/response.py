"""How one asset best responds to prices. Both methods are exact while a further kWh never costs less than the last.

That holds if prices are zero or more, and buying costs no less than selling earns.
"""

import numpy as np

from peerwatt.arrays import Floats, Ints, series_of
from peerwatt.compiled import compiled
from peerwatt.scheduling.costs import Prices
from peerwatt.scheduling.equipment import FRICTION, Asset, HeatPump, Reservoir, Shiftable, is_battery
from peerwatt.scheduling.problem import Problem
from peerwatt.solvers.libraries import NoOptimumError

_NOTHING_KWH = 1e-12
_COLD_KWH = 1e-5
"""A lack of heat that is more than a solver's rounding."""


@compiled()
def sweep(store: Reservoir, net: Floats, buy: Floats, sell: Floats) -> tuple[Floats, float]:
    """Return the cheapest change in the level from the meter in each step, and the most that the level falls short.

    Each step starts from its least flow, and offers to store more at the prices of the energy that this takes. Open
    offers are queued by price, the earlier of equals first. The dearest are withdrawn when the store could not hold
    them all, and the cheapest are taken up when it would fall below its floor.
    """
    steps = len(net)
    stored, lack = np.zeros(steps), 0.0
    # By offer: the price and the amount of what would be in the store by now, and the step that made it.
    prices, amounts, made = np.empty(3 * steps), np.empty(3 * steps), np.empty(3 * steps, np.int64)
    head = tail = 0
    level, on_offer = store.initial_kwh, 0.0
    oldest = int(np.log(1e-100) / np.log(store.retained)) if store.retained < 1 else 0  # No offer shrinks to zero.
    for step in range(steps):
        if store.retained < 1:
            level, on_offer = store.retained * level, store.retained * on_offer
            for place in range(head, tail):
                kept = store.retained if step - made[place] <= oldest else 1.0
                prices[place], amounts[place] = prices[place] / kept, amounts[place] * kept
        flow = store.least_kwh[step]
        stored[step] = flow * store.gain[step] if flow > 0 else flow / store.efficiency_out
        level += stored[step] - store.used_kwh[step]
        while flow < store.most_kwh[step]:
            end = store.most_kwh[step]
            for kink in (0.0, net[step]):
                if flow < kink < end:
                    end = kink
            gain = store.gain[step] if flow >= 0 else 1 / store.efficiency_out
            price = ((sell[step] if flow < net[step] else buy[step]) + (FRICTION if flow >= 0 else -FRICTION)) / gain
            place = tail
            while place > head and prices[place - 1] > price:
                prices[place], amounts[place], made[place] = prices[place - 1], amounts[place - 1], made[place - 1]
                place -= 1
            prices[place], amounts[place], made[place] = price, (end - flow) * gain, step
            tail, on_offer, flow = tail + 1, on_offer + amounts[place], end
        while head < tail and (level + on_offer > store.capacity_kwh + _NOTHING_KWH or amounts[tail - 1] < 1e-15):
            withdrawn = min(max(level + on_offer - store.capacity_kwh, 1e-15), amounts[tail - 1])
            amounts[tail - 1] -= withdrawn
            on_offer -= withdrawn
            tail -= amounts[tail - 1] <= 0
        is_last = step == steps - 1
        while head < tail and (level < store.floor_kwh[step] - _NOTHING_KWH or (is_last and prices[head] < 0)):
            taken = amounts[head] if is_last and prices[head] < 0 else min(store.floor_kwh[step] - level, amounts[head])
            stored[made[head]] += taken / store.retained ** min(step - made[head], oldest) if oldest else taken
            amounts[head] -= taken
            level, on_offer = level + taken, on_offer - taken
            head += amounts[head] <= 0
        lack = max(lack, store.floor_kwh[step] - level)
    return stored, lack


def cheapest_flows(store: Reservoir, net_kwh: Floats, prices: Prices) -> Floats:
    """Return the flow into a store in each step. `net_kwh` is its owner's net energy without it."""
    net, buy, sell = (series_of(each, len(store.most_kwh)) for each in (net_kwh, *prices))
    return store.flows_for(sweep(store, net, buy, sell)[0])


@compiled()
def shift_day(
    demand: Floats, generation: Floats, limits: Floats, alpha: float, buy: Floats, sell: Floats, shifted: Floats
) -> None:
    """Fill in the demand within limits that minimises a day's bill plus alpha * shift**2, and keeps its total.

    Give the day's energy a value. Each step's best demand is then a formula that rises with that value in straight
    pieces, so a search for the value at which the day adds up ends exactly.
    """
    total, give = demand.sum(), 1 / (2 * alpha)
    low, high = sell.min(), buy.max()  # At these values, no step gains demand, or none loses any.
    value = (low + high) / 2
    for _ in range(200):
        excess, rate = -total, 0.0
        for step in range(len(demand)):
            as_buyer, as_seller = demand[step] + give * (value - buy[step]), demand[step] + give * (value - sell[step])
            least, most = limits[0, step], limits[1, step]
            wanted = min(max(generation[step], as_buyer), as_seller)
            shifted[step] = min(max(wanted, least), most)
            excess += shifted[step]
            if least < wanted < most and not as_buyer < generation[step] < as_seller:
                rate += give
        if abs(excess) <= 1e-12 * total:
            return
        low, high = (low, value) if excess > 0 else (value, high)
        newton = value - excess / rate if rate else low
        value = newton if low < newton < high else (low + high) / 2


@compiled()
def _shift_days(series: Floats, alpha: float, bounds: Ints) -> Floats:
    shifted = np.empty(series.shape[1])
    for day in range(len(bounds) - 1):
        steps = slice(bounds[day], bounds[day + 1])
        demand, generation, buy, sell = series[0, steps], series[1, steps], series[4, steps], series[5, steps]
        shift_day(demand, generation, series[2:4, steps], alpha, buy, sell, shifted[steps])
    return shifted


def respond(
    problem: Problem, asset: Asset, net_kwh: Floats, prices: Prices, within_kwh: tuple[Floats, Floats] | None = None
) -> Floats:
    """Return the flows of one of a problem's assets that cost its owner least at these prices.

    `net_kwh` is the owner's without this asset. `within_kwh` narrows its flows; for a load, only how far it may rise.
    """
    if isinstance(asset, Shiftable):
        movable_kwh, most_up_kwh = asset.most_down_kwh, asset.most_up_kwh
        most_up_kwh = np.clip(within_kwh[1], -movable_kwh, most_up_kwh) if within_kwh else most_up_kwh
        series = np.array([movable_kwh, movable_kwh + net_kwh, 0 * net_kwh, movable_kwh + most_up_kwh, *prices], float)
        return (
            _shift_days(series, float(asset.inconvenience), np.append(problem.day_starts, len(net_kwh))) - movable_kwh
        )
    store = asset.reservoir
    if is_battery(asset) and not problem.grid_charging:
        store = store._replace(most_kwh=np.clip(problem.generation_kwh[asset.row], 0, store.most_kwh))
    if within_kwh:
        least_kwh, most_kwh = np.maximum(store.least_kwh, within_kwh[0]), np.minimum(store.most_kwh, within_kwh[1])
        store = store._replace(least_kwh=least_kwh, most_kwh=most_kwh)
    stored_kwh, lack_kwh = sweep(store, *(series_of(each, len(net_kwh)) for each in (net_kwh, *prices)))
    if isinstance(asset, HeatPump) and lack_kwh > _COLD_KWH * max(asset.heat_kwh.max(), 1):
        raise NoOptimumError(f"The heat pump falls {lack_kwh:.3g} kWh short of the heat needed.")
    return store.flows_for(stored_kwh)
