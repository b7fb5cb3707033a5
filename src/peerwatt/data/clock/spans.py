"""Rows that last from one time to another, such as trips and charging sessions.

A row gives full stamps, or times of day beside a date. A duration may stand in place of its end.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.data.cells.layout import AmbiguousHeaderError, HeaderRow, Roles
from peerwatt.data.cells.number_columns import numbers_within
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Column, Table, normalise
from peerwatt.data.clock import time_words as known
from peerwatt.data.clock.stamps import DAY_S, Stamps, clock_s, is_date, shown_dayfirst, stamps, times_of_day
from peerwatt.data.clock.stated_zone import stated_zone
from peerwatt.data.clock.time_headings import bare_words, dayfirst_in_heading, is_time_heading, mark_in_heading
from peerwatt.data.clock.zones import both_readings, on_local_clock
from peerwatt.text import unaccented

_DURATION = re.compile(
    r"duration|dauer|duree|duracion|durata|duur|varighet|varaktighet|kesto|elapsed|length|ladezeit|gesamtzeit"
    r"|^(total|charg(e|ing)|connect(ed|ion)|plug(ged)?in|session)(time|hours|minutes)"
    r"|^time(connected|plug)|^(hours|minutes)(connected|plug|$)"
)
_WHOLE_DURATION = re.compile(r"total|gesamt|plug|connect|session")
_PART_OF_DURATION = re.compile(r"charg|lade|aktiv|activ|idle")
_DURATION_UNITS_S = {
    **dict.fromkeys(["d", "t", "day", "days", "tag", "tage"], DAY_S),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures"], 3600),
    **dict.fromkeys(["m", "min", "mins", "minute", "minutes", "minuten"], 60),
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds", "sek", "sekunden"], 1),
}
_AMOUNT = r"(\d{1,6}(?:[.,]\d+)?)\s*([a-z]+)[\s,.]*"
_HOUR_S = 3600
_LONGEST_DURATION_S = 366 * DAY_S
_LATEST_CLOCK_S = 2 * DAY_S
"""Travel surveys write 01:30 of the next day as 25:30."""


def plain_heading(heading: str) -> str:
    """Return a heading's letters and digits outside brackets, in lower case and without accents."""
    return normalise(unaccented(re.sub(r"\(.*?\)|\[.*?\]", "", heading[:200])))


def _is_clock(text: str) -> bool:
    return clock_s(text, _LATEST_CLOCK_S) >= 0


def _has_time_of_day(text: str) -> bool:
    return bool(re.search(r"\d:\d\d|\s\d{1,2}[.h]\d\d$", text))


def _side(heading: str, starts: Sequence[str], ends: Sequence[str]) -> tuple[str, int] | None:
    """Return `start` or `end`, and the rank of the pattern that says so. Any word for a start or an end ranks last."""
    for rank, patterns in enumerate(zip(ends, starts, strict=True)):
        for side, pattern in zip(("end", "start"), patterns, strict=True):  # "Disconnected" holds "connected".
            if re.search(pattern, plain_heading(heading)):
                return side, rank
    return (mark, len(starts)) if (mark := mark_in_heading(heading)) else None


