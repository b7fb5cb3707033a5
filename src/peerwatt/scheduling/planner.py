"""The least-cost schedule of a problem's assets."""

from dataclasses import replace

import numpy as np

from peerwatt.arrays import Bools, Floats
from peerwatt.scheduling.equipment import Store, is_battery
from peerwatt.scheduling.problem import Problem
from peerwatt.scheduling.programme import build
from peerwatt.scheduling.response import cheapest_flows, respond

_MARGIN = 1e-6
"""The share of a limit that is left for a solver's rounding."""
_DIRECTION_ROUNDS = 3


def is_exporting(net_kwh: Floats) -> Bools:
    """Whether each flow is a surplus, and not only a solver's rounding."""
    return net_kwh > 1e-6 * np.abs(net_kwh).max()


def cheapest(problem: Problem, schedules: list[Floats]) -> Floats:
    """Return the first of those that cost least."""
    costs = np.array([problem.cost(added_kwh) for added_kwh in schedules])
    return schedules[int(np.argmax(costs <= costs.min() + 1e-7 * np.abs(costs).max()))]


def least_draw_kwh(problem: Problem) -> float:
    """Return the least limit within which the assets can keep every step's draw, at any cost."""
    if not problem.assets:
        return max(float(problem.drawn_kwh(np.zeros((0, 0))).max()), 0)
    built = build(problem)
    largest = built.add_largest_draw()
    return float(built.lp.solve().values[largest])


def _within_the_limit(problem: Problem) -> Floats:
    """Keep the limit. If no schedule does, pass it by the least power, and then by little energy.

    A first try puts only a penalty on any excess, because solvers are slow to prove that there is no schedule.
    """
    assert problem.limit_kwh is not None
    built = build(problem)
    excess, values = built.add_limit(np.inf), built.lp.solve().values
    if values[excess].max() > _MARGIN * problem.limit_kwh:
        least_excess_kwh = (1 + _MARGIN) * least_draw_kwh(problem) - problem.limit_kwh
        if values[excess].max() > least_excess_kwh:
            built = build(problem)
            built.add_limit(max(least_excess_kwh, 0))
            values = built.lp.solve().values
    return built.flows_kwh(values)


def _with_no_limit(problem: Problem, one_of_many: bool) -> Floats:
    costs, (first, *others) = problem.costs, problem.assets
    if not others and len(problem.idle_kwh) == 1 and not (costs.slope or costs.peak):
        return respond(problem, first, problem.idle_kwh[0], costs.prices(0))[None]
    is_lone_battery = not others and is_battery(first) and costs.trades_freely and costs.sell.min() >= 0
    if one_of_many and is_lone_battery and isinstance(first, Store):
        store = first.reservoir
        if problem.most_charged_kwh is not None:
            store = store._replace(most_kwh=np.minimum(store.most_kwh, problem.most_charged_kwh))
        return cheapest_flows(store, problem.idle_kwh.sum(axis=0), costs.prices(0))[None]
    built = build(problem)
    return built.flows_kwh(built.lp.solve(one_of_many).values)


def least_cost(problem: Problem, start_kwh: Floats, one_of_many: bool = False) -> Floats:
    """Where exporting pays more than importing costs, each meter keeps the directions that it has in `start_kwh`."""
    directed = replace(problem, costs=problem.costs.in_directions(is_exporting(problem.net_with(start_kwh))))
    added_kwh = _with_no_limit(directed, one_of_many)
    return added_kwh if problem.keeps_the_limit(added_kwh) else _within_the_limit(directed)


def least_cost_alone(problem: Problem, one_of_many: bool) -> Floats:
    """Where exporting pays more than importing costs, guess the meter's direction, solve, and correct the guess."""
    if problem.costs.is_convex:
        return _with_no_limit(problem, one_of_many)
    tried = []
    for exporting in (problem.idle_kwh > 0, np.ones_like(problem.idle_kwh, dtype=bool)):
        for _ in range(_DIRECTION_ROUNDS):
            tried.append(_with_no_limit(replace(problem, costs=problem.costs.in_directions(exporting)), one_of_many))
            if np.array_equal(exporting, exporting := is_exporting(problem.net_with(tried[-1]))):
                break
    return cheapest(problem, tried)
