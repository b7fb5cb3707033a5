"""Mehrotra's (1992) interior-point method, for long programmes in which each step is tied only to steps near it.

Eliminating the constraints in order of time makes the work grow in proportion to the horizon. An answer is returned
only with its proof: it is feasible, and so are dual prices that leave no gap. Of equal optima it is a central one.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from peerwatt.arrays import Floats, Ints
from peerwatt.compiled import compiled
from peerwatt.solvers.cholesky import Compressed, NormalEquations

Usage = NDArray[np.float32]
Step = tuple[float, float]
"""The share of a move to take, and the most of its own room or price that any variable may use."""

_MOST_ITERATIONS = 200
_FEASIBLE = 1e-8
"""The most by which a constraint or a reduced cost may be off, as a share of a typical amount or cost."""
_CLOSED_GAP = 1e-11
"""The mean product of a bound's distance and its price at an optimum, in the same units."""
_FAR = 1e3
"""A bound's price starts at a typical cost, or lower if the bound is further away than this."""
_DIVERGED = 1e7
"""That mean starts at `_FAR` or less. It, or else a dual, grows without end if there is no optimum."""
_AT_BOUND = 1e-9
"""The method never quite reaches a bound. A variable this close is put on it, so that an idle flow reads zero."""
_DAMPING = 1e-8
"""Curvature added to each Newton step, but not to the programme, so that the equations stay well conditioned."""
_TO_BOUNDARY = 0.995
"""The share of the way to the nearest bound that a step may go."""
_HELD_BACK = 0.01
"""Of a million variables, a few always meet a bound early. So a step may go on without this share of them."""
_BOLDEST = 10
"""Such a step is at most this many times as long as one that all can take."""
_LEAST_REACH = 0.7
"""A variable that is held back goes at least this share of the way to its bound."""
_SETBACK = 2
"""Holding a variable back breaks its constraints. That went too far if the gap is this many times its least so far."""
_WIDE_ROW = 8
"""A constraint with more variables of one step than this joins many assets."""
_MOST_ROWS_OF_A_VARIABLE = 200
"""A variable in more constraints, such as a peak, ties distant steps together."""
_TINY = 1e-300
"""Stands in for the price of a bound that does not exist, as a divisor."""

_kernel = compiled(error_model="numpy", fastmath={"contract", "reassoc", "arcp", "nsz"})

# `room` is each variable's distance from its lower and from its upper bound, and `price` is those bounds' duals.
# A bound that does not exist has infinite room and no price. `reduced` is the marginal cost less what the constraints'
# duals explain of it, and `shift` is how much more their move would explain. `wish` is where each variable would go if
# they stayed as they are. `usage` is the share of its room, and of its price, that a whole move would use up.
# A long programme waits on memory, so the kernels work a value out again rather than store it.


@_kernel
def _multiply(lines: Compressed, vector: Floats, product: Floats) -> None:
    starts, places, values = lines
    for line in range(len(product)):
        total, entry = 0.0, np.uint64(starts[line])
        while entry < starts[line + 1]:
            total += values[entry] * vector[places[entry]]
            entry += np.uint64(1)
        product[line] = total


@_kernel
def _predict(
    room: Floats, price: Floats, weights: Floats, reduced: Floats, guess: Floats, usage: Usage
) -> tuple[float, float]:
    """Turn the shift in `guess` into the move that aims at no gap. Return the gap's linear and square term in it."""
    linear = square = 0.0
    for each in range(len(guess)):
        move = weights[each] * (guess[each] - reduced[each])
        below, above = move / room[0, each], -move / room[1, each]
        linear += move * (price[0, each] - price[1, each])
        square += move * (price[0, each] * below - price[1, each] * above)
        guess[each], usage[0, each], usage[1, each] = move, -min(below, above), 1 + max(below, above)
    return linear, square


@_kernel
def _aim(room: float, price: float, guess: float, centre: float) -> float:
    """Return the price that meets the centre at the present room, allowing for the guess's second-order error."""
    return (centre + guess * price * (1 + guess / room)) / room


@_kernel
def _correct(room: Floats, price: Floats, weights: Floats, guess: Floats, centre: float, wish: Floats) -> None:
    for each in range(len(guess)):
        below = _aim(room[0, each], price[0, each], guess[each], centre)
        above = _aim(room[1, each], price[1, each], -guess[each], centre)
        wish[each] += weights[each] * (below - above)