def _role(heading: str, texts: Sequence[str], starts: Sequence[str], ends: Sequence[str]) -> tuple[str, int] | None:
    """Return the role that a column could play, and its rank among others that could."""
    plain, side, words = plain_heading(heading), _side(heading, starts, ends), set(bare_words(heading))
    has_dates = any(map(is_date, texts))
    has_unix_times = any(re.fullmatch(r"1\d{9}(\d{3})?", text) for text in texts)
    if not (has_dates or has_unix_times) and _DURATION.search(plain) and mark_in_heading(heading) is None:
        return "duration", 0 if _WHOLE_DURATION.search(plain) else 2 if _PART_OF_DURATION.search(plain) else 1
    has_times = any(map(_is_clock, texts)) or (has_dates and any(map(_has_time_of_day, texts)))
    is_headed_as_date = bool(words & known.DATE) and not words & known.TIME_OF_DAY
    if side is None:
        if has_dates or (is_headed_as_date and is_time_heading(heading) and re.search(r"\d{5}", "".join(texts))):
            return "date", 0 if is_time_heading(heading) else 1
        return ("time", 0) if has_times and is_time_heading(heading) else None
    has_numbers = all(re.fullmatch(r"[\d.,]+", text) for text in texts)
    is_only_a_side = re.fullmatch(f"({'|'.join([*starts, *ends])})(min)?", plain)
    is_headed_as_time = is_time_heading(heading) or words & known.STAMP or is_only_a_side
    if not (has_dates or has_times or side[1] == 0 or (has_numbers and is_headed_as_time)) or "wh" in heading.lower():
        return None
    is_at_midnight = all(re.search(r"[ T]00:00", text) for text in texts)
    is_only_a_date = is_headed_as_date and is_at_midnight if has_times else has_dates or is_headed_as_date
    rank = side[1] if has_dates or has_times or has_numbers else len(starts) + 1  # "Start" may hold places.
    return (f"{side[0]} date" if is_only_a_date else side[0]), rank


def span_roles(cells: Sequence[str], starts: Sequence[str], ends: Sequence[str]) -> Roles | None:
    """Return the places of `start`, of `end` or `duration`, and of any `start date` and `end date`.

    `starts` and `ends` are patterns for a `plain_heading`, in pairs, with the most telling first. A heading that fits
    the first pair is a time if no other column is. Other columns are told by what they hold as well.
    """
    below = cells.below() if isinstance(cells, HeaderRow) else []
    found: dict[str, list[tuple[int, int]]] = {}
    for place, heading in enumerate(cells):
        texts = [row[place] for row in below if place < len(row) and row[place]]
        if heading and not is_date(heading) and (role := _role(heading, texts, starts, ends)):
            found.setdefault(role[0], []).append((role[1], place))
    roles = {role: min(ranked)[1] for role, ranked in found.items()}
    date, time = roles.pop("date", None), roles.pop("time", None)
    for side in ("start", "end"):
        if side not in roles and f"{side} date" in roles and not (side == "start" and time is not None):
            roles[side] = roles.pop(f"{side} date")
    if "start" not in roles and (start := date if time is None else time) is not None:
        roles["start"] = start
    if "start" not in roles or not ("end" in roles or "duration" in roles):
        return None
    if date not in (None, roles["start"]):
        roles.setdefault("start date", date or 0)
    for place in roles.values():
        if [normalise(cell) for cell in cells].count(normalise(cells[place])) > 1:
            raise AmbiguousHeaderError(f"two columns are headed '{cells[place]}'. Delete one.")
    return {"start": roles["start"]} | roles


def _duration_s(text: str) -> float:
    """Read a duration like 26:30, 26:30:00, 1 days 02:30:00, 1d 2h 30min or PT26H30M. Return NaN for any other."""
    text = re.sub(r"^p(\d+d)?t", r"\1", text.lower()[:60])
    text = re.sub(
        r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?$", lambda at: f"{at[1]}h{at[2]}m{at[3] or 0}s", text
    )
    text = re.sub(r"(?<=\dh)([0-5]\d)$", r"\1m", text)
    if not re.fullmatch(f"(?:{_AMOUNT})+", text):
        return np.nan
    parts = re.findall(_AMOUNT, text)
    return sum(float(amount.replace(",", ".")) * _DURATION_UNITS_S.get(unit, np.nan) for amount, unit in parts)


def _duration_unit_s(column: Column) -> int | None:
    """Return the unit of a column of durations that are bare numbers: 0 if it has none, and None if they are not."""
    if any(re.search(r"\d\s*[:A-Za-z]", text) for text in column.texts):
        return None
    words = map(str.lower, re.findall(r"[A-Z]?[a-z]+|[A-Z]+", column.heading))
    units_s = {_DURATION_UNITS_S[word] for word in words if word in _DURATION_UNITS_S}
    return units_s.pop() if len(units_s) == 1 else 0


