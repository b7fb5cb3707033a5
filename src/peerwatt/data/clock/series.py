"""Rows of (name, time, value) to regular series: duplicates, steps and gaps.

A name is a member for load and generation, and a quantity for weather and prices.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, Ints
from peerwatt.data.cells.canonical import Note, Site
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.stamps import as_times
from peerwatt.errors import InputError, some

_STEP_CHANGE_ROWS = 6
SHORT_GAP_S = 2 * 3600
"""A gap of up to this length is filled by a straight line. A longer one is left open and reported."""


@dataclass(frozen=True)
class Rows:
    """One series' rows from one file. Times are interval starts in UTC; NaN is a missing value."""

    name: str
    time_s: Ints
    values: Floats
    lines: Ints
    file: str
    step_s: int
    site: Site | None = None
    typical_year: bool = False
    currency: str | None = None
    lengths_s: Ints | None = None
    """Each row's own length, if they are not all `step_s`."""
    exported: bool = False
    """Whether this is a meter's export register, and so not all that was generated."""
    may_generate: bool = False
    """For load: whether its file may hold export or production too."""
    unpaired: bool = False
    """Whether this is the import or the whole production of a file that has both, and export, but no consumption."""


def rows_of(table: Table, name: str, time_s: Floats, values: Floats, step_s: int, site: Site | None = None) -> Rows:
    """Return one series' rows, less those with no time."""
    timed = ~np.isnan(time_s)
    return Rows(
        name, time_s[timed].astype(np.int64), values[timed], table.lines[timed], table.source.name, step_s, site
    )


def rows_by_name(table: Table, names: pd.Categorical, time_s: Floats, values: Floats, step_s: int) -> list[Rows]:
    timed = np.flatnonzero(~np.isnan(time_s))
    order = timed[np.argsort(names.codes[timed], kind="stable")]
    groups = np.split(order, np.flatnonzero(np.diff(names.codes[order])) + 1)
    whole_s = np.nan_to_num(time_s).astype(np.int64)
    return [
        Rows(names[rows[0]], whole_s[rows], values[rows], table.lines[rows], table.source.name, step_s)
        for rows in groups
        if len(rows)
    ]


def rows_of_intervals(
    table: Table, names: pd.Categorical, start_s: Floats, values: Floats, lengths_s: Floats
) -> list[Rows]:
    """Return each series' rows, where each row has a length of its own."""
    parts = []
    for part in rows_by_name(table, names, start_s, np.arange(len(values), dtype=float), 0):
        rows = part.values.astype(int)
        own_s = lengths_s[rows].astype(np.int64)
        varying_s = own_s if np.ptp(own_s) else None
        parts.append(replace(part, values=values[rows], step_s=int(own_s.min()), lengths_s=varying_s))
    return parts


def at_shortest_step(parts: list[Rows], notes: list[Note], is_energy: bool) -> list[Rows]:
    """Split the longer rows of a series whose step changes. Energy is shared evenly; any other value is repeated."""
    step_s, split = min(part.step_s for part in parts), []
    for part in parts:
        if part.lengths_s is None and part.step_s == step_s:
            split.append(part)
            continue
        lengths_s = np.full(len(part.values), part.step_s) if part.lengths_s is None else part.lengths_s
        if (uneven := lengths_s % step_s != 0).any():
            raise InputError(
                f"{part.file}, line {part.lines[uneven][0]}: '{part.name}' has a step of {lengths_s[uneven][0] // 60} "
                f"minutes here and of {step_s // 60} elsewhere. Export the whole span at one step."
            )
        pieces = lengths_s // step_s
        piece = np.arange(pieces.sum()) - (np.cumsum(pieces) - pieces).repeat(pieces)
        time_s, lines = part.time_s.repeat(pieces) + piece * step_s, part.lines.repeat(pieces)
        values = (part.values / pieces if is_energy else part.values).repeat(pieces)
        split.append(replace(part, time_s=time_s, values=values, lines=lines, step_s=step_s, lengths_s=None))
        how, count = "sharing their energy evenly" if is_energy else "repeating their values", int((pieces > 1).sum())
        text = f"{part.name}: the step changes; split longer rows into {step_s // 60} minutes, {how} ({count:,})"
        notes.append(Note(part.file, "repaired", text, count))
    return split


