"""The household problem solved exactly, without a solver.

1. In a slot, cost is a convex, piecewise-linear function of the charger's *move*: the change that it makes
   to the stored energy. It has at most five pieces. Rapid charging is one more.
2. Without Eq. 24, one forward sweep is optimal. Start every slot at its lowest move and keep all pieces so
   far, sorted by slope. To stay above a floor, commit the cheapest. To stay under the ceiling, discard the
   dearest. At the end, commit those that cost less than stored energy is worth.
3. Eq. 24 (no discharge to below the V2X floor) is not convex, so branch on it and bound with step 2. Between
   two trips only a discharge lowers the battery. So if a slot breaks Eq. 24, then either nothing is
   discharged from the start of that stay up to the slot, or the battery is at or above the V2X floor from
   the slot to the stay's end.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from peerwatt.arrays import Floats, Ints
from peerwatt.compiled import compiled
from peerwatt.errors import InputError
from peerwatt.markets.ev_dispatch.problem import Charger, Equipment, Homes, Schedules, Terms, infeasible

_KWH_TOLERANCE = 1e-9
_COST_TOLERANCE = 1e-11
_PREFER_IDLE = 1e-13  # Per kWh. Breaks the tie between a discharge that is thrown away and none.
_MOST_PIECES = 5
_BLOCK = 16  # The processor compares this many slopes in one turn of a loop.
_FREE, _NO_DISCHARGE, _ABOVE_FLOOR = 0, 1, 2  # Bits that a branch sets on a slot.

_helper = register_jitable(forceinline=True, error_model="numpy")


class _Curves(NamedTuple):
    """Each slot's cost curve: piece k runs from `knots[slot, k]` to `knots[slot, k + 1]`."""

    knots: Floats
    slopes: Floats
    pieces: Ints
    ceiling_kwh: Floats
    """The most that the inverter may deliver. Anything more is curtailed."""


class _Queue(NamedTuple):
    """A place for each piece of the day, sorted by slope."""

    slope: Floats
    length: Floats
    """What is left of a piece that is open, and zero for any other."""
    target: Ints
    """Below the slot count, a move; above, a rapid charge."""
    place: Ints
    """Where each piece stands, in the order in which the sweep meets them."""


class _Unsorted(NamedTuple):
    """The pieces in the order in which the sweep meets them."""

    slope: Floats
    target: Ints
    equals_placed: Ints
    """For each place, how many pieces with its slope are in the queue so far."""


class _Search(NamedTuple):
    """The open branches' rules for each slot, the plan of the branch in hand, and the best plan so far."""

    stack: Ints
    plan: Floats
    best: Floats


@_helper
def _inverter_kwh(move: float, pv: float, car: Equipment) -> float:
    """Return the most AC energy that a move leaves for the home (Eqs. 26 and 27)."""
    dc = pv - (move / car.battery_efficiency if move > 0 else move)
    return dc * car.inverter_efficiency if dc > 0 else dc / car.inverter_efficiency


@_helper
def _move_for(ac: float, pv: float, car: Equipment) -> float:
    """Invert `_inverter_kwh`."""
    spare = pv - (ac / car.inverter_efficiency if ac > 0 else ac * car.inverter_efficiency)
    return spare * car.battery_efficiency if spare > 0 else spare


