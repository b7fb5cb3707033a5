"""Solving a Pyomo model with HiGHS."""

import numpy as np
import pyomo.environ as pyo
from pyomo.contrib.solver.common.results import Results, TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs

from peerwatt.arrays import Floats
from peerwatt.errors import InputError
from peerwatt.schema import Extend
from peerwatt.solvers.libraries import NoOptimumError, own_threads

# Pyomo's capture of solver output can deadlock (Pyomo #3908), so HiGHS is given nothing to print.
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-7,
    "mip_feasibility_tolerance": 1e-8,
}
# HiGHS's presolve may stop at the second. No model here is unbounded.
_INFEASIBLE = (TerminationCondition.provenInfeasible, TerminationCondition.infeasibleOrUnbounded)


def solve(model: pyo.ConcreteModel, **options: float) -> Results:
    """Solve to proven optimality and load the values into the model."""
    settings = {"solver_options": _OPTIONS | options, "raise_exception_on_nonoptimal_result": False}
    with own_threads():
        results = Highs().solve(model, load_solutions=False, **settings)
    if (ended := results.termination_condition) != TerminationCondition.convergenceCriteriaSatisfied:
        raise NoOptimumError(ended.name, ended in _INFEASIBLE)
    results.solution_loader.load_vars()
    if results.incumbent_objective is not None and not np.isfinite(results.incumbent_objective):
        raise ValueError("The model's cost is not a finite number. Check its inputs for NaN.")
    for constraint in model.component_data_objects(pyo.Constraint, active=True):
        # Pyomo passes a NaN on to HiGHS, which leaves that term out.
        if np.isnan(pyo.value(constraint.body, exception=False) or 0):
            raise ValueError(f"{constraint.name} has a factor that is not a finite number. Check its inputs for NaN.")
    return results


def solve_extended(model: pyo.ConcreteModel, extend: Extend, **options: float) -> float:
    """Solve after any change by `extend`. Return the value of the objective as it was before that change."""
    own = next(model.component_data_objects(pyo.Objective, active=True)).expr
    if extend is None:
        solve(model, **options)
        return float(pyo.value(own))
    extend(model)
    place = f"extend: after {extend}, the model '{model.name}'"
    if (count := len(list(model.component_data_objects(pyo.Objective, active=True)))) != 1:
        raise InputError(f"{place} has {count} active objectives. Add to the `expr` of the one that it came with.")
    try:
        solve(model, **options)
    except NoOptimumError as error:
        raise InputError(
            f"{place} has no optimum ({error}). Loosen the constraints that were added, and bound any new variable."
        ) from error
    except Exception as error:
        raise InputError(
            f"{place} cannot be solved: {error!r}. HiGHS takes linear constraints, and a linear objective, or a convex "
            "quadratic one if no variable is an integer."
        ) from error
    return float(pyo.value(own))


def values(variable: pyo.Var) -> Floats:
    """Return a solved variable's values in index order."""
    return np.array([variable[index].value for index in variable], dtype=float)
