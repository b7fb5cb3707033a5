"""One day: sort the cars into sets, plan set B's charging, and settle every zone and slot."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, Ints
from peerwatt.assets.conditions import prices_at
from peerwatt.compiled import compiled
from peerwatt.data.cells.canonical import Reading
from peerwatt.markets.day_charging import fast
from peerwatt.markets.day_charging.problem import TOLERANCE_KWH, Drivers
from peerwatt.markets.parked_cars import Clearing, clear
from peerwatt.progress import progress
from peerwatt.studies.alvaro2016.config import Parameters
from peerwatt.studies.alvaro2016.fleet import SLOT_MIN, SLOTS, drive_and_parking, slot_of, trips_of, zones_by_slot
from peerwatt.studies.tables import Tables


def grid_prices(prices: pd.DataFrame, parameters: Parameters) -> Floats:
    """Return EUR/MWh in each slot from local midnight."""
    start = pd.Timestamp(parameters.price_day, tz=parameters.timezone).tz_convert("UTC")
    return 1000 * prices_at(Reading(prices), pd.date_range(start, periods=SLOTS, freq=f"{SLOT_MIN}min"))


def drivers_of(trips: pd.DataFrame, vehicles: Ints, parameters: Parameters) -> Drivers:
    return Drivers(*drive_and_parking(trips, vehicles), parameters.battery_kwh, parameters.slot_kwh)


def planned_purchases_kwh(drivers: Drivers, price: Floats, parameters: Parameters) -> Floats:
    """Return what each driver draws in each slot, before the charging loss (Eq. 5)."""
    if parameters.engine_used == "fast":
        return fast.cheapest_charging(drivers, price) / parameters.efficiency
    from peerwatt.markets.day_charging import reference

    return reference.cheapest_charging(drivers, price, parameters.extend) / parameters.efficiency


def _clearing(parameters: Parameters) -> Callable[..., Clearing]:
    if parameters.engine_used == "fast":
        return clear
    from peerwatt.markets import parked_cars_reference

    return partial(parked_cars_reference.clear, extend=parameters.extend)


def purchases_by_zone(trips: pd.DataFrame, set_b: Ints, price: Floats, parameters: Parameters) -> pd.DataFrame:
    """Return a row for each car and slot with charging. A plan depends on the timetable, and not on the zones."""
    kwh = planned_purchases_kwh(drivers_of(trips, set_b, parameters), price, parameters)
    zones = np.array([zone.astype(np.int32) for zone in zones_by_slot(trips_of(trips, set_b))])
    car, slot = np.nonzero(kwh)
    return pd.DataFrame({"car": set_b[car], "slot": slot, "zone": zones[slot, car], "kwh": kwh[car, slot]})


def sellable_kwh(used_kwh: Floats, parameters: Parameters) -> Floats:
    """Return what a car can deliver and still make all its trips."""
    return np.maximum(parameters.battery_kwh - used_kwh - parameters.margin_kwh, 0) * parameters.efficiency


def offer_kwh(left_kwh: Floats, parameters: Parameters) -> Floats:
    return np.minimum(left_kwh, parameters.slot_kwh) if parameters.offer == "slot" else left_kwh


def sellers_gain(revenue: Floats, sold_kwh: Floats, parameters: Parameters) -> Floats:
    """Return revenue less the night's cost of the energy sold, with its losses both ways, in EUR."""
    return revenue - sold_kwh / parameters.efficiency**2 * parameters.night_price / 1000


@dataclass(frozen=True)
class Sets:
    used_kwh: Floats
    a: Ints
    b: Ints
    c: Ints

    @classmethod
    def of(cls, trips: pd.DataFrame, parameters: Parameters) -> "Sets":
        used_kwh = np.bincount(trips.vehicle, trips.kwh).astype(float)
        enough = used_kwh <= parameters.battery_kwh + TOLERANCE_KWH
        short = np.flatnonzero(~enough)
        able = drivers_of(trips, short, parameters).can_finish()
        return cls(used_kwh, np.flatnonzero(enough), short[able], short[~able])

    def table(self, battery_kwh: float) -> pd.DataFrame:
        """Energy is what set A has spare, and what sets B and C lack."""
        rows = [
            (name, len(cars), abs(battery_kwh - self.used_kwh[cars]).sum() / 1000)
            for name, cars in zip("ABC", (self.a, self.b, self.c), strict=True)
        ]
        return pd.DataFrame(rows, columns=["set", "vehicles", "energy_mwh"])


@compiled()
def _find_sellers(zone: Ints, left_kwh: Floats, least_kwh: float, cars: Ints, zones: Ints, spare_kwh: Floats) -> int:
    """List the parked cars that have energy left, with the zone and the energy of each. Return how many there are."""
    count = 0
    for car in range(len(zone)):
        # Writing every car down, and then keeping some, is quicker than a branch that cannot be predicted.
        cars[count], zones[count], spare_kwh[count] = car, zone[car], left_kwh[car]
        is_parked = zone[car] >= 0
        count += 1 if is_parked & (left_kwh[car] > least_kwh) else 0
    return count


