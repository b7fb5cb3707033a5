"""Finding a plain table's time columns, and from them each row's interval."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.data.cells.layout import Roles
from peerwatt.data.cells.number_columns import whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock.stamps import DAY_S, Stamps, clock_s, stamps, times_of_day
from peerwatt.data.clock.zones import in_fixed_zone, in_local_zone

_CORE = "date|time|stamp|tstp|day|hour|period|interval|start|begin|from|end|until|to|ts|dt|datum|uhrzeit|zeit|von|bis"
_FILLER = "ing|ning|s|utc|gmt|local|of|and|at|read|valid|settlement|delivery|iso|stempel|punkt|half|index"
_TIME_HEADING = re.compile(rf"({_FILLER})*({_CORE})({_CORE}|{_FILLER})*")
_ENDS, _STARTS = re.compile("end|until|to$|to(utc|gmt|local)|bis"), re.compile("start|begin|from|von")
_LOOKS_LIKE_DATA = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}")
_STEP_S_BY_PERIODS = {25: 3600, 50: 1800, 100: 900, 150: 600, 300: 300}


def _is_time_heading(heading: str) -> bool:
    return len(heading) < 60 and bool(_TIME_HEADING.fullmatch(normalise(re.sub(r"\(.*?\)|\[.*?\]", "", heading))))


def any_timed_header(cells: Sequence[str]) -> Roles | None:
    """Match a header with a time column and something else. An unnamed first column counts as time."""
    timed = [k for k, cell in enumerate(cells) if _is_time_heading(cell)] or [0] * (not cells[0])
    others = [k for k in range(len(cells)) if k not in timed]
    if not timed or not any(cells[k] for k in others) or any(map(_LOOKS_LIKE_DATA.match, cells)):
        return None
    return {f"time{k}": k for k in timed} | {f"{'value' if cells[k] else 'unnamed'}{k}": k for k in others}


def value_roles(table: Table) -> dict[str, str]:
    """Return the headings of the columns that are not times, by role."""
    return {role: column.heading for role, column in table.columns.items() if role.startswith("value")}


def common_step_s(table: Table, time_s: Floats, series: Ints | None = None) -> int | None:
    """Return the most frequent time between one row of a series and the next, or None if no series has two."""
    timed = ~np.isnan(time_s)
    series = np.zeros(timed.sum(), dtype=int) if series is None else series[timed]
    order = np.lexsort((time_s[timed], series))
    gaps = np.diff(time_s[timed][order])[np.diff(series[order]) == 0]
    steps, counts = np.unique(gaps[gaps > 0], return_counts=True)
    if not len(steps):
        return None
    if (step_s := int(steps[counts.argmax()])) > 3600 or step_s % 60:
        raise table.error(
            f"rows are {step_s / 60:g} minutes apart; the step must be whole minutes, up to 60. "
            "Export it at a shorter step, and check that the stamps have their time of day."
        )
    return step_s


def step_of_periods(count: int) -> int | None:
    """Return the step of a day that has this many periods, allowing for the clock changes."""
    return next((step for most, step in _STEP_S_BY_PERIODS.items() if 0.9 * most <= count <= most), None)


@dataclass(frozen=True)
class Timing:
    """The time columns of a table, as written. `table` has the main one under the role `time`."""

    table: Table
    options: Options
    written: Stamps
    ends: bool
    zone: str | None
    step_s: int | None = None
    """If the columns state it."""
    elapsed_s: Floats | None = None
    """For numbered periods: the time since the midnight in `written`."""

    @property
    def dates_only(self) -> bool:
        return self.elapsed_s is None and not (self.written.clock_s % DAY_S).any()

    def marks_s(self, values: Floats, series: Ints | None = None, every_day_alike: bool = False) -> Floats:
        """Return the moments that the stamps mark, in UTC."""
        if self.zone == "UTC":
            marks_s = in_fixed_zone(self.table, self.written, self.options)
        else:
            marks_s = in_local_zone(self.table, self.written, self.zone, values, series, self.ends, every_day_alike)
        return marks_s if self.elapsed_s is None else marks_s + self.elapsed_s

    def starts_s(self, values: Floats, series: Ints | None = None, every_day_alike: bool = False) -> tuple[Floats, int]:
        """Return each row's start in UTC, and the step."""
        marks_s = self.marks_s(values, series, every_day_alike)
        step_s = self.step_s or common_step_s(self.table, marks_s, series)
        if step_s is None:
            raise self.table.error("has one reading, so its step is unknown. Export a longer span.")
        return marks_s - step_s * self.ends, step_s


