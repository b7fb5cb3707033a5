"""Generated week-long car diaries, written as National Travel Survey tables.

A week is a set of tours from home and back. Start hours and distance bands follow the survey's published
summaries. The constants under "Fitted" were set so that the cars which suit a 30 kWh battery have the trips
and miles of Table 2 in Hutty et al. (2021).
"""

from pathlib import Path

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, random_stream
from peerwatt.data.readers.car_trips import DAY_MIN
from peerwatt.data.readers.nts import CAR_DRIVER, HEADINGS, HOME, URBAN, WORK

FIRST_HOUR = 5
START_HOURS = {
    "commuting": [3.1, 8.0, 15.3, 13.3, 3.7, 1.8, 1.6, 2.2, 3.1, 3.5, 5.4, 10.4, 13.3, 6.3, 2.5, 1.8, 1.1, 1.4],
    "other": [0, 0.3, 1.3, 3.2, 7.2, 11.8, 12.4, 11.1, 9.4, 8.7, 7.6, 7.3, 6.5, 5.7, 4.2, 2.1, 0.8, 0.2],
    "visiting": [0.3, 0.7, 1.6, 2.8, 4.8, 5.7, 6.3, 6.9, 6.2, 6.1, 7.2, 7.6, 9.4, 10.8, 8.8, 5.5, 4.5, 2.9],
}
"""Percent of weekday trips that start in each hour, from FIRST_HOUR: commuting, shopping and leisure."""
BAND_EDGES_MILES = [0.3, 1, 2, 5, 10, 25, 50, 100, 200]
DISTANCE_BANDS = {
    "commuting": [2.8, 10.0, 29.1, 24.7, 25.4, 6.4, 1.2, 0.3],
    "visiting": [6.3, 16.0, 34.5, 20.4, 14.8, 4.6, 2.1, 1.4],
    "other": [7.3, 19.1, 35.5, 19.7, 13.0, 3.2, 1.4, 0.8],
}
VISITING_SHARE = 16 / 80
"""Of the trips that are not commuting."""
MEDIAN_STAY_MIN = {"commuting": 510, "visiting": 120, "other": 50}
"""Assumed."""
WORK_DAY_CHANCE = [0.86] * 5 + [0.1] * 2
"""Assumed, for a commuter from Monday to Sunday."""

# From Table 2.

URBAN_SHARE = 21_189 / 27_516
ONLY_CAR_SHARE = 8_948 / 21_189
# Fitted.
UNUSED_SHARE = 0.16
COMMUTER_SHARE = 0.32
ERRANDS_A_WEEK, ERRANDS_SHAPE = 10.8, 1.5
DISTANCE_SCALE, DISTANCE_SD = 0.94, 0.45

_YEARS = (2017, 2018, 2019)
_OTHER_PURPOSE = {"commuting": WORK, "visiting": 10, "other": 4}


def _draw(rng: np.random.Generator, weights: list[float], count: int) -> Floats:
    """Draw a band by its weight and a uniform place in it, as one number: 2.5 is the middle of band 2."""
    return rng.choice(len(weights), count, p=np.divide(weights, sum(weights))) + rng.random(count)


def _miles(rng: np.random.Generator, purpose: str, count: int) -> Floats:
    place = _draw(rng, DISTANCE_BANDS[purpose], count)
    return np.exp(np.interp(place, np.arange(len(BAND_EDGES_MILES)), np.log(BAND_EDGES_MILES)))


def _commutes(rng: np.random.Generator, cars: np.ndarray) -> pd.DataFrame:
    """Each commuter keeps one workplace and one usual hour, drawn from the hours before 14:00."""
    usual_min = 60 * (FIRST_HOUR + _draw(rng, START_HOURS["commuting"][:9], len(cars)))
    miles = _miles(rng, "commuting", len(cars))
    who, day = np.nonzero(rng.random((len(cars), 7)) < WORK_DAY_CHANCE)
    return pd.DataFrame(
        {
            "car": cars[who],
            "purpose": WORK,
            "leave": day * DAY_MIN + usual_min[who] + rng.normal(0, 10, len(who)),
            "stay": MEDIAN_STAY_MIN["commuting"] * rng.lognormal(0, 0.15, len(who)),
            "miles": miles[who],
        }
    )


