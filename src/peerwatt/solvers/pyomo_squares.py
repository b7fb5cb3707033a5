"""Solving a Pyomo model that has linear constraints and a convex quadratic cost, with Clarabel.

HiGHS's method for such models takes minutes for a few thousand variables.
"""

import clarabel
import numpy as np
import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn
from scipy import sparse

from peerwatt.solvers.libraries import by_clarabel


def solve_with_squares(model: pyo.ConcreteModel) -> None:
    """Load the minimum into the model's variables. None of them may be an integer."""
    variables = [each for each in model.component_data_objects(pyo.Var) if not each.fixed]
    column, size = {id(each): place for place, each in enumerate(variables)}, len(variables)
    entries = [(1.0, place, place) for place in range(size)]
    limits = [each.bounds for each in variables]
    for constraint in model.component_data_objects(pyo.Constraint, active=True):
        body = generate_standard_repn(constraint.body, quadratic=False)
        if not body.is_linear():
            raise ValueError(f"{constraint.name} is not linear.")
        entries += [(by, len(limits), column[id(x)]) for by, x in zip(body.linear_coefs, body.linear_vars, strict=True)]
        limits.append(tuple(None if end is None else end - body.constant for end in (constraint.lb, constraint.ub)))
    factors, rows, columns = zip(*entries, strict=True)
    matrix, (least, most) = sparse.csr_array((factors, (rows, columns)), (len(limits), size)), np.array(limits, float).T

    (objective,) = model.component_data_objects(pyo.Objective, active=True)
    cost, linear, curvature = generate_standard_repn(objective.expr), np.zeros(size), sparse.dok_array((size, size))
    if cost.nonlinear_expr is not None or not objective.is_minimizing():
        raise ValueError("The cost must be minimised, and be linear or quadratic.")
    linear[[column[id(x)] for x in cost.linear_vars]] = cost.linear_coefs
    for by, (x, y) in zip(cost.quadratic_coefs, cost.quadratic_vars, strict=True):
        curvature[tuple(sorted((column[id(x)], column[id(y)])))] += 2 * by if x is y else by
    diagonal, products = curvature.diagonal(), sparse.triu(curvature, 1).tocoo()
    if (diagonal < 0).any() or (products.data**2 > (1 + 1e-9) * diagonal[products.row] * diagonal[products.col]).any():
        raise ValueError("The cost is not convex.")

    equal = least == most
    below, above = ~equal & np.isfinite(most), ~equal & np.isfinite(least)
    cones = [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(int(below.sum() + above.sum()))]
    stacked = sparse.vstack([matrix[equal], matrix[below], -matrix[above]])
    found = by_clarabel(
        curvature, linear, stacked, np.concatenate([most[equal], most[below], -least[above]]), cones, 1e-9
    )
    for variable, value in zip(variables, np.fmin(np.fmax(found, least[:size]), most[:size]), strict=True):
        variable.set_value(float(value), skip_validation=True)
