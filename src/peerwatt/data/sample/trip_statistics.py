"""How far, how often and when cars are driven in a day: the figures on which generated trips are judged."""

import numpy as np
import pandas as pd

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.readers.car_trips import DAY_MIN
from peerwatt.data.sample.driving_days import quantiles

_DAY_START_MIN = 240


def urban_only_cars(trips: pd.DataFrame) -> pd.DataFrame:
    """Return the trips of the only cars of urban homes, or all trips if the table does not say which those are."""
    if "household_cars" not in trips:
        return trips
    chosen = trips.urban & (trips.household_cars == 1) & trips.get("is_car", True)
    return trips[chosen] if chosen.any() else trips


def car_days(reading: Reading) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return a table with a row for each car and day, and the trips with times on their own day. Both have `weight`.

    A week is cut into days at 04:00, as the surveys cut theirs. Of cars whose homes are known, only the only cars of
    urban homes are taken, because the week's generator is fitted to those.
    """
    table, length = urban_only_cars(reading.table), reading.diary_days or 1
    car, _ = pd.factorize(table.vehicle)
    table = table.assign(weight=table.get("weight", 1.0), car=car)
    trips = table.dropna(subset="km")
    number = (trips.depart_min - _DAY_START_MIN) // DAY_MIN if length > 1 else 0 * trips.car
    trips = trips.assign(day=trips.car * length + number.astype(int) % length, to_work=trips.destination == "work")
    trips[["depart_min", "arrive_min"]] = trips[["depart_min", "arrive_min"]].sub(number * DAY_MIN, axis=0)
    trips["drive_min"], trips["to_home"] = trips.arrive_min - trips.depart_min, trips.destination == "home"
    days = trips.groupby("day").agg(
        trips=("km", "size"),
        km=("km", "sum"),
        drive_min=("drive_min", "sum"),
        leave_min=("depart_min", "min"),
        back_min=("arrive_min", "max"),
        works=("to_work", "any"),
        ends_at_home=("to_home", "last"),
    )
    weight = table.groupby("car").weight.first().to_numpy().repeat(length)
    return days.reindex(range(len(weight))).assign(weight=weight), trips


def away_share(days: pd.DataFrame, trips: pd.DataFrame, minutes: np.ndarray) -> np.ndarray:
    """Return the share of the cars that move which are not at home, at each of these minutes from midnight."""
    next_departure = trips.groupby("day").depart_min.shift(-1).fillna(np.inf)
    away_until = trips.arrive_min.where(trips.to_home, next_departure)
    away_from = trips.depart_min.where(trips.day.duplicated() | (trips.origin == "home"), 0)
    away = [trips.weight[(away_from <= minute) & (minute < away_until)].sum() for minute in minutes]
    return np.array(away) / days.weight[days.trips > 0].sum()


def describe_days(days: pd.DataFrame, trips: pd.DataFrame) -> pd.Series:
    """Summarise what `car_days` returns. All figures but the first are of the cars that move."""
    moved = days[days.trips > 0]

    def mean(values: pd.Series) -> float:
        return float(np.average(values.astype(float), weights=moved.weight))

    def quantile(values: pd.Series, level: float) -> float:
        return float(quantiles(values, moved.weight, level))

    return pd.Series(
        {
            "cars that move (%)": 100 * moved.weight.sum() / days.weight.sum(),
            "trips a day": mean(moved.trips),
            "mean distance (km a day)": mean(moved.km),
            "median distance (km a day)": quantile(moved.km, 0.5),
            "driven over 100 km (%)": 100 * mean(moved.km > 100),
            "driving time (minutes a day)": mean(moved.drive_min),
            "driven to work (%)": 100 * mean(moved.works),
            "median first departure (h)": quantile(moved.leave_min, 0.5) / 60,
            "median last arrival (h)": quantile(moved.back_min, 0.5) / 60,
            "away from home at noon (%)": 100 * away_share(days, trips, np.array([DAY_MIN / 2]))[0],
            "ending the day at home (%)": 100 * mean(moved.ends_at_home),
        }
    )


def zone_variation(reading: Reading) -> float:
    """Return the coefficient of variation of the trips that end in each zone of the surveyed area."""
    trips, zones = reading.table, pd.DataFrame(reading.zones)
    ends = trips.assign(weight=trips.get("weight", 1.0)).groupby("destination_zone", observed=True).weight.sum()
    ends = ends.reindex(zones.zone[zones.in_area] if "in_area" in zones else zones.zone, fill_value=0)
    return float(ends.std() / ends.mean())