@_kernel
def _find_moves(
    room: Floats,
    price: Floats,
    weights: Floats,
    reduced: Floats,
    guess: Floats,
    centre: float,
    shift: Floats,
    moves: Floats,
    usage: Usage,
) -> None:
    for each in range(len(guess)):
        below = _aim(room[0, each], price[0, each], guess[each], centre)
        above = _aim(room[1, each], price[1, each], -guess[each], centre)
        move = weights[each] * (shift[each] - reduced[each] + below - above)
        rise, fall = move / room[0, each], -move / room[1, each]
        of_price = max(rise - below / max(price[0, each], _TINY), fall - above / max(price[1, each], _TINY))
        moves[each], usage[0, each], usage[1, each] = move, -min(rise, fall), 1 + of_price


@_kernel
def _advance(
    values: Floats,
    room: Floats,
    price: Floats,
    weights: Floats,
    reduced: Floats,
    curvature: Floats,
    guess: Floats,
    centre: float,
    shift: Floats,
    moves: Floats,
    primal: Step,
    dual: Step,
    damping: float,
) -> float:
    """Take the step, and return the gap that is left. Fill in the weights, and the wish in place of `moves`."""
    (share, reach), (price_share, price_reach), gap = primal, dual, 0.0
    for each in range(len(values)):
        below, above, low, high, move = room[0, each], room[1, each], price[0, each], price[1, each], moves[each]
        low_move = _aim(below, low, guess[each], centre) - low * (1 + move / below)
        high_move = _aim(above, high, -guess[each], centre) - high * (1 - move / above)
        low += max(price_share * low_move, -price_reach * low)
        high += max(price_share * high_move, -price_reach * high)
        move = min(max(share * move, -reach * below), reach * above)
        below, above, value = below + move, above - move, values[each] + move
        slope = reduced[each] + curvature[each] * move - price_share * shift[each]
        weight = 1 / (curvature[each] + low / below + high / above + damping)
        gap += (0.0 if below == np.inf else below * low) + (0.0 if above == np.inf else above * high)
        room[0, each], room[1, each], price[0, each], price[1, each] = below, above, low, high
        values[each], reduced[each], weights[each], moves[each] = value, slope, weight, value - weight * slope
    return gap


def _step(usage: Usage, held_back: int) -> Step:
    """Return the longest step that holds back no more than this many variables."""
    most = max(float(usage.max()), _TO_BOUNDARY)
    allowed = max(most / _BOLDEST, 1.0) if held_back and most > 1 else most
    if allowed < most and len(over := usage[usage > allowed]) > held_back:
        allowed = float(np.partition(over, -1 - held_back)[-1 - held_back])
    return _TO_BOUNDARY / allowed, max(_TO_BOUNDARY / most, _LEAST_REACH) if allowed < most else _TO_BOUNDARY


def _follow_central_path(
    equations: NormalEquations, target: Floats, room: Floats, values: Floats, cost: Floats, curvature: Floats
) -> bool:
    """Move `values` to the least `cost @ x + curvature @ x**2 / 2` whose rows meet `target`. Say if that is proven.

    Amounts and costs should be near 1, and `values` must start strictly within their bounds.
    """
    duals, price, reduced = np.zeros(len(target)), np.minimum(1, _FAR / room), cost + curvature * values
    bound_count, least_gap, held_back = int(np.isfinite(room).sum()), np.inf, int(_HELD_BACK * len(values))
    weights, wish, guess, shift = np.zeros((4, len(values)))
    usage, dual_move, damping = np.empty(room.shape, np.float32), np.empty_like(target), _DAMPING

    def find_shortfall(at: Floats) -> Floats:
        _multiply(equations.by_row, at, dual_move)
        return np.subtract(target, dual_move, out=dual_move)

    def advance(centre: float, primal: Step, dual: Step) -> float:
        state = values, room, price, weights, reduced, curvature
        return _advance(*state, guess, centre, shift, wish, primal, dual, damping)

    gap = advance(0.0, (0.0, 1.0), (0.0, 1.0))
    for _ in range(_MOST_ITERATIONS):
        if not 0 < gap < _DIVERGED * bound_count or np.abs(duals).max() > _DIVERGED:
            break
        if gap < _CLOSED_GAP * bound_count and np.abs(find_shortfall(values)).max() < _FEASIBLE:
            _multiply(equations.by_column, duals, shift)
            if np.abs(cost + curvature * values - shift - price[0] + price[1]).max() < _FEASIBLE:
                return True
            damping /= 3  # It is what keeps a variable with next to no cost from arriving.
        equations.set_weights(weights)

        _multiply(equations.by_column, equations.solve(find_shortfall(wish)), guess)
        linear, square = _predict(room, price, weights, reduced, guess, usage)
        primal, dual = (1 / max(most, 1) for most in usage.max(axis=1).tolist())
        gap_left = 1 - dual + ((primal - dual - primal * dual) * linear - primal * dual * square) / gap
        centre = max(gap_left**3 * gap / bound_count, _CLOSED_GAP / 10)

        _correct(room, price, weights, guess, centre, wish)
        _multiply(equations.by_column, equations.solve(find_shortfall(wish)), shift)
        _find_moves(room, price, weights, reduced, guess, centre, shift, wish, usage)

        # After a setback the next step is a plain one, and the later ones are less bold.
        is_bold, least_gap = gap < _SETBACK * least_gap, min(gap, least_gap)
        held_back = held_back if is_bold else held_back // 2
        step, price_step = (_step(each, held_back if is_bold else 0) for each in usage)
        gap = advance(centre, step, price_step)
        duals += price_step[0] * dual_move
    return False


