"""NEM12, the Australian market's file of interval readings.

Each line starts with its type: 200 opens a channel of a connection point (NMI), 300 is one day of that channel,
and 400 gives the quality of part of that day. Days are on UTC+10 all year, in every state.
"""

import csv
import datetime as dt
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.sources import Source
from peerwatt.data.clock.series import Rows
from peerwatt.data.readers.channels import Channel, common_length_s, register_rows, summed_to
from peerwatt.errors import InputError, some
from peerwatt.text import encoding_of

_START = re.compile(
    r'(?im)^[" ]*(?:100[" ]*([,;\t])[" ]*NEM1[23]\b|200[" ]*([,;\t])[" ]*\w{10,11}[" ]*\2[" ]*(?:[A-Z]\w)+\b)'
)
_LETTERS = {"load": "E", "generation": "B"}
_KWH = {"wh": 0.001, "kwh": 1, "mwh": 1000}
_MARKET_TIME = dt.timezone(dt.timedelta(hours=10))
_NO_DATA, _NOT_MEASURED = "N", ("E", "S", "F")


@dataclass
class _Day:
    line: int
    midnight_s: int
    kwh: Floats
    quality: list[str]
    """A letter for each value."""
    updated: str


@dataclass
class _Block:
    """A 200 record, and the days below it."""

    nmi: str
    suffix: str
    unit: str
    minutes: str
    days: list[_Day] = field(default_factory=list)


def is_nem12(head: str) -> bool:
    return bool(_START.search(head))


def _records(source: Source) -> Iterator[tuple[int, list[str]]]:
    with source.open() as stream:
        head = stream.read(2**16)
    encoding = encoding_of(head)
    start = _START.search(head.decode(encoding, "replace").lstrip("\ufeff").replace("\r", "\n"))
    with source.open() as stream:
        text = io.TextIOWrapper(stream, encoding, errors="replace", newline="")
        records = csv.reader(text, delimiter=start[1] or start[2] if start else ",", skipinitialspace=True)
        try:
            for record in records:
                if any(cells := [cell.strip().strip("\ufeff\x1a") for cell in record]):
                    yield records.line_num, cells
        except (csv.Error, UnicodeError) as error:
            raise InputError(f"{source.name}: is not a text table ({error}). Download it again.") from error


def _day(line: int, cells: list[str], block: _Block) -> _Day:
    """Read a 300 record. A ValueError says what is wrong with it."""
    if block.unit.lower() not in _KWH:
        raise ValueError(f"channel {block.suffix} is in '{block.unit}', not in Wh, kWh or MWh")
    if block.minutes not in ("1", "5", "10", "15", "30", "60"):
        raise ValueError(f"channel {block.suffix} has '{block.minutes}' where its interval's minutes should be")
    count = 1440 // int(block.minutes)
    date, values, (quality, _, _, updated) = cells[1], cells[2 : 2 + count], [*cells[2 + count :], "", "", "", ""][:4]
    if not re.fullmatch(r"[AEFNSV]\d*", quality.upper()):
        raise ValueError(f"a day of {block.minutes}-minute intervals needs {count} values and then a quality flag")
    if not re.fullmatch(r"(19|20|21)\d{6}", date):
        raise ValueError(f"'{date[:40]}' is not a date like 20240116")
    if wrong := [text for text in values if not re.fullmatch(r"(\d{1,15}([.,]\d*)?|[.,]\d+)([eE]-\d+)?|", text)]:
        raise ValueError(f"'{wrong[0][:40]}' is not a number of zero or more")
    kwh = np.array([text.replace(",", ".") or "nan" for text in values], dtype=float) * _KWH[block.unit.lower()]
    midnight = dt.datetime(int(date[:4]), int(date[4:6]), int(date[6:]), tzinfo=_MARKET_TIME)
    return _Day(line, int(midnight.timestamp()), kwh, [quality[0].upper()] * count, updated)


def _mark_quality(cells: list[str], day: _Day) -> None:
    """Apply a 400 record."""
    first, last, quality = cells[1:4]
    if not (first.isdecimal() and last.isdecimal() and 1 <= int(first) <= int(last) <= len(day.kwh) and quality):
        raise ValueError("a 400 record needs the first and last interval of a part of the day, and their quality")
    day.quality[int(first) - 1 : int(last)] = [quality[0].upper()] * (int(last) - int(first) + 1)


