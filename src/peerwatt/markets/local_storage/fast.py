"""The pooled model, as a sparse LP whose size is linear in houses.

Eqs. 2-4 only split each house's trade among its peers, which any flows that meet Eq. 5 allow.
"""

from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.assets.battery import Battery
from peerwatt.markets.local_storage.problem import FRICTION, Community, Flows
from peerwatt.solvers.sparse import Programme

_WINDOW_STEPS = 336


def willingness_to_pay(demand_kwh: Floats, generation_kwh: Floats, grid_price: Floats) -> Floats:
    """Return the dual of each house's stand-alone balance: the grid price when it is short, and else zero."""
    return np.maximum(grid_price, 0) * (demand_kwh > generation_kwh)


def _add_battery(lp: Programme, battery: Battery, charge: Ints, discharge: Ints, kept: float = 1.0) -> Ints:
    """Add Eqs. 7 and 10, or 7 and 12, and return the levels."""
    stored = lp.variables(charge.shape[-1], upper=battery.capacity_kwh)
    before = np.arange(len(stored)) > 0
    flows = [(-kept * battery.charge_efficiency, charge), (1 / (kept * battery.discharge_efficiency), discharge)]
    lp.constraints([(1, stored), (-1.0 * before, np.roll(stored, 1)), *flows], 0, 0)
    return stored


def optimise(community: Community) -> Flows:
    lp, shape, kept = Programme(), community.demand_kwh.shape, 1 - community.loss
    prices, (charge_limit, discharge_limit) = community.storage_prices, community.storage_limits_kwh()
    grid = lp.variables(shape, upper=community.grid_limit_kwh(), cost=community.grid_price)
    charge = lp.variables(shape, upper=charge_limit, cost=FRICTION - (prices.compensation if prices else 0))
    discharge = lp.variables(shape, upper=discharge_limit, cost=FRICTION + (prices.discharge if prices else 0))
    most_traded = np.inf if community.trade else 0
    sold, bought = lp.variables(shape, upper=most_traded, cost=FRICTION), lp.variables(shape, upper=most_traded)
    balance = [(1, grid), (1, discharge), (1, bought), (-1, charge), (-1, sold)]
    lp.constraints(balance, lower=community.demand_kwh - community.generation_kwh)  # Eq. 1
    lp.constraints([(0, sold[0]), (kept, sold), (-1, bought)], 0, 0)  # Eq. 5
    if hub := community.hub:
        stored = [_add_battery(lp, hub, charge, discharge, kept)]
        lp.constraints([(0, charge[0]), (kept, charge)], upper=hub.charge_kw * community.step_h)
        lp.constraints([(0, discharge[0]), (1 / kept, discharge)], upper=hub.discharge_kw * community.step_h)
    else:
        stored = [_add_battery(lp, community.batteries[h], charge[h], discharge[h]) for h in community.users]

    solution = lp.solve(np.arange(0, shape[1], _WINDOW_STEPS) if stored or community.trade else None)
    found = np.maximum(solution.values, 0)
    levels = found[np.array(stored, dtype=int).reshape(-1, shape[1])]
    flows = Flows(found[grid], found[sold], found[bought], found[charge], found[discharge], levels, solution.objective)
    return replace(flows, cost=flows.cost - flows.friction())
