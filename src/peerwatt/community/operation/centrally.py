"""A planner runs some of the equipment for the community's least cost."""

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.community.operation.alone import is_exporting
from peerwatt.community.operation.cheapest_trades import cheapest_trades
from peerwatt.community.operation.connection import drawn_kwh, keeps_the_limit
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.markets import central
from peerwatt.markets.central import Asset
from peerwatt.markets.connection import Limit
from peerwatt.markets.costs import Costs
from peerwatt.markets.settlement import offers_and_needs
from peerwatt.markets.stores import Store, cheapest_flows


def community_cost(plant: Plant, schedule: Schedule) -> float:
    """Return what a schedule costs at the margin with the cheapest trades, counting inconvenience."""
    net_kwh, costs = plant.net_kwh(schedule), plant.costs
    (offers_kwh, needs_kwh), trades = offers_and_needs(net_kwh), cheapest_trades(plant, net_kwh)
    by_meter = costs.of_energy(needs_kwh - trades.received_kwh, trades.received_kwh)
    by_meter -= costs.income(offers_kwh - trades.given_kwh, trades.given_kwh)
    if costs.peak:
        by_meter += costs.peak.of_meters(needs_kwh)
    return float((by_meter + plant.public_costs(schedule) + plant.inconvenience(schedule)).sum())


def cheapest(plant: Plant, schedules: list[Schedule]) -> Schedule:
    """Return the first of those that cost least."""
    costs = np.array([community_cost(plant, schedule) for schedule in schedules])
    return schedules[int(np.argmax(costs <= costs.min() + 1e-7 * np.abs(costs).max()))]


def _premium_pays_for_a_round_trip(plant: Plant) -> bool:
    """Whether a meter would gain by giving a kWh and receiving it back. No meter can, but a programme would."""
    if not plant.rates.premium.any():
        return False
    costs = plant.costs
    for contract in plant.rates.contracts:
        outside, sell = costs.of_trading(contract.rows[0]), costs.sell[contract.rows[0]]
        if (costs.kept * outside.buy + (1 - costs.kept) * sell < outside.sell).any():
            return True
    return False


def why_not_surely_best(plant: Plant) -> str:
    """Return why a least-cost schedule may miss some of the gain, or nothing if it is exact."""
    if not plant.knows_the_future:
        has_plans = plant.rules.foresight != "self_consumption"
        return "the equipment is planned on forecasts" if has_plans else "the equipment runs without a plan"
    has_stores = bool(plant.of_kind("car", "battery", "shared"))
    if plant.assets and not plant.costs.is_convex:
        return "exporting pays more than importing costs in some steps"
    is_limited = plant.limit_kwh is not None
    if (has_stores or (is_limited and plant.assets)) and plant.costs.sell.min() < 0:
        return "some prices are negative"
    if plant.tariff.slope and not plant.is_one_meter:
        return "the import price rises with a member's demand"
    if any(contract.terms.credit_cap is not None for contract in plant.rates.contracts):
        return "no schedule sees the monthly cap on export credit"
    if (plant.assets or is_limited or plant.rates.sharing.unused == "receiver") and not plant.costs.is_one_tariff:
        return "members have different tariffs"
    if plant.assets and _premium_pays_for_a_round_trip(plant):
        return "the premium is more than is owed on a shared kWh"
    if plant.assets and plant.costs.peak and plant.rates.community.both_ways_kwh is not None:
        return "no schedule sees how energy that passed a meter both ways adds to its peak"
    return ""


def _problem(
    plant: Plant, start: Schedule, chosen: list[int]
) -> tuple[Floats, list[Asset], Costs, Ints, Floats | None]:
    """Return the arguments of `central.least_cost`."""
    without, most_charged_kwh = start.with_assets(chosen, 0), None
    if not plant.rules.grid_charging:
        charged_kwh = np.maximum(without.added_kwh[plant.of_kind("battery", "shared")], 0).sum(axis=0)
        most_charged_kwh = np.maximum(np.maximum(plant.generation_kwh, 0).sum(axis=0) - charged_kwh, 0)
    costs = plant.costs.in_directions(is_exporting(plant.net_kwh(start)))
    assets = [plant.assets[index] for index in chosen]
    return plant.net_kwh(without), assets, costs, plant.day_starts, most_charged_kwh


def least_limit_kwh(plant: Plant) -> float:
    """Return the least limit that demand can be kept within, with all equipment run for that alone."""
    if not plant.assets:
        return max(float(drawn_kwh(plant, plant.idle()).max()), 0)
    problem = _problem(plant, plant.idle(), list(range(len(plant.assets))))
    return central.least_draw_kwh(*problem, feeds_in=plant.rules.feed_in)


def centrally(plant: Plant, start: Schedule, chosen: list[int]) -> Schedule:
    """Reschedule the chosen assets, and leave the others as they are. They keep any limit as far as they can."""
    if not chosen:
        return start
    unlimited = _with_no_limit(plant, start, chosen)
    if plant.limit_kwh is None or keeps_the_limit(plant, unlimited):
        return unlimited
    limit = Limit(plant.limit_kwh, plant.rules.feed_in)
    return start.with_assets(chosen, central.nearest_the_limit(*_problem(plant, start, chosen), limit=limit))


def _plan_of_a_day(plant: Plant, start: Schedule, chosen: list[int]) -> Schedule:
    """A year has many, so a lone battery behind what is billed as one meter gets the sweep, which is as exact."""
    net_kwh, assets, costs, _, most_charged_kwh = problem = _problem(plant, start, chosen)
    is_lone_battery = len(chosen) == 1 and plant.kinds[chosen[0]] in ("battery", "shared")
    if is_lone_battery and isinstance(store := assets[0], Store) and costs.trades_freely and costs.sell.min() >= 0:
        most_kwh = store.charge_limit if most_charged_kwh is None else np.minimum(store.charge_limit, most_charged_kwh)
        found = cheapest_flows(store, net_kwh.sum(axis=0), costs.prices(0), -store.discharge_limit, most_kwh)
        return start.with_assets(chosen, found)
    return start.with_assets(chosen, central.least_cost(*problem, one_of_many=True))


def _with_no_limit(plant: Plant, start: Schedule, chosen: list[int]) -> Schedule:
    if not plant.knows_the_future:  # `start` was planned from other stored energy, and so is no alternative.
        return _plan_of_a_day(plant, start, chosen)
    planned = start.with_assets(chosen, central.least_cost(*_problem(plant, start, chosen)))
    return cheapest(plant, [start, planned]) if why_not_surely_best(plant) else planned
