"""A programme built from index arrays and handed over as one sparse matrix.

A long one goes to our interior-point method. The others, and any that it leaves unproven, go to HiGHS, or with squares
to Clarabel.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csc_array, hstack

from peerwatt.arrays import Floats, Ints
from peerwatt.solvers.interior import proven_optimum
from peerwatt.solvers.libraries import NoOptimumError, check_highs, own_threads
from peerwatt.solvers.quadratic import least_with_squares

__all__ = ["NoOptimumError", "Programme", "Solution", "Term"]

Term = tuple[ArrayLike, Ints]
"""A coefficient and the variables that it multiplies."""

_LONG = 20_000
"""The number of variables from which the interior-point method is worth its start-up."""
_TANGENT_ROUNDS = 6
_WITHOUT_SIDE_SEARCHES: dict[str, int] = {
    f"mip_{name}": False
    for name in ("allow_restart", "heuristic_run_rins", "heuristic_run_rens", "heuristic_run_root_reduced_cost")
}
"""These took two thirds of the time on schedules, and no limit on nodes holds them."""


@dataclass(frozen=True)
class Solution:
    objective: float
    values: Floats
    """Indexed by what `Programme.variables` returned."""
    bound: float
    """No solution costs less. It is below the objective only if the search among integers was cut short."""


def _refuse_unless(is_number: ArrayLike, what: str) -> None:
    """The solvers would take a NaN for some number, and call the result optimal."""
    if not np.all(is_number):
        raise ValueError(f"{what} of the programme is not a finite number. Check its inputs for NaN.")


def _new_solver(matrix: csc_array, columns: Floats, rows: Floats, integer: Ints) -> Any:
    """Return HiGHS holding a model. `columns` is (lower, upper, cost) and `rows` is (lower, upper)."""
    highs: Any = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        check_highs(highs.setOptionValue(option, value), f"set {option}")
    none = np.empty(0, dtype=np.int32)
    check_highs(highs.addRows(rows.shape[1], rows[0], rows[1], 0, none, none, np.empty(0)), "add the constraints")
    entries = matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    check_highs(highs.addCols(columns.shape[1], columns[2], columns[0], columns[1], *entries), "add the variables")
    if len(integer):
        kinds = np.ones(len(integer), dtype=np.uint8)
        check_highs(highs.changeColsIntegrality(len(integer), integer.astype(np.int32), kinds), "set the integers")
    return highs


def _run(highs: Any) -> Floats:
    with own_threads():
        ran = highs.run()
    status = highs.getModelStatus()
    has_stopped = status == highspy.HighsModelStatus.kSolutionLimit and highs.getSolution().value_valid
    if status != highspy.HighsModelStatus.kOptimal and not has_stopped:
        raise NoOptimumError(highs.modelStatusToString(status), status == highspy.HighsModelStatus.kInfeasible)
    check_highs(ran, "solve")
    return np.array(highs.getSolution().col_value)


class Programme:
    """A minimisation. The last axis of every array of variables is taken to be time."""

    def __init__(self, unit: float | None = None) -> None:
        """With a `unit`, amounts are solved as rounded multiples of it.

        A problem that is larger in every amount is then the same problem, and gets the same one of many equal optima.
        """
        self._unit = unit
        self._columns: list[Floats] = []  # Lower, upper, cost, cost of the square, integer, step.
        self._rows: list[Floats] = []  # Lower, upper.
        self._entries: list[list[NDArray[Any]]] = []  # Value, row, column.
        self._counts = [0, 0]  # Of columns and of rows.
        self._highs: Any = None

    def _append(self, blocks: list[Floats], shape: int | tuple[int, ...], *fields: ArrayLike) -> Ints:
        index = self._counts[blocks is self._rows] + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        self._counts[blocks is self._rows] += index.size
        block = np.empty((len(fields), *index.shape))
        for place, field in enumerate(fields):
            block[place] = field
        blocks.append(block.reshape(len(fields), index.size))
        return index

    def _in_units(self, amount: ArrayLike) -> ArrayLike:
        return np.round(np.divide(amount, self._unit), 10) if self._unit else amount

    def variables(
        self,
        shape: int | tuple[int, ...],
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
        cost: ArrayLike = 0.0,
        integer: bool = False,
        square_cost: float = 0.0,
    ) -> Ints:
        """Add an array of variables and return their indices, in that shape."""
        if self._unit:
            square_cost = float(f"{square_cost * self._unit:.9g}")
        bounds, steps = (self._in_units(lower), self._in_units(upper)), np.arange(np.atleast_1d(shape)[-1])
        return self._append(self._columns, shape, *bounds, cost, square_cost, integer, steps)

    def constraints(self, terms: Sequence[Term], lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf) -> Ints:
        """Add `lower <= sum(coefficient * variables) <= upper`, one row for each element.

        The first term gives the rows their shape. A term with further, leading axes is summed over them.
        """
        rows = self._append(self._rows, terms[0][1].shape, self._in_units(lower), self._in_units(upper))
        _refuse_unless(~np.isnan(self._rows[-1]), "A constraint's limit")
        self._entries += [list(np.broadcast_arrays(factor, rows, index)) for factor, index in terms]
        return rows

    def forget_costs(self) -> None:
        """Make all variables so far free of cost, to minimise something else under the same constraints."""
        self._all_columns()[2:4] = 0

    def set_bounds(self, rows: Ints, lower: Floats, upper: Floats) -> None:
        """Change some constraints' bounds. The next `solve` starts from the last basis."""
        self._highs = self._highs or self._load()
        bounds = [np.ravel(self._in_units(each)) for each in (lower, upper)]
        _refuse_unless(~np.isnan(bounds), "A constraint's limit")
        check_highs(self._highs.changeRowsBounds(rows.size, rows.ravel().astype(np.int32), *bounds), "change limits")

    def solve(self, one_of_many: bool = False) -> Solution:
        """Return the optimum. Many short programmes are worth the interior-point method's start-up too."""
        _refuse_unless(np.isfinite(self._all_columns()[2:4]), "A cost")
        _refuse_unless(~np.isnan(self._all_columns()[:2]), "A variable's bound")
        is_worth_it = one_of_many or self._all_columns().shape[1] >= _LONG
        values = self._by_interior_point() if is_worth_it and self._highs is None else None
        if values is None:
            values = self._by_library()
        cost, square_cost = self._all_columns()[2:4]
        unit = self._unit or 1.0
        objective = unit * float(cost @ values + square_cost @ values**2)
        return Solution(objective, unit * values, objective)

    def search(self, most_nodes: int, near: Floats) -> Solution:
        """Return the best solution that a limited search among the integers finds, with a bound.

        HiGHS takes no squares beside integers. So tangents stand for them, first at the values `near` of the variables
        that have a square, and then at each solution (Duran and Grossmann 1986).
        """
        matrix, columns, rows, unit = self._matrix(), self._all_columns(), np.hstack(self._rows), self._unit or 1.0
        (cost, square_cost), integer = columns[2:4], np.flatnonzero(columns[4])
        squared, size = np.flatnonzero(square_cost), len(cost)
        widened = hstack([matrix, csc_array((matrix.shape[0], len(squared)))], format="csc")
        stand_ins = np.array([0 * squared, np.full(len(squared), np.inf), square_cost[squared]])
        highs = _new_solver(widened, np.hstack([columns[:3], stand_ins]), rows, integer)
        for option, value in (_WITHOUT_SIDE_SEARCHES | {"mip_max_nodes": most_nodes}).items():
            check_highs(highs.setOptionValue(option, value), f"set {option}")
        best, bound, touching = (np.inf, np.empty(0)), -np.inf, [factor * near / unit for factor in (0.5, 1, 1.5)]
        for _ in range(_TANGENT_ROUNDS):
            for point in touching:
                for k, (column, at) in enumerate(zip(squared, point, strict=True)):
                    highs.addRow(-(at**2), np.inf, 2, np.array([size + k, column], np.int32), np.array([1, -2 * at]))
            values = found = _run(highs)[:size]
            bound = max(bound, highs.getInfo().mip_dual_bound if len(integer) else highs.getObjectiveValue())
            if len(squared):
                fixed = columns[:2].copy()
                fixed[:, integer] = values[integer].round()
                values = least_with_squares(matrix, fixed, rows, cost, square_cost)
            best = min(best, (float(cost @ values + square_cost @ values**2), values), key=lambda each: each[0])
            if (
                not len(squared)
                or best[0] - bound < 1e-6
                or highs.getModelStatus() != highspy.HighsModelStatus.kOptimal
            ):
                break
            touching = [values[squared], found[squared]]
        return Solution(unit * best[0], unit * best[1], unit * bound)

    def squared_values(self, values: Floats) -> Floats:
        """Return the values of the variables whose squares are a cost."""
        return values[self._all_columns()[3] != 0]

    def _by_interior_point(self) -> Floats | None:
        columns = self._all_columns()
        cost, square_cost, is_integer, steps = columns[2:]
        if is_integer.any():
            return None
        return proven_optimum(self._matrix(), columns[:2], np.hstack(self._rows), cost, square_cost, steps)

    def _by_library(self) -> Floats:
        columns = self._all_columns()
        cost, square_cost = columns[2:4]
        if not square_cost.any():
            self._highs = self._highs or self._load()
            return _run(self._highs)
        if columns[4].any() or self._highs:
            raise ValueError("A programme with squares in its cost can have no integers, and no `set_bounds`.")
        return least_with_squares(self._matrix(), columns[:2], np.hstack(self._rows), cost, square_cost)

    def _all_columns(self) -> Floats:
        if len(self._columns) > 1:
            self._columns = [np.hstack(self._columns)]
        return self._columns[0]

    def _matrix(self) -> csc_array:
        value, row, column = (
            np.concatenate(parts, axis=None, dtype=kind)
            for parts, kind in zip(zip(*self._entries, strict=True), (float, np.int32, np.int32), strict=True)
        )
        shape = self._counts[1], self._counts[0]
        matrix = csc_array((value, (row, column)), shape)
        _refuse_unless(np.isfinite(matrix.data), "A coefficient")
        matrix.eliminate_zeros()
        return matrix

    def _load(self) -> Any:
        columns = self._all_columns()
        return _new_solver(self._matrix(), columns[:3], np.hstack(self._rows), np.flatnonzero(columns[4]))
