"""From a car's diary to when it is at home and what its driving takes from the battery."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.readers.car_trips import DAY_MIN, KM_PER_MILE

WEEK_MIN = 7 * DAY_MIN


def economy_miles_per_kwh(temp_c: Floats, rated: float, curve: Sequence[tuple[float, float]]) -> Floats:
    """Return the rated economy times a curve of (temperature, share of rated range), level past its ends."""
    known_c, shares = np.array(curve).T
    return rated * np.interp(temp_c, known_c, shares)


def week_by_minute(diary: pd.DataFrame) -> tuple[Floats, Floats]:
    """Return one car's miles in each minute from Monday 00:00, and 1 for each minute that it is at home.

    The week wraps round. Between trips the car is wherever the last one took it.
    """
    miles, at_home = np.zeros(WEEK_MIN), np.ones(WEEK_MIN)
    trips = diary.dropna(subset="km")
    next_departures = np.append(trips.depart_min.iloc[1:], trips.depart_min.iloc[:1] + WEEK_MIN)
    for trip, next_departure in zip(trips.itertuples(), next_departures, strict=True):
        depart = round(trip.depart_min)
        arrive = max(round(trip.arrive_min), depart + 1)
        away_until = arrive if trip.destination == "home" else max(round(next_departure), arrive)
        miles[np.arange(depart, arrive) % WEEK_MIN] += trip.km / KM_PER_MILE / (arrive - depart)
        at_home[np.arange(depart, away_until) % WEEK_MIN] = 0
    return miles, at_home


def can_complete(trips: pd.DataFrame, battery_kwh: float, charger_kw: float, miles_per_kwh: float) -> pd.Series:
    """Say for each car whether it can drive its week, starting full and charging whenever it is at home."""
    rest_h = (trips.depart_min - trips.groupby("vehicle").arrive_min.shift()) / 60
    rested_at_home = trips.groupby("vehicle").destination.shift() == "home"
    charged_kwh = (charger_kw * rest_h).where(rested_at_home, 0)
    used_kwh = trips.km.fillna(0) / KM_PER_MILE / miles_per_kwh
    # Depth of discharge follows d = max(d - charged, 0) + used. That is a running sum less its running minimum.
    after_trip = (used_kwh - charged_kwh).groupby(trips.vehicle).cumsum()
    depth_kwh = after_trip - (after_trip - used_kwh).groupby(trips.vehicle).cummin()
    return depth_kwh.groupby(trips.vehicle).max() <= battery_kwh


def in_steps(miles: Floats, at_home: Floats, local_times: pd.DatetimeIndex, step_min: int) -> tuple[Floats, Floats]:
    """Turn `week_by_minute` into miles driven, and the share of time at home, in steps that start at these times."""
    first_minute = (local_times.day_of_week * DAY_MIN + local_times.hour * 60 + local_times.minute).to_numpy()
    minutes = (first_minute[:, None] + np.arange(step_min)) % WEEK_MIN
    return miles[..., minutes].sum(axis=-1), at_home[..., minutes].mean(axis=-1)
