"""Generated days of driving that have the statistics of a travel survey's days.

A day with a trip to work and a day without are modelled apart. Each has four quantities: its number of trips, its
distance, when the car first leaves and when it is last back. Each follows the survey's own quantiles, and a Gaussian
copula gives them the survey's correlations. The day is then cut into trips and stops.

`habits_of` estimates all of that from a survey, with its weights, and `tools/fit_sample_trips.py` stores the result in
`surveyed_habits.py`. Three things are assumed: every day starts and ends at home, the trips of one tour from home are
equally long, and `_SPREAD`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.data.readers.car_trips import DAY_MIN

PLACES = ["home", "work", "other"]
HOME, WORK, OTHER = range(3)
LEVELS = (0.001, 0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.98, 0.995, 0.999)
"""The shares of days at which quantiles are kept."""
TRIP_KM = (1, 3, 10, 30, 100)
"""The lengths of trip at which the time that it takes is kept."""
_FEWEST_TRIPS, _MOST_TRIPS = 2, 12
_DAY_START_MIN, _DAY_END_MIN = 240, DAY_MIN + 239
_SHORTEST_STOP_MIN = 2
_SPREAD = 0.7
"""The log-normal sigma by which a day's tours differ in length, and its stops in duration."""


@dataclass(frozen=True)
class KindOfDay:
    trips: Sequence[float]
    """The shares of days with 2 trips (or 1), 3 trips, and so on."""
    km: Sequence[float]
    """At each of LEVELS, like the two times."""
    leave_min: Sequence[float]
    back_min: Sequence[float]
    correlations: Sequence[float]
    """Between the normal scores of those four, in the order 1-2, 1-3, 1-4, 2-3, 2-4, 3-4."""
    home_share: float
    """How often a car drives home from a stop, when two or more trips are still to come after that."""
    stop_min: Sequence[float]
    """The median stop at home, at work and elsewhere."""


@dataclass(frozen=True)
class Habits:
    idle_share: tuple[float, float]
    """The share of cars that do not move on a weekday, and on a day of the weekend."""
    work_share: tuple[float, float]
    """The share of cars that are driven to work, likewise."""
    work_first_share: float
    """Of the days with work and a further stop, the share on which work is the first stop."""
    trip_min: Sequence[float]
    """The median duration of a trip of each of TRIP_KM."""
    work_day: KindOfDay
    other_day: KindOfDay


def quantiles(values: pd.Series, weights: pd.Series, levels: Sequence[float] | float) -> Floats:
    return np.quantile(values.to_numpy(float), levels, weights=weights.to_numpy(float), method="inverted_cdf")


def _rounded(values: Floats | Sequence[float], decimals: int) -> list[float]:
    return [round(float(value), decimals or None) for value in values]


def _kind_of_day(days: pd.DataFrame, trips: pd.DataFrame) -> KindOfDay:
    days = days.assign(trips=days.trips.clip(_FEWEST_TRIPS, _MOST_TRIPS))
    scores = ndtri((days[["trips", "km", "leave_min", "back_min"]].rank() - 0.5) / len(days))
    covariance = np.cov(scores.T, aweights=days.weight)
    correlation = covariance / np.sqrt(np.outer(*[covariance.diagonal()] * 2))
    by_day = trips.groupby("vehicle")
    may_go_home = trips[(trips.origin != "home") & (by_day.cumcount(ascending=False) >= 2)]
    stops = trips.assign(minutes=by_day.depart_min.shift(-1) - trips.arrive_min).dropna(subset="minutes")
    at = [stops[stops.destination == place] for place in PLACES]
    return KindOfDay(
        trips=_rounded(np.bincount(days.trips - _FEWEST_TRIPS, days.weight) / days.weight.sum(), 3),
        km=_rounded(quantiles(days.km, days.weight, LEVELS), 1),
        leave_min=_rounded(quantiles(days.leave_min, days.weight, LEVELS), 0),
        back_min=_rounded(quantiles(days.back_min, days.weight, LEVELS), 0),
        correlations=_rounded(correlation[np.triu_indices(4, 1)], 2),
        home_share=round(float(np.average(may_go_home.destination == "home", weights=may_go_home.weight)), 2),
        stop_min=_rounded([float(quantiles(s.minutes, s.weight, 0.5)) if len(s) else 0 for s in at], 0),
    )


