"""Weeks of driving, chained from a survey that saw each car on one day. They are not real weeks.

A week starts from one car that was surveyed on a weekday, drawn by its weight. Each of the seven days is then that of a
car surveyed on the same day of the week, drawn by weight from those that are like it in these ways:

1. Its day starts where the day before ended, at home or away. A car that does not move is taken to be at home.
2. It is its household's only car, or it is not.
3. From Monday to Friday, it is driven to work, or it is not. So a week has five days of commuting or none.
4. Its owner's estimate of its distance in a year is in the same third.

Where fewer than `_FEWEST_ALIKE` days are alike in all these ways, the last is dropped, and then the one before.
"""

import numpy as np
import pandas as pd

from peerwatt.arrays import Ints, random_stream
from peerwatt.data.readers.car_trips import COLUMNS, DAY_MIN
from peerwatt.errors import InputError
from peerwatt.studies.hutty2021.config import Chaining

_FEWEST_ALIKE = 5
_WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]


def can_be_chained(trips: pd.DataFrame) -> bool:
    return {"weekday", "weight", "urban", "household_cars"} <= set(trips)


def _surveyed_days(trips: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each car, with its traits and its rows in `trips`."""
    away = {f"{end}_away": trips[end].notna() & (trips[end] != "home") for end in ("origin", "destination")}
    rows = trips.assign(row=np.arange(len(trips)), to_work=trips.destination == "work", **away)
    days = rows.groupby("vehicle").agg(
        **{name: (name, "first") for name in ("weekday", "weight", "household_cars", "row")},
        trips=("km", "count"),
        starts_away=("origin_away", "first"),
        ends_away=("destination_away", "last"),
        works=("to_work", "any"),
    )
    km_a_year = trips.groupby("vehicle").km_a_year.first() if "km_a_year" in trips else pd.Series(np.nan, days.index)
    third = np.ceil(3 * km_a_year.rank(pct=True)).fillna(0)  # Owners who gave no estimate are a class of their own.
    return days.assign(only_car=days.household_cars == 1, third=third).reset_index(drop=True)


def _by_weight(days: pd.DataFrame, count: int, rng: np.random.Generator) -> Ints:
    return rng.choice(days.index, count, p=days.weight / days.weight.sum())


def _days_alike(weeks: pd.DataFrame, days: pd.DataFrame, traits: list[str], rng: np.random.Generator) -> Ints:
    """Draw for each week one of these days that shares its traits."""
    drawn = np.empty(len(weeks), dtype=int)
    for values, rows in weeks.groupby(traits).indices.items():
        alike = days
        for trait, value in zip(traits, values, strict=True):
            if len(narrower := alike[alike[trait] == value]) < (1 if trait == "starts_away" else _FEWEST_ALIKE):
                break
            alike = narrower
        drawn[rows] = _by_weight(alike, len(rows), rng)
    return drawn


def chain_weeks(survey: pd.DataFrame, settings: Chaining, seed: int) -> pd.DataFrame:
    """Return the weeks of urban cars, as the table of trips that a week-long survey gives."""
    rng = random_stream(seed, "hutty2021 chained weeks")
    trips = survey[survey.urban & survey.get("is_car", True) & (survey.weight > 0)].reset_index(drop=True)
    days = _surveyed_days(trips)
    if absent := [
        name for number, name in enumerate(_WEEKDAYS) if number not in days.weekday[days.only_car].to_numpy()
    ]:
        raise InputError(
            f"measured.trips has no urban home with one car that was surveyed on a {' or '.join(absent)}, so its days "
            "cannot be chained into weeks. Name the whole survey."
        )
    counts = {True: settings.only_cars, False: settings.other_cars}
    first = [_by_weight(cars, counts[bool(only)], rng) for only, cars in days[days.weekday < 5].groupby("only_car")]
    weeks = days.loc[np.concatenate(first)].reset_index(drop=True)

    parts = []
    for weekday in range(7):
        traits = ["starts_away", "only_car", *["works"] * (weekday < 5), "third"]
        chosen = days.loc[_days_alike(weeks, days[days.weekday == weekday], traits, rng)]
        weeks["starts_away"] = chosen.ends_away.to_numpy()
        count = chosen.trips.to_numpy()
        part = trips.loc[np.repeat(chosen.row.to_numpy() - np.cumsum(count) + count, count) + np.arange(count.sum())]
        times = {time: part[time] + weekday * DAY_MIN for time in ("depart_min", "arrive_min")}
        parts.append(part.assign(vehicle=np.repeat(weeks.index, count), **times)[COLUMNS])

    cars = pd.DataFrame({"vehicle": weeks.index, "urban": True, "household_cars": weeks.household_cars})
    chained = cars.merge(pd.concat(parts), on="vehicle", how="left")
    chained = chained.sort_values(["vehicle", "depart_min", "arrive_min"], ignore_index=True)
    # A day that runs on past 04:00 can overlap the next. The paper too leaves out cars with inconsistent diaries.
    overlaps = chained.depart_min < chained.groupby("vehicle").arrive_min.shift()
    chained = chained[~chained.vehicle.isin(chained.vehicle[overlaps])].reset_index(drop=True)
    return chained.assign(vehicle="chained-" + chained.vehicle.astype("str").str.zfill(5))
