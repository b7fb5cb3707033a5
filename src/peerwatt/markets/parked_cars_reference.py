"""One zone's market as the quadratic programme of Alvaro-Hermana et al. (2016), Eqs. 13-14, in Pyomo."""

import pyomo.environ as pyo

from peerwatt.arrays import Floats
from peerwatt.solvers.reference import solve, values


def sales_kwh(offer_kwh: Floats, limit_kwh: float, demand_kwh: float, lowest: float, grid_price: float) -> Floats:
    """Return each seller's sale, for a demand that meets Eq. 12."""
    model = pyo.ConcreteModel()
    model.sellers = pyo.RangeSet(0, len(offer_kwh) - 1)
    model.sold = pyo.Var(model.sellers, bounds=lambda m, i: (0, min(offer_kwh[i], limit_kwh)))  # Eq. 9
    model.eq11 = pyo.Constraint(expr=sum(model.sold.values()) == demand_kwh)
    slope = (grid_price - lowest) / offer_kwh
    model.eq10 = pyo.Objective(expr=sum(x * (slope[i] * x + lowest) for i, x in model.sold.items()) / demand_kwh)
    solve(model)
    return values(model.sold)
