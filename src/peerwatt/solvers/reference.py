"""Solving a Pyomo model with HiGHS."""

import numpy as np
import pyomo.environ as pyo
from pyomo.contrib.solver.common.results import Results, TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs

from peerwatt.arrays import Floats
from peerwatt.solvers.sparse import NoOptimumError

# Pyomo's capture of solver output can deadlock (Pyomo #3908), so HiGHS is given nothing to print.
# HiGHS shares one thread pool in a process, so `threads` must agree with the sparse helper.
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-7,
    "mip_feasibility_tolerance": 1e-8,
}


def solve(model: pyo.ConcreteModel, **options: float) -> Results:
    """Solve to proven optimality and load the values into the model."""
    results = Highs().solve(
        model, solver_options=_OPTIONS | options, load_solutions=False, raise_exception_on_nonoptimal_result=False
    )
    if results.termination_condition != TerminationCondition.convergenceCriteriaSatisfied:
        raise NoOptimumError(results.termination_condition.name)
    results.solution_loader.load_vars()
    return results


def values(variable: pyo.Var) -> Floats:
    """Return a solved variable's values in index order."""
    return np.array([variable[index].value for index in variable], dtype=float)