@_helper
def _draw_curves(
    curves: _Curves,
    car: Equipment,
    load: Floats,
    pv: Floats,
    at_home: Floats,
    buy: Floats,
    sell: Floats,
    min_net: Floats,
    max_net: Floats,
) -> bool:
    """Fill `curves` for one home (step 1). Return False if some slot allows no move at all."""
    knots, slopes, pieces, ceiling_kwh = curves
    rating = car.inverter_kw * car.step_h
    for slot in range(len(load)):
        top = min(car.inverter_efficiency * rating, max_net[slot] + load[slot])
        bottom = max(-rating, min_net[slot] + load[slot])
        hours = at_home[slot] * car.step_h
        lowest = -hours * car.discharge_kw
        highest = min(hours * car.charge_kw * car.battery_efficiency, _move_for(bottom, pv[slot], car))
        if highest < lowest - _KWH_TOLERANCE or top < bottom - _KWH_TOLERANCE:
            return False
        curtailing_ends = _move_for(top, pv[slot], car)
        export_ends = _move_for(load[slot], pv[slot], car)
        pv_ends = pv[slot] * car.battery_efficiency
        # A discharge that is all curtailed gains nothing, so the curve starts where discharge is of use.
        move, count = max(lowest, min(0.0, curtailing_ends, highest)), 0
        knots[slot, 0] = move
        while move < highest:
            end = highest
            for kink in (0.0, curtailing_ends, export_ends, pv_ends):
                if move < kink < end:
                    end = kink
            # Eqs. 31 and 32 give the home the worse of the two prices, whichever that is.
            slope = min(buy[slot], sell[slot]) if move < export_ends else max(buy[slot], sell[slot])
            slope *= car.inverter_efficiency if move < pv_ends else 1 / car.inverter_efficiency
            if move < curtailing_ends:
                slope = 0.0
            slopes[slot, count] = slope - _PREFER_IDLE if move < 0 else slope / car.battery_efficiency
            count += 1
            knots[slot, count] = move = end
        pieces[slot], ceiling_kwh[slot] = count, top
    return True