def _errands(rng: np.random.Generator, cars: np.ndarray, purpose: str) -> pd.DataFrame:
    """The start hours count both legs, so a tour is centred on the hour drawn."""
    stay = np.minimum(MEDIAN_STAY_MIN[purpose] * rng.lognormal(0, 0.7, len(cars)), 480)
    middle = 60 * (FIRST_HOUR + _draw(rng, START_HOURS[purpose], len(cars)))
    leave = rng.integers(0, 7, len(cars)) * DAY_MIN + np.maximum(middle - stay / 2, 60 * FIRST_HOUR)
    miles = _miles(rng, purpose, len(cars))
    return pd.DataFrame({"car": cars, "purpose": _OTHER_PURPOSE[purpose], "leave": leave, "stay": stay, "miles": miles})


def _tours(rng: np.random.Generator, cars: int) -> pd.DataFrame:
    used = np.flatnonzero(rng.random(cars) >= UNUSED_SHARE)
    commuter = rng.random(len(used)) < COMMUTER_SHARE
    errands = rng.poisson(rng.gamma(ERRANDS_SHAPE, ERRANDS_A_WEEK / ERRANDS_SHAPE, len(used)))
    drivers = used.repeat(np.maximum(errands, ~commuter))
    visit = rng.random(len(drivers)) < VISITING_SHARE
    tours = pd.concat(
        [
            _commutes(rng, used[commuter]),
            _errands(rng, drivers[visit], "visiting"),
            _errands(rng, drivers[~visit], "other"),
        ],
        ignore_index=True,
    )
    reach = DISTANCE_SCALE * rng.lognormal(0, DISTANCE_SD, cars)
    tours["miles"] = np.clip(tours.miles * reach[tours.car], 0.1, 300).round(1)
    tours["drive"] = np.ceil(3 + 60 * tours.miles / (55 - 40 * np.exp(-tours.miles / 20)))  # 15 to 55 mph
    tours[["leave", "stay"]] = np.ceil(tours[["leave", "stay"]])
    tours["back"] = tours.leave + 2 * tours.drive + tours.stay

    # A tour must end by 04:00 of the next day. Work has first call on the car; then the earlier tour has.
    tours = tours[tours.back <= (tours.leave // DAY_MIN + 1) * DAY_MIN + 240].sort_values(["car", "leave"])
    next_work = tours.leave.where(tours.purpose == WORK).groupby(tours.car).bfill()
    tours = tours[(tours.purpose == WORK) | ~(tours.back >= next_work)]
    busy_until = tours.groupby("car").back.cummax().groupby(tours.car).shift()
    return tours[~(tours.leave <= busy_until)]


def generate(cars: int, seed: int) -> dict[str, pd.DataFrame]:
    """Return the five survey tables, with the reader's roles as their columns."""
    rng = random_stream(seed, "sample diaries")
    tours = _tours(rng, cars)
    pairs = round(cars * (1 - ONLY_CAR_SHARE) / 2)
    owner = np.concatenate([np.arange(pairs).repeat(2), np.arange(pairs, cars - pairs)])
    year = rng.choice(_YEARS, cars - pairs)
    household = year * 10**6 + np.arange(cars - pairs)
    vehicle = year[owner] * 10**6 + np.arange(cars)
    urban = rng.random(len(household)) < URBAN_SHARE

    out = tours.assign(start=tours.leave, purpose_from=HOME, purpose_to=tours.purpose)
    back = tours.assign(start=tours.back - tours.drive, purpose_from=tours.purpose, purpose_to=HOME)
    trips = pd.concat([out, back]).sort_values(["car", "start"], ignore_index=True)
    weekday, start = np.divmod(trips.start.astype(int), DAY_MIN)
    trips = trips.assign(
        trip=np.arange(1, len(trips) + 1),
        vehicle=vehicle[trips.car],
        day=vehicle[trips.car] * 10 + weekday % 7,
        weekday=weekday % 7 + 1,
        household=household[owner[trips.car]],
        year=year[owner[trips.car]],
        start=start,
        end=(start + trips.drive.astype(int)) % DAY_MIN,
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
