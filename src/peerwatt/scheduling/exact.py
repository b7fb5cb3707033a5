"""One store's cheapest schedule at any prices, by dynamic programming, while all other flows stay as they are.

The least cost of reaching each level at the end of a step is a continuous function in straight pieces, which need not
be convex. It is kept as a curve: an array whose two rows are the levels and the costs at its corners.
"""

from typing import NamedTuple

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.compiled import compiled
from peerwatt.scheduling.equipment import FRICTION, Reservoir

_TINY = 1e-11
"""Of a level or a cost, in units in which both are near 1."""
_MOST_CORNERS = 200
"""A curve with more is smoothed, and what that may cost is returned."""
_NOWHERE = 1e30


class Outside(NamedTuple):
    """What a store's owner faces in each step. `worth` and `wanted_kwh` have a column for each use of pooled energy."""

    net_kwh: Floats
    """The owner's, without this store."""
    buy: Floats
    sell: Floats
    on_received: Floats
    on_given: Floats
    worth: Floats
    """What a delivered kWh saves the other meters in each use, the best use first."""
    wanted_kwh: Floats
    """How much that use and all better ones can take, less what the other meters offer."""
    offered_kwh: Floats
    kept: float


@compiled()
def _price(outside: Outside, step: int, surplus: float) -> float:
    """Return what one more kWh of demand costs all meters together, when the owner has this surplus."""
    delivered, worth = outside.kept * surplus if surplus > 0 else surplus, -_NOWHERE
    for use in range(outside.worth.shape[1] - 1, -1, -1):
        if delivered < outside.wanted_kwh[step, use]:
            worth = outside.worth[step, use]
    if surplus > 0:
        return float(max(outside.sell[step], outside.on_given[step] + outside.kept * worth))
    if -surplus >= outside.offered_kwh[step]:
        return float(outside.buy[step])
    return float(min(outside.buy[step], outside.on_received[step] + worth))


@compiled()
def _step_cost(store: Reservoir, outside: Outside, step: int, curve: Floats) -> int:
    """Fill in the curve of a step's cost against its change in level, and return the number of corners."""
    net, flow, corners, slope = outside.net_kwh[step], store.least_kwh[step], 1, _NOWHERE
    curve[0, 0] = (flow * store.gain[step] if flow > 0 else flow / store.efficiency_out) - store.used_kwh[step]
    curve[1, 0] = 0.0
    while flow < store.most_kwh[step] - _TINY:
        end = store.most_kwh[step]
        for kink in (0.0, net, net + outside.offered_kwh[step]):
            end = kink if flow + _TINY < kink < end else end
        for wanted in outside.wanted_kwh[step]:
            kink = net - (wanted / outside.kept if wanted > 0 else wanted)
            end = kink if flow + _TINY < kink < end else end
        middle = (flow + end) / 2
        gain = store.gain[step] if middle > 0 else 1 / store.efficiency_out
        price = _price(outside, step, net - middle) + (FRICTION if middle > 0 else -FRICTION)
        level, cost = curve[0, corners - 1] + (end - flow) * gain, curve[1, corners - 1] + (end - flow) * price
        corners += price / gain != slope
        curve[0, corners - 1], curve[1, corners - 1], slope, flow = level, cost, price / gain, end
    return corners


@compiled()
def _at(curve: Floats, first: int, end: int, level: float) -> float:
    """Return the cost at a level, on the curve that has these columns."""
    while end - first > 2:
        middle = (first + end - 1) // 2
        first, end = (middle, end) if curve[0, middle] < level else (first, middle + 1)
    if end - first == 1:
        return float(curve[1, first])
    share = (level - curve[0, first]) / (curve[0, first + 1] - curve[0, first])
    return float(curve[1, first] + share * (curve[1, first + 1] - curve[1, first]))


@compiled()
def _extend(curve: Floats, corners: int, level: float, cost: float, flat: float) -> int:
    """Add a corner, in place of the last if that lies within `flat` of the line to it. Return their number."""
    if corners and level - curve[0, corners - 1] <= _TINY:
        return corners
    if corners > 1:
        share = (curve[0, corners - 1] - curve[0, corners - 2]) / (level - curve[0, corners - 2])
        corners -= abs(curve[1, corners - 2] + share * (cost - curve[1, corners - 2]) - curve[1, corners - 1]) <= flat
    if corners == curve.shape[1]:
        raise MemoryError("A curve has more corners than there is room for.")
    curve[0, corners], curve[1, corners] = level, cost
    return corners + 1


