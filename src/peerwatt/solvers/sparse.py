"""A linear programme built from index arrays and handed to HiGHS as one sparse matrix."""

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array

from peerwatt.arrays import Floats, Ints

Term = tuple[ArrayLike, Ints]
"""A coefficient and the variables that it multiplies."""


class NoOptimumError(RuntimeError):
    """HiGHS ended without an optimum. Callers explain why, in their own model's words."""


@dataclass(frozen=True)
class Solution:
    objective: float
    values: Floats
    """Indexed by what `Programme.variables` returned."""
    duals: Floats
    """Indexed by what `Programme.constraints` returned."""


def _flat(values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    return np.broadcast_to(np.asarray(values, dtype=float), shape).ravel()


class Programme:
    """A minimisation. After `set_bounds`, the next `solve` starts from the last basis."""

    def __init__(self) -> None:
        self._highs: Any = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("threads", 1)
        self._highs.setOptionValue("mip_rel_gap", 0.0)

    def variables(
        self,
        shape: int | tuple[int, ...],
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
        cost: ArrayLike = 0.0,
        integer: bool = False,
    ) -> Ints:
        """Add an array of variables and return their indices, in that shape."""
        count = int(np.prod(shape))
        index = self._highs.getNumCol() + np.arange(count).reshape(shape)
        columns = index.ravel().astype(np.int32)
        self._highs.addVars(count, _flat(lower, index.shape), _flat(upper, index.shape))
        self._highs.changeColsCost(count, columns, _flat(cost, index.shape))
        if integer:
            self._highs.changeColsIntegrality(count, columns, np.ones(count, dtype=np.uint8))
        return index

    def constraints(self, terms: list[Term], lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf) -> Ints:
        """Add `lower <= sum(coefficient * variables) <= upper`, one row for each element.

        The first term gives the rows their shape. A term with further, leading axes is summed over them.
        """
        shape = terms[0][1].shape
        rows = np.arange(int(np.prod(shape))).reshape(shape)
        entries = [np.broadcast_arrays(np.asarray(factor, float), rows, index) for factor, index in terms]
        value, row, column = (np.concatenate([entry[k].ravel() for entry in entries]) for k in range(3))
        matrix = coo_array((value, (row, column)), shape=(rows.size, self._highs.getNumCol())).tocsr()
        matrix.eliminate_zeros()
        first = self._highs.getNumRow()
        bounds = _flat(lower, shape), _flat(upper, shape)
        self._highs.addRows(rows.size, *bounds, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)
        return first + rows

    def set_bounds(self, rows: Ints, lower: Floats, upper: Floats) -> None:
        self._highs.changeRowsBounds(rows.size, rows.ravel().astype(np.int32), lower.ravel(), upper.ravel())

    def solve(self) -> Solution:
        self._highs.run()
        status = self._highs.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            raise NoOptimumError(self._highs.modelStatusToString(status))
        solution = self._highs.getSolution()
        objective = self._highs.getObjectiveValue()
        return Solution(objective, np.array(solution.col_value), np.array(solution.row_dual))
