"""A peer's day in Pyomo, as in Meinke et al. (2020), Eqs. 12-15."""

import numpy as np
import pyomo.environ as pyo

from peerwatt.arrays import Floats
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.scheduling.costs import Prices
from peerwatt.schema import Extend
from peerwatt.solvers.reference import solve_extended, values


def build(
    demand: Floats, generation: Floats, limits: Floats, inconvenience: float, buy: Floats, sell: Floats
) -> pyo.ConcreteModel:
    """A peer pays the buying price where it is short and gets the selling price where it is long: a convex kink."""
    model = pyo.ConcreteModel(name="peer")
    model.steps = pyo.RangeSet(0, len(demand) - 1)
    model.x = pyo.Var(model.steps, bounds=lambda m, h: tuple(limits[:, h]))  # Eq. 14
    model.short = pyo.Var(model.steps, bounds=(0, limits.max()))
    model.kink = pyo.Constraint(model.steps, rule=lambda m, h: m.short[h] >= m.x[h] - generation[h])
    model.eq13 = pyo.Constraint(expr=sum(model.x.values()) == demand.sum())
    model.eq15 = pyo.Objective(
        expr=sum(
            sell[h] * (x - generation[h]) + (buy[h] - sell[h]) * model.short[h] + inconvenience * (x - demand[h]) ** 2
            for h, x in model.x.items()
        )
    )
    return model


def shift(peers: Peers, prices: Prices, extend: Extend = None) -> Floats:
    shifted_kwh, limits = np.empty_like(peers.demand_kwh), peers.limits()
    for peer, day in np.ndindex(shifted_kwh.shape[:2]):
        demand, generation = peers.demand_kwh[peer, day], peers.generation_kwh[peer, day]
        model = build(
            demand,
            generation,
            limits[:, peer, day],
            float(peers.inconvenience[peer]),
            prices.buy[day],
            prices.sell[day],
        )
        solve_extended(model, extend)
        shifted_kwh[peer, day] = values(model.x)
    return shifted_kwh
