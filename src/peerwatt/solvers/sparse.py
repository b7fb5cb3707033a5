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
from scipy.sparse import csc_array

from peerwatt.arrays import Floats, Ints
from peerwatt.solvers.interior import proven_optimum
from peerwatt.solvers.quadratic import least_with_squares

Term = tuple[ArrayLike, Ints]
"""A coefficient and the variables that it multiplies."""

_LONG = 20_000
"""The number of variables from which the interior-point method is worth its start-up."""


class NoOptimumError(RuntimeError):
    """The solver ended without an optimum. Callers explain why, in their own model's words."""


@dataclass(frozen=True)
class Solution:
    objective: float
    values: Floats
    """Indexed by what `Programme.variables` returned."""


def _new_solver(matrix: csc_array, columns: Floats, rows: Floats, integer: Ints) -> Any:
    """Return HiGHS holding a model. `columns` is (lower, upper, cost) and `rows` is (lower, upper)."""
    highs: Any = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    none = np.empty(0, dtype=np.int32)
    highs.addRows(rows.shape[1], rows[0], rows[1], 0, none, none, np.empty(0))
    entries = matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    highs.addCols(columns.shape[1], columns[2], columns[0], columns[1], *entries)
    if len(integer):
        highs.changeColsIntegrality(len(integer), integer.astype(np.int32), np.ones(len(integer), dtype=np.uint8))
    return highs


def _run(highs: Any) -> Floats:
    highs.run()
    if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        raise NoOptimumError(highs.modelStatusToString(status))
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
        self._highs: Any = None

    @staticmethod
    def _append(blocks: list[Floats], shape: int | tuple[int, ...], *fields: ArrayLike) -> Ints:
        index = sum(block.shape[1] for block in blocks) + np.arange(np.prod(shape, dtype=int)).reshape(shape)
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
        self._entries += [list(np.broadcast_arrays(factor, rows, index)) for factor, index in terms]
        return rows

    def forget_costs(self) -> None:
        """Make all variables so far free of cost, to minimise something else under the same constraints."""
        self._all_columns()[2:4] = 0

    def set_bounds(self, rows: Ints, lower: Floats, upper: Floats) -> None:
        """Change some constraints' bounds. The next `solve` starts from the last basis."""
        self._highs = self._highs or self._load()
        self._highs.changeRowsBounds(
            rows.size, rows.ravel().astype(np.int32), *(np.ravel(self._in_units(each)) for each in (lower, upper))
        )

    def solve(self, one_of_many: bool = False) -> Solution:
        """Return the optimum. Many short programmes are worth the interior-point method's start-up too."""
        is_worth_it = one_of_many or self._all_columns().shape[1] >= _LONG
        values = self._by_interior_point() if is_worth_it and self._highs is None else None
        if values is None:
            values = self._by_library()
        cost, square_cost = self._all_columns()[2:4]
        unit = self._unit or 1.0
        return Solution(unit * float(cost @ values + square_cost @ values**2), unit * values)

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
        try:
            return least_with_squares(self._matrix(), columns[:2], np.hstack(self._rows), cost, square_cost)
        except ArithmeticError as error:
            raise NoOptimumError(str(error)) from error

    def _all_columns(self) -> Floats:
        if len(self._columns) > 1:
            self._columns = [np.hstack(self._columns)]
        return self._columns[0]

    def _matrix(self) -> csc_array:
        value, row, column = (
            np.concatenate(parts, axis=None, dtype=kind)
            for parts, kind in zip(zip(*self._entries, strict=True), (float, np.int32, np.int32), strict=True)
        )
        shape = sum(block.shape[1] for block in self._rows), self._all_columns().shape[1]
        matrix = csc_array((value, (row, column)), shape)
        matrix.eliminate_zeros()
        return matrix

    def _load(self) -> Any:
        columns = self._all_columns()
        return _new_solver(self._matrix(), columns[:3], np.hstack(self._rows), np.flatnonzero(columns[4]))
