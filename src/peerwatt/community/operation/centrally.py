"""A planner runs some of the equipment for the community's least cost."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.operation.alone import is_exporting
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.markets import central, settlement
from peerwatt.markets.settlement import Trades, offers_and_needs


def cheapest_trades(plant: Plant, net_kwh: Floats) -> Trades:
    """Return the trades that leave the least to pay the grid. If its price rises, the largest importers come first."""
    rule = settlement.equilibrium if plant.tariff.slope else settlement.mid_market
    return rule(net_kwh, plant.tariff)


def community_cost(plant: Plant, schedule: Schedule) -> float:
    """Return what a schedule costs all together with the cheapest trades, counting inconvenience."""
    net_kwh = plant.net_kwh(schedule)
    (offers_kwh, needs_kwh), trades = offers_and_needs(net_kwh), cheapest_trades(plant, net_kwh)
    grid_costs = plant.costs.of_meters(needs_kwh - trades.received_kwh, offers_kwh - trades.given_kwh)
    return float((grid_costs + plant.public_costs(schedule) + plant.inconvenience(schedule)).sum())


def cheapest(plant: Plant, schedules: list[Schedule]) -> Schedule:
    """Return the first of those that cost least."""
    costs = np.array([community_cost(plant, schedule) for schedule in schedules])
    return schedules[int(np.argmax(costs <= costs.min() + 1e-7 * np.abs(costs).max()))]


def why_not_surely_best(plant: Plant) -> str:
    """Return why a least-cost schedule may miss some of the gain, or nothing if it is exact."""
    has_stores = bool(plant.of_kind("car", "battery", "shared"))
    if plant.assets and not plant.costs.is_convex:
        return "exporting pays more than importing costs in some steps"
    if has_stores and plant.costs.sell.min() < 0:
        return "some prices are negative"
    if plant.assets and plant.tariff.slope and plant.own_meter > 1:
        return "the import price rises with a member's demand"
    return ""


def centrally(plant: Plant, start: Schedule, chosen: list[int]) -> Schedule:
    """Reschedule the chosen assets, and leave the others as they are."""
    if not chosen:
        return start
    without, most_charged_kwh = start.with_assets(chosen, 0, 0), None
    if not plant.rules.grid_charging:
        charged_kwh = np.maximum(without.added_kwh[plant.of_kind("battery", "shared")], 0).sum(axis=0)
        most_charged_kwh = np.maximum(np.maximum(plant.generation_kwh, 0).sum(axis=0) - charged_kwh, 0)
    costs = plant.costs.in_directions(is_exporting(plant.net_kwh(start)))
    assets = [plant.assets[index] for index in chosen]
    found = central.least_cost(plant.net_kwh(without), assets, costs, plant.day_starts, most_charged_kwh)
    planned = start.with_assets(chosen, *found)
    return cheapest(plant, [start, planned]) if why_not_surely_best(plant) else planned
