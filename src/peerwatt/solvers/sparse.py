"""A programme built from index arrays and handed over as one sparse matrix: to HiGHS, or with squares to Clarabel."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array

from peerwatt.arrays import Floats, Ints
from peerwatt.solvers.quadratic import least_with_squares

Term = tuple[ArrayLike, Ints]
"""A coefficient and the variables that it multiplies."""


class NoOptimumError(RuntimeError):
    """HiGHS ended without an optimum. Callers explain why, in their own model's words."""


@dataclass(frozen=True)
class Solution:
    objective: float
    values: Floats
    """Indexed by what `Programme.variables` returned."""


def _new_solver(matrix: csc_array, columns: Floats, rows: Floats, integer: Ints | None = None) -> Any:
    """Return HiGHS holding a model. `columns` is (lower, upper, cost) and `rows` is (lower, upper)."""
    highs: Any = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    none = np.empty(0, dtype=np.int32)
    highs.addRows(rows.shape[1], rows[0], rows[1], 0, none, none, np.empty(0))
    entries = matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    highs.addCols(columns.shape[1], columns[2], columns[0], columns[1], *entries)
    if integer is not None and len(integer):
        highs.changeColsIntegrality(len(integer), integer.astype(np.int32), np.ones(len(integer), dtype=np.uint8))
    return highs


def _run(highs: Any) -> Floats:
    highs.run()
    if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        raise NoOptimumError(highs.modelStatusToString(status))
    return np.array(highs.getSolution().col_value)


def _windows(steps: Floats, starts: Ints) -> list[Ints]:
    window = np.searchsorted(starts, steps, side="right")
    order = np.argsort(window, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(window[order])) + 1)


class Programme:
    """A minimisation. The last axis of every array of variables or constraints is taken to be time."""

    def __init__(self, unit: float | None = None) -> None:
        """With a `unit`, amounts are solved as rounded multiples of it.

        A problem that is larger in every amount is then the same problem, and gets the same one of many equal optima.
        """
        self._unit = unit
        self._columns: list[Floats] = []  # Step, lower, upper, cost, integer, cost of the square.
        self._rows: list[Floats] = []  # Step, lower, upper.
        self._entries: list[Floats] = []  # Value, row, column.
        self._highs: Any = None

    @staticmethod
    def _append(blocks: list[Floats], shape: int | tuple[int, ...], *fields: ArrayLike) -> Ints:
        index = sum(block.shape[1] for block in blocks) + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        steps = np.arange(index.shape[-1])
        blocks.append(np.array([np.broadcast_to(field, index.shape).ravel() for field in (steps, *fields)], float))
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
        return self._append(
            self._columns, shape, self._in_units(lower), self._in_units(upper), cost, integer, square_cost
        )

    def constraints(
        self, terms: Sequence[Term], lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf, steps: Ints | None = None
    ) -> Ints:
        """Add `lower <= sum(coefficient * variables) <= upper`, one row for each element.

        The first term gives the rows their shape. A term with further, leading axes is summed over them.
        `steps` dates rows that are not one for each step.
        """
        rows = self._append(self._rows, terms[0][1].shape, self._in_units(lower), self._in_units(upper))
        if steps is not None:
            self._rows[-1][0] = np.broadcast_to(steps, rows.shape).ravel()
        for factor, index in terms:
            self._entries.append(np.array(np.broadcast_arrays(factor, rows, index), float).reshape(3, -1))
        return rows

    def set_bounds(self, rows: Ints, lower: Floats, upper: Floats) -> None:
        """Change some constraints' bounds. The next `solve` starts from the last basis."""
        self._highs = self._highs or self._load(None)
        self._highs.changeRowsBounds(
            rows.size, rows.ravel().astype(np.int32), *(np.ravel(self._in_units(each)) for each in (lower, upper))
        )

    def solve(self, window_starts: Ints | None = None) -> Solution:
        """Return the optimum of the whole programme.

        With `window_starts`, the simplex starts from the optima of those windows of steps, solved in turn. On long
        horizons that is several times faster. No constraint may then involve a later window than its own.
        """
        unit = self._unit or 1.0
        if any(block[5].any() for block in self._columns):
            matrix, columns, rows = self._arrays()
            objective, values = least_with_squares(matrix, columns[1:3], rows[1:], columns[3], columns[5])
        else:
            self._highs = self._highs or self._load(window_starts)
            values, objective = _run(self._highs), self._highs.getObjectiveValue()
        return Solution(unit * objective, unit * values)

    def _arrays(self) -> tuple[csc_array, Floats, Floats]:
        columns, rows, (value, row, column) = (
            np.hstack(blocks) for blocks in (self._columns, self._rows, self._entries)
        )
        matrix = csc_array((value, (row.astype(np.int32), column.astype(np.int32))), (rows.shape[1], columns.shape[1]))
        matrix.eliminate_zeros()
        return matrix, columns, rows

    def _load(self, window_starts: Ints | None) -> Any:
        matrix, columns, rows = self._arrays()
        highs = _new_solver(matrix, columns[1:4], rows[1:], np.flatnonzero(columns[4]))
        if window_starts is not None and len(window_starts) > 1:
            with suppress(NoOptimumError):  # A window may be stranded by the last one; then start cold.
                highs.setBasis(_rolling_basis(matrix, columns, rows, window_starts))
        return highs


def _rolling_basis(matrix: csc_array, columns: Floats, rows: Floats, starts: Ints) -> Any:
    """Solve each window given the ones before. Their bases together are a feasible basis of the whole."""
    by_row, values = matrix.tocsr(), np.zeros(matrix.shape[1])
    column_status, row_status = np.empty(matrix.shape[1], dtype=object), np.empty(matrix.shape[0], dtype=object)
    for own_columns, own_rows in zip(_windows(columns[0], starts), _windows(rows[0], starts), strict=True):
        block = by_row[own_rows]
        highs = _new_solver(
            block[:, own_columns].tocsc(), columns[1:4, own_columns], rows[1:, own_rows] - block @ values
        )
        highs.setOptionValue("presolve", "off")
        values[own_columns] = _run(highs)
        basis = highs.getBasis()
        column_status[own_columns], row_status[own_rows] = basis.col_status, basis.row_status
    basis.col_status, basis.row_status = column_status.tolist(), row_status.tolist()
    return basis
