"""Our value for each claim of Alvaro-Hermana et al. (2016), keyed as in config/alvaro2016.yaml."""

import numpy as np

from peerwatt.reporting.values import Computations, NotRunError, Value, finding, greater, present, rows
from peerwatt.studies.alvaro2016 import analysis, scenario
from peerwatt.studies.alvaro2016.analysis import BUSINESS_SLOTS, Results
from peerwatt.studies.alvaro2016.fleet import NEARLY_FULL_KWH, SLOT_MIN


def _from_printed_inputs(results: Results) -> Computations:
    parameters, printed = results.parameters, results.analysis.printed
    driver = analysis.example_buyer(results, analysis.printed_prices(results))
    used_kwh = analysis.example_seller(results).drive_kwh.sum()
    grid_price = max(printed.prices_by_hour.values())
    return {
        "driver_use": driver.drive_kwh.sum,
        "driver_cost": driver.grid_cost.sum,
        "offer": lambda: float(scenario.sellable_kwh(used_kwh, parameters)),
        "printed_gain": lambda: float(
            scenario.sellers_gain(np.array(printed.revenue), np.array(printed.sold_kwh), parameters)
        ),
        "printed_rise": lambda: 100 * (grid_price / printed.low_zone_price - 1),
        "printed_reduction": lambda: 100 * (1 - printed.low_zone_price / grid_price),
    }


