"""Open-Meteo's CSV files."""

from collections.abc import Sequence

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.cells.layout import Layout, Roles, headed
from peerwatt.data.cells.number_columns import whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock.series import Rows
from peerwatt.data.clock.stamps import stamps
from peerwatt.data.clock.zones import in_local_zone
from peerwatt.data.readers import weather_columns as weather

_HEADINGS = headed(
    ["place", *weather.LIMITS],
    time="time|date",
    place="location_id",
    ghi_w_m2="shortwave_radiation",
    temp_c="temperature_2m",
    wind_m_s="wind_speed_10m",
)


def _header(cells: Sequence[str]) -> Roles | None:
    roles = _HEADINGS([weather.split_unit(cell)[0] for cell in cells])
    return roles if roles and roles.keys() & weather.LIMITS.keys() else None


def _stamp_s(table: Table, options: Options, offset_s: list[float], values: Floats) -> Floats:
    """Return the stamps in UTC. The offset above the table holds for all of it, even across a clock change."""
    if all(text.isdecimal() and len(text) >= 9 for text in table.columns["time"].texts):
        return whole_numbers(table, "time", 0, 2**32)
    written = stamps(table, "time", options.dayfirst)
    if not offset_s:
        return in_local_zone(table, written, options.timezone, values)
    stated_s = weather.zone_s(table, offset_s[0] / 3600)
    return written.clock_s - np.where(np.isnan(written.offset_s), stated_s, written.offset_s)


def parse(table: Table, options: Options) -> list[Rows]:
    """Radiation is the mean of the step before its stamp, so stamps end their interval."""
    next_header = table.columns["time"].where(lambda text: normalise(text) == "time")
    table = table.drop(np.logical_or.accumulate(next_header), "a second table, such as that of daily values")
    if not len(table):
        raise table.error("has a header but no rows. Download it again.")
    if "place" in table.columns and len(table.columns["place"].texts) > 1:
        raise table.error("holds several places. Download one place.")
    about, found = weather.preamble_record(table, "utcoffsetseconds"), weather.in_headed_units(table)
    end_s = _stamp_s(
        table, options, weather.numbers_in([about.get("utcoffsetseconds", "")]), next(iter(found.values()))
    )
    step_s = weather.step_of(table, end_s)
    place = weather.numbers_in([about.get("latitude", ""), about.get("longitude", "")])
    table.assume("stamps end their interval, because Open-Meteo's radiation is the mean of the step before")
    return weather.weather_rows(
        table, found, end_s - step_s, step_s, weather.site_at(table, *place) if len(place) == 2 else None
    )


READERS = {Layout("Open-Meteo", _header, has_preamble=True): parse}
