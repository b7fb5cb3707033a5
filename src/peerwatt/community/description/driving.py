"""From a car's trips to the energy that it uses, and the share of the time that it is at home, in each step.

Trips have the columns `depart_min`, `arrive_min`, `km` and `ends_at_home`, and are in order of departure.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.description.keys import EvKeys
from peerwatt.community.description.tariff_keys import WEEKDAYS
from peerwatt.data.clock.zones import on_local_clock
from peerwatt.data.readers.car_trips import DAY_MIN
from peerwatt.schema import minutes_of

_EPOCH = pd.Timestamp(0, tz="UTC")
_FIRST_MONDAY_MIN = 4 * DAY_MIN
"""1970 began on a Thursday."""


def minutes_since_1970(times: pd.DatetimeIndex | pd.Series) -> Floats:
    return np.asarray((times - _EPOCH) / pd.Timedelta(minutes=1), dtype=float)


def step_edges_min(times: pd.DatetimeIndex) -> Floats:
    """Return the start of each step and the end of the last, in minutes since 1970."""
    starts_min = minutes_since_1970(times)
    return np.append(starts_min, 2 * starts_min[-1] - starts_min[-2])


def spread(amounts: Floats, starts_min: Floats, ends_min: Floats, edges_min: Floats) -> Floats:
    """Return how much falls in each step, if each amount is spread evenly from its start to its end."""
    steps = len(edges_min) - 1
    first = (np.searchsorted(edges_min, starts_min, side="right") - 1).clip(min=0)
    counts = (np.searchsorted(edges_min, ends_min).clip(max=steps) - first).clip(min=0) * (ends_min > starts_min)
    # One piece for each step that each interval touches.
    whose = np.repeat(np.arange(len(counts)), counts)
    step = first[whose] + np.arange(len(whose)) - (np.cumsum(counts) - counts)[whose]
    minutes = np.minimum(ends_min[whose], edges_min[step + 1]) - np.maximum(starts_min[whose], edges_min[step])
    return np.bincount(step, amounts[whose] * minutes / (ends_min - starts_min)[whose], steps).astype(float)


def week_of_tours(car: EvKeys) -> pd.DataFrame:
    """Return the tours as trips, in minutes from Monday 00:00. A tour's distance is spread over all its time away."""
    rows = []
    for tour in car.trips:
        away_min = (minutes_of(tour.back) - minutes_of(tour.leave) - 1) % DAY_MIN + 1
        departures = (WEEKDAYS.index(day) * DAY_MIN + minutes_of(tour.leave) for day in tour.days)
        rows += [(depart, depart + away_min, tour.km, True) for depart in departures]
    return pd.DataFrame(sorted(rows), columns=["depart_min", "arrive_min", "km", "ends_at_home"])


def repeated(trips: pd.DataFrame, days: int, times: pd.DatetimeIndex, zone: str) -> pd.DataFrame:
    """Lay the trips of a day, or of a week from Monday, on the local clock from before these steps until after them.

    Times become minutes since 1970. A trip over a change of the clocks is shorter or longer, and goes as far.
    """
    if trips.empty:
        return trips
    cycle_min = days * DAY_MIN
    first, last = (minutes_since_1970(times[[0, -1]]) - _FIRST_MONDAY_MIN) // cycle_min
    starts_min = _FIRST_MONDAY_MIN + cycle_min * np.arange(first - 4, last + 3)[:, None]
    laid = trips.iloc[np.tile(np.arange(len(trips)), len(starts_min))]
    depart_min, arrive_min = (
        on_local_clock(np.round(60 * (starts_min + trips[end].to_numpy(float))).ravel(), zone) / 60
        for end in ("depart_min", "arrive_min")
    )
    # A departure in the hour that the clocks skip is an hour later, and may so pass its own arrival.
    arrive_min = np.where(arrive_min > depart_min, arrive_min, depart_min + laid.arrive_min - laid.depart_min)
    in_order = np.argsort((starts_min + trips.depart_min.to_numpy(float)).ravel(), kind="stable")
    return laid.assign(depart_min=depart_min, arrive_min=arrive_min).iloc[in_order]


def in_steps(
    trips: pd.DataFrame, car: EvKeys, times: pd.DatetimeIndex, starts_at_home: bool = True
) -> tuple[Floats, Floats]:
    """Return the kWh driven and the share of time at home. The trips' times are minutes since 1970.

    Between trips the car stands where the last one took it. A trip takes at least a minute.
    """
    if trips.empty:
        return np.zeros(len(times)), np.ones(len(times))
    edges_min, depart_min = step_edges_min(times), trips.depart_min.to_numpy(float)
    arrive_min = np.maximum(trips.arrive_min.to_numpy(float), depart_min + 1)
    drive_kwh = spread(trips.km.to_numpy(float) * car.kwh_per_km, depart_min, arrive_min, edges_min)
    # The car is at home from an arrival there, once no earlier trip is under way, until the next departure.
    from_min = np.append(edges_min[0], np.maximum.accumulate(arrive_min))
    until_min = np.append(np.minimum.accumulate(depart_min[::-1])[::-1], edges_min[-1])
    home_min = (until_min - from_min) * np.append(starts_at_home, trips.ends_at_home.to_numpy(bool))
    return drive_kwh, (spread(home_min, from_min, until_min, edges_min) / np.diff(edges_min)).round(9)


def of_tours(cars: Sequence[EvKeys], times: pd.DatetimeIndex, zone: str) -> tuple[Floats, Floats]:
    """Return `in_steps` for cars that drive their `trips` every week, with a row for each."""
    drive_kwh, at_home = np.zeros((2, len(cars), len(times)))
    for row, car in enumerate(cars):
        drive_kwh[row], at_home[row] = in_steps(repeated(week_of_tours(car), 7, times, zone), car, times)
    return drive_kwh, at_home
