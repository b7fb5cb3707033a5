"""Columns of text to times, in whichever way dates are spelled. Times are whole seconds since 1970."""

import calendar
import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from peerwatt.arrays import Floats, Ints
from peerwatt.data.cells.table import Column, Table
from peerwatt.data.clock.time_words import MONTH_NUMBERS
from peerwatt.text import unaccented

DAY_S = 86_400
_PARTS = (
    r"^(?P<date>.*?)(?:^|[\s\x{a0}T,_]+)(?P<clock>\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?:[\s\x{a0}\x{202f}]*"
    r"[AaPp]\.?[Mm]\.?)?)\s*(?P<zone>.*)$"
)
_CLOCK = re.compile(r"(\d{1,2})[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?|uhr|h)?", re.IGNORECASE)
_OFFSET = re.compile(r"(?:UTC|GMT)?\s*([+-])(\d{1,2}):?(\d\d)?")
_ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2}
_ZONE_HOURS |= {"WET": 0, "WEST": 1, "EET": 2, "EEST": 3, "AEST": 10, "AEDT": 11, "EDT": -4, "PST": -8, "PDT": -7}
_DOTTED_CLOCK = r"^(.*(?:\d[./-]\d+|\d{4})\.?,?\s+(?:klo?\.?\s+)?\d{1,2})[.h](\d\d)(?:\.00)?$"
_UNIX_TIME = re.compile(r"(\d{9,10})(?:\d{3}|\.0+)?", re.ASCII)
_RANGE = re.compile(r"(.*?\d:\d\d[^/]*?)(?:\s(?:-|to|bis|à|a|al|tot|till?|do)\s|\s?[–—~]\s?|/)\s*(\d.*:\d\d.*)")
_TIGHT_RANGE = re.compile(r"(.*\d:\d\d)\s?-\s?(\d{1,2}:\d\d(?::\d\d)?)")
_HOUR_RANGE = re.compile(r"([01]?\d|2[0-3])\s?[-–]\s?([01]?\d|2[0-4])h?")
_LONGEST_STAMP = 90
_WEEKDAY = re.compile(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_SPREADSHEET_DAY_OF_1970 = 25_569
_EXAMPLE = "Write it like 2013-06-04 17:30, or delete the row."


@dataclass(frozen=True)
class Stamps:
    clock_s: Floats
    """The time as written, before any offset."""
    offset_s: Floats
    """NaN where the stamp carries none."""

    def shifted(self, seconds: Floats | float) -> "Stamps":
        return Stamps(self.clock_s + seconds, self.offset_s)


def _midnight(year: int, month: int, day: int) -> float:
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        return calendar.timegm(dt.date(year, month, day).timetuple()) if 1900 <= year <= 2200 else np.nan
    except (ValueError, OverflowError):
        return np.nan


def _date_s(text: str) -> tuple[float, float]:
    """Return a date read day first, and read month first. Each is NaN if it is no date that way."""
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):  # A spreadsheet's day number, to the nearest minute.
        minutes = round((float(text.replace(",", ".")) - _SPREADSHEET_DAY_OF_1970) * 1440)
        return minutes * 60, minutes * 60
    if len(text) > _LONGEST_STAMP:
        return np.nan, np.nan
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:[T :]?([01]\d|2[0-4])([0-5]\d)([0-5]\d)?)?", text):
        year, month, day, hour, minute, second = (int(part or 0) for part in compact.groups())
        moment = _midnight(year, month, day) + hour * 3600 + minute * 60 + second
        return moment, moment
    words = re.split(r"[\s,./-]+", re.sub(r"(?i)(?<=\d)(st|nd|rd|th)\b", "", _WEEKDAY.sub("", text)).strip(" ."))
    words = [word for word in map(str.lower, map(unaccented, words)) if word not in ("de", "kl", "klo", "um")]
    months = [MONTH_NUMBERS[word] for word in words if word in MONTH_NUMBERS]
    digits = [word for word in words if word.isdecimal()]
    if len(words) != 3 or len(months) + len(digits) != 3 or len(months) > 1:
        return np.nan, np.nan
    values = [int(word) for word in digits]
    if months:
        year, day = values if len(digits[0]) == 4 else values[::-1]
        return (_midnight(year, months[0], day),) * 2
    if len(digits[0]) == 4:
        return (_midnight(*values),) * 2
    if len(digits[2]) not in (2, 4):
        return np.nan, np.nan
    return _midnight(values[2], values[1], values[0]), _midnight(values[2], values[0], values[1])


