"""Tables with a row for each day and a column for each interval."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.table import Column, normalise
from peerwatt.data.cells.units import split_energy_unit
from peerwatt.data.clock.series import Rows, rows_by_name
from peerwatt.data.clock.stamps import DAY_S, Stamps, clock_s
from peerwatt.data.clock.steps import step_of_periods
from peerwatt.data.clock.timing import Timing
from peerwatt.data.clock.zones import in_local_zone

_NUMBERED = re.compile(
    r"(?:hh|h|he|p|q|qh|v|sp|tp|period|slot|interval|hour|kwh|stunde|uur|heure|hora|ora|timme|time|tunti|godzina)?(\d{1,3})h?"
)


@dataclass(frozen=True)
class Periods:
    roles: list[str]
    step_s: int
    numbered: bool


def periods_of(headings: dict[str, str]) -> Periods | None:
    """Return the columns that are a day's periods, if there are such."""
    labels = {role: split_energy_unit(heading)[0] for role, heading in headings.items()}
    starts = {role: clock_s(re.split(r"\s*(?:[-–]|to|bis)\s*", label)[0]) for role, label in labels.items()}
    roles = [role for role, start in starts.items() if start >= 0]
    if len(roles) >= 24 and DAY_S % len(roles) == 0:
        step_s, clocks = DAY_S // len(roles), np.array([starts[role] for role in roles])
        in_order = clocks[0] in (0, step_s) and ((np.diff(clocks) % DAY_S) == step_s).all()
        return Periods(roles, step_s, False) if in_order else None
    found = {role: _NUMBERED.fullmatch(normalise(label)) for role, label in labels.items()}
    counted = {role: int(match[1]) for role, match in found.items() if match}
    step, first = step_of_periods(len(counted)), min(counted.values(), default=0)
    in_order = first <= 1 and list(counted.values()) == list(range(first, first + len(counted)))
    return Periods(list(counted), step, True) if step and in_order else None


def unfolded(timing: Timing, periods: Periods, series: pd.Categorical, values: Floats) -> list[Rows]:
    """Unfold a row a day. Numbered periods count from midnight; if a changeover day is padded, they are clock times."""
    table, count, step_s = timing.table, len(periods.roles), periods.step_s
    timing, offsets_s = replace(timing, ends=False), np.arange(count) * step_s
    midnight_s = timing.marks_s(values[:, 0])
    length_s = replace(timing, written=timing.written.shifted(DAY_S)).marks_s(values[:, 0]) - midnight_s
    used_s = (count - np.isfinite(values)[:, ::-1].argmax(axis=1)) * step_s
    start_s = midnight_s[:, None] + offsets_s
    by_clock = (length_s != DAY_S) & ~(periods.numbered & (used_s == length_s))
    date = table.columns["time"]
    cells = replace(
        table,
        lines=table.lines.repeat(count),
        columns={"time": Column(date.heading, date.texts, date.codes.repeat(count))},
    )
    if by_clock.any():
        clock = (timing.written.clock_s[by_clock, None] + offsets_s).ravel()
        written, some_cells = Stamps(clock, np.full(len(clock), np.nan)), cells.keep(by_clock.repeat(count))
        codes = series.codes[by_clock].repeat(count).astype(int)
        found_s = in_local_zone(some_cells, written, timing.zone, values[by_clock].ravel(), codes, every_day_alike=True)
        start_s[by_clock] = found_s.reshape(-1, count)
    start_s[np.isnan(values) & (offsets_s >= length_s[:, None])] = np.nan
    return rows_by_name(cells, series.repeat(count), start_s.ravel(), values.ravel(), step_s)
