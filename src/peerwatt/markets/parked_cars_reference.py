"""One zone's market as the quadratic programme of Alvaro-Hermana et al. (2016), Eqs. 13-14, in Pyomo."""

import numpy as np
import pyomo.environ as pyo

from peerwatt.arrays import Floats, Ints
from peerwatt.markets.parked_cars import Clearing, asking_price
from peerwatt.schema import Extend
from peerwatt.solvers.reference import solve_extended, values

_NOTHING_KWH = 1e-6
"""Less than this is a solver's rounding, and is neither offered nor asked for."""


def sales_kwh(
    offer_kwh: Floats, limit_kwh: float, demand_kwh: float, lowest: float, grid_price: float, extend: Extend = None
) -> Floats:
    """Return each seller's sale, for a demand that meets Eq. 12."""
    model = pyo.ConcreteModel(name="zone")
    model.sellers = pyo.RangeSet(0, len(offer_kwh) - 1)
    model.sold = pyo.Var(model.sellers, bounds=lambda m, i: (0, min(offer_kwh[i], limit_kwh)))  # Eq. 9
    model.eq11 = pyo.Constraint(expr=sum(model.sold.values()) == demand_kwh)
    slope = (grid_price - lowest) / offer_kwh
    model.eq10 = pyo.Objective(expr=sum(x * (slope[i] * x + lowest) for i, x in model.sold.items()) / demand_kwh)
    solve_extended(model, extend)
    return values(model.sold)


def clear(
    zone: Ints,
    offer_kwh: Floats,
    limit_kwh: float,
    demand_kwh: Floats,
    lowest: float,
    grid_price: float,
    extend: Extend = None,
) -> Clearing:
    """Clear each zone as `parked_cars.clear` does. Where Eq. 12 fails, the demand is cut to what can be delivered."""
    zones, most_kwh = len(demand_kwh), np.minimum(offer_kwh, limit_kwh) * (offer_kwh > _NOTHING_KWH)
    available_kwh = np.bincount(zone, most_kwh, zones).astype(float)
    wanted_kwh = np.minimum(demand_kwh, available_kwh) * (grid_price > lowest)
    sold_kwh, share = np.zeros(len(zone)), np.zeros(zones)
    for each in np.flatnonzero(wanted_kwh > _NOTHING_KWH):
        sellers = (zone == each) & (most_kwh > 0)
        sold_kwh[sellers] = sales_kwh(offer_kwh[sellers], limit_kwh, wanted_kwh[each], lowest, grid_price, extend)
        share[each] = (sold_kwh[sellers] / offer_kwh[sellers]).max()
    revenue = sold_kwh * asking_price(sold_kwh / offer_kwh, lowest, grid_price)
    traded_kwh, payment = (np.bincount(zone, each, zones).astype(float) for each in (sold_kwh, revenue))
    return Clearing(sold_kwh, revenue, share, available_kwh, traded_kwh, payment)
