"""The example zones and the paper's two example cars, which the claims and the figures share."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.errors import InputError
from peerwatt.markets.parked_cars import asking_price
from peerwatt.reporting.values import exceeds
from peerwatt.studies.alvaro2016 import scenario
from peerwatt.studies.alvaro2016.config import Analysis, Itinerary, Parameters
from peerwatt.studies.alvaro2016.fleet import MOVING, SLOT_MIN, SLOTS, in_slots, parked_cars, slot_of, zones_by_slot
from peerwatt.studies.tables import Tables

BUSINESS_SLOTS = (32, 80)
"""From 08:00 to 20:00."""
_STOP_QUANTILES = (0.5, 0.75, 0.9)


@dataclass(frozen=True)
class Results:
    analysis: Analysis
    scenario_parameters: Mapping[str, Parameters]
    fleet: Tables
    scenarios: Mapping[str, Tables]

    @property
    def parameters(self) -> Parameters:
        return self.scenario_parameters[self.analysis.main]

    @property
    def main(self) -> Tables:
        return self.scenarios[self.analysis.main]

    def grid(self, column: str) -> Floats:
        """Return a column of the main scenario's markets, with a row for each zone and a column for each slot."""
        return self.main["markets"][column].to_numpy().reshape(SLOTS, -1).T

    @property
    def grid_price(self) -> Floats:
        return self.grid("grid_price")[0]

    @property
    def is_open(self) -> Bools:
        """By slot, whether it lies in the market's hours."""
        return np.arange(SLOTS) >= slot_of(self.parameters.market_opens)

    @cached_property
    def parked(self) -> dict[str, Ints]:
        """The parked cars of sets A and B, with a row for each zone and a column for each slot."""
        trips, sets = self.fleet["trips"], self.main["vehicles"].set
        return {name: parked_cars(trips, np.flatnonzero(sets == name), len(self.fleet["zones"])) for name in "AB"}

    @cached_property
    def parked_ratio(self) -> Floats:
        """By zone, its mean number of parked set-B cars over that of set A, in the market's hours (section VI).

        It is NaN where no car of set A parks.
        """
        a, b = (self.parked[name][:, self.is_open].sum(axis=1) for name in "AB")
        return np.divide(b, a, out=np.full(len(a), np.nan), where=a > 0)

    @cached_property
    def busiest_zone(self) -> int:
        """The zone with the most planned charging in the day, as in Fig. 7."""
        return int(self.grid("demand_kwh").sum(axis=1).argmax())

    @cached_property
    def zones_by_ratio(self) -> Ints:
        """The other zones in which set A parks and set B plans to charge, in rising order of `parked_ratio`.

        If there are none, all zones stand in.
        """
        is_ranked = exceeds(self.grid("demand_kwh")[:, self.is_open].sum(axis=1), 0) & ~np.isnan(self.parked_ratio)
        is_ranked[self.busiest_zone] = False
        zones = np.flatnonzero(is_ranked) if is_ranked.any() else np.arange(len(is_ranked))
        return zones[np.argsort(self.parked_ratio[zones], kind="stable")]

    @property
    def example_zones(self) -> dict[str, int]:
        """Our zones for Figs. 11 and 12. No result of trading and no number of the paper's helps to choose them.

        The low-ratio zone is at the 5th percentile and the high-ratio zone at the top. The busiest zone stands in for
        the paper's medium-ratio one.
        """
        ranked = self.zones_by_ratio
        return {
            "Low ratio": int(ranked[len(ranked) // 20]),
            "Busiest": self.busiest_zone,
            "High ratio": int(ranked[-1]),
        }

    @cached_property
    def stops(self) -> list[int]:
        """The example cars' home and two stops, in rising order of demand."""
        ranked = np.argsort(self.grid("demand_kwh").sum(axis=1), kind="stable")
        if self.analysis.stops == "one_zone":
            return 3 * [self.busiest_zone]
        if self.analysis.stops == "busiest":
            return [int(ranked[max(len(ranked) - place, 0)]) for place in (3, 2, 1)]
        return [int(ranked[int(quantile * (len(ranked) - 1))]) for quantile in _STOP_QUANTILES]


def _day(itinerary: Itinerary, stops: list[int], parameters: Parameters) -> tuple[pd.DataFrame, scenario.Drivers]:
    count = len(itinerary.trips)
    depart, arrive = (np.array([SLOT_MIN * slot_of(trip[k]) for trip in itinerary.trips]) for k in (0, 1))  # type: ignore[arg-type]
    kwh = np.array([km for *_, km in itinerary.trips]) * itinerary.kwh_per_km
    places = np.array([stops[0], *(stops[1 + k % 2] for k in range(count - 1)), stops[0]])
    trips = in_slots(np.zeros(count, dtype=int), depart, arrive, kwh, places[:-1], places[1:])
    drivers = scenario.drivers_of(trips, np.zeros(1, dtype=int), parameters)
    zones = [int(zone[0]) for zone in zones_by_slot(trips)]
    return pd.DataFrame({"zone": zones, "drive_kwh": drivers.drive_kwh[0]}), drivers


def _at(results: Results, day: pd.DataFrame, column: str) -> Floats:
    return np.where(day.zone == MOVING, np.nan, results.grid(column)[day.zone, np.arange(SLOTS)])


def example_buyer(results: Results, price: Floats | None = None) -> pd.DataFrame:
    """Return the day of Figs. 6 and 10. The driver takes our zones' prices, and is too small to move them."""
    parameters, price = results.parameters, results.grid_price if price is None else price
    day, drivers = _day(results.analysis.buyer, results.stops, parameters)
    if not drivers.can_finish()[0]:
        raise InputError(
            "alvaro2016.analysis.buyer cannot finish its trips with this battery and charger. Shorten them."
        )
    bought_kwh = scenario.planned_purchases_kwh(drivers, price, parameters)[0]
    level_kwh = parameters.battery_kwh + np.cumsum(parameters.efficiency * bought_kwh - day.drive_kwh)
    day = day.assign(level_kwh=level_kwh, grid_price=price, price=_at(results, day, "price"))
    return day.assign(grid_cost=bought_kwh * price / 1000, cost=bought_kwh * day.price / 1000, bought_kwh=bought_kwh)


def printed_prices(results: Results) -> Floats:
    """Return prices that hold only what the paper prints: two hours' prices, and that no other stop is cheaper."""
    known = results.analysis.printed.prices_by_hour
    return np.repeat([known.get(hour, 2 * max(known.values())) for hour in range(24)], SLOTS // 24).astype(float)


def example_seller(results: Results) -> pd.DataFrame:
    """Return the day of Fig. 9. The car sells the same share of its offer as the others in its zone."""
    parameters = results.parameters
    day, _ = _day(results.analysis.seller, results.stops, parameters)
    spare_kwh = scenario.sellable_kwh(day.drive_kwh.sum(), parameters)
    sold_kwh, revenue = np.zeros((2, SLOTS))
    for slot, share in enumerate(np.nan_to_num(_at(results, day, "share"))):
        if (offer := float(scenario.offer_kwh(spare_kwh - sold_kwh.sum(), parameters))) > 0:
            sold_kwh[slot] = min(share * offer, parameters.slot_kwh)
            price = asking_price(sold_kwh[slot] / offer, parameters.lowest_price, results.grid_price[slot])
            revenue[slot] = sold_kwh[slot] * price / 1000
    level_kwh = parameters.battery_kwh - np.cumsum(sold_kwh / parameters.efficiency + day.drive_kwh)
    prices = {"grid_price": results.grid_price, "price": _at(results, day, "price")}
    return day.assign(level_kwh=level_kwh, sold_kwh=sold_kwh, revenue=revenue, **prices)