def _population(results: Results, generated: bool) -> Computations:
    sets, vehicles = results.main["sets"].set_index("set"), results.main["vehicles"]
    beyond_kwh = vehicles.used_kwh - results.parameters.battery_kwh
    demand, is_copied = results.grid("demand_kwh"), "diary" in results.fleet["vehicles"]

    def spare_over_needed() -> Value:
        if sets.vehicles["B"] == 0:
            raise NotRunError
        return Value(sets.energy_mwh["A"] / sets.energy_mwh["B"])

    def peak_time() -> Value:
        minutes = int(demand[results.example_zones["Busiest"]].argmax()) * SLOT_MIN
        return finding(minutes // 60 == 15, f"It peaks at {minutes // 60:02d}:{minutes % 60:02d}.")

    def in_cities() -> Value:
        if "urban" not in (zones := results.fleet["zones"]):
            raise NotRunError
        at_peak = demand[:, demand.sum(axis=0).argmax()]
        which = "The larger zones, which stand in for cities, and the others" if is_copied else "Urban and other zones"
        found = greater(at_peak[zones.urban].mean(), at_peak[~zones.urban].mean(), f"{which}, in kWh")
        return Value(found.value, found.evidence, calibrated=True)  # Either way, the urban zones are the larger ones.

    return {
        "vehicles": lambda: Value(len(vehicles), calibrated=generated or is_copied),
        "spare": lambda: sets.energy_mwh["A"],
        "needed": lambda: sets.energy_mwh["B"],
        "spare_over_needed": spare_over_needed,
        "many_nearly_full": lambda: greater((-beyond_kwh > NEARLY_FULL_KWH).sum(), 200_000, "Vehicles"),
        "many_need_little": lambda: greater((beyond_kwh[vehicles.set == "B"] < 6).sum(), 30_000, "Vehicles"),
        "b_is_smaller": lambda: greater(sets.vehicles["A"] / 5, sets.vehicles["B"], "A fifth of set A, and set B"),
        "zone_peak": lambda: demand[results.example_zones["Busiest"]].max(),
        "zone_peak_time": peak_time,
        "demand_in_cities": in_cities,
    }


def _market(results: Results) -> Computations:
    buyer, seller, zones = analysis.example_buyer(results), analysis.example_seller(results), results.example_zones
    markets, parameters = results.main["markets"], results.parameters
    # With the market switched off, the prices to judge are those that buyers pay the grid.
    active = markets[markets.traded_kwh > 0] if parameters.trading else markets[markets.demand_kwh > 0]
    low, medium, high = zones["Low ratio"], results.medium_zone, zones["High ratio"]

    def highest_price(zone: int) -> float:
        return float(rows(active, zone=zone).price.max())

    def at_grid_price() -> Value:
        short = present(active[active.demand_kwh >= active.offered_kwh])
        gap = (short.grid_price - short.price).abs().max()
        return finding(gap < 1e-6, f"In {len(short):,} such markets the gap is at most {gap:.2f} EUR/MWh.")

    def off_grid() -> Value:
        daytime = present(markets[markets.slot.between(*BUSINESS_SLOTS, inclusive="left") & (markets.demand_kwh > 0)])
        return greater(100 * daytime.traded_kwh.sum() / daytime.demand_kwh.sum(), 50, "Share met by trade, in %")

    def nobody_loses() -> Value:
        buyers = present(results.main["buyers"])
        least = min((buyers.grid_cost - buyers.cost).min(), results.main["sellers"].gain.min())
        return finding(least > -1e-9, f"The least gain of any buyer or seller is {round(least, 9) + 0.0:.4f} EUR.")

    def charging_times() -> Value:
        hours = sorted(set(buyer.index[buyer.bought_kwh > 0] * SLOT_MIN // 60))
        return finding(hours == [7, 15], f"The driver charges in hours {', '.join(map(str, hours))}.")

    return {
        "driver_times": charging_times,
        "driver_cost_on_the_day": buyer.grid_cost.sum,
        "driver_p2p_cost": buyer.cost.sum,
        "driver_saving": lambda: 100 * (1 - buyer.cost.sum() / buyer.grid_cost.sum()),
        "seller_sold": seller.sold_kwh.sum,
        "seller_revenue": seller.revenue.sum,
        "seller_gain": lambda: float(scenario.sellers_gain(seller.revenue.sum(), seller.sold_kwh.sum(), parameters)),
        "low_zone_price": lambda: highest_price(low),
        "busy_zone_price": lambda: highest_price(medium),
        "low_zone_premium": lambda: highest_price(low) - parameters.lowest_price,
        "busy_zone_premium": lambda: highest_price(medium) - parameters.lowest_price,
        "tight_zone_dearer": lambda: greater(highest_price(high), highest_price(low), "Highest prices, in EUR/MWh"),
        "grid_price_when_short": at_grid_price,
        "largest_reduction": lambda: 100 * (1 - present(active).price / active.grid_price).max(),
        "off_grid": off_grid,
        "nobody_loses": nobody_loses,
    }


def computations(results: Results, schedules_generated: bool) -> Computations:
    return _from_printed_inputs(results) | _population(results, schedules_generated) | _market(results)


def further_values(results: Results) -> Computations:
    """Return what the report's sentences say of the whole fleet, on which the paper makes no claim."""
    buyers, sellers, markets = (results.main[name] for name in ("buyers", "sellers", "markets"))

    def saved_eur() -> float:
        return float((present(buyers).grid_cost - buyers.cost).sum())

    def mean_over_trades(price: str) -> float:
        trades = present(markets[markets.traded_kwh > 0])
        return float(np.average(trades[price], weights=trades.traded_kwh))

    def buyers_share_pct() -> float:
        if (gained_eur := saved_eur() + sellers.gain.sum()) <= 0:
            raise NotRunError
        return float(100 * saved_eur() / gained_eur)

    cars = results.fleet["vehicles"]
    return {
        "cars_a_diary": lambda: len(cars) / cars.diary.nunique() if "diary" in cars else 1,
        "fleet_saving_pct": lambda: 100 * saved_eur() / buyers.grid_cost.sum(),
        "buyers_share_pct": buyers_share_pct,
        "median_saving_cents": lambda: 100 * (present(buyers).grid_cost - buyers.cost).median(),
        "median_gain_cents": lambda: 100 * present(sellers).gain.median(),
        "median_sold_kwh": lambda: present(sellers).sold_kwh.median(),
        "floor_price": lambda: results.parameters.lowest_price,
        "mean_traded_price": lambda: mean_over_trades("price"),
        "mean_avoided_price": lambda: mean_over_trades("grid_price"),
    }
