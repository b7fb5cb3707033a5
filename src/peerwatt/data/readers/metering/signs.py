"""Negative values: a net meter's export, an inverter's standby draw, or a mistake."""

from dataclasses import replace

import numpy as np

from peerwatt.arrays import Ints
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows
from peerwatt.data.clock.stamps import as_times
from peerwatt.data.clock.timing import Timing
from peerwatt.errors import InputError, some

_STANDBY_KW = 0.05
_DAYLIGHT, _NIGHT = range(6, 21), (23, 0, 1, 2, 3)
_DAYLIGHT_SHARE = 0.8


def local_hours(timing: Timing, kwh: Rows) -> Ints:
    if zone := timing.options.timezone or timing.zone:
        return as_times(kwh.time_s).tz_convert(zone).hour.to_numpy()
    offsets_s = timing.written.offset_s[~np.isnan(timing.written.offset_s)]
    return (kwh.time_s + int(offsets_s[0] if len(offsets_s) else 0)) // 3600 % 24


def is_net_meter(timing: Timing, kwh: Rows, says_net: bool) -> bool:
    """Say whether negative values are export: the meter draws at night, and says it is net or exports by day."""
    negative = kwh.values < 0
    if not negative.any():
        return False
    hours = local_hours(timing, kwh)
    at_night = np.nansum(kwh.values[np.isin(hours, _NIGHT)])
    if says_net:
        return bool(at_night >= 0)
    by_day = kwh.values[negative & np.isin(hours, _DAYLIGHT)].sum() / kwh.values[negative].sum()
    is_varied = len(np.unique(kwh.values[negative])) > 2  # A code for a missing value, like -999, is always the same.
    return bool(at_night > 0 and by_day >= _DAYLIGHT_SHARE and is_varied)


def one_way(kwh: Rows, kind: str) -> Rows:
    """Return a net meter's import for `load`, and its export for `generation`."""
    values = kwh.values if kind == "load" else -kwh.values
    return replace(kwh, values=np.where(values <= 0, 0.0, values), exported=kind == "generation")


def never_negative(table: Table, kwh: Rows, heading: str, kind: str) -> Rows:
    if not (negative := kwh.values < 0).any():
        return kwh
    if kind == "generation":
        standby = negative & (kwh.values >= -_STANDBY_KW * kwh.step_s / 3600)
        table.report(np.isin(table.lines, kwh.lines[standby]), "set an inverter's small standby draw to zero")
        kwh, negative = replace(kwh, values=np.where(standby, 0.0, kwh.values)), negative & ~standby
    if lines := np.unique(kwh.lines[negative]).tolist():
        others = f" So too on line {some(lines[1:])}." if lines[1:] else ""
        raise InputError(
            f"{table.source.name}, line {lines[0]}, column '{heading}': the value is negative.{others} Leave a missing "
            "value blank. If this is a net meter, head the column 'net', with import positive and export negative."
        )
    return kwh
