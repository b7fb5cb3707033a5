"""Least-cost schedules for a community: each member for itself, or a planner for them all."""

from dataclasses import replace

import numpy as np

from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.scheduling.planner import Effort, least_cost
from peerwatt.scheduling.twins import identities, twins_alike


def each_alone(plant: Plant) -> Schedule:
    """Each member runs all that it owns, with no one to trade with. The shared battery stands idle."""
    schedule, missed = plant.idle(), 0.0
    for row in {asset.row for asset in plant.assets} - {plant.own_meter}:
        solved = least_cost(plant.alone(row), effort="thorough" if plant.knows_the_future else "quick")
        schedule.added_kwh[[asset.row == row for asset in plant.assets]] = solved.added_kwh
        missed += solved.missed
    return replace(schedule, missed=missed)


def centrally(plant: Plant, start: Schedule, chosen: list[int], is_the_optimum: bool = False) -> Schedule:
    """Reschedule the chosen assets, and leave the others as they are. They keep any limit as far as they can.

    What a cap on export credit takes depends on the trades, so only the optimum, which also sets those, plans for it.
    """
    if not (chosen or is_the_optimum):
        return start
    problem = plant.around(start.added_kwh, chosen)
    if not is_the_optimum:
        problem = replace(problem, costs=replace(problem.costs, cap=None))
    effort: Effort = "thorough" if is_the_optimum else "bounded"
    solved = least_cost(problem, start.added_kwh[chosen], effort if plant.knows_the_future else "quick")
    return replace(start.with_assets(chosen, solved.added_kwh), traded=solved.traded, missed=solved.missed)


def with_twins_alike(plant: Plant, schedule: Schedule, otherwise: Schedule) -> Schedule:
    """Where bills follow flows, members who are alike must be run alike, even if taking turns would cost less."""
    alike_kwh = twins_alike(plant.assets, identities(plant)[1], schedule.added_kwh)
    if np.allclose(alike_kwh, schedule.added_kwh):
        return schedule
    is_dearer = (
        plant.knows_the_future and plant.limit_kwh is None and plant.cost(alike_kwh) > plant.cost(otherwise.added_kwh)
    )
    return otherwise if is_dearer else replace(schedule, added_kwh=alike_kwh, traded=None)


def credit_depends_on_the_key(plant: Plant) -> bool:
    """Whether a key could earn more than the planner, by crediting unused generation to other members."""
    costs = plant.costs
    has_own_export = plant.generation_kwh[plant.own_meter].any()
    return costs.passed_on is not None and bool(has_own_export and (costs.cap or np.ptp(costs.sell, axis=0).any()))


def optimum_may_miss(plant: Plant, missed: float) -> float:
    """Return the planner's bound on what it missed, or NaN where that does not bound what a market could save."""
    return missed if plant.knows_the_future and not credit_depends_on_the_key(plant) else np.nan


def why_not_surely_best(plant: Plant, missed: float) -> str:
    """Return why a least-cost schedule may miss some of the gain, or nothing if it is proven not to."""
    costs = plant.costs
    if not plant.knows_the_future:
        has_plans = plant.rules.foresight != "self_consumption"
        return "the equipment is planned on forecasts" if has_plans else "the equipment runs without a plan"
    if credit_depends_on_the_key(plant):
        return "a key can credit unused generation to other members than the planner does"
    if not missed:
        return ""
    reasons = {
        "exporting pays more than importing costs in some steps": (costs.sell > costs.buy).any(),
        "members have different tariffs": not costs.is_one_tariff,
        "some prices are negative": costs.sell.min() < 0,
        "export credit has a monthly cap": costs.cap,
        "the import price rises with a member's demand": costs.slope,
        "the premium is more than is owed on a shared kWh": True,
    }
    return next(reason for reason, holds in reasons.items() if holds)
