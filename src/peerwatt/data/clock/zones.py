"""From times as written to UTC."""

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock.stamps import DAY_S, Stamps, as_times


def in_fixed_zone(table: Table, written: Stamps, options: Options, hours: int = 0) -> Floats:
    """Return UTC for a layout that keeps one offset all year. A stamp's own offset is honoured."""
    if options.timezone not in (None, "UTC") or (hours and options.timezone):
        zone = f"UTC{hours:+d}" if hours else "UTC"
        table.assume(f"stamps are in {zone} all year, as this layout fixes, not in {options.timezone}")
    return written.clock_s - np.where(np.isnan(written.offset_s), hours * 3600, written.offset_s)


def refuse_other_unit(table: Table, options: Options, unit: str) -> None:
    if options.unit and normalise(options.unit) != normalise(unit):
        raise table.error(f"this layout is in {unit}, not {options.unit}. Leave out the unit option.")


def both_readings(clock_s: Floats, zone: str) -> tuple[Floats, Floats]:
    """Return UTC for clock times: the earlier and the later where clocks go back, and NaN where they skip."""
    distinct, codes = np.unique(clock_s, return_inverse=True)
    clock = as_times(distinct).tz_localize(None)
    both = [
        clock.tz_localize(zone, ambiguous=np.full(len(clock), summer), nonexistent="NaT") for summer in (True, False)
    ]
    first, second = ((times - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy()[codes] for times in both)
    return np.minimum(first, second), np.maximum(first, second)


def on_local_clock(clock_s: Floats, zone: str) -> Floats:
    """Return UTC for any clock times. One that comes twice is the first; one that is skipped is an hour later."""
    early_s = both_readings(clock_s, zone)[0]
    if (is_skipped := np.isnan(early_s)).any():
        early_s[is_skipped] = both_readings(clock_s[is_skipped] - DAY_S, zone)[0] + DAY_S
    return early_s


def _second_time_round(clock_s: Floats, repeated: Bools, series: Ints, values: Floats) -> Bools:
    """Say which rows of a repeated hour belong to its second pass, going by their order in the file."""
    later = np.zeros(len(clock_s), dtype=bool)
    for one in np.unique(series[repeated]):
        rows = np.flatnonzero(series == one)
        newest_first = np.sign(np.diff(clock_s[rows])).sum() < 0
        rows = rows[repeated[rows]][:: -1 if newest_first else 1]
        for clock in np.unique(clock_s[rows]):
            first, *others = rows[clock_s[rows] == clock]
            # Copies of the first row are duplicates, unless no row differs from it.
            later[[row for row in others if values[row] != values[first]] or others] = True
    return later


def in_local_zone(
    table: Table,
    written: Stamps,
    zone: str | None,
    values: Floats,
    series: Ints | None = None,
    ends: bool = False,
    every_day_alike: bool = False,
) -> Floats:
    """Return UTC for stamps on a local clock, or NaN for a row that the clock skips and that can be left out.

    `series` tells members apart. `every_day_alike` is for layouts that pad the short day to 24 hours.
    """
    naive = np.isnan(written.offset_s)
    if not naive.any():
        return written.clock_s - written.offset_s
    if zone is None:
        remedy = "Name its zone, like --timezone Europe/London, or --timezone UTC if it ignores summer time."
        table.refuse(naive, "time", "has no offset from UTC", remedy)
    table.assume(f"stamps without an offset are local time in {zone}")
    early, late = both_readings(written.clock_s, str(zone))
    if ends and np.isnan(early).any():  # An interval may end at the very moment when the clocks go forward.
        early = np.where(np.isnan(early), both_readings(written.clock_s - 1, str(zone))[0] + 1, early)
    skipped, repeated = naive & np.isnan(early), naive & (early < late)
    remedy = "If the file ignores summer time, give a zone that does too, like UTC. Otherwise delete the row."
    table.refuse(skipped & ~np.isnan(values) & (not every_day_alike), "time", f"never happens in {zone}", remedy)
    table.report(skipped, "left out the hour that the clocks skip")
    table.report(repeated, "where the clocks go back, the first of two like stamps is summer time", "assumed")
    series = np.zeros(len(table), dtype=int) if series is None else series
    local = np.where(_second_time_round(written.clock_s, repeated, series, values), late, early)
    return np.where(naive, local, written.clock_s - written.offset_s)
