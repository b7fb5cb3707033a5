"""Solving `matrix @ diag(weights) @ matrix.T @ y = b` for many weights, by a sparse Cholesky factor.

Rows are eliminated in the order given. The first columns of the factor are sparse, and follow Davis, Direct Methods for
Sparse Linear Systems (2006). The last rows fill in among themselves, so that corner is kept as an envelope (Jennings
1966): each row whole, from its first entry to the diagonal. It needs no indices, and suits vector instructions.
Indices are unsigned, which spares Numba a test for negative ones.
"""

from typing import Any

import numpy as np
from numba import uint64
from numpy.typing import NDArray
from scipy import sparse

from peerwatt.arrays import Floats, Ints
from peerwatt.compiled import compiled

Indices = NDArray[np.unsignedinteger]
Compressed = tuple[Indices, Indices, Floats]
"""Where each line of a sparse matrix starts, and the places and values of its entries."""
Envelope = tuple[Indices, Indices, Floats]
"""Each row's first column, where its column 0 would be among the values, and the values."""

_ONE: Any = np.uint64(1)
"""Adding a plain 1 would make an index signed."""
_TILE = 4
"""The envelope is made of squares of this many rows and columns, whose sums fit in the processor's registers."""
_DAMPING = 1e-9
"""Added to the diagonal. Where the constraints hold a variable on its bound, the duals would else grow without end."""
_LOST_PIVOT = 1e-15
"""A pivot below this share of its diagonal entry is only rounding: its row repeats others, and is left out."""


def _compressed(matrix: sparse.csr_array | sparse.csc_array) -> Compressed:
    matrix.sort_indices()
    starts, places = (each.astype(np.int32, copy=False) for each in (matrix.indptr, matrix.indices))
    return starts.view(np.uint32), places.view(np.uint32), matrix.data


@compiled()
def _trace_pattern(
    by_row: Compressed, by_column: Compressed, parent: Ints, ends: Indices, places: Indices, firsts: Indices
) -> None:
    """Advance `ends` for each entry below the diagonal in each sparse column. List any `places` on the way.

    Lower `firsts` to each row's first column in the envelope.
    """
    (row_starts, columns, _), (column_starts, rows, _) = by_row, by_column
    corner, seen_from = len(parent), np.empty(len(row_starts), np.int64)
    for row in range(len(row_starts) - 1):
        seen_from[row] = row
        for entry in range(row_starts[row], row_starts[row + 1]):
            earlier = np.int64(rows[column_starts[columns[entry]]])
            while earlier < corner and seen_from[earlier] != row:
                if parent[earlier] < 0:
                    parent[earlier] = row
                if len(places):
                    places[ends[earlier]] = row
                ends[earlier] += _ONE
                seen_from[earlier] = row
                earlier = parent[earlier]
            if earlier >= corner and earlier - corner < firsts[row - corner]:
                firsts[row - corner] = earlier - corner


