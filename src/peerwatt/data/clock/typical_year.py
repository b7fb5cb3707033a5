"""Weather that has no year of its own."""

from dataclasses import replace

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.table import Table

YEAR = 2010
"""Where readers put it."""
_START = pd.Timestamp(str(YEAR), tz="UTC")
_LENGTH = pd.Timedelta(days=365)


def in_typical_year(table: Table, month: Floats, day: Floats, role: str) -> Floats:
    """Return each row's midnight in YEAR, in seconds. 29 February has none, and is NaN."""
    dates = pd.to_datetime(pd.DataFrame({"year": YEAR, "month": month, "day": day}), errors="coerce", utc=True)
    leap = (month == 2) & (day == 29)
    table.refuse(dates.isna().to_numpy() & ~leap, role, "is not a day of that month", "Correct it, or delete the row.")
    table.report(leap, "left out 29 February")
    return (dates - pd.Timestamp(0, tz="UTC")).dt.total_seconds().to_numpy(np.float64)


def repeated(year: Reading, first_year: int, last_year: int) -> Reading:
    """Repeat a typical year over calendar years. 29 February repeats the 28th."""
    table = year.table.set_index("time")
    late = table.index[0] - table.index[0].floor("h")  # Some zones are half an hour off UTC's hours.
    table.index = (table.index - late - _START) % _LENGTH
    times = pd.date_range(str(first_year), str(last_year + 1), freq="h", inclusive="left", tz="UTC")
    day = times.day_of_year - 1 - (times.is_leap_year & (times.day_of_year >= 60))
    table = table[~table.index.duplicated()].reindex(pd.to_timedelta(day * 24 + times.hour, unit="h")).set_axis(times)
    site = year.site and replace(year.site, sun_offset_h=year.site.sun_offset_h + late / pd.Timedelta(hours=1))
    return replace(year, table=table.rename_axis("time").reset_index(), site=site, typical_year=False)
