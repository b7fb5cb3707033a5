"""From times as written to UTC."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.options import Options
from peerwatt.data.stamps import Stamps
from peerwatt.data.table import Table, normalise


def in_fixed_zone(table: Table, written: Stamps, options: Options, hours: int = 0) -> Floats:
    """Return UTC for a layout that keeps one offset all year. A stamp's own offset is honoured."""
    if options.timezone not in (None, "UTC") or (hours and options.timezone):
        zone = f"UTC{hours:+d}" if hours else "UTC"
        table.assume(f"stamps are in {zone} all year, as this layout fixes, not in {options.timezone}")
    return written.clock_s - np.where(np.isnan(written.offset_s), hours * 3600, written.offset_s)


def refuse_other_unit(table: Table, options: Options, unit: str) -> None:
    if options.unit and normalise(options.unit) != normalise(unit):
        raise table.error(f"this layout is in {unit}, not {options.unit}. Leave out the unit option.")
