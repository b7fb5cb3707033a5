"""Typical years in EnergyPlus's weather format."""

import re
from collections.abc import Sequence

from peerwatt.data.cells.layout import Layout, Roles
from peerwatt.data.cells.number_columns import whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock.series import Rows
from peerwatt.data.clock.typical_year import in_typical_year
from peerwatt.data.readers.weather_columns import as_written, preamble_numbers, site_at, typical, weather_rows, zone_s

_MISSING = {"ghi_w_m2": 9999, "temp_c": 99.9, "wind_m_s": 999}
_PVGIS_LOCATION = "locationunknownunknownecmwfera"


def _first_row(cells: Sequence[str]) -> Roles | None:
    if len(cells) >= 22 and re.fullmatch(r"\d{4}( \d{1,2}){4}", " ".join(cells[:5])):
        return {"year": 0, "month": 1, "day": 2, "hour": 3, "temp_c": 6, "ghi_w_m2": 13, "wind_m_s": 21}
    return None


def parse(table: Table, options: Options) -> list[Rows]:
    """Hours 1 to 24 end the interval, in the standard time of the LOCATION line.

    PVGIS writes UTC whatever that line says. Its irradiance is a snapshot, a stated time from the hour's end.
    """
    if len(location := preamble_numbers(table, "location")) < 4:
        raise table.error("has no LOCATION line with latitude, longitude, time zone and height. Download it again.")
    latitude, longitude, zone_h, _ = location[-4:]
    snapshot_h = preamble_numbers(table, "comments2irradiancetimeoffset")
    if snapshot_h or any(normalise(line).startswith(_PVGIS_LOCATION) for line in table.preamble):
        table.assume("this is PVGIS's EPW, whose hours are in UTC whatever its LOCATION line says")
        zone_h = 0
    site = site_at(table, latitude, longitude, snapshot_h[0] + 0.5 if snapshot_h else 0)
    month, day = whole_numbers(table, "month", 1, 12), whole_numbers(table, "day", 1, 31)
    clock_s = in_typical_year(table, month, day, "day") + (whole_numbers(table, "hour", 1, 24) - 1) * 3600
    return typical(table, weather_rows(table, as_written(table, _MISSING), clock_s - zone_s(table, zone_h), 3600, site))


READERS = {Layout("EPW", _first_row, has_header=False, has_preamble=True): parse}
