"""Typical years from EPW and PVGIS files, and weather as a plain table."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.cells.canonical import Site
from peerwatt.data.cells.layout import Layout, Roles, headed
from peerwatt.data.cells.number_columns import numbers, whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock.series import Rows, rows_of
from peerwatt.data.clock.stamps import as_times, stamps
from peerwatt.data.clock.time_columns import any_timed_header, timing_of
from peerwatt.data.clock.typical_year import YEAR, in_typical_year
from peerwatt.data.readers.limits import GHI_W_M2, TEMP_C, WIND_M_S, without_negative_night

_LIMITS = {"ghi_w_m2": GHI_W_M2, "temp_c": TEMP_C, "wind_m_s": WIND_M_S}
_EPW_MISSING = {"ghi_w_m2": 9999, "temp_c": 99.9, "wind_m_s": 999}
_HEADINGS = {
    "ghi_w_m2": re.compile("(ghi|(global|solar)?irradiance)(wm2)?"),
    "temp_c": re.compile("(air)?temp(erature|air)?(c|degc)?"),
    "wind_m_s": re.compile("wind(speed)?(ms)?"),
}


def _quantities(
    table: Table, time_s: Floats, step_s: int, site: Site | None, missing: dict[str, float] | None = None
) -> list[Rows]:
    parts = []
    for name in (name for name in _LIMITS if name in table.columns):
        values, (lowest, highest) = numbers(table, name), _LIMITS[name]
        values[values == (missing or {}).get(name, np.nan)] = np.nan
        remedy = "Check the unit; leave a missing value blank."
        table.refuse((values < lowest) | (values > highest), name, f"is outside {lowest} to {highest}", remedy)
        parts.append(
            rows_of(
                table,
                name,
                time_s,
                without_negative_night(table, values) if name == "ghi_w_m2" else values,
                step_s,
                site,
            )
        )
    return parts


def _typical(table: Table, parts: list[Rows]) -> list[Rows]:
    table.assume(f"a typical year's months come from different years, so it is placed in {YEAR}")
    return [replace(part, typical_year=True) for part in parts]


def _preamble_numbers(table: Table, label: str) -> list[float]:
    line = next((line for line in table.preamble if normalise(line).startswith(label)), "")
    cells = [cell.strip(' "').replace(",", ".") for cell in re.split(f"[:{table.delimiter}]", line)]
    return [float(cell) for cell in cells if re.fullmatch(r"[+-]?\d*\.?\d+([eE][+-]?\d+)?", cell)]


def _epw_row(cells: Sequence[str]) -> Roles | None:
    if len(cells) >= 22 and re.fullmatch(r"\d{4}( \d{1,2}){4}", " ".join(cells[:5])):
        return {"year": 0, "month": 1, "day": 2, "hour": 3, "temp_c": 6, "ghi_w_m2": 13, "wind_m_s": 21}
    return None


def parse_epw(table: Table, options: Options) -> list[Rows]:
    """Hours 1 to 24 end the interval, in the standard time of the LOCATION line."""
    if len(location := _preamble_numbers(table, "location")) < 4:
        raise table.error("has no LOCATION line with latitude, longitude, time zone and height. Download it again.")
    latitude, longitude, zone_h, _ = location[-4:]
    month, day = whole_numbers(table, "month", 1, 12), whole_numbers(table, "day", 1, 31)
    time_s = in_typical_year(table, month, day, "day") + (whole_numbers(table, "hour", 1, 24) - 1 - zone_h) * 3600
    return _typical(table, _quantities(table, time_s, 3600, Site(latitude, longitude), _EPW_MISSING))


def parse_pvgis(table: Table, options: Options) -> list[Rows]:
    """Irradiance is a snapshot, taken a stated time after each hour's stamp."""
    latitude, longitude, offset = (
        _preamble_numbers(table, label) for label in ("latitude", "longitude", "irradiancetime")
    )
    site = Site(latitude[0], longitude[0], sum(offset) - 0.5) if latitude and longitude else None
    times = as_times(stamps(table, "time", options.dayfirst).clock_s)
    time_s = in_typical_year(table, times.month.to_numpy(), times.day.to_numpy(), "time") + times.hour.to_numpy() * 3600
    return _typical(table, _quantities(table, time_s, 3600, site))


def _plain_header(cells: Sequence[str]) -> Roles | None:
    found = {
        name: k
        for name, heading in _HEADINGS.items()
        for k, cell in enumerate(cells)
        if heading.fullmatch(normalise(cell))
    }
    roles = any_timed_header(cells)
    return {role: k for role, k in roles.items() if role.startswith("time")} | found if roles and found else None


def parse_plain(table: Table, options: Options) -> list[Rows]:
    timing = timing_of(table, options)
    first = next(name for name in ("temp_c", "wind_m_s", "ghi_w_m2") if name in table.columns)
    return _quantities(timing.table, *timing.starts_s(numbers(table, first)), None)


READERS = {
    Layout("EPW", _epw_row, has_header=False, has_preamble=True): parse_epw,
    Layout(
        "PVGIS typical year",
        headed(time="time(UTC)", ghi_w_m2="G(h)", temp_c="T2m", wind_m_s="WS10m"),
        has_preamble=True,
    ): parse_pvgis,
    Layout("a plain table (time, ghi_w_m2, temp_c, wind_m_s)", _plain_header): parse_plain,
}
