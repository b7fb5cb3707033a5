"""Adding up a member's registers."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peerwatt.arrays import Ints
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows, at_shortest_step, regular


def clashing_lines(rows: Rows) -> Ints:
    """Return the lines of the first time that has two different values, if any has."""
    present = np.flatnonzero(~np.isnan(rows.values))
    order = present[np.argsort(rows.time_s[present], kind="stable")]
    clashes = np.flatnonzero((np.diff(rows.time_s[order]) == 0) & (np.diff(rows.values[order]) != 0))
    return rows.lines[rows.time_s == rows.time_s[order[clashes[0]]]] if len(clashes) else rows.lines[:0]


def overlap(parts: Sequence[Rows]) -> bool:
    """Say whether two registers ever count something at the same time."""
    times_s = np.concatenate([np.unique(part.time_s[part.values > 0]) for part in parts])
    return len(np.unique(times_s)) < len(times_s)


def summed(table: Table, parts: Sequence[Rows], in_columns: bool) -> Rows:
    """Add registers. A blank is zero where they take turns, and makes the sum unknown where they run side by side."""
    if len(parts) == 1:
        return parts[0]
    parts = at_shortest_step(list(parts), table.notes, is_energy=True)
    time_s, first = np.unique(np.concatenate([part.time_s for part in parts]), return_index=True)
    kwh, has_row = np.full((len(parts), len(time_s)), np.nan), np.zeros((len(parts), len(time_s)), dtype=bool)
    for number, part in enumerate(parts):
        if len(clashing_lines(part)):
            regular([part], [])  # This refuses them, and names both lines.
        places, present = np.searchsorted(time_s, part.time_s), ~np.isnan(part.values)
        kwh[number, places[present]], has_row[number, places] = part.values[present], True
    is_known = ~np.isnan(kwh)
    total = np.where(is_known.any(axis=0), np.nansum(kwh, axis=0), np.nan)
    if (is_known.sum(axis=0) > 1).mean() > 0.5:
        is_in_use = is_known.mean(axis=1, keepdims=True) > 0.5
        total[((has_row | in_columns) & ~is_known & is_in_use).any(axis=0)] = np.nan
    lines = np.concatenate([part.lines for part in parts])[first]
    return replace(parts[0], time_s=time_s, values=total, lines=lines)