@compiled(error_model="numpy", fastmath={"contract"})
def _factorise_columns(
    by_row: Compressed,
    by_column: Compressed,
    weights: Floats,
    factor: Compressed,
    envelope: Envelope,
    scales: Floats,
    lists: Indices,
    work: Floats,
) -> None:
    """Fill in the sparse columns, and add to the envelope what is left to factorise.

    `scales` gets the reciprocals of the factor's diagonal, and in the envelope the diagonal of the equations.
    `lists` and `work` are zero at first, and each call leaves them fit for the next.
    """
    (row_starts, columns, row_values), (column_starts, rows, column_values) = by_row, by_column
    (starts, places, values), (_, origins, dense) = factor, envelope
    corner = uint64(len(starts) - 1)
    # A finished column waits in the list of the next row in which it has an entry. Lists count columns from 1.
    first_waiting, next_waiting, used = lists[0], lists[1], lists[2]
    for row in range(corner):
        diagonal, entry, end = _DAMPING, uint64(row_starts[row]), row_starts[row + _ONE]
        while entry < end:
            column = columns[entry]
            weighted, other = weights[column] * row_values[entry], column_starts[column + _ONE] - _ONE
            diagonal += weighted * row_values[entry]
            while rows[other] > row:
                work[rows[other]] += weighted * column_values[other]
                other -= _ONE
            entry += _ONE
        pivot, waiting = diagonal, first_waiting[row]
        first_waiting[row] = used[row] = 0
        while waiting:
            earlier = waiting - _ONE
            start, end, following = starts[earlier] + used[earlier], starts[waiting], next_waiting[earlier]
            multiple = values[start]
            pivot -= multiple * multiple
            place = start + _ONE
            while place < end:
                work[places[place]] -= multiple * values[place]
                place += _ONE
            used[earlier] += _ONE
            if start + _ONE < end:
                next_waiting[earlier], first_waiting[places[start + _ONE]] = (
                    first_waiting[places[start + _ONE]],
                    waiting,
                )
            waiting = following
        scales[row] = scale = 1 / np.sqrt(pivot) if pivot > _LOST_PIVOT * diagonal else 0.0
        start, end, first_dense = starts[row], starts[row + _ONE], starts[row]
        for place in range(start, end):
            later = places[place]
            values[place] = value = scale * work[later]
            work[later] = 0.0
            if later < corner:
                first_dense += _ONE
            else:
                origin = origins[later - corner] - corner
                for other in range(first_dense, place + _ONE):
                    dense[origin + places[other]] -= value * values[other]
        if start < end:
            next_waiting[row], first_waiting[places[start]] = first_waiting[places[start]], row + _ONE
    for row in range(corner, uint64(len(row_starts) - 1)):
        origin, diagonal = origins[row - corner] - corner, _DAMPING
        for entry in range(row_starts[row], row_starts[row + _ONE]):
            column = columns[entry]
            weighted = weights[column] * row_values[entry]
            diagonal += weighted * row_values[entry]
            other = column_starts[column + _ONE] - _ONE
            while rows[other] > row:
                dense[origins[rows[other] - corner] - corner + row] += weighted * column_values[other]
                other -= _ONE
        dense[origin + row] += diagonal
        scales[row] = diagonal


@compiled(error_model="numpy", fastmath={"contract", "reassoc"})
def _factorise_envelope(envelope: Envelope, scales: Floats) -> None:
    """Factorise in place, tile by tile. `scales` holds the equations' diagonal, and gets the factor's reciprocals."""
    firsts, origins, dense = envelope
    tile = uint64(_TILE)
    for top in range(uint64(0), uint64(len(firsts)), tile):
        a, b, c, d = origins[top], origins[top + 1], origins[top + 2], origins[top + 3]
        for left in range(firsts[top], top + tile, tile):
            w, x, y, z = origins[left], origins[left + 1], origins[left + 2], origins[left + 3]
            aw = ax = ay = az = bw = bx = by = bz = cw = cx = cy = cz = dw = dx = dy = dz = 0.0
            for k in range(max(firsts[top], firsts[left]), left):
                ak, bk, ck, dk = dense[a + k], dense[b + k], dense[c + k], dense[d + k]
                wk, xk, yk, zk = dense[w + k], dense[x + k], dense[y + k], dense[z + k]
                aw, ax, ay, az = aw + ak * wk, ax + ak * xk, ay + ak * yk, az + ak * zk
                bw, bx, by, bz = bw + bk * wk, bx + bk * xk, by + bk * yk, bz + bk * zk
                cw, cx, cy, cz = cw + ck * wk, cx + ck * xk, cy + ck * yk, cz + ck * zk
                dw, dx, dy, dz = dw + dk * wk, dx + dk * xk, dy + dk * yk, dz + dk * zk
            column = left
            for at, bt, ct, dt in ((aw, bw, cw, dw), (ax, bx, cx, dx), (ay, by, cy, dy), (az, bz, cz, dz)):
                origin, k = origins[column], left
                while k < column:
                    own = dense[origin + k]
                    at, bt = at + own * dense[a + k], bt + own * dense[b + k]
                    ct, dt = ct + own * dense[c + k], dt + own * dense[d + k]
                    k += _ONE
                if left == top:
                    pivot = dense[origin + column] - (at, bt, ct, dt)[column - top]
                    scales[column] = 1 / np.sqrt(pivot) if pivot > _LOST_PIVOT * scales[column] else 0.0
                scale = scales[column]
                dense[a + column] = scale * (dense[a + column] - at)
                dense[b + column] = scale * (dense[b + column] - bt)
                dense[c + column] = scale * (dense[c + column] - ct)
                dense[d + column] = scale * (dense[d + column] - dt)
                column += _ONE