def clock_s(text: str, latest_s: int = DAY_S) -> float:
    """Return the seconds since midnight, up to `latest_s`, or NaN."""
    if not (found := _CLOCK.fullmatch(text)):
        return np.nan
    hour, minute, second = int(found[1]), int(found[2]), float((found[3] or "0").replace(",", "."))
    if found[4]:
        hour = hour % 12 + (12 if found[4].lower() == "p" else 0) if 1 <= hour <= 12 else 99
    seconds = hour * 3600 + minute * 60 + round(second)
    return seconds if minute < 60 and second < 60 and seconds <= latest_s else np.nan


def _offset_s(text: str) -> float:
    """Return a zone's offset, NaN if there is none, or infinity if it cannot be read."""
    text = text.strip("()")
    if text.lower() in ("", "uhr", "h"):
        return np.nan
    if (found := _OFFSET.fullmatch(text)) and int(found[2]) <= 14:
        return (-1 if found[1] == "-" else 1) * (int(found[2]) * 3600 + int(found[3] or 0) * 60)
    return _ZONE_HOURS.get(text.upper(), np.inf) * 3600


def _halves(text: str) -> tuple[str, str] | None:
    """Return the start and the end of a range of times."""
    if len(text) > _LONGEST_STAMP:
        return None
    if (hours := _HOUR_RANGE.fullmatch(text)) and (int(hours[2]) - int(hours[1])) % 24 in (0, 1, 2):
        return f"{hours[1]}:00", f"{hours[2]}:00"
    found = _RANGE.fullmatch(text) or _TIGHT_RANGE.fullmatch(text)
    return (found[1].strip(), found[2]) if found else None


def is_clock(text: str) -> bool:
    """Say whether a text is a time of day, or a range of two."""
    return clock_s((_halves(text) or (text,))[0]) >= 0


def is_date(text: str) -> bool:
    """Say whether a text can only be a date, with or without a time or a range. A bare number could be anything."""
    if not 5 < len(text) <= _LONGEST_STAMP or not re.search(r"\d\D+\d", text) or re.fullmatch(r"-?\d*[.,]\d*", text):
        return False
    text = re.sub(_DOTTED_CLOCK, r"\1:\2", (_halves(text) or (text,))[0])
    parts = re.fullmatch(r"(.*?)[\sT,_]+\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?[^;,|\t]*", text)
    return not np.isnan(_date_s(parts[1] if parts else text)).all()


def split_ranges(column: Column) -> tuple[Column, Column] | None:
    """Return the starts and the ends of a column of ranges, or None for any other column."""
    sample = [(text, _halves(text)) for text in column.texts[:6] if text]
    if not sample or not (first := sample[0][1]):
        return None
    may_be_offset = not _RANGE.fullmatch(sample[0][0]) and not is_clock(first[0])  # As in 2013-06-04 00:00-05:00.
    if may_be_offset and len({halves[1] for _, halves in sample if halves}) < 3:
        return None
    halves = np.array([_halves(text) or (text, text) for text in column.texts], dtype=object)
    return replace(column, texts=halves[:, 0]), replace(column, texts=halves[:, 1])


def _split(column: Column) -> tuple[Column, Column, Column]:
    """Split stamps into dates, clock times and zones, of which there are far fewer than stamps."""
    whole = pa.array(column.texts, type=pa.string())
    parts = pc.extract_regex(whole, _PARTS)
    if parts.null_count:  # The clock may be written 17.30 or 17h30.
        parts = pc.extract_regex(pc.replace_substring_regex(whole, _DOTTED_CLOCK, r"\1:\2"), _PARTS)

    def part(name: str, otherwise: object) -> Column:
        coded = pc.if_else(parts.is_valid(), parts.field(name), otherwise).dictionary_encode()
        texts = np.array(coded.dictionary.to_pylist(), dtype=object)
        return Column(column.heading, texts, coded.indices.to_numpy()[column.codes])

    return part("date", whole), part("clock", "0:00"), part("zone", "")


