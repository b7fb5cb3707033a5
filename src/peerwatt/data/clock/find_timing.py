"""Choosing among a table's time columns, and working out their zone and which end of an interval they mark."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.cells.layout import is_named
from peerwatt.data.cells.number_columns import whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Column, Table
from peerwatt.data.clock import time_words as known
from peerwatt.data.clock.stamps import DAY_S, Stamps, is_clock, is_date, split_ranges, stamps, times_of_day
from peerwatt.data.clock.stated_zone import stated_zone, zone_in, zone_in_preamble
from peerwatt.data.clock.steps import period_lengths_s, step_of_periods
from peerwatt.data.clock.time_columns import date_parts
from peerwatt.data.clock.time_headings import (
    Mark,
    dayfirst_in_heading,
    is_time_heading,
    mark_in_heading,
    mark_in_preamble,
    words_of,
)
from peerwatt.data.clock.timing import Timing
from peerwatt.errors import some


def _first_text(column: Column) -> str:
    return str(next(filter(None, column.texts), ""))


def _with(table: Table, **columns: Column) -> Table:
    return replace(table, columns={**table.columns, **columns})


def _time_roles(table: Table, named: Sequence[str]) -> list[str]:
    if not named:
        return [role for role, column in table.columns.items() if role.startswith("time") and any(column.texts)]
    roles = []
    for name in named:
        if not (found := [role for role, column in table.columns.items() if is_named(column.heading, name)]):
            raise table.error(f"has no column '{name}'. {table.columns_seen} Correct --time-column.")
        roles.append(found[0])
    return roles


def _joined_date(table: Table, roles: list[str]) -> tuple[Table, list[str]]:
    """Make one column of a year, a month and a day."""
    if not (places := date_parts([table.columns[role].heading for role in roles])):
        return table, roles
    parts = [roles[places[part]] for part in ("year", "month", "day")]
    others = [role for role in roles if role not in parts]
    if any(is_date(_first_text(table.columns[role])) for role in roles):
        return table, [role for role in roles if role in others or is_date(_first_text(table.columns[role]))]
    year, month, day = (whole_numbers(table, role, 1, most) for role, most in zip(parts, (2200, 12, 31), strict=True))
    dates, codes = np.unique((year * 10_000 + month * 100 + day).astype(int), return_inverse=True)
    joined = Column(table.columns[parts[2]].heading, dates.astype(str).astype(object), codes.astype(np.int32))
    return _with(table, time_date=joined), ["time_date", *others]


def _without_ranges(table: Table, roles: list[str]) -> tuple[Table, dict[str, Mark | None]]:
    """Split each column like `00:00 - 00:15` in two, and say which end of the interval each column marks."""
    marks: dict[str, Mark | None] = {}
    for role in roles:
        if halves := split_ranges(table.columns[role]):
            table = _with(table, **{role: halves[0], f"{role}_end": halves[1]})
            marks |= {role: "start", f"{role}_end": "end"}
        else:
            marks[role] = mark_in_heading(table.columns[role].heading)
    return table, marks


def _by_content(table: Table, marks: dict[str, Mark | None]) -> dict[str, list[str]]:
    """Sort the time columns into dates, clock times and numbers, with the likeliest of each kind first."""

    def unlikeliness(role: str) -> tuple[bool, ...]:
        column = table.columns[role]
        is_headed = is_time_heading(column.heading) or marks[role] is not None or zone_in(column.heading) == "UTC"
        return not is_headed, marks[role] == "end", zone_in(column.heading) != "UTC"

    kinds: dict[str, list[str]] = {"date": [], "clock": [], "number": []}
    for role in sorted(marks, key=unlikeliness):
        text = _first_text(table.columns[role])
        if is_clock(text):
            kinds["clock"].append(role)
        elif re.fullmatch(r"[Hh]?\d{1,3}", text):
            kinds["number"].append(role)
        elif len(re.findall(r"\d", text)) > 3:  # Otherwise it is something like a weekday, or a tariff's period.
            kinds["date"].append(role)
    kinds["clock"].sort(key=lambda role: len(table.columns[role].texts) == 1)
    return kinds


def _main_date(table: Table, kinds: dict[str, list[str]], marks: dict[str, Mark | None]) -> str:
    """Return the column that dates the rows, and not one that says when they were recorded or exported."""
    if not kinds["date"]:
        raise table.error(
            f"has no column of dates. {table.columns_seen} "
            "Name it with --time-column, and write it like 2013-06-04 17:30."
        )
    headed = [role for role in kinds["date"] if marks[role] or is_time_heading(table.columns[role].heading)]
    roles = headed if headed and (kinds["clock"] or kinds["number"]) else kinds["date"]
    most = max(len(table.columns[role].texts) for role in roles)
    roles = [role for role in roles if 2 * len(table.columns[role].texts) > most]
    return max(roles, key=lambda role: any(":" in text for text in table.columns[role].texts[:9]))


def _moments_s(written: Stamps) -> Floats:
    return written.clock_s - np.nan_to_num(written.offset_s)


def _numbered(timing: Timing, roles: list[str]) -> Timing:
    """Add to the dates an hour and a minute, or the number of a period."""
    table = timing.table
    minutes = [role for role in roles if set(words_of(table.columns[role].heading)) & known.MINUTE]
    role = max([role for role in roles if role not in minutes] or roles, key=lambda r: len(table.columns[r].texts))
    column = table.columns[role]
    digits = np.array([re.sub(r"^[Hh]|:00(:00)?$", "", text) for text in column.texts], dtype=object)
    period = whole_numbers(_with(table, period=replace(column, texts=digits)), "period", 0, 300)
    if minutes and role not in minutes:
        table.refuse(period > 24, role, "is not an hour of the day", "Correct it, or delete the row.")
        seconds = period * 3600 + whole_numbers(table, minutes[0], 0, 59) * 60
        return replace(timing, written=timing.written.shifted(seconds))
    if period.min() > 0 or "end" in (mark_in_heading(column.heading), timing.options.stamps):
        period -= 1
    if not (step_s := step_of_periods(int(period.max() - min(period.min(), 0)) + 1)):
        raise table.error("numbers its periods, but no day is whole, so their length is unknown. Use clock times.")
    if np.ptp(lengths_s := period_lengths_s(timing.written.clock_s, period, step_s)):
        return replace(timing, lengths_s=lengths_s, elapsed_s=period * lengths_s)
    return replace(timing, step_s=step_s, elapsed_s=period * step_s, may_follow_clock=True)


def _with_lengths(timing: Timing, role: str, end: Stamps | Floats) -> Timing:
    """Take each row's length from the column of its ends, which are stamps or times of day."""
    if isinstance(end, Stamps):
        apart_s = _moments_s(end) - _moments_s(timing.written)
    else:
        apart_s = (end - timing.written.clock_s + 3600) % DAY_S - 3600
    if not 59 <= np.median(apart_s) <= 3600:
        return timing
    apart_s = np.ceil(apart_s / 60) * 60  # An end may be written as 00:14:59, or as 00:14.
    apart_s[apart_s % 300 == 240] += 60
    remedy = "Correct it, or export the data at steps of up to an hour."
    timing.table.refuse((apart_s > 7200) | (apart_s < -3600), role, "ends a step of another length", remedy)
    lengths_s = (apart_s - 1) % 3600 + 1  # A change of the clocks adds an hour, or takes one away.
    if np.ptp(lengths_s) == 0:
        return replace(timing, step_s=int(lengths_s[0]))
    return replace(timing, lengths_s=lengths_s)