@compiled(fastmath={"contract", "reassoc"})
def _substitute(factor: Compressed, envelope: Envelope, scales: Floats, found: Floats) -> None:
    """Turn a right-hand side into the solution, in place."""
    (starts, places, values), (firsts, origins, dense) = factor, envelope
    corner, size = uint64(len(starts) - 1), uint64(len(found))
    for row in range(corner):
        found[row] = own = found[row] * scales[row]
        place, end = starts[row], starts[row + _ONE]
        while place < end:
            found[places[place]] -= own * values[place]
            place += _ONE
    for row in range(corner, size):
        known, origin = 0.0, origins[row - corner]
        for column in range(firsts[row - corner], row - corner):
            known += dense[origin + column] * found[corner + column]
        found[row] = (found[row] - known) * scales[row]
    for done in range(size - corner):
        row = size - _ONE - done
        found[row] = own = found[row] * scales[row]
        origin = origins[row - corner]
        for column in range(firsts[row - corner], row - corner):
            found[corner + column] -= own * dense[origin + column]
    for done in range(corner):
        row = corner - _ONE - done
        known, place, end = 0.0, starts[row], starts[row + _ONE]
        while place < end:
            known += values[place] * found[places[place]]
            place += _ONE
        found[row] = (found[row] - known) * scales[row]


def _envelope(firsts: Indices) -> Envelope:
    """Return an envelope of whole tiles that holds each row from its first column."""
    firsts = (firsts.reshape(-1, _TILE).min(axis=1) // _TILE * _TILE).repeat(_TILE)
    ends = (np.arange(len(firsts), dtype=np.uint64) // _TILE + 1) * _TILE
    stored = (ends - firsts).cumsum()
    return firsts, stored - ends, np.empty(stored.max(initial=0))


class NormalEquations:
    def __init__(self, matrix: sparse.csr_array, corner: int) -> None:
        """The rows from `corner` on make up the envelope."""
        self.by_row, self.by_column = _compressed(matrix), _compressed(matrix.tocsc())
        size = matrix.shape[0] + (corner - matrix.shape[0]) % _TILE
        parent, starts = np.full(corner, -1), np.zeros(corner + 1, np.uint64)
        firsts = np.arange(size - corner, dtype=np.uint64)
        _trace_pattern(self.by_row, self.by_column, parent, starts[1:], np.empty(0, np.uint32), firsts)
        starts = starts.cumsum()
        places = np.empty(starts[-1], np.uint32)
        _trace_pattern(self.by_row, self.by_column, parent, starts[:-1].copy(), places, firsts)
        self._factor, self._envelope = (starts, places, np.empty(len(places))), _envelope(firsts)
        self._corner, self._scales = corner, np.zeros(size)
        self._lists, self._work = np.zeros((3, size), np.uint32), np.zeros(size)

    def set_weights(self, weights: Floats) -> None:
        self._envelope[2][:] = 0
        _factorise_columns(
            self.by_row, self.by_column, weights, self._factor, self._envelope, self._scales, self._lists, self._work
        )
        _factorise_envelope(self._envelope, self._scales[self._corner :])

    def solve(self, right_side: Floats) -> Floats:
        """Return the solution, which takes the place of `right_side`."""
        _substitute(self._factor, self._envelope, self._scales, right_side)
        return right_side