def _by_content(table: Table) -> dict[str, list[str]]:
    """Sort the time columns into dates, clock times and numbers, with those that mark an end last."""
    kinds: dict[str, list[str]] = {"date": [], "clock": [], "number": []}
    timed = [role for role in table.columns if role.startswith("time") and any(table.columns[role].texts)]
    for role in sorted(timed, key=lambda role: bool(_ENDS.search(normalise(table.columns[role].heading)))):
        text = next(filter(None, table.columns[role].texts))
        if re.search(r"\d", text):  # Otherwise it is something like the name of the weekday.
            kinds["clock" if clock_s(text) >= 0 else "number" if re.fullmatch(r"\d{1,3}", text) else "date"].append(
                role
            )
    return kinds


def timing_of(table: Table, options: Options, usually_dayfirst: bool | None = None, zone: str | None = None) -> Timing:
    """Read a stamp; a start and an end; or a date with a clock time or a period number. `zone` is the layout's own."""
    kinds = _by_content(table)
    if not kinds["date"]:
        raise table.error("has no column of dates. Head it 'time', and write it like 2013-06-04 17:30.")
    main = max(kinds["date"], key=lambda role: any(":" in text for text in table.columns[role].texts[:9]))
    table = replace(table, columns={**table.columns, "time": table.columns[main]})
    written, used = stamps(table, "time", options.dayfirst, usually_dayfirst), [main]
    timing = Timing(table, options, written, False, zone or options.timezone)
    if timing.dates_only and kinds["clock"]:
        used.append(kinds["clock"][0])
        timing = replace(timing, written=written.shifted(times_of_day(table, used[1])))
    elif timing.dates_only and kinds["number"]:
        period = whole_numbers(table, kinds["number"][0], 0, 300)
        period -= period.min() > 0
        if not (step_s := step_of_periods(int(period.max()) + 1)):
            raise table.error("numbers its periods, but no day is whole, so their length is unknown. Use clock times.")
        return replace(timing, step_s=step_s, elapsed_s=period * step_s)

    heading = normalise(table.columns[used[-1]].heading)
    stated = "end" if _ENDS.search(heading) else "start" if _STARTS.search(heading) else None
    if stated and options.stamps not in (None, stated):
        raise table.error(f"its header says that stamps {stated} their interval. Leave out the stamps option.")
    if not (stated or options.stamps):
        table.assume("stamps start their interval (see --stamps)")
    timing = replace(timing, ends=(stated or options.stamps) == "end")
    for role in kinds["date"]:
        if stated == "start" and _ENDS.search(normalise(table.columns[role].heading)):
            ends = stamps(table, role, options.dayfirst, usually_dayfirst)
            length_s = (
                ends.clock_s - np.nan_to_num(ends.offset_s) - timing.written.clock_s + np.nan_to_num(written.offset_s)
            )
            if 60 <= (usual_s := int(np.median(length_s))) <= 3600:
                table.refuse((length_s - usual_s) % 3600 != 0, role, "ends a step of another length", "Use one step.")
                timing = replace(timing, step_s=usual_s)
    in_utc = any(re.search("utc|gmt", normalise(table.columns[role].heading)) for role in used)
    if in_utc and re.search(r"(?i)(utc|gmt)\s*[+-]|bst", " ".join(table.columns[role].heading for role in used)):
        return timing  # A heading like "Time (GMT+1)" or "(GMT/BST)" does not mean UTC; the option must say.
    return replace(timing, zone="UTC") if in_utc else timing
