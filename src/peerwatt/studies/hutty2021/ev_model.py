"""The paper's sample of cars (Table 2), and each car's driving and time at home in each week."""

import numpy as np
import pandas as pd

from peerwatt.arrays import random_stream
from peerwatt.assets import ev
from peerwatt.assets.conditions import weather_at
from peerwatt.data.cells.tidy import stacked
from peerwatt.data.readers.car_trips import DAY_MIN, KM_PER_MILE
from peerwatt.errors import InputError
from peerwatt.studies.hutty2021.config import Ev, EvSettings
from peerwatt.studies.hutty2021.weeks import STEP, slot_times
from peerwatt.studies.tables import Data, Tables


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
    return cars.assign(viable=viable, commuter=cars.mornings >= settings.commuter_mornings)


def stratified_sample(cars: pd.DataFrame, count: int, rng: np.random.Generator) -> pd.DataFrame:
    """Rank the cars by their trips, cut the ranking into equal strata, and draw one from each, in random order."""
    ranked = cars.iloc[rng.permutation(len(cars))].sort_values("trips", kind="stable")
    drawn = [rng.choice(stratum) for stratum in np.array_split(np.arange(len(ranked)), count)]
    return ranked.iloc[rng.permutation(drawn)]


def select_cars(trips: pd.DataFrame, settings: Ev, count: int, seed: int) -> dict[str, pd.DataFrame]:
    """Return the cars left after each of the paper's filters. The last entry is the sample."""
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
    sample = stratified_sample(eligible, count, random_stream(seed, "hutty2021 cars"))
    return {"urban": urban, "one_car": single, "viable": viable, "final": sample}


def _summary(name: str, cars: pd.DataFrame) -> dict[str, object]:
    return {
        "sample": name,
        "vehicles": len(cars),
        "mean_miles": cars.miles.mean(),
        "median_miles": cars.miles.median(),
        "mean_trips": cars.trips.mean(),
        "median_trips": cars.trips.median(),
        "unused_share": (cars.trips == 0).mean(),
    }


def build(settings: EvSettings, data: Data, seed: int) -> Tables:
    if data["trips"].diary_days != 7:
        raise InputError(
            "hutty2021 needs week-long diaries, and measured.trips names one-day ones. "
            "Name a National Travel Survey folder there, or leave it out to have diaries generated."
        )
    trips = data["trips"].table
    stages = select_cars(trips, settings.ev, settings.households, seed)
    cars = stages["final"].reset_index()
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
        "sample": pd.DataFrame([_summary(name, stage) for name, stage in stages.items()]),
    }
