"""The pooled model, as a sparse LP whose size is linear in houses.

Eqs. 2-4 only split each house's trade among its peers, which any flows that meet Eq. 5 allow. Without storage
the steps are independent, and the optimum is written down directly. Without trade each private battery is on its own.
With a hub, the houses act as two groups.
"""

from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.assets.battery import Battery
from peerwatt.markets.local_storage import groups
from peerwatt.markets.local_storage.problem import Flows, Neighbourhood
from peerwatt.scheduling.costs import Prices
from peerwatt.scheduling.equipment import FRICTION, Reservoir
from peerwatt.scheduling.pooling import pro_rata
from peerwatt.scheduling.programme import add_level
from peerwatt.scheduling.response import cheapest_flows
from peerwatt.solvers.sparse import Programme


def willingness_to_pay(demand_kwh: Floats, generation_kwh: Floats, grid_price: Floats) -> Floats:
    """Return the dual of each house's stand-alone balance: the grid price when it is short, and else zero."""
    return np.maximum(grid_price, 0) * (demand_kwh > generation_kwh)


def _add_battery(lp: Programme, battery: Battery, charge: Ints, discharge: Ints, kept: float = 1.0) -> Ints:
    """Add Eqs. 7 and 10, or 7 and 12, and return the levels."""
    changes = [(kept * battery.charge_efficiency, charge), (-1 / (kept * battery.discharge_efficiency), discharge)]
    return add_level(lp, changes, battery.capacity_kwh)


def _without_storage(community: Neighbourhood) -> Flows:
    """Surplus covers the others' shortfall as far as it goes, pro rata on both sides."""
    demand, price, kept = community.demand_kwh, community.grid_price, 1 - community.loss
    surplus = np.maximum(community.generation_kwh - demand, 0)
    shortfall = np.maximum(demand - community.generation_kwh, 0)
    worth_trading = community.trade & (kept * price > FRICTION)
    delivered = np.where(worth_trading, np.minimum(kept * surplus.sum(axis=0), shortfall.sum(axis=0)), 0)
    sold, bought = pro_rata(surplus, delivered / kept), pro_rata(shortfall, delivered)
    grid = np.where(price < 0, demand, np.maximum(shortfall - bought, 0))
    charge, discharge = np.zeros_like(grid), np.zeros_like(grid)
    return Flows(grid, sold, bought, charge, discharge, np.empty((0, len(price))), float((grid @ price).sum()))


def _lone_battery(community: Neighbourhood, house: int) -> tuple[Floats, Floats, Floats]:
    """Return the charge, discharge and level of a battery that stores its house's generation for its own demand."""
    battery, generation = community.batteries[house], community.generation_kwh[house]
    net, into, out_of = (
        generation - community.demand_kwh[house],
        battery.charge_efficiency,
        battery.discharge_efficiency,
    )
    least, most = -np.clip(-net, 0, battery.discharge_kw * community.step_h), battery.charge_kw * community.step_h
    reservoir = Reservoir.of(least, np.minimum(generation, most), into, 0, 0, battery.capacity_kwh, out_of)
    flows = cheapest_flows(reservoir, net, Prices(np.maximum(community.grid_price, 0), np.zeros(len(net))))
    charge, discharge = np.maximum(flows, 0), np.maximum(-flows, 0)
    return charge, discharge, np.maximum(np.cumsum(into * charge - discharge / out_of), 0)


def _with_lone_batteries(community: Neighbourhood) -> Flows:
    demand, price = community.demand_kwh, community.grid_price
    sold, bought, charge, discharge, levels = np.zeros((5, *demand.shape))
    for house in community.users:
        charge[house], discharge[house], levels[house] = _lone_battery(community, house)
    grid = np.where(price < 0, demand, np.maximum(demand + charge - discharge - community.generation_kwh, 0))
    return Flows(grid, sold, bought, charge, discharge, levels[community.users], float((grid @ price).sum()))


def _as_linear_programme(community: Neighbourhood) -> Flows:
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

    solution = lp.solve()
    found = np.maximum(solution.values, 0)
    levels = found[np.array(stored)]
    flows = Flows(found[grid], found[sold], found[bought], found[charge], found[discharge], levels, solution.objective)
    return replace(flows, cost=flows.cost - flows.friction())


def optimise(community: Neighbourhood) -> Flows:
    if not community.users:
        return _without_storage(community)
    if community.batteries and not (community.trade or community.storage_prices or community.grid_to_storage):
        return _with_lone_batteries(community)
    if groups.can_merge(community):
        return groups.shared_out(community, _as_linear_programme(groups.merged(community)))
    return _as_linear_programme(community)