@_helper
def _sort_pieces(curves: _Curves, unsorted: _Unsorted, queue: _Queue, at_home: Floats, rapid_price: float) -> int:
    """Give each piece its place in the queue, once for all branches. Return how many there are.

    A place is the number of cheaper pieces. For so few, counting them is faster than a sort, as it has no branches.
    Of equal pieces the earlier comes first.
    """
    slopes, targets, equals_placed = unsorted
    slots, count = len(at_home), 0
    for slot in range(slots):
        for piece in range(curves.pieces[slot]):
            slopes[count], targets[count] = curves.slopes[slot, piece], slot
            count += 1
        if at_home[slot] < 1:
            slopes[count], targets[count] = rapid_price, slots + slot
            count += 1
    padded = (count // _BLOCK + 1) * _BLOCK
    for piece in range(count, padded):
        slopes[piece] = np.inf
    for place in range(count):
        equals_placed[place] = 0
    for piece in range(count):
        slope, cheaper = slopes[piece], 0
        for other in range(padded):
            if slopes[other] < slope:
                cheaper += 1
        place = cheaper + equals_placed[cheaper]
        equals_placed[cheaper] += 1
        queue.place[piece], queue.slope[place], queue.target[place] = place, slope, targets[piece]
    return count


@_helper
def _open(queue: _Queue, head: int, tail: int, piece: int, length: float) -> tuple[int, int]:
    """Open a piece. Return the new head and tail, between which all open pieces lie."""
    place = queue.place[piece]
    queue.length[place] = length
    return min(head, place), max(tail, place + 1)


@_helper
def _commit(queue: _Queue, head: int, tail: int, needed: float, plan: Floats) -> tuple[int, float, float]:
    """Buy `needed` kWh from the cheapest pieces. Return the new head, the cost and any shortfall."""
    slopes, lengths, targets, _ = queue
    cost = 0.0
    while needed > 0 and head < tail:
        if lengths[head] == 0:
            head += 1
            continue
        taken = min(needed, lengths[head])
        plan[targets[head]] += taken
        cost += taken * slopes[head]
        needed -= taken
        lengths[head] -= taken
    return head, cost, needed


@_helper
def _sweep(
    curves: _Curves,
    queue: _Queue,
    count: int,
    car: Equipment,
    drive: Floats,
    at_home: Floats,
    initial: float,
    rules: Ints,
    plan: Floats,
) -> float:
    """Solve one branch without Eq. 24 (step 2): fill `plan` with the moves, then the rapid charges.

    Return the cost above that of every slot's lowest move, or infinity if the branch is infeasible.
    """
    knots, slopes, pieces, _ = curves
    slots = len(drive)
    for place in range(count):
        queue.length[place] = 0.0
    head, tail, met = count, 0, 0
    level = reach = initial  # The least and the most that the battery can hold by now.
    cost = 0.0
    for slot in range(slots):
        move = knots[slot, 0]
        for piece in range(pieces[slot]):
            length = knots[slot, piece + 1] - knots[slot, piece]
            if rules[slot] & _NO_DISCHARGE and knots[slot, piece] < 0:
                move = knots[slot, piece + 1]
                cost += length * slopes[slot, piece]
            else:
                head, tail = _open(queue, head, tail, met, length)
            met += 1
        if rules[slot] & _NO_DISCHARGE and move < -_KWH_TOLERANCE:
            return np.inf
        plan[slot], plan[slots + slot] = move, 0.0
        level += move
        reach += knots[slot, pieces[slot]]
        if rules[slot] & _ABOVE_FLOOR and level < car.v2x_min_kwh:
            head, paid, short = _commit(queue, head, tail, car.v2x_min_kwh - level, plan)
            if short > _KWH_TOLERANCE:
                return np.inf
            level, cost = car.v2x_min_kwh, cost + paid

        level -= drive[slot]
        reach -= drive[slot]
        if at_home[slot] < 1:
            if level < car.max_kwh:
                head, tail = _open(queue, head, tail, met, car.max_kwh - level)
                reach += car.max_kwh - level
            met += 1
        floor = max(car.min_kwh, car.final_min_kwh) if slot == slots - 1 else car.min_kwh
        if level < floor:
            head, paid, short = _commit(queue, head, tail, floor - level, plan)
            if short > _KWH_TOLERANCE:
                return np.inf
            level, cost = floor, cost + paid
        while reach > car.max_kwh and tail > head:
            if queue.length[tail - 1] == 0:
                tail -= 1
                continue
            dropped = min(reach - car.max_kwh, queue.length[tail - 1])
            queue.length[tail - 1] -= dropped
            reach -= dropped
            if queue.length[tail - 1] > 0:
                break
        if level > car.max_kwh + _KWH_TOLERANCE:
            return np.inf

    while head < tail and queue.slope[head] < car.final_price:
        plan[queue.target[head]] += queue.length[head]
        cost += queue.length[head] * queue.slope[head]
        level += queue.length[head]
        head += 1
    return cost - car.final_price * level


@_helper
def _worst_breach(plan: Floats, drive: Floats, initial: float, floor: float) -> int:
    """Return the slot whose discharge ends furthest below the V2X floor, or -1 if Eq. 24 holds."""
    slots, level = len(drive), initial
    worst, lowest = -1, floor - 10 * _KWH_TOLERANCE
    for slot in range(slots):
        level += plan[slot]
        if plan[slot] < -10 * _KWH_TOLERANCE and level < lowest:
            worst, lowest = slot, level
        level += plan[slots + slot] - drive[slot]
    return worst


@_helper
def _branch_and_bound(
    curves: _Curves,
    queue: _Queue,
    count: int,
    search: _Search,
    car: Equipment,
    drive: Floats,
    at_home: Floats,
    initial: float,
) -> bool:
    """Fill `search.best` with the optimal plan (step 3). Return False if there is none."""
    slots = len(drive)
    stack, plan, best = search
    least = np.inf
    for slot in range(slots):
        stack[0, slot] = _FREE
    if car.discharge_kw > 0 and initial >= car.v2x_min_kwh - _KWH_TOLERANCE:
        # The tolerance matters: a day often starts a rounding error below the floor at which the last one ended.
        for slot in range(slots):  # Until the first trip, nothing may take the battery below the floor.
            stack[0, slot] = _ABOVE_FLOOR
            if drive[slot] > 0:
                break
    depth = 0
    while depth >= 0:
        cost = _sweep(curves, queue, count, car, drive, at_home, initial, stack[depth], plan)
        if cost >= least - _COST_TOLERANCE:
            depth -= 1
            continue
        breach = _worst_breach(plan, drive, initial, car.v2x_min_kwh)
        if breach < 0:
            least = cost
            for index in range(2 * slots):
                best[index] = plan[index]
            depth -= 1
            continue
        for slot in range(slots):
            stack[depth + 1, slot] = stack[depth, slot]
        for slot in range(breach, -1, -1):
            if slot < breach and drive[slot] > 0:
                break
            stack[depth, slot] |= _NO_DISCHARGE
        depth += 1
        for slot in range(breach, slots):
            stack[depth, slot] |= _ABOVE_FLOOR
            if drive[slot] > 0:
                break
    return least < np.inf


@compiled(error_model="numpy")
def _solve_all(
    curves: _Curves,
    unsorted: _Unsorted,
    queue: _Queue,
    search: _Search,
    car: Equipment,
    load: Floats,
    pv: Floats,
    drive: Floats,
    at_home: Floats,
    initial: Floats,
    buy: Floats,
    sell: Floats,
    min_net: Floats,
    max_net: Floats,
    out: Floats,
    objective: Floats,
) -> int:
    """Fill `out` with the five arrays of `Schedules`. Return the first infeasible home, or -1."""
    homes, slots = load.shape
    plan = search.best
    for h in range(homes):
        if not _draw_curves(curves, car, load[h], pv[h], at_home[h], buy[h], sell[h], min_net[h], max_net[h]):
            return h
        count = _sort_pieces(curves, unsorted, queue, at_home[h], car.rapid_price)
        if not _branch_and_bound(curves, queue, count, search, car, drive[h], at_home[h], initial[h]):
            return h
        level, cash = initial[h], 0.0
        for slot in range(slots):
            move = plan[slot] if abs(plan[slot]) > 1e-13 else 0.0
            rapid = plan[slots + slot]
            net = min(_inverter_kwh(move, pv[h, slot], car), curves.ceiling_kwh[slot]) - load[h, slot]
            level += move + rapid - drive[h, slot]
            cash += min(net * buy[h, slot], net * sell[h, slot]) - car.rapid_price * rapid
            out[0, h, slot] = net
            out[1, h, slot] = max(move, 0.0) / car.battery_efficiency
            out[2, h, slot] = max(-move, 0.0)
            out[3, h, slot] = rapid
            out[4, h, slot] = level
        objective[h] = cash + car.final_price * level
    return -1


@lru_cache(maxsize=4)
def _workspace(slots: int) -> tuple[_Curves, _Unsorted, _Queue, _Search]:
    """Return the arrays that the kernel uses for one home after another. It holds the GIL, so calls can share them."""
    curves = _Curves(
        np.zeros((slots, _MOST_PIECES + 1)), np.zeros((slots, _MOST_PIECES)), np.zeros(slots, np.int64), np.zeros(slots)
    )
    room = slots * (_MOST_PIECES + 1) + _BLOCK
    unsorted = _Unsorted(np.zeros(room), np.zeros(room, np.int64), np.zeros(room, np.int64))
    queue = _Queue(np.zeros(room), np.zeros(room), np.zeros(room, np.int64), np.zeros(room, np.int64))
    stack = np.zeros((slots + 2, slots), np.int64)  # Each level settles Eq. 24 for one more slot.
    return curves, unsorted, queue, _Search(stack, np.zeros(2 * slots), np.zeros(2 * slots))


@lru_cache(maxsize=4)
def _car(equipment: Equipment, charger: Charger) -> Equipment:
    """Return the equipment as the kernel takes it: in floats, and with no discharge under V1G."""
    car = Equipment(*map(float, equipment))
    return car._replace(discharge_kw=0.0) if charger == "V1G" else car


def schedule(homes: Homes, terms: Terms) -> Schedules:
    """Return the same optimum as the reference engine, for every home."""
    max_net_kwh = terms.max_net_kwh
    if homes.charger == "V2H":
        max_net_kwh = np.minimum(max_net_kwh, homes.export_cap_kwh())
    arrays = (
        *(homes.load_kwh, homes.pv_kwh, homes.drive_kwh, homes.at_home, homes.initial_kwh),
        *(terms.buy, terms.sell, terms.min_net_kwh, max_net_kwh),
    )
    shape = homes.load_kwh.shape
    if [array.shape for array in arrays] != [shape] * 4 + [shape[:1]] + [shape] * 4:
        raise InputError(f"Every series must have the load's shape, {shape}: homes by slots.")
    series = [np.ascontiguousarray(array, float) for array in arrays]
    load, pv, drive, at_home, initial, buy, sell, min_net, max_net = series
    out, objective = np.empty((5, *shape)), np.empty(shape[0])
    car = _car(homes.equipment, homes.charger)
    failed = _solve_all(
        *_workspace(shape[1]), car, load, pv, drive, at_home, initial, buy, sell, min_net, max_net, out, objective
    )
    if failed >= 0:
        raise infeasible(homes, failed)
    return Schedules(
        net_kwh=out[0],
        charge_kwh=out[1],
        discharge_kwh=out[2],
        rapid_kwh=out[3],
        stored_kwh=out[4],
        objective=objective,
    )