def _durations_s(table: Table) -> Floats:
    column = table.columns["duration"]
    remedy = "Write it like 7:30 or 7h 30min, or put its unit in the heading, like Duration (min)."
    if unit_s := _duration_unit_s(column):
        return unit_s * numbers_within(table, "duration", 0, _LONGEST_DURATION_S / unit_s, required=True)
    table.refuse(np.full(len(table), unit_s == 0), "duration", "has no unit", remedy)
    seconds = np.array([_duration_s(text) for text in column.texts], dtype=float)[column.codes]
    table.refuse(~(seconds <= _LONGEST_DURATION_S), "duration", "is not a duration", remedy)
    return seconds / (60 if re.search(r"(?i)(?<!:)\bmm:ss", column.heading) else 1)


def _holds_stamps(table: Table, role: str) -> bool:
    """Five digits or more are a spreadsheet's day number, a Unix time, or a date without separators."""
    column = table.columns[role]
    return any(is_date(text) or re.match(r"\d{5}", text) for text in column.texts) and "_min" not in column.heading


def _since_midnight_s(table: Table, role: str) -> Floats:
    column = table.columns[role]
    if any(":" in text or _is_clock(text) for text in column.texts):
        return times_of_day(table, role, _LATEST_CLOCK_S)
    if "min" not in normalise(column.heading):
        remedy = f"Write times like 07:30, or head the column {column.heading}_min if they are minutes after midnight."
        table.refuse(np.ones(len(table), dtype=bool), role, "has no unit", remedy)
    return 60 * numbers_within(table, role, 0, _LATEST_CLOCK_S / 60)


@dataclass(frozen=True)
class Spans:
    """With dates, times are seconds since 1970 in UTC. Without, they are seconds since midnight."""

    start_s: Floats
    end_s: Floats
    is_dated: bool
    lacks_zone: Bools
    """The rows with no offset and no zone, whose times are left as they are written."""


def _dayfirst(table: Table, options: Options, roles: Sequence[str]) -> bool | None:
    """All columns of dates have one order, so any of them may show it."""
    dated = [role for role in roles if "date" in role or _holds_stamps(table, role)]
    in_heading = dayfirst_in_heading(" ".join(table.columns[role].heading for role in dated))
    return next((each for each in (options.dayfirst, in_heading) if each is not None), shown_dayfirst(table, dated))


def _written(table: Table, role: str, dayfirst: bool | None) -> tuple[Stamps, Floats] | None:
    """Return the starts or the ends as written, and the midnights that they count from; or None without dates."""
    if _holds_stamps(table, role):
        is_only_a_date = table.columns[role].where(lambda text: is_date(text) and not _has_time_of_day(text))
        if is_only_a_date.all():  # A spreadsheet may write a single stamp at midnight so.
            table.refuse(is_only_a_date, role, "has no time of day", "Write it like 2013-06-04 17:30.")
        table.report(is_only_a_date, "a date with no time of day is at midnight", "assumed")
        written = stamps(table, role, dayfirst)
        return written, written.clock_s // DAY_S * DAY_S
    if f"{role} date" not in table.columns:
        return None
    midnight_s = stamps(table, f"{role} date", dayfirst).clock_s // DAY_S * DAY_S
    return Stamps(midnight_s + _since_midnight_s(table, role), np.full(len(table), np.nan)), midnight_s


def _ends_by_the_clock(table: Table, start: Stamps, midnight_s: Floats, longest_s: float) -> Stamps:
    """Read ends that are only times of day. A duration beside them tells how many days have passed."""
    end_s = midnight_s + _since_midnight_s(table, "end")
    is_overnight = (end_s < start.clock_s) & (end_s + DAY_S - start.clock_s < longest_s)
    table.report(is_overnight, "a row that ends at an earlier time of day than it starts ends the next day", "assumed")
    end_s += DAY_S * is_overnight
    if longest_s >= DAY_S and "duration" in table.columns and _duration_unit_s(table.columns["duration"]) != 0:
        missing_s = _durations_s(table) - (end_s - start.clock_s) - 2 * _HOUR_S  # The clocks may have changed.
        end_s += DAY_S * np.ceil(missing_s / DAY_S).clip(min=0)
    return Stamps(end_s, start.offset_s)


