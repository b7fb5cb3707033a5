"""Generated week-long car diaries, written as the tables of the UK National Travel Survey.

The days have the statistics of the only cars of urban homes in the US National Household Travel Survey of 2022, on
weekdays and at the weekend; `driving_days.py` has the model. That survey sees each car on one day, so it cannot say
how alike one car's days are. `_HABIT` assumes that.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtr

from peerwatt.arrays import Floats, random_stream
from peerwatt.data.readers.car_trips import DAY_MIN, KM_PER_MILE
from peerwatt.data.readers.nts import CAR_DRIVER, HEADINGS, HOME, URBAN, WORK
from peerwatt.data.sample.driving_days import draw_days
from peerwatt.data.sample.surveyed_habits import NHTS

_HABIT = {"work": 0.9, "idle": 0.5, "day": 0.5}
"""The correlation between two days of one car, in the normal scores that decide whether it is driven to work, whether
it otherwise stays at home, and the trips, distance and times of its day."""
# From Table 2 of Hutty et al. (2021).
URBAN_SHARE = 21_189 / 27_516
ONLY_CAR_SHARE = 8_948 / 21_189

_YEARS = (2017, 2018, 2019)
_PURPOSES = np.array([HOME, WORK, 4])
"""The survey's code for each of the generator's places. The last is shopping."""


def _weeks(rng: np.random.Generator, cars: int) -> pd.DataFrame:
    """Return every trip, with its `car`, and times from Monday 00:00."""

    def scores(habit: str, *rows: int) -> Floats:
        own, daily = rng.normal(size=(*rows, cars, 1)), rng.normal(size=(*rows, cars, 7))
        return np.sqrt(_HABIT[habit]) * own + np.sqrt(1 - _HABIT[habit]) * daily

    work_share, idle_share = (np.repeat(shares, [5, 2]) for shares in (NHTS.work_share, NHTS.idle_share))
    works = ndtr(scores("work")) < work_share
    moves = works | (ndtr(scores("idle")) >= idle_share / (1 - work_share))
    car, weekday = np.nonzero(moves)
    trips = draw_days(NHTS, works[moves], scores("day", 4)[:, moves], rng)
    trips[["depart_min", "arrive_min"]] += DAY_MIN * weekday[trips.day, None]
    return trips.assign(car=car[trips.day])


def generate(cars: int, seed: int) -> dict[str, pd.DataFrame]:
    """Return the five survey tables, with the reader's roles as their columns."""
    rng = random_stream(seed, "sample diaries")
    trips = _weeks(rng, cars)
    pairs = round(cars * (1 - ONLY_CAR_SHARE) / 2)
    owner = np.concatenate([np.arange(pairs).repeat(2), np.arange(pairs, cars - pairs)])
    year = rng.choice(_YEARS, cars - pairs)
    household = year * 10**6 + np.arange(cars - pairs)
    vehicle = year[owner] * 10**6 + np.arange(cars)
    urban = rng.random(len(household)) < URBAN_SHARE

    weekday, start = np.divmod(trips.depart_min.astype(int), DAY_MIN)
    trips = trips.assign(
        trip=np.arange(1, len(trips) + 1),
        vehicle=vehicle[trips.car],
        day=vehicle[trips.car] * 10 + weekday % 7,
        weekday=weekday % 7 + 1,
        household=household[owner[trips.car]],
        year=year[owner[trips.car]],
        start=start,
        end=trips.arrive_min.astype(int) % DAY_MIN,
        miles=(trips.km / KM_PER_MILE).round(2),
        purpose_from=_PURPOSES[trips.origin],
        purpose_to=_PURPOSES[trips.destination],
        mode=CAR_DRIVER,
    )
    households = {"household_cars": np.bincount(owner), "settlement": np.where(urban, URBAN, 2), "year": year}
    return {
        "trip": trips,
        "stage": trips,
        "day": trips.drop_duplicates("day"),
        "household": pd.DataFrame({"household": household, "kept_diary": 1, **households}),
        "vehicle": pd.DataFrame({"vehicle": vehicle, "household": household[owner]}),
    }


def write_raw(folder: Path, cars: int, seed: int) -> None:
    tables = generate(cars, seed)
    for name, headings in HEADINGS.items():
        table = tables[name][list(headings)].rename(columns=headings)
        table.to_csv(folder / f"{name}_eul_generated.tab", sep="\t", index=False, lineterminator="\n")