@compiled()
def _book_sales(cars: Ints, sold_kwh: Floats, earned: Floats, left_kwh: Floats, revenue: Floats) -> None:
    for seller in range(len(cars)):
        left_kwh[cars[seller]] -= sold_kwh[seller]
        revenue[cars[seller]] += earned[seller]


def settle(trips: pd.DataFrame, zone_count: int, sets: Sets, price: Floats, parameters: Parameters) -> Tables:
    purchases_kwh = planned_purchases_kwh(drivers_of(trips, sets.b, parameters), price, parameters)
    spare_kwh = np.zeros(len(sets.used_kwh))
    spare_kwh[sets.a] = sellable_kwh(sets.used_kwh[sets.a], parameters)
    left_kwh, revenue, paid = spare_kwh.copy(), np.zeros(len(spare_kwh)), np.zeros(len(sets.b))
    listed_cars, listed_zones = np.empty((2, len(spare_kwh)), dtype=np.int64)
    listed_kwh = np.empty(len(spare_kwh))
    markets: list[dict[str, np.ndarray]] = []
    clear_slot = _clearing(parameters)
    for slot, zone in zip(progress(range(SLOTS), "slots"), zones_by_slot(trips), strict=True):
        buying = np.flatnonzero(purchases_kwh[:, slot])
        buyer_zone, bought_kwh = zone[sets.b[buying]], purchases_kwh[buying, slot]
        demand_kwh = np.bincount(buyer_zone, bought_kwh, zone_count).astype(float)
        is_open = parameters.trading and slot >= slot_of(parameters.market_opens)
        count = _find_sellers(zone, left_kwh, TOLERANCE_KWH, listed_cars, listed_zones, listed_kwh) if is_open else 0
        selling, seller_zone = listed_cars[:count], listed_zones[:count]
        offers = offer_kwh(listed_kwh[:count], parameters)
        cleared = clear_slot(seller_zone, offers, parameters.slot_kwh, demand_kwh, parameters.lowest_price, price[slot])
        _book_sales(selling, cleared.sold_kwh, cleared.revenue, left_kwh, revenue)

        # Where nobody buys, the price is what a first buyer would pay.
        first_price = np.where(cleared.available_kwh > 0, min(parameters.lowest_price, price[slot]), price[slot])
        cost = cleared.payment + (demand_kwh - cleared.traded_kwh) * price[slot]
        delivery_price = np.divide(cost, demand_kwh, out=first_price, where=demand_kwh > 0)
        paid[buying] += bought_kwh * delivery_price[buyer_zone] / 1000
        counts = {
            "buyers": np.bincount(buyer_zone, minlength=zone_count),
            "sellers": np.bincount(seller_zone, minlength=zone_count),
        }
        amounts = {"demand_kwh": demand_kwh, "offered_kwh": cleared.available_kwh, "traded_kwh": cleared.traded_kwh}
        prices = {
            "share": cleared.share,
            "payment": cleared.payment / 1000,
            "price": delivery_price,
            "grid_price": np.full(zone_count, price[slot]),
        }
        markets.append({"zone": np.arange(zone_count), "slot": np.full(zone_count, slot)} | counts | amounts | prices)

    sold_kwh, revenue = (spare_kwh - left_kwh)[sets.a], revenue[sets.a] / 1000
    buyers = {
        "vehicle": sets.b,
        "bought_kwh": purchases_kwh.sum(axis=1),
        "grid_cost": purchases_kwh @ price / 1000,
        "cost": paid,
    }
    sellers = {"sold_kwh": sold_kwh, "revenue": revenue, "gain": sellers_gain(revenue, sold_kwh, parameters)}
    return {
        "markets": pd.DataFrame({column: np.concatenate([each[column] for each in markets]) for column in markets[0]}),
        "buyers": pd.DataFrame(buyers),
        "sellers": pd.DataFrame(sellers),
    }


def run(models: Mapping[str, Tables], parameters: Parameters) -> Tables:
    """Return `sets`, each car's set in `vehicles`, each zone and slot in `markets`, and `buyers` and `sellers`."""
    trips, price = models["fleet"]["trips"], grid_prices(models["prices"]["prices"], parameters)
    sets = Sets.of(trips, parameters)
    membership = np.zeros(len(sets.used_kwh), dtype=np.int8)
    membership[sets.b], membership[sets.c] = 1, 2
    vehicles = pd.DataFrame({"set": pd.Categorical.from_codes(membership, list("ABC")), "used_kwh": sets.used_kwh})
    parameters.warn_if_slow(0.05 * len(sets.b), "use --quick, or a smaller fleet")
    with parameters.extending("no car must charge during the day, so no model is solved"):
        tables = settle(trips, len(models["fleet"]["zones"]), sets, price, parameters)
    return tables | {"sets": sets.table(parameters.battery_kwh), "vehicles": vehicles}
