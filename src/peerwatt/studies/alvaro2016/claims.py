"""Our value for each claim of Alvaro-Hermana et al. (2016), keyed as in article/alvaro2016/claims.yaml."""

import numpy as np
import pandas as pd

from peerwatt.reporting.values import (
    Computations,
    NotRunError,
    Value,
    every,
    exceeds,
    finding,
    greater,
    greatest,
    present,
    rows,
)
from peerwatt.studies.alvaro2016 import analysis, scenario
from peerwatt.studies.alvaro2016.analysis import BUSINESS_SLOTS, Results
from peerwatt.studies.alvaro2016.fleet import NEARLY_FULL_KWH, SLOT_MIN


def _peaks_in_hour(by_slot: pd.Series, hour: int) -> Value:
    """Return whether the greatest value, and each that ties with it, lies in the hour that starts at `hour`."""
    minutes = [slot * SLOT_MIN for slot in greatest(by_slot)]
    first, last = (f"{minute // 60:02d}:{minute % 60:02d}" for minute in (minutes[0], minutes[-1]))
    when = f"at {first}" if len(minutes) == 1 else f"in {len(minutes)} slots, from {first} to {last}"
    return finding(all(minute // 60 == hour for minute in minutes), f"It peaks {when}.")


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
    low, busiest, high = (results.example_zones[kind] for kind in ("Low ratio", "Busiest", "High ratio"))

    def spare_over_needed() -> Value:
        if sets.vehicles["B"] == 0:
            raise NotRunError
        return Value(sets.energy_mwh["A"] / sets.energy_mwh["B"])

    def other_peaks() -> Value:
        """The paper puts its first peak at 8:00, and its cars charge until then, so the hours on both sides count."""
        kwh = demand[busiest].reshape(24, -1).sum(axis=1)
        hours = [hour for hour in range(1, 23) if exceeds(kwh[hour], max(kwh[hour - 1], kwh[hour + 1]))]
        listed = ", ".join(f"{hour:02d}:00" for hour in hours) or "none"
        return finding({7, 8} & set(hours) and 12 in hours, f"Hours with more than the one before and after: {listed}.")

    def tight_zone_small() -> Value:
        cars = (results.parked["A"] + results.parked["B"])[:, results.is_open].sum(axis=1) / max(
            results.is_open.sum(), 1
        )
        return greater(
            cars[[low, busiest]].min(), cars[high], "Mean parked cars in the smaller other zone, and in this"
        )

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
        "zone_peak": lambda: demand[busiest].max(),
        "zone_peak_time": lambda: _peaks_in_hour(pd.Series(demand[busiest]), 15),
        "zone_other_peaks": other_peaks,
        "demand_in_cities": in_cities,
        "low_zone_ratio": lambda: results.parked_ratio[low],
        "busy_zone_ratio": lambda: results.parked_ratio[busiest],
        "tight_zone_ratio": lambda: results.parked_ratio[high],
        "tight_zone_small": tight_zone_small,
    }


def _market(results: Results) -> Computations:
    buyer, seller, zones = analysis.example_buyer(results), analysis.example_seller(results), results.example_zones
    markets, parameters = results.main["markets"], results.parameters
    # With the market switched off, the prices to judge are those that buyers pay the grid.
    active = markets[exceeds(markets.traded_kwh if parameters.trading else markets.demand_kwh, 0)]
    low, medium, high = zones["Low ratio"], zones["Busiest"], zones["High ratio"]

    def prices(zone: int) -> pd.Series:
        return rows(active, zone=zone).set_index("slot").price

    def highest_price(zone: int) -> float:
        return float(prices(zone).max())

    def prices_in_order() -> Value:
        return every(
            greater(highest_price(high), highest_price(medium), "Highest in the high-ratio and the busiest zone"),
            greater(highest_price(medium), highest_price(low), "In the busiest and the low-ratio zone"),
        )

    def reaches_grid_price() -> Value:
        trades = markets[(markets.zone == high) & exceeds(markets.traded_kwh, 0)]
        if trades.empty:
            return finding(False, "Nothing is traded there.")
        gap = (trades.grid_price - trades.price).min()
        return finding(not exceeds(gap, 0), f"At its nearest it is {abs(gap):.2f} EUR/MWh below the grid's.")

    def at_grid_price() -> Value:
        short = present(active[~exceeds(active.offered_kwh, active.demand_kwh)])
        gap = (short.grid_price - short.price).abs().max()
        return finding(not exceeds(gap, 0), f"In {len(short):,} such markets the gap is at most {gap:.2f} EUR/MWh.")

    def off_grid() -> Value:
        daytime = present(markets[markets.slot.between(*BUSINESS_SLOTS, inclusive="left") & (markets.demand_kwh > 0)])
        return greater(100 * daytime.traded_kwh.sum() / daytime.demand_kwh.sum(), 50, "Share met by trade, in %")

    def nobody_loses() -> Value:
        buyers = present(results.main["buyers"])
        least = min((buyers.grid_cost - buyers.cost).min(), results.main["sellers"].gain.min())
        return finding(
            not exceeds(0, least), f"The least gain of any buyer or seller is {round(least, 9) + 0.0:.4f} EUR."
        )

    def charging_times() -> Value:
        hours = sorted(set(buyer.index[exceeds(buyer.bought_kwh, 0)] * SLOT_MIN // 60))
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
        "zone_prices_in_order": prices_in_order,
        "low_zone_price_time": lambda: _peaks_in_hour(prices(low), 15),
        "busy_zone_price_time": lambda: _peaks_in_hour(prices(medium), 7),
        "tight_zone_at_grid_price": reaches_grid_price,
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

    def early_demand_pct() -> float:
        """The share of the day's planned charging that falls from 06:00 to 08:00."""
        planned = present(markets[markets.demand_kwh > 0])
        return float(
            100 * planned.demand_kwh[(planned.slot * SLOT_MIN // 60).isin([6, 7])].sum() / planned.demand_kwh.sum()
        )

    def low_zones_premium(quantile: float) -> float:
        """Of the highest prices in the tenth of the zones with the lowest ratio, among which is our low-ratio one."""
        zones = results.zones_by_ratio[: len(results.zones_by_ratio) // 10 + 1]
        trades = present(markets[markets.zone.isin(zones) & exceeds(markets.traded_kwh, 0)])
        return float(trades.groupby("zone").price.max().quantile(quantile) - results.parameters.lowest_price)

    cars = results.fleet["vehicles"]
    return {
        "cars_a_diary": lambda: len(cars) / cars.diary.nunique() if "diary" in cars else 1,
        "fleet_saving_pct": lambda: 100 * saved_eur() / buyers.grid_cost.sum(),
        "buyers_share_pct": buyers_share_pct,
        "median_saving_cents": lambda: 100 * (present(buyers).grid_cost - buyers.cost).median(),
        "median_gain_cents": lambda: 100 * present(sellers).gain.median(),
        "median_sold_kwh": lambda: present(sellers).sold_kwh.median(),
        "floor_price": lambda: results.parameters.lowest_price,
        "highest_grid_price": results.grid_price.max,
        "early_demand_pct": early_demand_pct,
        "low_zones_premium_p10": lambda: low_zones_premium(0.1),
        "low_zones_premium_p90": lambda: low_zones_premium(0.9),
        "fleet_ratio": lambda: len(buyers) / len(present(sellers)),
        "mean_traded_price": lambda: mean_over_trades("price"),
        "mean_avoided_price": lambda: mean_over_trades("grid_price"),
    }
