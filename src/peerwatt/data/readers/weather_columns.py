"""What the weather layouts share: units, limits, and the numbers that stand above the table."""

import re
import unicodedata
from dataclasses import replace
from itertools import pairwise

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.cells.canonical import Site
from peerwatt.data.cells.number_columns import numbers
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock.series import Rows, rows_of
from peerwatt.data.clock.stamps import DAY_S, as_times
from peerwatt.data.clock.steps import common_step_s
from peerwatt.data.clock.typical_year import YEAR, in_typical_year
from peerwatt.data.readers.limits import GHI_W_M2, TEMP_C, WIND_M_S, without_negative_night

LIMITS = {"ghi_w_m2": GHI_W_M2, "temp_c": TEMP_C, "wind_m_s": WIND_M_S}
UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "ghi_w_m2": {"wm2": (1, 0), "kwm2": (1000, 0)},
    "temp_c": {
        **dict.fromkeys(("c", "degc", "celsius"), (1, 0)),
        **dict.fromkeys(("f", "degf", "fahrenheit"), (5 / 9, -160 / 9)),
        **dict.fromkeys(("k", "kelvin"), (1, -273.15)),
    },
    "wind_m_s": {
        "ms": (1, 0),
        **dict.fromkeys(("kmh", "kph"), (1 / 3.6, 0)),
        **dict.fromkeys(("kn", "kt", "knots"), (1852 / 3600, 0)),
        "mph": (0.44704, 0),
    },
}
"""For each quantity and unit: what to multiply by, and then what to add."""


def converted(table: Table, name: str, unit: str) -> Floats:
    """Return a quantity's column in the canonical unit, which is also the one meant if none is stated."""
    if not unit:
        return numbers(table, name)
    if normalise(unit) not in UNITS[name]:
        raise table.error(
            f"column '{table.columns[name].heading}' is in '{unit}', which is not a known unit of it. "
            "Give irradiance in W/m2, temperature in C, F or K, and wind in m/s, km/h, kn or mph."
        )
    factor, shift = UNITS[name][normalise(unit)]
    return numbers(table, name) * factor + shift


def split_unit(heading: str) -> tuple[str, str]:
    """Return a heading's words, and the unit in its closing brackets."""
    found = re.fullmatch(r"(.*?)[(\[]([^(\[]*)[)\]]\s*", unicodedata.normalize("NFKC", heading[:200]))
    return (found[1], found[2]) if found else (heading, "")


def given(table: Table) -> list[str]:
    return [name for name in LIMITS if name in table.columns]


def in_headed_units(table: Table) -> dict[str, Floats]:
    return {name: converted(table, name, split_unit(table.columns[name].heading)[1]) for name in given(table)}


def as_written(table: Table, missing: dict[str, float] | None = None) -> dict[str, Floats]:
    """Return the quantities of a layout that has the canonical units. `missing` has its codes for no value."""
    found = {name: numbers(table, name) for name in given(table)}
    return {name: np.where(found[name] == (missing or {}).get(name, np.nan), np.nan, found[name]) for name in found}


def weather_rows(table: Table, found: dict[str, Floats], start_s: Floats, step_s: int, site: Site | None) -> list[Rows]:
    """Return each quantity's rows, and refuse values that weather cannot have."""
    parts = []
    for name, values in found.items():
        lowest, highest = LIMITS[name]
        remedy = "Check the unit; leave a missing value blank."
        table.refuse((values < lowest) | (values > highest), name, f"is outside {lowest} to {highest}", remedy)
        checked = without_negative_night(table, values) if name == "ghi_w_m2" else values
        parts.append(rows_of(table, name, start_s, checked, step_s, site))
    return parts


def step_of(table: Table, time_s: Floats) -> int:
    if step_s := common_step_s(table, time_s):
        return step_s
    raise table.error("has one row, so its step is unknown. Download a longer span.")


def site_at(table: Table, latitude: float, longitude: float, sun_offset_h: float = 0) -> Site:
    if abs(latitude) > 90 or abs(longitude) > 180 or abs(sun_offset_h) > 2:
        raise table.error("the place or time offset in its first lines is impossible. Download it again.")
    return Site(latitude, longitude, sun_offset_h)


def zone_s(table: Table, hours: float) -> float:
    if abs(hours) > 14:
        raise table.error(f"its first lines put it {hours:g} hours from UTC, which no zone is. Download it again.")
    return round(hours * 3600)


def moved_to_typical_year(table: Table, clock_s: Floats, role: str) -> Floats:
    times = as_times(clock_s)
    return in_typical_year(table, times.month.to_numpy(), times.day.to_numpy(), role) + clock_s % DAY_S


def typical(table: Table, parts: list[Rows]) -> list[Rows]:
    table.assume(f"a typical year's months come from different years, so it is placed in {YEAR}")
    return [replace(part, typical_year=True) for part in parts]


def numbers_in(cells: list[str]) -> list[float]:
    """Return those of the cells that are numbers."""
    texts = [cell.strip(' "\t').replace(",", ".") for cell in cells]
    return [float(text) for text in texts if re.fullmatch(r"[+-]?(\d{1,9}\.?|\d{0,9}\.\d+)([eE][+-]?\d\d?)?", text)]


def cells_of(table: Table, line: str) -> list[str]:
    return [cell.strip(' "') for cell in line.split(table.delimiter)]


def preamble_numbers(table: Table, label: str) -> list[float]:
    """Return the numbers on the line above the table that starts with a label."""
    line = next((line for line in table.preamble if normalise(line).startswith(label)), "")
    return numbers_in(re.split(f"[:{table.delimiter}]", line))


def preamble_record(table: Table, key: str) -> dict[str, str]:
    """Return a small table above the main one: the line of headings that holds `key`, and the line below it."""
    rows = [cells for line in table.preamble if any(cells := cells_of(table, line))]
    for headings, values in pairwise(rows):
        if key in (names := [normalise(heading) for heading in headings]):
            return dict(zip(names, values, strict=False))
    return {}
