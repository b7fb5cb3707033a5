"""The times of a table's rows as written, and from them each row's interval in UTC."""

from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.stamps import DAY_S, Stamps
from peerwatt.data.clock.steps import changing_steps_s, common_step_s
from peerwatt.data.clock.zones import both_readings, in_fixed_zone, in_local_zone

_FEW_ROWS = 100
"""Enough to show a time of day in most files, which spares a pass over all rows."""


@dataclass(frozen=True)
class Timing:
    """The time columns of a table, as written. `table` has the main one under the role `time`."""

    table: Table
    options: Options
    written: Stamps
    ends: bool
    zone: str | None
    step_s: int | None = None
    """If the columns state one for all rows."""
    elapsed_s: Floats | None = None
    """For numbered periods: the time since the midnight in `written`."""
    lengths_s: Floats | None = None
    """If the columns state steps that differ from row to row."""
    may_follow_clock: bool = False
    """Whether the periods' numbers might skip and repeat with the clock, and not count on from midnight."""

    @property
    def dates_only(self) -> bool:
        clock_s = self.written.clock_s
        return self.elapsed_s is None and not (clock_s[:_FEW_ROWS] % DAY_S).any() and not (clock_s % DAY_S).any()

    def _follows_clock(self, elapsed_s: Floats, values: Floats, series: Ints | None) -> bool:
        """Say whether a short day has a 24th hour, or a long day has one hour twice and no 25th."""
        if not self.may_follow_clock or self.zone is None or elapsed_s.max() >= DAY_S:
            return False
        midnight_s = self.written.clock_s
        day_s = both_readings(midnight_s + DAY_S, self.zone)[0] - both_readings(midnight_s, self.zone)[0]
        if ((elapsed_s >= day_s) & ~np.isnan(values)).any():
            return True
        long = day_s > DAY_S
        whose = np.zeros(long.sum()) if series is None else series[long]
        _, counts = np.unique([whose, (midnight_s + elapsed_s)[long]], axis=1, return_counts=True)
        return bool(long.any() and counts.max() > counts.min())

    def marks_s(self, values: Floats, series: Ints | None = None, every_day_alike: bool = False) -> Floats:
        """Return the moments that the stamps mark, in UTC."""
        if self.elapsed_s is not None and self._follows_clock(self.elapsed_s, values, series):
            self.table.assume("periods are numbered by the clock, and skip or repeat when it changes")
            by_clock = replace(self, written=self.written.shifted(self.elapsed_s), elapsed_s=None)
            return by_clock.marks_s(values, series, every_day_alike)
        if self.zone == "UTC":
            marks_s = in_fixed_zone(self.table, self.written, self.options)
        else:
            marks_s = in_local_zone(self.table, self.written, self.zone, values, series, self.ends, every_day_alike)
        return marks_s if self.elapsed_s is None else marks_s + self.elapsed_s

    def _one_step_s(self, marks_s: Floats, series: Ints | None) -> int:
        step_s = self.step_s or common_step_s(self.table, marks_s, series)
        if step_s is None:
            raise self.table.error("has one reading, so its step is unknown. Export a longer span.")
        return step_s

    def starts_s(self, values: Floats, series: Ints | None = None, every_day_alike: bool = False) -> tuple[Floats, int]:
        """Return each row's start in UTC, and the one step of all rows."""
        if self.lengths_s is not None:
            other = self.lengths_s != self.lengths_s[0]
            self.table.refuse(other, "time", "starts a step of another length", "Use one step.")
        marks_s = self.marks_s(values, series, every_day_alike)
        step_s = self._one_step_s(marks_s, series)
        return marks_s - step_s if self.ends else marks_s, step_s

    def intervals_s(
        self, values: Floats, series: Ints | None = None, every_day_alike: bool = False, least_run_s: int = DAY_S // 2
    ) -> tuple[Floats, Floats]:
        """Return each row's start in UTC and its length. Each series has its own step, which may change."""
        marks_s, lengths_s = self.marks_s(values, series, every_day_alike), self.lengths_s
        if lengths_s is None:
            step_s = self._one_step_s(marks_s, series)
            lengths_s = np.full(len(marks_s), float(step_s))
            whose = np.zeros(len(marks_s), dtype=int) if series is None else series
            order = np.argsort(whose, kind="stable")
            for rows in [] if self.step_s else np.split(order, np.flatnonzero(np.diff(whose[order])) + 1):
                if (np.diff(marks_s[rows]) == step_s).all():
                    continue
                if (changing_s := changing_steps_s(marks_s[rows], self.ends, least_run_s)) is not None:
                    lengths_s[rows] = changing_s
                elif len(rows) < len(marks_s) and (own_s := common_step_s(self.table, marks_s[rows])):
                    lengths_s[rows] = own_s
        return marks_s - lengths_s if self.ends else marks_s, lengths_s
