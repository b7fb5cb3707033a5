"""Columns of text to times, in whichever way dates are spelled. Times are whole seconds since 1970."""

import calendar
import datetime as dt
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from peerwatt.arrays import Floats, Ints
from peerwatt.data.cells.table import Column, Table

DAY_S = 86_400
_PARTS = (
    r"^(?P<date>.*?)(?:^|[\s\x{a0}T,_]+)(?P<clock>\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?:[\s\x{a0}\x{202f}]*"
    r"[AaPp]\.?[Mm]\.?)?)\s*(?P<zone>.*)$"
)
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE)
_OFFSET = re.compile(r"(?:UTC|GMT)?\s*([+-])(\d{1,2}):?(\d\d)?")
_ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2}
_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: k for k, name in enumerate(_MONTH_NAMES.split(), start=1) for size in (3, 4, 9)}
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
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:[T :]?([01]\d|2[0-4])([0-5]\d)([0-5]\d)?)?", text):
        year, month, day, hour, minute, second = (int(part or 0) for part in compact.groups())
        moment = _midnight(year, month, day) + hour * 3600 + minute * 60 + second
        return moment, moment
    words = re.split(r"[\s,./-]+", re.sub(r"(?i)(?<=\d)(st|nd|rd|th)\b", "", _WEEKDAY.sub("", text)).strip(" ."))
    months = [_MONTHS[word.lower()] for word in words if word.lower() in _MONTHS]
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


def clock_s(text: str) -> float:
    """Return the seconds since midnight, up to 24:00, or NaN."""
    if not (found := _CLOCK.fullmatch(text)):
        return np.nan
    hour, minute, second = int(found[1]), int(found[2]), float((found[3] or "0").replace(",", "."))
    if found[4]:
        hour = hour % 12 + (12 if found[4].lower() == "p" else 0) if 1 <= hour <= 12 else 99
    seconds = hour * 3600 + minute * 60 + round(second)
    return seconds if minute < 60 and second < 60 and seconds <= DAY_S else np.nan


def _offset_s(text: str) -> float:
    """Return a zone's offset, NaN if there is none, or infinity if it cannot be read."""
    if not text:
        return np.nan
    if (found := _OFFSET.fullmatch(text)) and int(found[2]) <= 14:
        return (-1 if found[1] == "-" else 1) * (int(found[2]) * 3600 + int(found[3] or 0) * 60)
    return _ZONE_HOURS.get(text.upper(), np.inf) * 3600


def _split(column: Column) -> tuple[Column, Column, Column]:
    """Split stamps into dates, clock times and zones, of which there are far fewer than stamps."""
    whole = pa.array(column.texts, type=pa.string())
    parts = pc.extract_regex(whole, _PARTS)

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


def stamps(table: Table, role: str, dayfirst: bool | None, usually_dayfirst: bool | None = None) -> Stamps:
    """Read a column of dates, with or without clock times and offsets.

    `usually_dayfirst` is the order that the layout's publisher uses. It settles a column that fits both
    orders, unless the other order would make the dates closer together, as it does in a re-saved file.
    """
    dates, clocks, zones = _split(table.columns[role])
    seconds = np.array([clock_s(text) for text in clocks.texts], dtype=float)[clocks.codes]
    offsets = np.array([_offset_s(text) for text in zones.texts], dtype=float)[zones.codes]
    table.refuse(np.isnan(seconds), role, "has an impossible time of day", _EXAMPLE)
    table.refuse(np.isinf(offsets), role, "ends in an unknown zone", "Write it as an offset, like +01:00.")
    if any(re.fullmatch(r"\d{5}([.,]\d+)?", text) for text in dates.texts[:1]):
        table.assume("dates are spreadsheet day numbers, counted from 1900")
    return Stamps(_dates_s(table, role, dates, dayfirst, usually_dayfirst) + seconds, offsets)


def times_of_day(table: Table, role: str) -> Floats:
    """Read a column of clock times, as seconds since midnight."""
    column = table.columns[role]
    seconds = np.array([clock_s(text) for text in column.texts], dtype=float)[column.codes]
    table.refuse(np.isnan(seconds), role, "is not a time of day", "Write it like 17:30, or delete the row.")
    return seconds


def as_times(seconds: Floats | Ints) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(np.asarray(seconds, dtype=np.int64).astype("datetime64[s]"), tz="UTC")