def _blocks(source: Source, letter: str, notes: list[Note]) -> list[_Block]:
    """Return every channel, with the days of those whose suffix starts with the letter."""
    blocks: list[_Block] = []
    is_closed = False
    for line, record in _records(source):
        cells = [*record, *[""] * 9]
        is_wanted = bool(blocks) and blocks[-1].suffix.startswith(letter)
        try:
            if cells[0] == "100" and cells[1].upper() == "NEM13":
                raise ValueError("NEM13 holds a meter's running totals months apart, where NEM12 holds intervals")
            if cells[0] == "200":
                if not (cells[1] and cells[4]):
                    raise ValueError("a 200 record needs an NMI and a suffix")
                blocks.append(_Block(cells[1], cells[4].upper(), cells[7], cells[8]))
            elif cells[0] == "300" and not blocks:
                raise ValueError("a 300 record needs a 200 record above it")
            elif cells[0] == "300" and is_wanted:
                blocks[-1].days.append(_day(line, cells, blocks[-1]))
            elif cells[0] == "400" and is_wanted and blocks[-1].days:
                _mark_quality(cells, blocks[-1].days[-1])
            elif blocks and not is_closed and cells[0] not in ("100", "300", "400", "500", "900"):
                raise ValueError(f"'{cells[0][:40]}' is no type of NEM12 record")
        except ValueError as error:
            raise InputError(f"{source.name}, line {line}: {error}. Download the NEM12 file again.") from error
        is_closed = cells[0] == "900" or (is_closed and cells[0] != "200")
    if not is_closed:
        notes.append(Note(source.name, "warning", "has no closing 900 record, so it may be cut short"))
    return blocks


def _channel(days: list[_Day], file: str, notes: list[Note]) -> Channel:
    """Join a channel's days. Of a day that is given twice, the version updated later holds."""
    latest: dict[int, _Day] = {}
    for day in sorted(days, key=lambda day: day.updated):
        other = latest.get(day.midnight_s)
        if other and other.updated == day.updated and not np.array_equal(other.kwh, day.kwh, equal_nan=True):
            raise InputError(
                f"{file}, line {day.line}: gives other values for the day of line {other.line}. Delete one."
            )
        latest[day.midnight_s] = day
    if repeats := len(days) - len(latest):
        notes.append(Note(file, "repaired", f"kept the latest version of days given twice ({repeats:,})", repeats))
    days = list(latest.values())
    counts = [len(day.kwh) for day in days]
    length_s = np.repeat([86_400 // count for count in counts], counts)
    start_s = np.repeat([day.midnight_s for day in days], counts) + length_s * np.concatenate([*map(np.arange, counts)])
    quality = np.concatenate([day.quality for day in days])
    if estimates := int(np.isin(quality, _NOT_MEASURED).sum()):
        notes.append(Note(file, "assumed", f"the provider's estimates count as readings ({estimates:,})", estimates))
    kwh = np.where(quality == _NO_DATA, np.nan, np.concatenate([day.kwh for day in days]))
    return Channel(start_s, length_s, kwh, np.repeat([day.line for day in days], counts))


def _total(channels: list[Channel]) -> Channel:
    """Add channels up. Each counts from its first day to its last, and a hole in one is a hole in the total."""
    step_s = common_length_s(channels)
    channels = [summed_to(channel, step_s) for channel in channels]
    start_s, first = np.unique(np.concatenate([channel.start_s for channel in channels]), return_index=True)
    kwh = np.zeros(len(start_s))
    for channel in channels:
        in_use = (start_s >= channel.start_s.min()) & (start_s <= channel.start_s.max())
        kwh[in_use] += pd.Series(channel.kwh, channel.start_s).reindex(start_s[in_use]).to_numpy()
    lines = np.concatenate([channel.lines for channel in channels])[first]
    return Channel(start_s, np.full(len(start_s), step_s), kwh, lines)


def read(source: Source, kind: str, options: Options, notes: list[Note]) -> list[Rows]:
    """Return each NMI's import (its E channels) or export (its B channels). `column` names one suffix instead."""
    letter = (options.column or _LETTERS[kind]).upper()
    blocks = _blocks(source, letter, notes)
    days: dict[str, dict[str, list[_Day]]] = {}
    for block in (block for block in blocks if block.days):
        days.setdefault(block.nmi, {}).setdefault(block.suffix, []).extend(block.days)
    suffixes = sorted({block.suffix for block in blocks})
    used = [suffix for suffix in suffixes if suffix.startswith(letter)]
    if options.column and not used:
        raise InputError(f"{source.name}: has no channel '{options.column}'. Give --column one of {some(suffixes, 9)}.")
    if days:
        others = some([suffix for suffix in suffixes if suffix not in used], 9)
        text = f"the {kind} is channel {' + '.join(used)}, on UTC+10 all year"
        notes.append(Note(source.name, "assumed", f"{text}; not read: {others}" if others else text))
    return [
        register_rows(nmi, _total([_channel(found, source.name, notes) for found in own.values()]), source.name)
        for nmi, own in days.items()
    ]
