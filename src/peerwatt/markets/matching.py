"""Who supplies whom, so that energy travels least (Meinke et al. 2020, Eqs. 16-20). The grid is the last peer."""

import numpy as np
import pyomo.environ as pyo

from peerwatt.arrays import Floats
from peerwatt.schema import Extend
from peerwatt.solvers.reference import solve_extended, values

_PREFER_SHORT = 1e-5


def row_of_peers(count: int) -> Floats:
    """Return distances for peers one apart in a row, with the grid further from each than any peer is."""
    places = np.arange(count + 1)
    distances = np.abs(places[:, None] - places).astype(float)
    distances[-1, :-1] = distances[:-1, -1] = count
    return distances


def _sides(net_kwh: Floats) -> tuple[Floats, Floats]:
    """Return what each peer, and then the grid, sells and buys in each step. Net energy is positive for a surplus."""
    with_grid = np.vstack([net_kwh, -net_kwh.sum(axis=0)])
    return np.maximum(with_grid, 0), np.maximum(-with_grid, 0)


def in_proportion(net_kwh: Floats) -> Floats:
    """Return kWh from each seller (row) to each buyer (column), if every buyer draws on all sellers alike."""
    sold, bought = _sides(net_kwh)
    return np.divide(sold, sold.sum(axis=0), out=np.zeros_like(sold), where=sold.sum(axis=0) > 0) @ bought.T


def nearest(net_kwh: Floats, distances: Floats, extend: Extend = None) -> Floats:
    """Return the trade matrix that minimises kWh times distance in every step, summed over the steps.

    In a row, several matchings often tie. A very small cost on distance squared picks the one with shorter hops.
    """
    sold, bought = _sides(net_kwh)
    cost = distances / (distances.max() or 1)
    cost = cost + _PREFER_SHORT * cost**2
    model = pyo.ConcreteModel(name="matching")
    model.peers, model.steps = pyo.RangeSet(0, len(sold) - 1), pyo.RangeSet(0, sold.shape[1] - 1)
    model.y = pyo.Var(model.peers, model.peers, model.steps, within=pyo.NonNegativeReals)
    model.eq19 = pyo.Constraint(
        model.peers, model.steps, rule=lambda m, i, h: sum(m.y[i, j, h] for j in m.peers) == sold[i, h]
    )
    model.eq20 = pyo.Constraint(
        model.peers, model.steps, rule=lambda m, j, h: sum(m.y[i, j, h] for i in m.peers) == bought[j, h]
    )
    model.eq18 = pyo.Objective(expr=sum(cost[i, j] * y for (i, j, _), y in model.y.items()))
    solve_extended(model, extend)
    return values(model.y).reshape(len(sold), len(sold), -1).sum(axis=-1)
