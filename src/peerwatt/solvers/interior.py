"""Mehrotra's (1992) interior-point method, for long programmes in which each step is tied only to steps near it.

Eliminating the constraints in order of time makes the work grow in proportion to the horizon. An answer is returned
only with its proof: it is feasible, and so are dual prices that leave no gap. Of equal optima it is a central one.
"""

import numpy as np
from scipy import sparse

from peerwatt.arrays import Floats, Ints
from peerwatt.compiled import compiled
from peerwatt.solvers.cholesky import Compressed, NormalEquations

_MOST_ITERATIONS = 200
_FEASIBLE = 1e-8
"""The most by which a constraint or a reduced cost may be off, as a share of a typical amount or cost."""
_CLOSED_GAP = 1e-11
"""The mean product of a bound's distance and its price at an optimum, in the same units."""
_DIVERGED = 1e6
"""That mean starts at 1, and grows without end if there is no optimum."""
_AT_BOUND = 1e-9
"""The method never quite reaches a bound. A variable this close is put on it, so that an idle flow reads zero."""
_DAMPING = 1e-8
"""Curvature added to each Newton step, but not to the programme, so that the equations stay well conditioned."""
_TO_BOUNDARY = 0.995
"""The share of the way to the nearest bound that a step may go."""
_WIDE_ROW = 8
"""A constraint with more variables of one step than this joins many assets."""
_MOST_ROWS_OF_A_VARIABLE = 200
"""A variable in more constraints, such as a peak, ties distant steps together."""

_kernel = compiled(error_model="numpy", fastmath={"contract", "reassoc", "arcp", "nsz"})

# `room` is each variable's distance from its lower and from its upper bound, and `price` is those bounds' duals.
# A bound that does not exist has infinite room and no price. `aim` is what room times price should become.
# `pull` is how each variable would move if the constraints' duals stayed as they are.


@_kernel
def _add_product(lines: Compressed, vector: Floats, factors: Floats, start: Floats, total: Floats) -> None:
    """Set `total = start + factors * (lines @ vector)`, in one pass over memory."""
    starts, places, values = lines
    for line in range(len(total)):
        product, entry = 0.0, np.uint64(starts[line])
        while entry < starts[line + 1]:
            product += values[entry] * vector[places[entry]]
            entry += np.uint64(1)
        total[line] = start[line] + factors[line] * product


@_kernel
def _linearise(
    values: Floats, room: Floats, price: Floats, cost: Floats, curvature: Floats, weights: Floats, pull: Floats
) -> None:
    """Fill in how readily each variable moves, and the pull of its cost alone."""
    for each in range(len(weights)):
        barrier = price[0, each] / room[0, each] + price[1, each] / room[1, each]
        weights[each] = weight = 1 / (curvature[each] + barrier + _DAMPING)
        pull[each] = -weight * (cost[each] + curvature[each] * values[each])


@_kernel
def _price_moves(room: Floats, price: Floats, move: Floats, aim: Floats) -> None:
    """Replace each aim with the move in price that meets it."""
    for each in range(len(move)):
        aim[0, each] = (aim[0, each] - price[0, each] * move[each]) / room[0, each] - price[0, each]
        aim[1, each] = (aim[1, each] + price[1, each] * move[each]) / room[1, each] - price[1, each]


@_kernel
def _longest_shares(room: Floats, price: Floats, move: Floats, price_moves: Floats) -> tuple[float, float]:
    """Return the shares of the primal and of the dual move that leave no room or price below zero."""
    primal = dual = 1.0
    for each in range(len(move)):
        if min(room[0, each] + primal * move[each], room[1, each] - primal * move[each]) < 0:
            primal = room[0 if move[each] < 0 else 1, each] / abs(move[each])
        for side in range(2):
            if price[side, each] + dual * price_moves[side, each] < 0:
                dual = -price[side, each] / price_moves[side, each]
    return primal, dual


