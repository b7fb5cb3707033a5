"""Weather from the US National Solar Radiation Database (NSRDB), and its TMY3 typical years."""

from dataclasses import replace

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows
from peerwatt.data.clock.stamps import as_times, stamps, times_of_day
from peerwatt.data.readers import climate
from peerwatt.data.readers import weather_columns as weather

_TMY3_MISSING = dict.fromkeys(weather.LIMITS, -9900.0)
_NSRDB_UNITS = {"ghi_w_m2": "ghiunits", "temp_c": "temperatureunits", "wind_m_s": "windspeedunits"}


def parse_tmy3(table: Table, options: Options) -> list[Rows]:
    """Stamps end their hour, in the standard time of the first line."""
    lines = (weather.numbers_in(weather.cells_of(table, line)) for line in reversed(table.preamble))
    if not (station := next((found for found in lines if len(found) >= 4), None)):
        raise table.error("has no first line with time zone, latitude, longitude and height. Download it again.")
    zone_h, latitude, longitude, _ = station[-4:]
    dates = stamps(table, "time", options.dayfirst or False)
    clock_s = weather.moved_to_typical_year(table, dates.clock_s + times_of_day(table, "clock") - 3600, "time")
    start_s, site = clock_s - weather.zone_s(table, zone_h), weather.site_at(table, latitude, longitude)
    found = weather.as_written(table, _TMY3_MISSING)
    return weather.typical(table, weather.weather_rows(table, found, start_s, 3600, site))


def _clock_s(table: Table) -> Floats:
    limits = {"year": (1900, 2200), "month": (1, 12), "day": (1, 31), "hour": (0, 23), "minute": (0, 59)}
    parts = pd.DataFrame({role: whole_numbers(table, role, *limits[role]) for role in limits})
    times = pd.to_datetime(parts, errors="coerce")
    table.refuse(times.isna().to_numpy(), "day", "is not a day of that month", "Correct it, or delete the row.")
    return (times - pd.Timestamp(0)).dt.total_seconds().to_numpy(np.float64)


def _mixes_years(clock_s: Floats) -> bool:
    """Say whether the year changes from one month to the next within a year, as in a typical year."""
    times = as_times(clock_s)
    return bool(((np.diff(times.year) != 0) & (np.diff(times.month) == 1)).any())


def parse_nsrdb(table: Table, options: Options) -> list[Rows]:
    """A row is a snapshot, which stands for the step that it falls in. `Time Zone` is that of the stamps."""
    if not (about := weather.preamble_record(table, "timezone")):  # A plain table may have the same headings.
        roles = {role: role if role in weather.LIMITS else f"time{k}" for k, role in enumerate(table.columns)}
        return climate.parse(replace(table, columns={roles[role]: table.columns[role] for role in roles}), options)
    place = weather.numbers_in([about.get(key, "") for key in ("latitude", "longitude", "timezone")])
    if len(place) < 3:
        raise table.error("its first two lines do not give Latitude, Longitude and Time Zone. Download it again.")
    latitude, longitude, zone_h = place
    clock_s = _clock_s(table)
    step_s = weather.step_of(table, clock_s)
    into_step_s = clock_s % step_s
    site = weather.site_at(table, latitude, longitude, (float(np.median(into_step_s)) - step_s / 2) / 3600)
    if is_typical := _mixes_years(clock_s):
        clock_s = weather.moved_to_typical_year(table, clock_s, "day")
    found = {name: weather.converted(table, name, about.get(_NSRDB_UNITS[name], "")) for name in weather.given(table)}
    parts = weather.weather_rows(table, found, clock_s - into_step_s - weather.zone_s(table, zone_h), step_s, site)
    return weather.typical(table, parts) if is_typical else parts


_TMY3 = headed(
    ["temp_c", "wind_m_s"],
    time="Date (MM/DD/YYYY)",
    clock="Time (HH:MM)",
    ghi_w_m2="GHI (W/m^2)",
    temp_c="Dry-bulb (C)",
    wind_m_s="Wspd (m/s)",
)
_NSRDB = headed(
    ["temp_c", "wind_m_s"],
    year="Year",
    month="Month",
    day="Day",
    hour="Hour",
    minute="Minute",
    ghi_w_m2="GHI",
    temp_c="Temperature|Tdry",
    wind_m_s="Wind Speed|Wspd",
)
READERS = {
    Layout("TMY3", _TMY3, has_preamble=True): parse_tmy3,
    Layout("NSRDB", _NSRDB, has_preamble=True): parse_nsrdb,
}
