"""A linear programme with the squares of some variables in its cost, by Clarabel's interior-point method."""

import clarabel
import numpy as np
from scipy import sparse

from peerwatt.arrays import Floats
from peerwatt.solvers.libraries import NoOptimumError, by_clarabel

_FEASIBLE = 1e-7
"""How far a constraint may be broken, as in HiGHS."""


def least_with_squares(
    matrix: sparse.csc_array, column_bounds: Floats, row_bounds: Floats, cost: Floats, square_cost: Floats
) -> Floats:
    """Return the x that minimises `cost @ x + square_cost @ x**2`. Bounds are the lower over the upper."""
    lower, upper = column_bounds
    free = lower < upper
    values = np.where(free, 0, lower)
    rows = sparse.vstack([matrix[:, free], sparse.eye_array(free.sum())], format="csr")
    least, most = np.hstack([row_bounds - matrix @ values, column_bounds[:, free]])
    used = np.diff(rows.indptr) > 0
    equal = used & (least == most)
    below, above = used & ~equal & np.isfinite(most), used & ~equal & np.isfinite(least)
    if (lower > upper).any() or (np.maximum(least, -most)[~used] > _FEASIBLE).any():
        raise NoOptimumError("Infeasible: the bounds and the fixed variables alone break a constraint", True)
    if not free.any():
        return values

    found = by_clarabel(
        sparse.diags_array(2 * square_cost[free]),
        cost[free],
        sparse.vstack([rows[equal], rows[below], -rows[above]]),
        np.concatenate([most[equal], most[below], -least[above]]),
        [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(int(below.sum() + above.sum()))],
        precision=1e-9,
    )
    values[free] = np.clip(found, lower[free], upper[free])
    return values