def _dates_s(table: Table, role: str, dates: Column, dayfirst: bool | None, usual: bool | None) -> Floats:
    """Read the dates in the one order that fits the whole column."""
    day_first, month_first = np.array([_date_s(text) for text in dates.texts], dtype=float).reshape(-1, 2).T
    table.refuse((np.isnan(day_first) & np.isnan(month_first))[dates.codes], role, "is not a date", _EXAMPLE)
    if dayfirst is None:
        if usual is None and all(re.match(r"\d+\. ?\d+\.", text) for text in dates.texts):
            usual = True  # No country puts the month first in a date with dots.
        misfits = np.isnan(day_first).sum(), np.isnan(month_first).sum()
        differ = (day_first != month_first)[dates.codes]
        if any(misfits) or not differ.any():
            dayfirst = misfits[0] <= misfits[1]
        elif usual is not None and (np.ptp(day_first) <= np.ptp(month_first)) == usual:
            dayfirst = usual
            table.assume(f"dates put the {'day' if usual else 'month'} first, as this layout does")
        else:
            remedy = "Say which with --dayfirst or --monthfirst (in a settings file, dayfirst: true or false)."
            table.refuse(differ, role, "could have the day or the month first, as could every date", remedy)
    chosen = (day_first if dayfirst else month_first)[dates.codes]
    problem = f"is not a date with the {'day' if dayfirst else 'month'} first"
    table.refuse(np.isnan(chosen), role, problem, "Use one order throughout, and check --dayfirst/--monthfirst.")
    return chosen


def shown_dayfirst(table: Table, roles: Sequence[str]) -> bool | None:
    """Say whether these columns' dates put the day first, if some fit only one order and none only the other."""
    dates = [text for role in roles for text in _split(table.columns[role])[0].texts]
    fits = ~np.isnan(np.array([_date_s(text) for text in dates], dtype=float).reshape(-1, 2))
    orders = {bool(day_first) for day_first, month_first in fits if day_first != month_first}
    return orders.pop() if len(orders) == 1 else None


def _unix_times(table: Table, role: str) -> Stamps:
    column = table.columns[role]
    found = map(_UNIX_TIME.fullmatch, column.texts)
    seconds = np.array([float(each[1]) if each else np.nan for each in found])[column.codes]
    table.refuse(~(seconds < 2**32), role, "is not a Unix time, as the first row's is", _EXAMPLE)
    table.assume("stamps are Unix times, counted from 1970 in UTC")
    return Stamps(seconds, np.zeros(len(seconds)))


def stamps(table: Table, role: str, dayfirst: bool | None, usually_dayfirst: bool | None = None) -> Stamps:
    """Read a column of dates, with or without clock times and offsets.

    `usually_dayfirst` is the order that the layout's publisher uses. It settles a column that fits both
    orders, unless the other order would make the dates closer together, as it does in a re-saved file.
    """
    column = table.columns[role]
    if _UNIX_TIME.fullmatch(column.texts[0]) and not re.fullmatch(r"20[0-3]\d[01]\d[0-3]\d[0-2]\d", column.texts[0]):
        return _unix_times(table, role)
    dates, clocks, zones = _split(column)
    seconds = np.array([clock_s(text) for text in clocks.texts], dtype=float)[clocks.codes]
    offsets = np.array([_offset_s(text) for text in zones.texts], dtype=float)[zones.codes]
    table.refuse(np.isnan(seconds), role, "has an impossible time of day", _EXAMPLE)
    table.refuse(np.isinf(offsets), role, "ends in an unknown zone", "Write it as an offset, like +01:00.")
    if any(re.fullmatch(r"\d{5}([.,]\d+)?", text) for text in dates.texts[:1]):
        table.assume("dates are spreadsheet day numbers, counted from 1900")
    return Stamps(_dates_s(table, role, dates, dayfirst, usually_dayfirst) + seconds, offsets)


def times_of_day(table: Table, role: str, latest_s: int = DAY_S) -> Floats:
    """Read a column of clock times, as seconds since midnight."""
    column = table.columns[role]
    seconds = np.array([clock_s(text, latest_s) for text in column.texts], dtype=float)[column.codes]
    table.refuse(np.isnan(seconds), role, "is not a time of day", "Write it like 17:30, or delete the row.")
    return seconds


def as_times(seconds: Floats | Ints) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(np.asarray(seconds, dtype=np.int64).astype("datetime64[s]"), tz="UTC")
