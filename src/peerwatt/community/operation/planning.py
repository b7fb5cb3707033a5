"""Least-cost schedules for a community: each member for itself, or a planner for them all."""

from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.scheduling.planner import cheapest, least_cost, least_cost_alone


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


def each_alone(plant: Plant) -> Schedule:
    """Each member runs all that it owns, with no one to trade with. The shared battery stands idle."""
    schedule = plant.idle()
    for row in {asset.row for asset in plant.assets} - {plant.own_meter}:
        own = [asset.row == row for asset in plant.assets]
        schedule.added_kwh[own] = least_cost_alone(plant.alone(row), one_of_many=not plant.knows_the_future)
    return schedule


def centrally(plant: Plant, start: Schedule, chosen: list[int]) -> Schedule:
    """Reschedule the chosen assets, and leave the others as they are. They keep any limit as far as they can."""
    if not chosen:
        return start
    problem, start_kwh = plant.around(start.added_kwh, chosen), start.added_kwh[chosen]
    added_kwh = least_cost(problem, start_kwh, one_of_many=not plant.knows_the_future)
    if plant.knows_the_future and why_not_surely_best(plant) and problem.keeps_the_limit(start_kwh):
        added_kwh = cheapest(problem, [start_kwh, added_kwh])
    return start.with_assets(chosen, added_kwh)
