"""Calling HiGHS and Clarabel: beside the user's own solves, and believing only a status that says "solved"."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import clarabel
import highspy
import numpy as np
from scipy import sparse

from peerwatt.arrays import Floats

_CLARABELS_OWN_PRECISION = 1e-8
_INFEASIBLE = (clarabel.SolverStatus.PrimalInfeasible, clarabel.SolverStatus.AlmostPrimalInfeasible)


class NoOptimumError(RuntimeError):
    """The solver ended without an optimum. Callers explain why, in their own model's words."""

    def __init__(self, reason: str, is_infeasible: bool = False) -> None:
        super().__init__(reason)
        self.is_infeasible = is_infeasible
        """Whether the solver showed that no solution exists, and did not merely fail to find one."""


@contextmanager
def own_threads() -> Iterator[None]:
    """Let HiGHS run with our number of threads, and afterwards with any other.

    HiGHS keeps the threads of its first solve for all later ones, and refuses a solve that asks for another number.
    """
    highspy.Highs.resetGlobalScheduler(True)
    try:
        yield
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def check_highs(status: Any, doing: str) -> None:
    """HiGHS reports a refusal only by a status, and goes on without the part that it refused."""
    if status == highspy.HighsStatus.kError:
        raise ValueError(f"HiGHS refused to {doing}. Check the programme for values that are infinite or huge.")


def by_clarabel(
    curvature: Any, cost: Floats, matrix: Any, constant: Floats, cones: Sequence[Any], precision: float
) -> Floats:
    """Return the x that minimises `x @ curvature @ x / 2 + cost @ x`, with `constant - matrix @ x` in the cones.

    If Clarabel stalls short of a `precision` finer than its own default, the answer is good to that default. Its status
    `AlmostSolved` alone allows errors of 1e-4, and is not enough.
    """
    curvature, matrix = sparse.csc_matrix(curvature), sparse.csc_matrix(matrix)
    if not all(np.isfinite(part).all() for part in (curvature.data, cost, matrix.data, constant)):
        raise ValueError("A cost, coefficient or limit of the programme is not a finite number. Check its inputs.")
    for tolerance in dict.fromkeys([precision, max(precision, _CLARABELS_OWN_PRECISION)]):
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_threads, settings.direct_solve_method = False, 1, "qdldl"
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = tolerance
        found = clarabel.DefaultSolver(curvature, cost, matrix, constant, list(cones), settings).solve()
        if found.status == clarabel.SolverStatus.Solved:
            return np.array(found.x)
        if found.status in _INFEASIBLE:
            break
    raise NoOptimumError(f"Clarabel found no optimum: {found.status}", found.status in _INFEASIBLE)