def _runs_to_midnight(timing: Timing, used: list[str]) -> bool:
    """Say whether the stamps run from one step past midnight to a midnight, as the ends of whole days do."""
    clock_s = timing.written.clock_s
    first_s, last_s = clock_s.min(), clock_s.max()
    if first_s == last_s or not 0 < first_s % DAY_S == clock_s[clock_s > first_s].min() - first_s <= 3600:
        return False
    texts = timing.table.columns[used[-1]].texts
    return bool(last_s % DAY_S == 0) or any(re.search(r"(?<![\d:])24:00", text) for text in texts)


def _marks_ends(timing: Timing, used: list[str], stated: Mark | None, declared: Mark | None) -> bool:
    table, asked = timing.table, timing.options.stamps
    if stated and asked not in (None, stated):
        raise table.error(f"its header says that stamps {stated} their interval. Leave out the stamps option.")
    if stated or asked:
        return (stated or asked) == "end"
    if timing.dates_only:
        mark, why = "start", ""
    elif declared:
        mark, why = declared, ", as this layout has them"
    elif remarked := mark_in_preamble(table.preamble):
        mark, why = remarked, ", as the lines above the table say"
    elif _runs_to_midnight(timing, used):
        mark, why = "end", ", because they run from one step past midnight to midnight"
    else:
        mark, why = "start", ""
    table.assume(f"stamps {mark} their interval{why} (see --stamps)")
    return mark == "end"


