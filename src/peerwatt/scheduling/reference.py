"""The problem in Pyomo: every meter and asset by itself, and all that a bill can hold.

The fast engine is held to its optimum. docs/scheduling.md gives the equations.
 Variables are indexed by asset or meter, and then by step.
"""

from itertools import pairwise
from typing import Any

import numpy as np
import pyomo.environ as pyo

from peerwatt.scheduling.equipment import HeatPump, Shiftable, Store, flow_limits_kwh, is_battery
from peerwatt.scheduling.problem import Problem
from peerwatt.solvers.reference import solve

_SQUARES_TOLERANCE = 1e-6
"""Of money."""


def _add_equipment(m: pyo.ConcreteModel, problem: Problem) -> None:
    limits = [flow_limits_kwh(asset) for asset in problem.assets]
    m.charge_kwh = pyo.Var(m.assets, m.steps, bounds=lambda m, a, t: (0, limits[a][1][t]))
    m.discharge_kwh = pyo.Var(m.assets, m.steps, bounds=lambda m, a, t: (0, -limits[a][0][t]))
    m.added_kwh = pyo.Expression(m.assets, m.steps, rule=lambda m, a, t: m.charge_kwh[a, t] - m.discharge_kwh[a, t])
    stores = [a for a, asset in enumerate(problem.assets) if not isinstance(asset, Shiftable)]
    m.level_kwh = pyo.Var(stores, m.steps, within=pyo.NonNegativeReals)
    m.is_charging = pyo.Var(stores, m.steps, within=pyo.Binary)
    m.equipment = rules = pyo.ConstraintList()
    for a, asset in enumerate(problem.assets):
        if isinstance(asset, Shiftable):
            for first, end in pairwise([*problem.day_starts, len(m.steps)]):
                rules.add(sum(m.added_kwh[a, t] for t in range(first, end)) == 0)
            continue
        for t in m.steps:
            charge, discharge, level = m.charge_kwh[a, t], m.discharge_kwh[a, t], m.level_kwh[a, t]
            before = m.level_kwh[a, t - 1] if t else asset.initial_kwh
            if isinstance(asset, HeatPump):
                level.setub(asset.store_kwh)
                rules.add(level == asset.retained * before + asset.cop[t] * charge - asset.heat_kwh[t])
                continue
            level.bounds = 0 if asset.least_kwh is None else asset.least_kwh[t], asset.capacity_kwh
            driven = 0 if asset.drive_kwh is None else asset.drive_kwh[t]
            rules.add(level == before + asset.efficiency * charge - discharge / asset.efficiency - driven)
            rules.add(charge <= asset.charge_limit[t] * m.is_charging[a, t])
            rules.add(discharge <= asset.discharge_limit[t] * (1 - m.is_charging[a, t]))
        if isinstance(asset, Store):
            rules.add(m.level_kwh[a, m.steps.last()] >= asset.least_final_kwh)
    batteries = [a for a, asset in enumerate(problem.assets) if is_battery(asset)]
    if batteries and problem.most_charged_kwh is not None:
        for t in m.steps:
            rules.add(sum(m.charge_kwh[a, t] for a in batteries) <= problem.most_charged_kwh[t])


def _add_meters(m: pyo.ConcreteModel, problem: Problem) -> None:
    """In a step a meter either draws or feeds in. Generation may be curtailed only to keep a limit."""
    for name in ("import_kwh", "export_kwh", "received_kwh", "given_kwh"):
        m.add_component(name, pyo.Var(m.meters, m.steps, within=pyo.NonNegativeReals))
    may_cut_kwh = np.maximum(problem.generation_kwh, 0) * (problem.limit_kwh is not None and problem.feeds_in)
    m.curtailed_kwh = pyo.Var(m.meters, m.steps, bounds=lambda m, i, t: (0, may_cut_kwh[i, t]))
    m.is_drawing = pyo.Var(m.meters, m.steps, within=pyo.Binary)
    m.is_at_limit = pyo.Var(m.steps, within=pyo.Binary)
    m.metering = rules = pyo.ConstraintList()
    for i, t in m.meters * m.steps:
        own, idle = [a for a, asset in enumerate(problem.assets) if asset.row == i], problem.idle_kwh[i, t]
        drawn, fed_in = m.import_kwh[i, t] + m.received_kwh[i, t], m.export_kwh[i, t] + m.given_kwh[i, t]
        rules.add(fed_in - drawn == idle - m.curtailed_kwh[i, t] - sum(m.added_kwh[a, t] for a in own))
        most_drawn = max(sum(m.charge_kwh[a, t].ub for a in own) + may_cut_kwh[i, t] - idle, 0)
        rules.add(drawn <= most_drawn * m.is_drawing[i, t])
        rules.add(fed_in <= max(sum(m.discharge_kwh[a, t].ub for a in own) + idle, 0) * (1 - m.is_drawing[i, t]))
    for t in m.steps:
        rules.add(sum(m.received_kwh[:, t]) == problem.costs.kept * sum(m.given_kwh[:, t]))
        if (limit := problem.limit_kwh) is not None:
            at_connection = sum(m.import_kwh[:, t]) - int(problem.feeds_in) * sum(m.export_kwh[:, t])
            rules.add(at_connection >= -limit)
            rules.add(at_connection <= limit - 2 * limit * m.is_at_limit[t])
            rules.add(sum(m.curtailed_kwh[:, t]) <= may_cut_kwh[:, t].sum() * m.is_at_limit[t])