def habits_of(survey: pd.DataFrame) -> Habits:
    """Estimate the model from a one-day survey's trips, which have a `weight` and a `weekday`."""
    trips = survey.dropna(subset="km")
    days = (
        survey.assign(to_work=survey.destination == "work")
        .groupby("vehicle")
        .agg(
            trips=("km", "count"),
            km=("km", "sum"),
            leave_min=("depart_min", "min"),
            back_min=("arrive_min", "max"),
            works=("to_work", "any"),
            first_stop=("destination", "first"),
            weight=("weight", "first"),
            weekday=("weekday", "first"),
        )
    )

    def share(is_so: pd.Series, among: pd.Series) -> float:
        return round(float(np.average(is_so[among], weights=days.weight[among])), 3) if among.any() else 0.0

    def kind(chosen: pd.Series) -> KindOfDay:
        return _kind_of_day(days[chosen], trips[trips.vehicle.isin(set(days.index[chosen]))])

    weekend, like = days.weekday >= 5, [trips[trips.km.between(km / 1.25, km * 1.25)] for km in TRIP_KM]
    return Habits(
        idle_share=(share(days.trips == 0, ~weekend), share(days.trips == 0, weekend)),
        work_share=(share(days.works, ~weekend), share(days.works, weekend)),
        work_first_share=share(days.first_stop == "work", days.works & (days.trips > 2)),
        trip_min=_rounded([float(quantiles(t.arrive_min - t.depart_min, t.weight, 0.5)) for t in like], 0),
        work_day=kind(days.works),
        other_day=kind(~days.works & (days.trips > 0)),
    )


def _quantities(kind: KindOfDay, scores: Floats) -> Floats:
    """Turn independent normal scores, four for each day, into its trips, km, leaving time and time back."""
    correlation = np.eye(4)
    correlation[np.triu_indices(4, 1)] = kind.correlations
    shares = ndtr(np.linalg.cholesky(correlation + np.triu(correlation, 1).T) @ scores)
    trips = _FEWEST_TRIPS + np.searchsorted(np.cumsum(kind.trips)[:-1] / sum(kind.trips), shares[0])
    km = np.exp(np.interp(shares[1], LEVELS, np.log(np.maximum(kind.km, 0.1))))
    return np.array(
        [trips, km, np.interp(shares[2], LEVELS, kind.leave_min), np.interp(shares[3], LEVELS, kind.back_min)]
    )


def _destinations(habits: Habits, works: Bools, trips: Ints, rng: np.random.Generator) -> Ints:
    """Return where each trip of each day ends, one day after another."""
    first = np.cumsum(trips) - trips
    place = np.full(trips.sum(), OTHER, dtype=np.int8)
    place[first + trips - 1] = HOME
    work_stop = np.where((trips > 2) & (rng.random(len(trips)) >= habits.work_first_share), 1, 0)
    place[(first + work_stop)[works]] = WORK
    home_share = np.where(works, habits.work_day.home_share, habits.other_day.home_share)
    for number in range(1, _MOST_TRIPS - 2):
        days = np.flatnonzero(trips - number > 2)
        rows = first[days] + number
        goes_home = (place[rows] == OTHER) & (place[rows - 1] != HOME) & (rng.random(len(days)) < home_share[days])
        place[rows[goes_home]] = HOME
    return place


def _shared_out(totals: Floats, day: Ints, weights: Floats) -> Floats:
    return weights * (totals / np.bincount(day, weights, len(totals)))[day]


def draw_days(habits: Habits, works: Bools, scores: Floats, rng: np.random.Generator) -> pd.DataFrame:
    """Return the trips of some days, in order: `day`, times from its midnight, `km`, and places as HOME, WORK or OTHER.

    `works` says for each day whether the car is driven to work. `scores` has four rows of standard normal numbers, and
    a column for each day. Days with like scores are alike, which is how one car can keep its habits over a week.
    """
    quantities = np.empty(scores.shape)
    for kind, chosen in ((habits.work_day, works), (habits.other_day, ~works)):
        quantities[:, chosen] = _quantities(kind, scores[:, chosen])
    count, (day_km, leave_min, back_min) = quantities[0].astype(int), quantities[1:]
    day, destination = np.repeat(np.arange(len(works)), count), _destinations(habits, works, count, rng)
    origin = np.roll(destination, 1)

    tour = np.cumsum(origin == HOME) - 1
    km = _shared_out(day_km, day, rng.lognormal(0, _SPREAD, len(day))[tour]).round(2)
    minutes_a_km = np.interp(np.log(km + 0.01), np.log(TRIP_KM), np.log(np.divide(habits.trip_min, TRIP_KM)))
    drive_min = np.maximum(np.round(km * np.exp(minutes_a_km)), 1)

    least_min = np.bincount(day, drive_min + _SHORTEST_STOP_MIN, len(works))
    leave_min = np.floor(np.maximum(np.minimum(leave_min, _DAY_END_MIN - least_min), _DAY_START_MIN))
    spare_min = np.maximum(np.minimum(back_min, _DAY_END_MIN) - leave_min - least_min, 0)
    usual_min = np.array([habits.other_day.stop_min, habits.work_day.stop_min])[works[day].astype(int), destination]
    last = np.cumsum(count) - 1
    weights = np.maximum(usual_min, 1) * rng.lognormal(0, _SPREAD, len(day))
    weights[last] = 0
    step_min = drive_min + _SHORTEST_STOP_MIN + np.floor(_shared_out(spare_min, day, weights))
    elapsed_min = np.cumsum(step_min) - step_min
    depart_min = (leave_min - elapsed_min[last - count + 1])[day] + elapsed_min
    times = {"depart_min": depart_min, "arrive_min": depart_min + drive_min}
    return pd.DataFrame({"day": day, **times, "km": km, "origin": origin, "destination": destination})