def _in_utc(table: Table, written: Stamps, zone: str | int | None) -> tuple[Floats, Floats]:
    """Return the earlier and the later reading of each stamp. They differ in the hour that the clocks repeat."""
    is_naive = np.isnan(written.offset_s)
    early_s = written.clock_s - np.where(is_naive, zone if isinstance(zone, int) else 0, written.offset_s)
    late_s = early_s.copy()
    if isinstance(zone, str) and (rows := is_naive & np.isfinite(written.clock_s)).any():
        early_s[rows] = on_local_clock(written.clock_s[rows], zone)
        late_s[rows] = both_readings(written.clock_s[rows], zone)[1]
        table.report(rows & np.isnan(late_s), "a time that the clocks skip is read as an hour later", "assumed")
        repeated = "a time that the clocks repeat is read as the first of the two, unless the times then run backwards"
        table.report(early_s < late_s, repeated, "assumed")
    return early_s, np.fmax(early_s, late_s)


def _both_in_utc(
    table: Table, start: Stamps, end: Stamps, zone: str | int | None, whose: Ints
) -> tuple[Floats, Floats]:
    (start_s, late_start_s), (end_s, late_end_s) = _in_utc(table, start, zone), _in_utc(table, end, zone)
    end_s = np.where(end_s < start_s, late_end_s, end_s)
    for row in np.flatnonzero(start_s < late_start_s):
        earlier_ends_s = end_s[:row][(whose[:row] == whose[row]) & (start_s[:row] < end_s[row])]
        if ((start_s[row] < earlier_ends_s) & (earlier_ends_s <= late_start_s[row])).any():
            start_s[row], end_s[row] = late_start_s[row], late_end_s[row]
    # A start in the hour that the clocks skip is an hour later, and may so pass its own end.
    on_the_clock_s = end.clock_s - start.clock_s
    is_overtaken = (end_s < start_s) & (on_the_clock_s >= 0) & np.isnan(start.offset_s)
    return start_s, np.where(is_overtaken, start_s + on_the_clock_s, end_s)


def spans(table: Table, options: Options, longest_s: float = DAY_S, whose: Ints | None = None) -> Spans:
    """Read the columns of `span_roles`.

    An end that is only a time of day, and before the start, is on the next day if the row then lasts less than
    `longest_s`. `whose` tells apart the series of rows that follow one another, such as the trips of each car.
    """
    roles = [role for role in ("start", "start date", "end", "end date") if role in table.columns]
    dayfirst, zone = _dayfirst(table, options, roles), None
    dated_start = _written(table, "start", dayfirst)
    dated_end = _written(table, "end", dayfirst) if "end" in roles else None
    if dated_start:
        start, midnight_s = dated_start
        headings = " ".join(table.columns[role].heading for role in roles)
        stated = stated_zone(headings, table.preamble, options.timezone, np.nan_to_num(start.clock_s))
        zone = options.timezone if stated is None else stated
        if zone is not None and np.isnan(start.offset_s).any():
            where = f"local time in {zone}" if isinstance(zone, str) else f"at UTC{zone / _HOUR_S:+g}"
            table.assume(f"stamps without an offset are {where}")
    else:
        table.refuse(np.full(len(table), bool(dated_end)), "start", "has no date", "Give it one, as the end has.")
        start, midnight_s = Stamps(_since_midnight_s(table, "start"), np.full(len(table), np.nan)), np.zeros(len(table))
    if "end" in roles:
        end = dated_end[0] if dated_end else _ends_by_the_clock(table, start, midnight_s, longest_s)
        start_s, end_s = _both_in_utc(table, start, end, zone, np.zeros(len(table), int) if whose is None else whose)
    else:
        start_s = _in_utc(table, start, zone)[0]
        end_s = start_s + _durations_s(table)
    return Spans(start_s, end_s, bool(dated_start), np.isnan(start.offset_s) & (zone is None))