@_kernel
def _gap_after(room: Floats, price: Floats, move: Floats, price_moves: Floats, primal: float, dual: float) -> float:
    gap = 0.0
    for each in range(len(move)):
        below = (room[0, each] + primal * move[each]) * (price[0, each] + dual * price_moves[0, each])
        above = (room[1, each] - primal * move[each]) * (price[1, each] + dual * price_moves[1, each])
        gap += (0.0 if room[0, each] == np.inf else below) + (0.0 if room[1, each] == np.inf else above)
    return gap


@_kernel
def _correct(room: Floats, move: Floats, aim: Floats, centre: float, weights: Floats, pull: Floats) -> None:
    """Aim at the centre less the predicted move's second-order error. `aim` arrives holding the prices' moves."""
    for each in range(len(move)):
        aim[0, each] = below = centre - move[each] * aim[0, each]
        aim[1, each] = above = centre + move[each] * aim[1, each]
        pull[each] += weights[each] * (below / room[0, each] - above / room[1, each])


@_kernel
def _advance(
    values: Floats, room: Floats, price: Floats, move: Floats, price_moves: Floats, primal: float, dual: float
) -> float:
    """Take the step, and return the gap that is left."""
    gap = 0.0
    for each in range(len(move)):
        values[each] += primal * move[each]
        room[0, each] += primal * move[each]
        room[1, each] -= primal * move[each]
        for side in range(2):
            price[side, each] += dual * price_moves[side, each]
            gap += 0.0 if room[side, each] == np.inf else room[side, each] * price[side, each]
    return gap


def _follow_central_path(
    matrix: sparse.csr_array, corner: int, target: Floats, room: Floats, values: Floats, cost: Floats, curvature: Floats
) -> bool:
    """Move `values` to the least `cost @ x + curvature @ x**2 / 2` with `matrix @ x = target`. Say if that is proven.

    Amounts and costs should be near 1, and `values` must start strictly within their bounds.
    """
    equations, duals, price = NormalEquations(matrix, corner), np.zeros(len(target)), 1 / room
    gap = bound_count = float(np.isfinite(room).sum())
    weights, pull, move = np.empty((3, len(values)))
    price_moves, right_side, minus = np.empty_like(room), np.empty_like(target), np.full(len(target), -1.0)
    shortfall = np.empty_like(target)

    def find_move() -> Floats:
        """Fill in the variables' move, and return that of the constraints' duals."""
        _add_product(equations.by_row, pull, minus, shortfall, right_side)
        dual_move = equations.solve(right_side)
        _add_product(equations.by_column, dual_move, weights, pull, move)
        return dual_move

    for _ in range(_MOST_ITERATIONS):
        _add_product(equations.by_row, values, minus, target, shortfall)
        if not 0 < gap < _DIVERGED * bound_count:
            break
        if gap < _CLOSED_GAP * bound_count and np.abs(shortfall).max() < _FEASIBLE:
            unexplained_cost = cost + curvature * values - matrix.T @ duals - price[0] + price[1]
            if np.abs(unexplained_cost).max() < _FEASIBLE:
                return True
        _linearise(values, room, price, cost, curvature, weights, pull)
        _add_product(equations.by_column, duals, weights, pull, pull)
        equations.set_weights(weights)

        find_move()
        price_moves[:] = 0
        _price_moves(room, price, move, price_moves)
        predicted_gap = _gap_after(room, price, move, price_moves, *_longest_shares(room, price, move, price_moves))
        centre = max((predicted_gap / gap) ** 3 * gap / bound_count, _CLOSED_GAP / 10)

        _correct(room, move, price_moves, centre, weights, pull)
        dual_move = find_move()
        _price_moves(room, price, move, price_moves)
        primal, dual = (_TO_BOUNDARY * share for share in _longest_shares(room, price, move, price_moves))
        gap = _advance(values, room, price, move, price_moves, primal, dual)
        duals += dual * dual_move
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
    if not _follow_central_path(rows, corner, target / amount, room, found, scaled_cost, curvature):
        return None
    values[free] = np.clip(amount * found[: len(free)], lower[free], upper[free])
    for bound, its_room in zip(column_bounds, room, strict=True):
        at_bound = free[its_room[: len(free)] < _AT_BOUND]
        values[at_bound] = bound[at_bound]
    return values
