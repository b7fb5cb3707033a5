"""PVGIS's typical years and hourly series. A row is a snapshot, which stands for the UTC hour that it falls in."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.cells.canonical import Site
from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import numbers, numbers_within
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows, rows_of
from peerwatt.data.clock.stamps import stamps
from peerwatt.data.clock.zones import in_fixed_zone, refuse_other_unit
from peerwatt.data.readers.weather_columns import (
    as_written,
    moved_to_typical_year,
    preamble_numbers,
    site_at,
    typical,
    weather_rows,
)


def _hours(table: Table, options: Options) -> tuple[Floats, Site | None]:
    """Return the start of each row's hour, and the site with the time of its snapshots."""
    stamp_s = in_fixed_zone(table, stamps(table, "time", options.dayfirst), options)
    start_s = stamp_s - stamp_s % 3600
    snapshot_h = float(np.median(stamp_s - start_s)) / 3600 + sum(preamble_numbers(table, "irradiancetime"))
    latitude, longitude = preamble_numbers(table, "latitude"), preamble_numbers(table, "longitude")
    return start_s, site_at(table, latitude[0], longitude[0], snapshot_h - 0.5) if latitude and longitude else None


def parse_typical_year(table: Table, options: Options) -> list[Rows]:
    start_s, site = _hours(table, options)
    start_s = moved_to_typical_year(table, start_s, "time")
    return typical(table, weather_rows(table, as_written(table), start_s, 3600, site))


def parse_hourly_weather(table: Table, options: Options) -> list[Rows]:
    """Irradiance is on the plane that was asked for, as a whole or as its beam and diffuse parts."""
    slope = next((line for line in table.preamble if line.lstrip('"').lower().startswith("slope")), "")
    if slope.partition(":")[2].strip(' \t,;"').split()[:1] not in (["0"], ["0.0"]):
        raise table.error(
            "its irradiance is on a plane that its first lines do not give as horizontal. Download it with a fixed "
            "slope of 0, or with PV power and read that as generation."
        )
    found = as_written(table)
    if "diffuse" in table.columns:
        found["ghi_w_m2"] += numbers(table, "diffuse")
    start_s, site = _hours(table, options)
    return weather_rows(table, found, start_s, 3600, site)


def parse_hourly_power(table: Table, options: Options) -> list[Rows]:
    refuse_other_unit(table, options, "W")
    kwh = numbers_within(table, "power", 0, np.inf) / 1000
    return [rows_of(table, table.source.stem, _hours(table, options)[0], kwh, 3600)]


_AIR = {"temp_c": "T2m", "wind_m_s": "WS10m"}
_HOURLY = "PVGIS hourly"
READERS = {
    Layout(
        "PVGIS typical year", headed((), time="time(UTC)", ghi_w_m2="G(h)", **_AIR), has_preamble=True
    ): parse_typical_year,
    Layout(_HOURLY, headed((), time="time", ghi_w_m2="G(i)", **_AIR), has_preamble=True): parse_hourly_weather,
    Layout(
        _HOURLY, headed((), time="time", ghi_w_m2="Gb(i)", diffuse="Gd(i)", **_AIR), has_preamble=True
    ): parse_hourly_weather,
}
GENERATION_READERS = {
    Layout(_HOURLY, headed(time="time", power="P", sun="H_sun"), has_preamble=True): parse_hourly_power
}