@compiled()
def _extend_by_lowest(curve: Floats, corners: int, left: float, right: float, lines: Floats, count: int) -> int:
    """Add the lowest of some lines between two levels. Each is a row of its costs at those two."""
    lowest, share = 0, 0.0
    for line in range(1, count):
        lowest = line if lines[line, 0] < lines[lowest, 0] else lowest
    while True:
        cost = lines[lowest, 0] + share * (lines[lowest, 1] - lines[lowest, 0])
        corners = _extend(curve, corners, left + share * (right - left), cost, _TINY)
        following, crossing = lowest, 1.0
        for line in range(count):
            below, above = lines[lowest, 1] - lines[line, 1], max(lines[line, 0] - lines[lowest, 0], 0.0)
            if below > 0 and above / (above + below) < crossing:
                following, crossing = line, above / (above + below)
        if following == lowest:
            return _extend(curve, corners, right, lines[lowest, 1], _TINY)
        lowest, share = following, max(share, crossing)


@compiled()
def _after_piece(before: Floats, count: int, change: Floats, piece: int, after: Floats, lines: Floats) -> int:
    """Fill in the least cost of each level, if the step's change lies on one straight piece of its cost.

    The best level to come from is at either end of the range that the piece allows, or at a corner within it.
    """
    start, base = change[0, piece], change[1, piece]
    length = change[0, piece + 1] - start
    slope = (change[1, piece + 1] - base) / length
    front, back, corners, left = 1, 0, 0, before[0, 0]
    while back < count:
        is_front = front < count and before[0, front] <= before[0, back] + length
        right = before[0, front] if is_front else before[0, back] + length
        if right - left > _TINY:
            inner = _NOWHERE
            for corner in range(back, front):
                inner = min(inner, before[1, corner] - slope * before[0, corner])
            for side, level in enumerate((left, right)):
                used = 0
                if front < count:
                    lines[0, side], used = base + _at(before, front - 1, front + 1, level), 1
                if back > 0:
                    lines[used, side] = base + slope * length + _at(before, back - 1, back + 1, level - length)
                    used += 1
                if back < front:
                    lines[used, side], used = base + inner + slope * level, used + 1
            corners, left = _extend_by_lowest(after, corners, left + start, right + start, lines, used), right
        front, back = front + is_front, back + (not is_front)
    return corners


@compiled()
def _lower_of(one: Floats, count: int, other: Floats, other_count: int, lower: Floats, lines: Floats) -> int:
    """Fill in the lower of two curves that overlap. The other starts and ends no earlier than the one."""
    i, k, corners, left = 1, 0, 0, one[0, 0]
    while i < count or k < other_count:
        is_one = k == other_count or (i < count and one[0, i] <= other[0, k])
        right = one[0, i] if is_one else other[0, k]
        if right - left > _TINY and (i < count or k > 0):
            for side, level in enumerate((left, right)):
                used = 0
                if i < count:
                    lines[0, side], used = _at(one, i - 1, i + 1, level), 1
                if 0 < k < other_count:
                    lines[used, side], used = _at(other, k - 1, k + 1, level), used + 1
            corners, left = _extend_by_lowest(lower, corners, left, right, lines, used), right
        i, k = i + is_one, k + (not is_one)
    return corners


@compiled()
def _between(curve: Floats, count: int, floor: float, capacity: float, flat: float, kept: Floats) -> int:
    """Fill in the part of a curve that the store can hold."""
    high = max(min(capacity, curve[0, count - 1]), curve[0, 0])
    low = min(max(floor, curve[0, 0]), high)
    corners = _extend(kept, 0, low, _at(curve, 0, count, low), flat)
    for corner in range(count):
        if low < curve[0, corner] < high:
            corners = _extend(kept, corners, curve[0, corner], curve[1, corner], flat)
    return _extend(kept, corners, high, _at(curve, 0, count, high), flat)