def _in_stated_zone(timing: Timing, used: list[str], is_declared: bool) -> Timing:
    """Apply the zone that the headings or the preamble name."""
    table, written, asked = timing.table, timing.written, timing.options.timezone
    headings = " ".join(table.columns[role].heading for role in used)
    if not np.isnan(written.offset_s).any():
        return timing
    stated = stated_zone(headings, () if is_declared else table.preamble, asked, written.clock_s)
    if stated is None:
        return timing
    if isinstance(stated, str):
        return replace(timing, zone=stated)
    table.assume(f"stamps are at UTC{stated / 3600:+g} throughout, as the file says")
    offset_s = np.where(np.isnan(written.offset_s), stated, written.offset_s)
    return replace(timing, written=Stamps(written.clock_s, offset_s), may_follow_clock=False)


def _among_unmarked(timing: Timing, main: str, others: list[str], dayfirst: bool | None) -> tuple[str, str | None]:
    """Return the column to read and that of its ends, where no heading says which of two stamps is which."""
    table = timing.table
    for role in others:
        column = table.columns[role]
        if 2 * len(column.texts) <= len(table.columns[main].texts) or ":" not in _first_text(column):
            continue
        if set(words_of(column.heading)) & known.LOCAL:
            is_zone_open = zone_in(table.columns[main].heading) is None and zone_in_preamble(table.preamble) is None
            if is_zone_open and timing.zone not in (None, "UTC") and np.isnan(timing.written.offset_s).all():
                return role, None
        elif not is_time_heading(table.columns[main].heading) and zone_in(table.columns[main].heading) is None:
            apart_s = np.median(_moments_s(stamps(table, role, dayfirst)) - _moments_s(timing.written))
            if abs(apart_s) == np.diff(np.unique(timing.written.clock_s)).min(initial=DAY_S):
                return (main, role) if apart_s > 0 else (role, main)
            if apart_s:
                both = some([f"'{table.columns[each].heading}'" for each in (main, role)])
                raise table.error(f"has two columns of stamps ({both}). Name the right one with --time-column.")
    return main, None


def timing_of(
    table: Table,
    options: Options,
    usually_dayfirst: bool | None = None,
    zone: str | None = None,
    marks: Mark | None = None,
    time_columns: Sequence[str] = (),
) -> Timing:
    """Read a stamp; a start and an end; or a date with a clock time or a period number.

    The arguments after `options` are what is known of the provider: its order of day and month, its zone, which end
    of an interval its stamps mark, and the headings of its time columns.
    """
    table, roles = _joined_date(table, _time_roles(table, options.time_columns or time_columns))
    table, marked = _without_ranges(table, roles)
    kinds = _by_content(table, marked)
    main, end = _main_date(table, kinds, marked), None
    dayfirst = dayfirst_in_heading(table.columns[main].heading) if options.dayfirst is None else options.dayfirst

    def dated_by(role: str) -> Timing:
        dated = _with(table, time=table.columns[role])
        return Timing(
            dated, options, stamps(dated, "time", dayfirst, usually_dayfirst), False, zone or options.timezone
        )

    timing = dated_by(main)
    if not marked[main] and not timing.dates_only:
        others = [role for role in kinds["date"] if role != main and not marked[role]]
        chosen, end = _among_unmarked(timing, main, others, dayfirst)
        timing, main = timing if chosen == main else dated_by(chosen), chosen
    used = [main]
    if timing.dates_only and kinds["clock"]:
        used.append(kinds["clock"][0])
        if any(text.startswith("25:00") for text in table.columns[used[1]].texts):
            timing = _numbered(timing, used[1:])
        else:
            timing = replace(timing, written=timing.written.shifted(times_of_day(table, used[1])))
    elif timing.dates_only and kinds["number"]:
        timing = _numbered(timing, kinds["number"])
    timing = _in_stated_zone(timing, used, zone is not None)
    if timing.elapsed_s is not None:
        return timing

    stated = "start" if end else marked[used[-1]] or marked[main]
    timing = replace(timing, ends=_marks_ends(timing, used, stated, marks))
    if stated == "start" and not timing.dates_only:
        for role in (role for role in marked if role == end or marked[role] == "end"):
            if role in kinds["clock"]:
                return _with_lengths(timing, role, times_of_day(table, role))
            if role in kinds["date"] and len(used) == 1:
                return _with_lengths(timing, role, stamps(table, role, dayfirst, usually_dayfirst))
    return timing