def _when(seconds: int) -> str:
    return f"{pd.Timestamp(seconds, unit='s'):%Y-%m-%d %H:%M} UTC"


def regular(parts: list[Rows], notes: list[Note]) -> pd.Series:
    """Join one series' rows into a sorted series, without duplicates or short gaps. `attrs` has its `step_s`."""
    name, step_s = parts[0].name, parts[0].step_s
    files = some(list(dict.fromkeys(part.file for part in parts)), 2)
    if steps := sorted({part.step_s // 60 for part in parts} - {step_s // 60}):
        raise InputError(
            f"{files}: '{name}' has a step of {step_s // 60} minutes in one file and {steps[0]} in another. "
            "Export all its files at one step."
        )
    values = np.concatenate([part.values for part in parts])
    time_s = np.concatenate([part.time_s for part in parts])
    lines = np.concatenate([part.lines for part in parts])
    ends = np.cumsum([len(part.lines) for part in parts])

    def place(row: int) -> str:
        return f"{parts[int(np.searchsorted(ends, row, side='right'))].file}, line {lines[row]}"

    def note(count: int, text: str) -> None:
        if count:
            notes.append(Note(files, "repaired", f"{name}: {text} ({count:,})", int(count)))

    present = np.flatnonzero(~np.isnan(values))
    note(len(values) - len(present), "left out rows with no value")
    order = present[np.argsort(time_s[present], kind="stable")]
    repeat = np.flatnonzero(np.diff(time_s[order]) == 0) + 1
    clash = repeat[~np.isclose(values[order[repeat]], values[order[repeat - 1]], rtol=1e-9, atol=0)]
    if len(clash):
        first, second = order[clash[0] - 1], order[clash[0]]
        more = f" So too on line {some(lines[order[clash[1:]]].tolist())}." if len(clash) > 1 else ""
        raise InputError(
            f"{place(second)}: '{name}' has {values[second]:g} at {_when(time_s[second])}, but "
            f"{place(first)} has {values[first]:g}.{more} Delete the wrong rows, choose some with --where, or check "
            f"the time zone."
        )
    note(len(repeat), "left out exact duplicates")
    order = np.delete(order, repeat)
    if not len(order):
        return pd.Series([], index=as_times(np.empty(0)), dtype=float, name=name)

    phase = time_s[order] % step_s
    if len(astray := order[phase != np.bincount(phase).argmax()]):
        more = f" So too on line {some(lines[astray[1:]].tolist())}." if len(astray) > 1 else ""
        raise InputError(
            f"{place(astray[0])}: {_when(time_s[astray[0]])} is off the {step_s // 60}-minute steps of the "
            f"rest of '{name}'.{more} Correct the time, or delete the row."
        )
    known_s, known = time_s[order], values[order]
    missing = np.diff(known_s) // step_s - 1
    alike = (
        np.convolve((missing[1:] == missing[:-1]) & (missing[1:] > 0), np.ones(_STEP_CHANGE_ROWS))
        if len(missing) > 1
        else np.zeros(1)
    )
    if alike.max() >= _STEP_CHANGE_ROWS:  # Filling these would count the longer steps' energy twice over.
        at = alike.argmax()
        raise InputError(
            f"{place(order[at])}: '{name}' changes from a step of {step_s // 60} minutes to one of "
            f"{(missing[at] + 1) * step_s // 60}. Export the whole span at one step."
        )
    short = np.flatnonzero((missing > 0) & (missing * step_s <= SHORT_GAP_S))
    for gap in np.flatnonzero(missing * step_s > SHORT_GAP_S):
        span = f"from {_when(known_s[gap] + step_s)} to {_when(known_s[gap + 1])}"
        text = f"{name}: nothing {span}, after line {lines[order[gap]]}; too long to fill"
        notes.append(Note(files, "gap", text, int(missing[gap]), (int(known_s[gap]) + step_s, int(known_s[gap + 1]))))
    if len(short):
        added_s = np.concatenate([np.arange(known_s[k] + step_s, known_s[k + 1], step_s) for k in short])
        note(len(added_s), f"filled gaps of up to 2 hours by a straight line, the first at {_when(added_s[0])}")
        all_s = np.sort(np.concatenate([known_s, added_s]))
        known_s, known = all_s, np.interp(all_s, known_s, known)
    series = pd.Series(known, index=as_times(known_s), name=name)
    series.attrs["step_s"] = step_s
    return series
