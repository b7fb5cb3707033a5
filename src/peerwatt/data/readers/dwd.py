"""Test reference years of the Deutscher Wetterdienst (TRY 2010): hours 1 to 24 in CET, with no year."""

import re
from dataclasses import replace

import numpy as np

from peerwatt.data.cells.canonical import Site
from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import numbers_within, whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows, rows_of
from peerwatt.data.clock.stamps import Stamps
from peerwatt.data.clock.typical_year import YEAR, in_typical_year
from peerwatt.data.clock.zones import in_fixed_zone
from peerwatt.data.readers.limits import GHI_W_M2, TEMP_C, WIND_M_S

# Against the sun on clear days (docs/data.md), these regions' irradiance keeps solar time, whatever the header says.
_IN_SOLAR_TIME = {2, 3, 4, 9, 11, 12}
# The others' is centred on HH, half an hour after the middle of the hour that ends then.
_CENTRED_ON_THE_HOUR_H = 0.5
_CET_MERIDIAN_DEG = 15


def _site(table: Table) -> Site | None:
    preamble = "\n".join(table.preamble)
    found = re.search(r"Lage:\s*(\d\d?)\D+(\d\d?)'N\D+(\d\d?)\D+(\d\d?)'O", preamble)
    if not found:
        return None
    north, north_minutes, east, east_minutes = map(int, found.groups())
    latitude, longitude = north + north_minutes / 60, east + east_minutes / 60
    region = re.search(r"Klimaregion\s*(\d\d?)\b", preamble)
    if region and int(region[1]) in _IN_SOLAR_TIME:
        return Site(latitude, longitude, (_CET_MERIDIAN_DEG - longitude) / 15)
    return Site(latitude, longitude, _CENTRED_ON_THE_HOUR_H)


def parse(table: Table, options: Options) -> list[Rows]:
    midnight_s = in_typical_year(table, whole_numbers(table, "month", 1, 12), whole_numbers(table, "day", 1, 31), "day")
    start_s = midnight_s + (whole_numbers(table, "hour", 1, 24) - 1) * 3600
    time_s = in_fixed_zone(table, Stamps(start_s, np.full(len(table), np.nan)), options, hours=1)
    table.assume(f"a reference year has no year of its own, so it is placed in {YEAR}; HH ends the hour")
    quantities = {
        "ghi_w_m2": numbers_within(table, "beam", 0, GHI_W_M2[1]) + numbers_within(table, "sky", 0, GHI_W_M2[1]),
        "temp_c": numbers_within(table, "temp", *TEMP_C),
        "wind_m_s": numbers_within(table, "wind", *WIND_M_S),
    }
    return [
        replace(rows_of(table, name, time_s, values, 3600, _site(table)), typical_year=True)
        for name, values in quantities.items()
    ]


_HEADER = headed(month="MM", day="DD", hour="HH", wind="WG", temp="t", beam="B", sky="D")
READERS = {Layout("DWD test reference year", _HEADER, has_preamble=True, delimiters=(" ", "\t")): parse}
