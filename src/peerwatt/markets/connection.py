"""A limit on the flow at a community's connection, as part of the central programme."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.markets.costs import Costs
from peerwatt.markets.stores import FRICTION
from peerwatt.solvers.sparse import Programme, Term

_PENALTY = 100
"""On a kWh drawn beyond the limit, as a multiple of the highest price."""
_NUDGE = 2.5 * FRICTION
"""On a kWh of surplus beyond the limit: enough to have it stored for no gain, and too little to have it wasted."""


@dataclass(frozen=True)
class Limit:
    kwh: float
    """In a step, either way."""
    feeds_in: bool = True
    """If not, no surplus reaches the connection."""
    most_excess_kwh: float = 0.0
    """How far a step's draw may pass the limit, at a penalty."""


@dataclass(frozen=True)
class Flow:
    """kWh in each step: a fixed part, and terms of the programme."""

    fixed_kwh: Floats
    terms: Sequence[Term]


def offsetting_share(costs: Costs, feeds_in: bool) -> Floats:
    """Return by how much a kWh of surplus lowers the draw at the connection, once all trades are made."""
    return np.where(costs.may_trade, costs.kept, 1.0 if feeds_in else 0.0)


def add_limit(lp: Programme, limit: Limit, drawn: Flow, fed_in: Flow, costs: Costs) -> Ints:
    """Hold both flows to the limit, and return the excess of the draw. A surplus beyond the limit earns nothing."""
    steps, highest_price = len(drawn.fixed_kwh), float(np.abs(costs.buy).max()) or 1.0
    excess = lp.variables(steps, upper=limit.most_excess_kwh, cost=_PENALTY * highest_price)
    lp.constraints([(-1, excess), *drawn.terms], upper=limit.kwh - drawn.fixed_kwh)
    if limit.feeds_in:
        income_lost = np.maximum(costs.sell.max(axis=0), 0)
        beyond = lp.variables(steps, cost=income_lost + _NUDGE)
        lp.constraints([(-1, beyond), *fed_in.terms], upper=limit.kwh - fed_in.fixed_kwh)
    return excess


def add_largest_draw(lp: Programme, drawn: Flow) -> int:
    """Make the largest draw the programme's only cost, and return its variable.

    It is followed from step to step, since one variable in every step's row would slow the solver.
    """
    steps = len(drawn.fixed_kwh)
    lp.forget_costs()
    so_far = lp.variables(steps, cost=np.where(np.arange(steps) == steps - 1, 1, 0))
    lp.constraints([(-1, so_far), *drawn.terms], upper=-drawn.fixed_kwh)
    lp.constraints([(-1, so_far[1:]), (1, so_far[:-1])], upper=0)
    return int(so_far[-1])