@compiled()
def _cheapest_changes(store: Reservoir, outside: Outside, present: Floats) -> tuple[Floats, float, float]:
    """Return each step's best change in level, what that saves against the present ones, and what may be missed."""
    steps, room = len(outside.net_kwh), 8 * _MOST_CORNERS * (outside.worth.shape[1] + 6)
    change, lines = np.empty((2, outside.worth.shape[1] + 6)), np.empty((3, 2))
    now, best, piece, spare = np.empty((2, room)), np.empty((2, room)), np.empty((2, room)), np.empty((2, room))
    history, starts = np.empty((2, 8 * steps + _MOST_CORNERS)), np.zeros(steps + 1, np.int64)
    now[0, 0], now[1, 0], count, missed = store.initial_kwh, 0.0, 1, 0.0
    for step in range(steps):
        if starts[step] + count > history.shape[1]:
            history = np.concatenate((history, history), axis=1)
        starts[step + 1], first_cost = starts[step] + count, now[1, 0]
        for corner in range(count):
            now[0, corner], now[1, corner] = store.retained * now[0, corner], now[1, corner] - first_cost
            history[0, starts[step] + corner], history[1, starts[step] + corner] = now[0, corner], now[1, corner]
        pieces, best_count = _step_cost(store, outside, step, change) - 1, count
        for corner in range(count):
            best[0, corner], best[1, corner] = now[0, corner] + change[0, 0], now[1, corner]
        for each in range(pieces):
            if change[0, each + 1] - change[0, each] > 4 * _TINY:
                piece_count = _after_piece(now, count, change, each, piece, lines)
                best_count = _lower_of(best, best_count, piece, piece_count, spare, lines)
                best, spare = spare, best
        flat = _TINY
        count = _between(best, best_count, store.floor_kwh[step], store.capacity_kwh, flat, now)
        while count > _MOST_CORNERS:
            flat *= 10
            count = _between(best, best_count, store.floor_kwh[step], store.capacity_kwh, flat, now)
        error = 0.0
        for corner in range(best_count if flat > _TINY else 0):
            if now[0, 0] < best[0, corner] < now[0, count - 1]:
                error = max(error, abs(_at(now, 0, count, best[0, corner]) - best[1, corner]))
        missed += 2 * error

    last = 0
    for corner in range(count):
        last = corner if now[1, corner] < now[1, last] - _TINY else last
    level, changes, saved = now[0, last], np.empty(steps), 0.0
    for step in range(steps - 1, -1, -1):
        first, end, corners = starts[step], starts[step + 1], _step_cost(store, outside, step, change)
        least, most = (
            max(change[0, 0], level - history[0, end - 1]),
            min(change[0, corners - 1], level - history[0, first]),
        )
        chosen, lowest = least, _NOWHERE
        for option in range(corners + end - first):
            tried = change[0, option] if option < corners else level - history[0, first + option - corners]
            tried = min(max(tried, least), most)
            cost = _at(change, 0, corners, tried) + _at(history, first, end, level - tried)
            if cost < lowest - 10 * _TINY or (cost < lowest + 10 * _TINY and tried < chosen):  # Of equals, store early.
                chosen, lowest = tried, min(cost, lowest)
        changes[step], level = chosen + store.used_kwh[step], (level - chosen) / store.retained
        saved += _at(change, 0, corners, present[step] - store.used_kwh[step]) - _at(change, 0, corners, chosen)
    return changes, saved, missed


def exactly_cheapest(store: Reservoir, outside: Outside, present_kwh: Floats) -> tuple[Floats, float, float]:
    """Return a store's cheapest flows, what they save against its present ones, and the most that may be missed.

    Amounts are solved as rounded multiples of the store's power, so that a larger copy breaks ties in the same way.
    """
    unit = float(max(store.most_kwh.max(), -store.least_kwh.min())) or 1.0

    def in_units(parts: Reservoir | Outside) -> list[Floats | float]:
        ready = [np.round(part / unit, 9) if "_kwh" in name else part for name, part in parts._asdict().items()]
        return [np.array(part, dtype=float, order="C") if np.ndim(part) else float(part) for part in ready]

    scaled = Reservoir._make(in_units(store)), Outside._make(in_units(outside))
    changes, saved, missed = _cheapest_changes(*scaled, store.stored_by(present_kwh) / unit)
    return (
        np.clip(store.flows_for(unit * changes.round(10)), store.least_kwh, store.most_kwh),
        unit * saved,
        unit * missed,
    )
