"""The paper's sample of cars (Table 2), and each car's driving and time at home in each week."""

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import logsumexp, softmax

from peerwatt.arrays import Floats, random_stream, repeated_by_weight
from peerwatt.assets import ev
from peerwatt.assets.conditions import weather_at
from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.tidy import stacked
from peerwatt.data.readers.car_trips import DAY_MIN, KM_PER_MILE
from peerwatt.errors import InputError
from peerwatt.studies.hutty2021.chained_weeks import can_be_chained, chain_weeks
from peerwatt.studies.hutty2021.config import Ev, EvSettings, Table2
from peerwatt.studies.hutty2021.ownership import balanced_order
from peerwatt.studies.hutty2021.weeks import STEP, slot_times
from peerwatt.studies.tables import Data, Tables

_NIGHT_MIN = 180
_SLACK = 1e-4
"""Keeps the weights finite where too few weeks cannot meet Table 2. They then come as near to it as they can."""


def _nights(trips: pd.DataFrame) -> pd.DataFrame:
    """Count each car's days with a trip, from 03:00 to 03:00, and those of them that it ends at home."""
    driven = trips.dropna(subset="km")
    day = (driven.depart_min - _NIGHT_MIN) // DAY_MIN
    is_home = (driven.destination == "home") & (driven.arrive_min <= (day + 1) * DAY_MIN + _NIGHT_MIN)
    return is_home.groupby([driven.vehicle, day]).last().groupby("vehicle").agg(days_driven="size", nights_home="sum")


def _describe_cars(trips: pd.DataFrame, settings: Ev) -> pd.DataFrame:
    to_work = (trips.destination == "work") & (trips.depart_min % DAY_MIN < DAY_MIN / 2)
    rows = trips.assign(miles=trips.km / KM_PER_MILE, to_work=to_work, to_home=trips.destination == "home")
    cars = rows.groupby("vehicle").agg(
        miles=("miles", "sum"),
        trips=("miles", "count"),
        mornings=("to_work", "sum"),
        comes_home=("to_home", "any"),
        urban=("urban", "first"),
        household_cars=("household_cars", "first"),
    )
    viable = ev.can_complete(trips, settings.viable_battery_kwh, settings.viable_charger_kw, settings.miles_per_kwh)
    return cars.join(_nights(trips)).assign(viable=viable, commuter=cars.mornings >= settings.commuter_mornings)


def table2_weights(cars: pd.DataFrame, table2: Table2) -> Floats:
    """Return the weights nearest to equal ones under which the cars have the figures of Table 2.

    This is entropy balancing, or raking: a weight is the exponential of a linear function of the car's figures, whose
    coefficients minimise the convex dual. A median is met by putting as much weight above it as below.
    """
    gaps = np.array(
        [
            cars.miles / table2.mean_miles - 1,
            cars.trips / table2.mean_trips - 1,
            np.sign(cars.miles - table2.median_miles),
            np.sign(cars.trips - table2.median_trips),
            (cars.trips == 0) - table2.unused_share,
        ]
    )

    def dual(coefficients: Floats) -> tuple[float, Floats]:
        logs = coefficients @ gaps
        return logsumexp(logs) + _SLACK * coefficients @ coefficients, gaps @ softmax(logs) + 2 * _SLACK * coefficients

    return softmax(minimize(dual, np.zeros(len(gaps)), jac=True, method="BFGS").x @ gaps)


def stratified_sample(cars: pd.DataFrame, count: int, rng: np.random.Generator) -> pd.DataFrame:
    """Rank the cars by their trips, cut the ranking into equal strata, and draw one from each, in random order."""
    ranked = cars.iloc[rng.permutation(len(cars))].sort_values("trips", kind="stable")
    drawn = [rng.choice(stratum) for stratum in np.array_split(np.arange(len(ranked)), count)]
    return ranked.iloc[rng.permutation(drawn)]


