"""The pairwise model in Pyomo, equation for equation as in Lüth et al. (2018), section 3.2."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pyomo.environ as pyo

from peerwatt.arrays import Floats
from peerwatt.markets.local_storage.problem import Flows, Neighbourhood
from peerwatt.scheduling.equipment import FRICTION
from peerwatt.schema import Extend
from peerwatt.solvers.reference import solve, solve_extended, values


def willingness_to_pay(demand_kwh: Floats, generation_kwh: Floats, grid_price: Floats) -> Floats:
    """Return the dual of Eq. 1 for each house on its own, with no storage. A negative price counts as zero."""
    model = pyo.ConcreteModel(name="willingness_to_pay")
    model.cells = pyo.Set(initialize=list(np.ndindex(demand_kwh.shape)))
    model.grid = pyo.Var(model.cells, within=pyo.NonNegativeReals)
    model.eq01 = pyo.Constraint(
        model.cells, rule=lambda m, h, t: generation_kwh[h, t] + m.grid[h, t] >= demand_kwh[h, t]
    )
    model.cost = pyo.Objective(expr=sum(max(grid_price[t], 0) * model.grid[h, t] for h, t in model.cells))
    duals = solve(model).solution_loader.get_duals()
    price = np.array([duals[model.eq01[cell]] for cell in model.cells]).reshape(demand_kwh.shape)
    return np.where(demand_kwh == generation_kwh, 0, price)  # The dual is not unique there.


def build(community: Neighbourhood) -> pyo.ConcreteModel:
    houses, steps = community.demand_kwh.shape
    grid_limit, (charge_limit, discharge_limit) = community.grid_limit_kwh(), community.storage_limits_kwh()
    model = pyo.ConcreteModel(name="community")
    model.houses, model.steps = pyo.RangeSet(0, houses - 1), pyo.RangeSet(0, steps - 1)
    model.cells = model.houses * model.steps
    model.grid = pyo.Var(model.cells, bounds=lambda m, h, t: (0, grid_limit[h, t]))
    model.charge = pyo.Var(model.cells, bounds=lambda m, h, t: (0, charge_limit[h, t]))  # Eq. 8
    model.discharge = pyo.Var(model.cells, bounds=lambda m, h, t: (0, discharge_limit[h, t]))  # Eq. 9
    model.sold = pyo.Var(model.cells, within=pyo.NonNegativeReals)
    model.bought = pyo.Var(model.cells, within=pyo.NonNegativeReals)
    model.eq01 = pyo.Constraint(
        model.cells,
        rule=lambda m, h, t: (
            community.generation_kwh[h, t] + m.grid[h, t] + m.discharge[h, t] + m.bought[h, t]
            >= community.demand_kwh[h, t] + m.charge[h, t] + m.sold[h, t]
        ),
    )
    _add_trade(model, community)
    (_add_hub if community.hub else _add_private_batteries)(model, community)
    cost = sum(community.grid_price[t] * model.grid[h, t] for h, t in model.cells)  # Eq. 6
    if prices := community.storage_prices:  # Eq. 11
        fee = prices.discharge
        cost += sum(
            fee[h, t] * model.discharge[h, t] - prices.compensation[t] * model.charge[h, t] for h, t in model.cells
        )
    friction = FRICTION * sum(model.sold[cell] + model.charge[cell] + model.discharge[cell] for cell in model.cells)
    model.objective = pyo.Objective(expr=cost + friction)
    return model


def _add_trade(model: pyo.ConcreteModel, community: Neighbourhood) -> None:
    pairs = list(permutations(model.houses, 2)) if community.trade else []
    peers = {h: [p for first, p in pairs if first == h] for h in model.houses}
    kept = 1 - community.loss
    model.pairs = pyo.Set(initialize=pairs, dimen=2)
    model.sale = pyo.Var(model.pairs, model.steps, within=pyo.NonNegativeReals)
    model.purchase = pyo.Var(model.pairs, model.steps, within=pyo.NonNegativeReals)
    model.eq02 = pyo.Constraint(
        model.cells, rule=lambda m, h, t: m.sold[h, t] == sum(m.sale[h, p, t] for p in peers[h])
    )
    model.eq03 = pyo.Constraint(
        model.pairs, model.steps, rule=lambda m, h, p, t: m.purchase[h, p, t] == kept * m.sale[p, h, t]
    )
    model.eq04 = pyo.Constraint(
        model.cells, rule=lambda m, h, t: m.bought[h, t] == sum(m.purchase[h, p, t] for p in peers[h])
    )
    model.eq05 = pyo.Constraint(
        model.steps,
        rule=lambda m, t: sum(kept * m.sold[h, t] for h in m.houses) == sum(m.bought[h, t] for h in m.houses),
    )


def _add_private_batteries(model: pyo.ConcreteModel, community: Neighbourhood) -> None:
    batteries, owners = community.batteries, community.users
    model.stored = pyo.Var(owners, model.steps, bounds=lambda m, h, t: (0, batteries[h].capacity_kwh))  # Eq. 7
    model.eq10 = pyo.Constraint(
        owners,
        model.steps,
        rule=lambda m, h, t: (
            m.stored[h, t]
            == (m.stored[h, t - 1] if t else 0)
            + batteries[h].charge_efficiency * m.charge[h, t]
            - m.discharge[h, t] / batteries[h].discharge_efficiency
        ),
    )


def _add_hub(model: pyo.ConcreteModel, community: Neighbourhood) -> None:
    hub, kept = community.hub, 1 - community.loss
    assert hub is not None
    model.stored = pyo.Var(model.steps, bounds=(0, hub.capacity_kwh))  # Eq. 7
    arriving = [kept * sum(model.charge[h, t] for h in model.houses) for t in model.steps]
    leaving = [sum(model.discharge[h, t] for h in model.houses) / kept for t in model.steps]
    model.eq08 = pyo.Constraint(model.steps, rule=lambda m, t: arriving[t] <= hub.charge_kw * community.step_h)
    model.eq09 = pyo.Constraint(model.steps, rule=lambda m, t: leaving[t] <= hub.discharge_kw * community.step_h)
    model.eq12 = pyo.Constraint(
        model.steps,
        rule=lambda m, t: (
            m.stored[t]
            == (m.stored[t - 1] if t else 0)
            + hub.charge_efficiency * arriving[t]
            - leaving[t] / hub.discharge_efficiency
        ),
    )


def optimise(community: Neighbourhood, extend: Extend = None) -> Flows:
    """The cost that is returned leaves out any that `extend` adds."""
    model, shape = build(community), community.demand_kwh.shape
    cost = solve_extended(model, extend)
    grid, sold, bought, charge, discharge = (
        np.nan_to_num(values(variable)).reshape(shape)
        for variable in (model.grid, model.sold, model.bought, model.charge, model.discharge)
    )
    flows = Flows(grid, sold, bought, charge, discharge, values(model.stored).reshape(-1, shape[1]), cost)
    if extend:  # It may have told one pair of houses from another, so their trades cannot be shared pro rata.
        delivered = np.zeros((shape[0], *shape))
        for (buyer, seller, step), kwh in model.purchase.items():
            delivered[seller, buyer, step] = kwh.value
        flows = replace(flows, delivered_kwh=delivered)
    return replace(flows, cost=flows.cost - flows.friction())