def _add_bills(m: pyo.ConcreteModel, problem: Problem) -> None:
    costs, last = problem.costs, m.meters.last()
    both_ways = np.zeros(problem.idle_kwh.shape) if costs.both_ways_kwh is None else costs.both_ways_kwh
    m.billed_kwh = pyo.Expression(m.meters, m.steps, rule=lambda m, i, t: m.import_kwh[i, t] + both_ways[i, t])
    m.items_owed, m.billing = pyo.VarList(), pyo.ConstraintList()
    passed_on = None if costs.passed_on is None else np.broadcast_to(costs.passed_on, both_ways.shape)

    def earned(i: int, t: int) -> Any:
        credited = m.export_kwh[i, t] + both_ways[i, t]
        if passed_on is not None:
            credited = (0 if i == last else credited) + passed_on[i, t] * m.export_kwh[last, t]
        return costs.sell[i, t] * credited + costs.of_trading(i).sell[t] * m.given_kwh[i, t]

    def credit(i: int) -> Any:
        if not (cap := costs.cap) or cap.amount[i] == np.inf:
            return sum(earned(i, t) for t in m.steps)
        months = []
        supplied = [m.billed_kwh[i, t] + int(costs.on_given is not None) * m.received_kwh[i, t] for t in m.steps]
        for first, end in pairwise([*cap.month_starts, len(m.steps)]):
            energy_cost = sum(cap.per_kwh_supplied[i, t] * supplied[t] for t in range(first, end))
            month, is_positive = m.items_owed.add(), m.items_owed.add()
            is_positive.domain, largest = pyo.Binary, 1e3 * np.abs(cap.per_kwh_supplied[i]).sum()
            m.billing.add(month <= sum(earned(i, t) for t in range(first, end)))
            m.billing.add(month <= cap.amount[i] + energy_cost + largest * (1 - is_positive))
            m.billing.add(month <= cap.amount[i] + largest * is_positive)
            months.append(month)
        return sum(months)

    def peak_charge(i: int) -> Any:
        if not (peak := costs.peak):
            return 0
        peaks = [m.items_owed.add() for _ in peak.month_starts]
        spans = (
            (peak.windows.steps.T, peak.windows.weights.T)
            if peak.windows
            else ([[t] for t in m.steps], [[1]] * len(m.steps))
        )
        for steps, weights in zip(*spans, strict=True):
            mean = sum(w * (m.billed_kwh[i, t] + m.received_kwh[i, t]) for t, w in zip(steps, weights, strict=True))
            m.billing.add(peaks[np.searchsorted(peak.month_starts, steps[-1], side="right") - 1] >= mean)
        for month in peaks:
            month.setlb(peak.least_kwh[i])
        return sum(price * month for price, month in zip(peak.per_kwh[i], peaks, strict=True))

    def bill(m: pyo.ConcreteModel, i: int) -> Any:
        on_received = costs.of_trading(i).buy
        energy = sum(costs.buy[i, t] * m.billed_kwh[i, t] + on_received[t] * m.received_kwh[i, t] for t in m.steps)
        return energy + peak_charge(i) - credit(i)

    m.bill = pyo.Expression(m.meters, rule=bill)


def _squared(m: pyo.ConcreteModel, problem: Problem) -> list[tuple[float, pyo.Expression]]:
    """Return each amount whose square is a cost, with its price: shifted load, and imports if their price rises."""
    loads = {a: asset for a, asset in enumerate(problem.assets) if isinstance(asset, Shiftable)}
    shifts = [(load.inconvenience, m.added_kwh[a, t]) for a, load in loads.items() for t in m.steps]
    return shifts + [(problem.costs.slope, kwh) for kwh in m.billed_kwh.values() if problem.costs.slope]


def pyomo_model(problem: Problem) -> pyo.ConcreteModel:
    """For shiftable load, `charge_kwh` is the rise in load and `discharge_kwh` the fall."""
    m, (meters, steps) = pyo.ConcreteModel(), problem.idle_kwh.shape
    m.assets, m.meters, m.steps = (pyo.RangeSet(0, count - 1) for count in (len(problem.assets), meters, steps))
    _add_equipment(m, problem)
    _add_meters(m, problem)
    _add_bills(m, problem)
    m.squares = pyo.Expression(expr=sum(price * kwh**2 for price, kwh in _squared(m, problem)))
    m.cost = pyo.Objective(expr=problem.costs.fixed + sum(m.bill.values()) + m.squares)
    return m


def solved_model(problem: Problem) -> pyo.ConcreteModel:
    """HiGHS takes no squares beside integers. So tangents stand for each square, and are added until they meet it."""
    m = pyomo_model(problem)
    squared, exact = _squared(m, problem), m.squares.expr
    m.square, m.tangents = pyo.Var(range(len(squared)), within=pyo.NonNegativeReals), pyo.ConstraintList()
    m.squares.expr = sum(price * m.square[k] for k, (price, _) in enumerate(squared))
    solve(m, time_limit=60)
    while pyo.value(exact - m.squares) > _SQUARES_TOLERANCE:
        for k, (_, kwh) in enumerate(squared):
            m.tangents.add(m.square[k] >= 2 * pyo.value(kwh) * kwh - pyo.value(kwh) ** 2)
        solve(m, time_limit=60)
    m.squares.expr = exact
    return m
