"""The series of members' modelled equipment: PV, wind and cars."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.assets import ev, pv, wind
from peerwatt.assets.conditions import sky_at, weather_at
from peerwatt.community.description.keys import Ev, Member, SharedGeneration
from peerwatt.community.description.tariff_keys import WEEKDAYS
from peerwatt.data.cells.canonical import Reading
from peerwatt.data.clock.resample import on_steps
from peerwatt.data.readers.car_trips import DAY_MIN, KM_PER_MILE
from peerwatt.schema import minutes_of


def modelled_generation_kwh(
    members: Sequence[Member | SharedGeneration], weather: Reading, times: pd.DatetimeIndex
) -> Floats:
    """Return each member's PV and wind output. It is modelled half-hourly whatever the step, so bills do not vary."""
    halves = pd.date_range(times[0].floor("30min"), times[-1] + times.freq, freq="30min", inclusive="left")

    def kwh(per_kw: Floats) -> Floats:
        return on_steps(pd.Series(per_kw / 2, halves), times)

    sky = cache(lambda: (sky_at(weather, halves), weather_at(weather, "temp_c", halves)))

    @cache
    def solar(tilt: float, azimuth: float) -> Floats:
        return kwh(pv.output_per_kw(pv.plane_irradiance_w_m2(sky()[0], tilt, azimuth).to_numpy(), sky()[1], losses=0))

    @cache
    def blown(height_m: float) -> Floats:
        return kwh(wind.output_per_kw(weather_at(weather, "wind_m_s", halves), height_m))

    generation_kwh = np.zeros((len(members), len(times)))
    for row, member in zip(generation_kwh, members, strict=True):
        if member.pv:
            row += member.pv.kw * (1 - member.pv.losses) * solar(member.pv.tilt, member.pv.azimuth)
        if member.wind:
            row += member.wind.kw * blown(member.wind.hub_height_m)
    return generation_kwh


def week_of_tours(car: Ev) -> pd.DataFrame:
    """Return the tours as a diary. A tour's distance is spread over the whole time away."""
    rows = []
    for tour in car.trips:
        away_min = (minutes_of(tour.back) - minutes_of(tour.leave) - 1) % DAY_MIN + 1
        departures = (WEEKDAYS.index(day) * DAY_MIN + minutes_of(tour.leave) for day in tour.days)
        rows += [(depart, depart + away_min, tour.km, "home") for depart in departures]
    return pd.DataFrame(sorted(rows), columns=["depart_min", "arrive_min", "km", "destination"])


def week_of_diary(reading: Reading, vehicle: str) -> pd.DataFrame:
    """Return a car's week. A one-day diary is repeated, and is taken to end at home."""
    trips = reading.table[reading.table.vehicle == vehicle].reset_index(drop=True)
    if reading.diary_days == 7:
        return trips
    trips.loc[len(trips) - 1, "destination"] = "home"
    return pd.concat(
        trips.assign(depart_min=trips.depart_min + day * DAY_MIN, arrive_min=trips.arrive_min + day * DAY_MIN)
        for day in range(7)
    )


def car_series(
    cars: Mapping[str, Ev], weeks: Mapping[str, pd.DataFrame], local_times: pd.DatetimeIndex, step_min: int
) -> tuple[Floats, Floats]:
    """Return each car's kWh driven, and its share of the time at home, in each step."""
    drive_kwh, at_home = np.zeros((2, len(cars), len(local_times)))
    for row, (name, car) in enumerate(cars.items()):
        miles, at_home[row] = ev.in_steps(*ev.week_by_minute(weeks[name]), local_times, step_min)
        drive_kwh[row] = miles * KM_PER_MILE * car.kwh_per_km
    return drive_kwh, at_home
