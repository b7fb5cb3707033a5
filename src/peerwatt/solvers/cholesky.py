"""Solving `matrix @ diag(weights) @ matrix.T @ y = b` for many weights, by a sparse Cholesky factor.

Rows are eliminated in the order given. The methods are those of Davis, Direct Methods for Sparse Linear Systems (2006).
Indices are unsigned, which spares Numba a test for negative ones.
"""

import numpy as np
from numba import uint64
from numpy.typing import NDArray
from scipy import sparse

from peerwatt.arrays import Floats, Ints
from peerwatt.compiled import compiled

Indices = NDArray[np.unsignedinteger]
Compressed = tuple[Indices, Indices, Floats]
"""Where each line of a sparse matrix starts, and the places and values of its entries."""

_LOST_PIVOT = 1e-15
"""A pivot below this share of its diagonal entry is only rounding: its row repeats others, and is left out."""


def _compressed(matrix: sparse.csr_array | sparse.csc_array) -> Compressed:
    matrix.sort_indices()
    starts, places = (each.astype(np.int32, copy=False) for each in (matrix.indptr, matrix.indices))
    return starts.view(np.uint32), places.view(np.uint32), matrix.data


@compiled()
def _trace_pattern(by_row: Compressed, by_column: Compressed, parent: Ints, ends: Indices, places: Indices) -> None:
    """Advance `ends` for each entry below the diagonal in each column of the factor. List any `places` on the way."""
    (row_starts, columns, _), (column_starts, rows, _) = by_row, by_column
    seen_from = np.empty(len(parent), np.int64)
    for row in range(len(parent)):
        seen_from[row] = row
        for entry in range(row_starts[row], row_starts[row + 1]):
            earlier = np.int64(rows[column_starts[columns[entry]]])
            while seen_from[earlier] != row:
                if parent[earlier] < 0:
                    parent[earlier] = row
                if len(places):
                    places[ends[earlier]] = row
                ends[earlier] += uint64(1)
                seen_from[earlier] = row
                earlier = parent[earlier]


@compiled(error_model="numpy", fastmath={"contract"})
def _factorise(
    by_row: Compressed, by_column: Compressed, weights: Floats, factor: Compressed, scales: Floats, unused: Indices
) -> None:
    """Fill in the factor, column by column. `scales` gets the reciprocals of its diagonal.

    `unused` is where each column's entries start, and is advanced as they are applied to later columns.
    """
    (row_starts, columns, row_values), (column_starts, rows, column_values) = by_row, by_column
    starts, places, values = factor
    size = len(scales)
    work = np.zeros(size)
    # A finished column waits in the list of the next row in which it has an entry.
    first_waiting, next_waiting = np.full(size, -1, np.int32), np.full(size, -1, np.int32)
    for row in range(size):
        for entry in range(row_starts[row], row_starts[row + 1]):
            column = columns[entry]
            weighted = weights[column] * row_values[entry]
            for other in range(column_starts[column], column_starts[column + 1]):
                if rows[other] >= row:
                    work[rows[other]] += weighted * column_values[other]
        diagonal, earlier = work[row], first_waiting[row]
        while earlier >= 0:
            start, end, following = unused[earlier], starts[earlier + 1], next_waiting[earlier]
            multiple = values[start]
            for place in range(start, end):
                work[places[place]] -= multiple * values[place]
            unused[earlier] = start = start + uint64(1)
            if start < end:
                next_waiting[earlier], first_waiting[places[start]] = first_waiting[places[start]], earlier
            earlier = following
        scales[row] = scale = 1 / np.sqrt(work[row]) if work[row] > _LOST_PIVOT * diagonal else 0.0
        start, end = starts[row], starts[row + 1]
        for place in range(start, end):
            values[place], work[places[place]] = scale * work[places[place]], 0.0
        if start < end:
            next_waiting[row], first_waiting[places[start]] = first_waiting[places[start]], row


@compiled(fastmath={"contract", "reassoc"})
def _substitute(factor: Compressed, scales: Floats, found: Floats) -> None:
    """Turn a right-hand side into the solution, in place."""
    starts, places, values = factor
    for row in range(len(found)):
        found[row] = own = found[row] * scales[row]
        for place in range(starts[row], starts[row + 1]):
            found[places[place]] -= own * values[place]
    for row in range(len(found) - 1, -1, -1):
        known = 0.0
        for place in range(starts[row], starts[row + 1]):
            known += values[place] * found[places[place]]
        found[row] = (found[row] - known) * scales[row]


class NormalEquations:
    def __init__(self, matrix: sparse.csr_array) -> None:
        self.by_row, self.by_column = _compressed(matrix), _compressed(matrix.tocsc())
        parent, starts = np.full(matrix.shape[0], -1), np.zeros(matrix.shape[0] + 1, np.uint64)
        _trace_pattern(self.by_row, self.by_column, parent, starts[1:], np.empty(0, np.uint32))
        starts = starts.cumsum()
        places = np.empty(starts[-1], np.uint32)
        _trace_pattern(self.by_row, self.by_column, parent, starts[:-1].copy(), places)
        self._factor, self._scales = (starts, places, np.empty(len(places))), np.empty(matrix.shape[0])

    def set_weights(self, weights: Floats) -> None:
        _factorise(self.by_row, self.by_column, weights, self._factor, self._scales, self._factor[0].copy())

    def solve(self, right_side: Floats) -> Floats:
        """Return the solution, which takes the place of `right_side`."""
        _substitute(self._factor, self._scales, right_side)
        return right_side