def select_cars(
    trips: pd.DataFrame, settings: Ev, count: int, seed: int, table2: Table2 | None = None
) -> dict[str, pd.DataFrame]:
    """Return the cars left after each of the paper's filters. The last entry is the sample.

    With `table2`, it is drawn from the entry `weighted`: as many cars again, each repeated as often as its weight says.
    """
    urban = _describe_cars(trips, settings).query("urban")
    single = urban.query("household_cars == 1")
    viable = single.query("viable")
    eligible = viable.query("comes_home or trips == 0")
    if len(eligible) < count:
        raise InputError(
            f"Only {len(eligible)} cars pass the paper's filters (urban, the household's only car, within the "
            f"battery's range), and hutty2021.inputs.households is {count}. Lower it, or supply more diaries "
            "(sample.cars or measured.trips)."
        )
    stages, rng = {"urban": urban, "one_car": single, "viable": viable}, random_stream(seed, "hutty2021 cars")
    if table2:
        eligible = eligible.sort_values(["trips", "miles"], kind="stable")
        eligible = eligible.iloc[repeated_by_weight(table2_weights(eligible, table2), len(eligible), rng)]
        stages["weighted"] = eligible
    return stages | {"final": stratified_sample(eligible, count, rng)}


def _summary(name: str, cars: pd.DataFrame) -> dict[str, object]:
    return {
        "sample": name,
        "vehicles": len(cars),
        "mean_miles": cars.miles.mean(),
        "median_miles": cars.miles.median(),
        "mean_trips": cars.trips.mean(),
        "median_trips": cars.trips.median(),
        "unused_share": (cars.trips == 0).mean(),
        "home_at_3_am_share": cars.nights_home.sum() / max(cars.days_driven.sum(), 1),
    }


def _weeks(reading: Reading, settings: Ev, seed: int) -> tuple[pd.DataFrame, str]:
    """Return week-long diaries, and whether they are `real`, `chained` or `generated`."""
    if reading.diary_days == 7:
        return reading.table, "generated" if reading.origin == "generated" else "real"
    if reading.diary_days == 1 and can_be_chained(reading.table):
        return chain_weeks(reading.table, settings.chaining, seed), "chained"
    raise InputError(
        "hutty2021 needs week-long diaries, or single days with their weekdays, weights and households, and "
        "measured.trips names neither. Name the folder of the UK National Travel Survey or of the US National "
        "Household Travel Survey there, or leave it out."
    )


def build(settings: EvSettings, data: Data, seed: int) -> Tables:
    trips, kind = _weeks(data["trips"], settings.ev, seed)
    stages = select_cars(trips, settings.ev, settings.households, seed, None if kind == "real" else settings.ev.table2)
    traits = stages["final"][["miles", "commuter"]].to_numpy(dtype=float)
    cars = stages["final"].iloc[balanced_order(traits, len(settings.pv.azimuths_deg), seed, of_cars=True)].reset_index()
    weeks = np.array([ev.week_by_minute(trips[trips.vehicle == vehicle]) for vehicle in cars.vehicle])

    parts = []
    for season, times in slot_times(settings).items():
        miles, at_home = ev.in_steps(weeks[:, 0], weeks[:, 1], times.tz_convert(settings.timezone), STEP.seconds // 60)
        temp_c = weather_at(data["weather"], "temp_c", times)
        economy = ev.economy_miles_per_kwh(temp_c, settings.ev.miles_per_kwh, settings.ev.range_by_temperature)
        home, slot = np.indices(miles.shape).reshape(2, -1)
        series = {"drive_kwh": (miles / economy).ravel(), "at_home": at_home.ravel()}
        profiles = pd.DataFrame({"season": season, "home": home, "slot": slot, **series})
        parts.append({"profiles": profiles, "weeks": pd.DataFrame([{"season": season, "temp_c": temp_c.mean()}])})
    return stacked(parts) | {
        "cars": cars[["vehicle", "miles", "trips", "commuter"]].rename_axis("home").reset_index(),
        "sample": pd.DataFrame([_summary(name, stage) for name, stage in stages.items()]).assign(weeks=kind),
    }
