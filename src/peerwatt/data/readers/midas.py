"""Met Office MIDAS Open, in BADC-CSV: hourly radiation, and hourly weather. Times are UTC."""

import re

import numpy as np

from peerwatt.data.cells.canonical import Site
from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import numbers, numbers_within
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows, rows_of
from peerwatt.data.clock.stamps import stamps
from peerwatt.data.clock.zones import in_fixed_zone
from peerwatt.data.readers.limits import GHI_W_M2, TEMP_C, WIND_M_S, without_negative_night

_HOUR_S = 3600
# Against the sun on clear days (docs/data.md), a radiation hour ends this long after its stamp.
_SUN_OFFSET_H = -0.14
_KJ_M2_PER_W_M2 = 3.6
_M_S_BY_UNIT_ID = {0: 1.0, 1: 1.0, 3: 1852 / 3600, 4: 1852 / 3600}


def _site(table: Table) -> Site | None:
    for line in table.preamble:
        cells = [cell.strip(' "').replace(",", ".") for cell in line.split(table.delimiter)]
        if cells[0].lower() == "location" and all(re.fullmatch(r"-?\d+\.?\d*", cell) for cell in cells[2:4]):
            return Site(float(cells[2]), float(cells[3]), _SUN_OFFSET_H) if len(cells) >= 4 else None
    return None


def _current(table: Table) -> Table:
    """Keep the quality-controlled version of each record, where a file holds the first version too."""
    if "version" not in table.columns:
        return table
    first_version = numbers(table, "version") == 0
    codes = table.columns["time"].codes
    return table.drop(first_version & np.isin(codes, codes[~first_version]), "superseded records")


def parse_radiation(table: Table, options: Options) -> list[Rows]:
    table = _current(table.drop(numbers(table, "hours") != 1, "totals over more than one hour"))
    if not len(table):
        raise table.error("has no row whose ob_hour_count is 1. Download a station that records hourly radiation.")
    start_s = in_fixed_zone(table, stamps(table, "time", options.dayfirst), options) - _HOUR_S
    lowest, highest = (limit * _KJ_M2_PER_W_M2 for limit in GHI_W_M2)
    ghi_w_m2 = without_negative_night(table, numbers_within(table, "kj", lowest, highest) / _KJ_M2_PER_W_M2)
    return [rows_of(table, "ghi_w_m2", start_s, ghi_w_m2, _HOUR_S, _site(table))]


def parse_weather(table: Table, options: Options) -> list[Rows]:
    table = _current(table)
    time_s = in_fixed_zone(table, stamps(table, "time", options.dayfirst), options)
    table.assume("temperature and wind, observed on the hour, hold for the hour that starts then")
    unit_id, speed = numbers(table, "unit"), numbers_within(table, "wind", 0, 2 * WIND_M_S[1])
    factor = np.select([unit_id == known for known in _M_S_BY_UNIT_ID], list(_M_S_BY_UNIT_ID.values()), np.nan)
    table.refuse((speed > 0) & np.isnan(factor), "unit", "is no unit of wind speed", "Use 0, 1, 3 or 4.")
    site = _site(table)
    return [
        rows_of(table, "temp_c", time_s, numbers_within(table, "temp", *TEMP_C), _HOUR_S, site),
        rows_of(table, "wind_m_s", time_s, np.where(speed == 0, 0, speed * factor), _HOUR_S, site),
    ]


_RADIATION = headed(["version"], time="ob_end_time", hours="ob_hour_count", kj="glbl_irad_amt", version="version_num")
_WEATHER = headed(
    ["version"],
    time="ob_time",
    temp="air_temperature",
    wind="wind_speed",
    unit="wind_speed_unit_id",
    version="version_num",
)
READERS = {
    Layout("MIDAS radiation", _RADIATION, has_preamble=True): parse_radiation,
    Layout("MIDAS hourly weather", _WEATHER, has_preamble=True): parse_weather,
}