def _elimination_order(matrix: sparse.csr_array, steps: Ints) -> tuple[Ints, int]:
    """Order the rows so that the factor stays sparse, and count those of single assets, which come first.

    Time is cut into blocks. An asset's rows within one are ordered by nested dissection: the later a row, the longer
    the stretch that it halves. Then come, block by block, the rows that join the assets and those that tie the block
    to the one before. No row may be empty, and `steps` dates the columns.
    """
    entry_steps, starts = steps[matrix.indices], matrix.indptr[:-1]
    first, last = np.minimum.reduceat(entry_steps, starts), np.maximum.reduceat(entry_steps, starts)
    carried_over = (last - first).sum() / (last.max() + 1)
    halvings = int(0.6 * np.log2(2 + carried_over) + 1.5)  # Longer blocks have fewer ties, but fill in more.
    stretch = np.frexp(first ^ last)[1]
    is_tie = stretch > halvings
    is_dense = is_tie | (first == last) & (np.diff(matrix.indptr) > _WIDE_ROW)
    order = np.lexsort((last, np.minimum(stretch, halvings + 1), last >> halvings, is_dense))
    return order, int((~is_dense).sum())


def _typical(amounts: Floats) -> float:
    sizes = np.abs(amounts[np.isfinite(amounts) & (amounts != 0)])
    return float(sizes.mean()) if len(sizes) else 1.0


def _start(bounds: Floats, target: Floats) -> tuple[Floats, Floats]:
    """Return the room and the values to start from: far enough inside the bounds for the first steps to be long."""
    lower, upper = bounds
    margin = np.minimum((upper - lower) / 2, max(1.0, np.abs(target).max() / 4))
    values = np.clip(0, lower + margin, upper - margin)
    return np.array([values - lower, upper - values]), values


def proven_optimum(
    matrix: sparse.csc_array,
    column_bounds: Floats,
    row_bounds: Floats,
    cost: Floats,
    square_cost: Floats,
    steps: Floats,
) -> Floats | None:
    """Return the x that minimises `cost @ x + square_cost @ x**2`, or None if no optimum was proven.

    Bounds are the lower over the upper. `steps` dates the variables.
    """
    lower, upper = column_bounds
    if (lower > upper).any() or (row_bounds[0] > row_bounds[1]).any():
        return None
    if np.diff(matrix.indptr).max() > _MOST_ROWS_OF_A_VARIABLE:
        return None
    free = np.flatnonzero(lower < upper)
    free = free[np.argsort(steps[free], kind="stable")]
    values = np.where(lower < upper, 0, lower)
    rows, (least, most) = matrix[:, free].tocsr(), row_bounds - matrix @ values
    del matrix  # A long programme needs the memory.
    is_used = np.diff(rows.indptr) > 0
    if not is_used.any() or (np.maximum(least, -most)[~is_used] > _FEASIBLE).any():
        return None
    order, corner = _elimination_order(rows[is_used], steps[free].astype(np.int32))
    order = np.flatnonzero(is_used)[order]
    rows, least, most = rows[order], least[order], most[order]

    # An inequality becomes an equation with a further variable, for its slack.
    is_range = least < most
    no_cost = np.zeros(is_range.sum())
    rows = sparse.hstack([rows, -sparse.eye_array(len(order), format="csr")[:, is_range]], format="csr")
    target = np.where(np.isfinite(least), least, np.where(np.isfinite(most), most, 0))
    least, most = least - target, most - target
    amount, money = _typical(target if target.any() else column_bounds), _typical(cost[free].round(5))
    room, found = _start(
        np.hstack([column_bounds[:, free], [least[is_range], most[is_range]]]) / amount, target / amount
    )
    scaled_cost = np.concatenate([cost[free], no_cost]) / money
    curvature = np.concatenate([square_cost[free], no_cost]) * (2 * amount / money)
    if not _follow_central_path(NormalEquations(rows, corner), target / amount, room, found, scaled_cost, curvature):
        return None
    values[free] = np.clip(amount * found[: len(free)], lower[free], upper[free])
    for bound, its_room in zip(column_bounds, room, strict=True):
        at_bound = free[its_room[: len(free)] < _AT_BOUND]
        values[at_bound] = bound[at_bound]
    return values
