"""A linear programme with the squares of some variables in its cost, by Clarabel's interior-point method."""

import clarabel
import numpy as np
from scipy import sparse

from peerwatt.arrays import Floats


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

    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.direct_solve_method = False, 1, "qdldl"
    settings.tol_gap_abs = settings.tol_gap_rel = 1e-9
    found = clarabel.DefaultSolver(
        sparse.diags_array(2 * square_cost[free], format="csc"),
        cost[free],
        sparse.vstack([rows[equal], rows[below], -rows[above]], format="csc"),
        np.concatenate([most[equal], most[below], -least[above]]),
        [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(int(below.sum() + above.sum()))],
        settings,
    ).solve()
    if str(found.status) not in ("Solved", "AlmostSolved"):
        raise ArithmeticError(f"Clarabel found no optimum: {found.status}")
    values[free] = np.clip(found.x, lower[free], upper[free])
    return values
