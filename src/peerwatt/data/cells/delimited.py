"""Text files to tables: the one place that deals with delimiters, titles and footers."""

import csv
import io
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.csv

from peerwatt.arrays import Ints
from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.layout import AmbiguousHeaderError, Layout, Roles
from peerwatt.data.cells.sources import Source
from peerwatt.data.cells.table import Column, Table
from peerwatt.errors import InputError
from peerwatt.text import FALLBACK, FALLBACK_NOTE, encoding_of

_HEAD_BYTES = 2**18
_HEAD_LINES = 500
_MOST_FOOTER_ROWS = 20
_CALENDAR_WORD = re.compile(r"(?i)jan|feb|mar|apr|jun|jul|aug|sep|oct|nov|dec|\w+day$|cest|mesz")


class NoTableError(InputError):
    """Nothing in the file looks like a table that is wanted."""


@dataclass(frozen=True)
class _Start:
    """Where and how the table starts."""

    layout: Layout
    roles: Roles
    cells: list[str]
    delimiter: str
    preamble: list[str]

    @property
    def lines_before_data(self) -> int:
        return len(self.preamble) + self.layout.has_header

    def column(self, role: str, texts: Iterable[str], codes: np.ndarray) -> Column:
        place = self.roles[role]
        heading = self.cells[place] if self.layout.has_header and self.cells[place] else str(place + 1)
        return Column(heading, np.array([_trim(text) for text in texts], dtype=object), codes)


def _trim(cell: str) -> str:
    return cell.strip().strip("\ufeff\u200b\x1a").strip()


def _split(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each record, with the number of its last line."""
    if delimiter == " ":
        yield from enumerate((line.split() for line in lines), start=1)
    else:
        records = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        yield from ((records.line_num, record) for record in records)


def _starts(source: Source, lines: list[str], layouts: Sequence[Layout]) -> Iterator[_Start]:
    """Yield each line that matches a layout. On one line, earlier layouts come first."""
    for number, line in enumerate(lines):
        marks = {mark for layout in layouts for mark in layout.delimiters if mark in line}
        rows = {mark: [_trim(cell) for cell in next(_split([line], mark))[1]] for mark in marks}
        for layout in layouts:
            for delimiter in (mark for mark in layout.delimiters if mark in marks):
                try:
                    roles = layout.match(rows[delimiter])
                except AmbiguousHeaderError as error:
                    raise InputError(f"{source.name}, line {number + 1}: {error}") from None
                if roles:
                    yield _Start(layout, roles, rows[delimiter], delimiter, lines[:number])


def _has_data_below(start: _Start, lines: list[str]) -> bool:
    below = (cells for _, cells in _split(lines[start.lines_before_data :], start.delimiter) if any(cells))
    cells, key = next(below, []), next(iter(start.roles.values()))
    return key < len(cells) and bool(re.search(r"\d", cells[key]))


def _find_start(source: Source, lines: list[str], layouts: Sequence[Layout]) -> _Start:
    doubtful = None
    for start in _starts(source, lines, layouts):
        if not start.layout.tentative or _has_data_below(start, lines):
            return start
        doubtful = doubtful or start
    if doubtful and len(doubtful.preamble) < 20 and doubtful.cells[0]:
        return doubtful
    first = next((line for line in lines if line.strip()), None)
    if first is None:
        raise NoTableError(f"{source.name}: is empty. Export or download it again.")
    known = "; ".join(dict.fromkeys(layout.name for layout in layouts))
    raise NoTableError(
        f"{source.name}: no known header in its first lines, which begin {first[:80]!r}. "
        f"Check the file and its headings against docs/data.md. Known here: {known}."
    )


def _read_regular(source: Source, start: _Start, encoding: str) -> tuple[dict[str, Column], Ints] | None:
    """Read with Arrow, which is fast but needs rows of one width. Return None if it cannot."""
    if start.delimiter == " ":
        return None
    names = [str(place) for place in range(len(start.cells))]
    wanted = sorted({names[place] for place in start.roles.values()})
    reading = pa.csv.ReadOptions(
        column_names=names,
        skip_rows=start.lines_before_data,
        encoding="utf8" if encoding == "utf-8-sig" else encoding,
        use_threads=False,
        block_size=2**24,
    )
    parsing = pa.csv.ParseOptions(delimiter=start.delimiter, ignore_empty_lines=False, newlines_in_values=True)
    as_text = dict.fromkeys(wanted, pa.dictionary(pa.int32(), pa.string()))
    converting = pa.csv.ConvertOptions(include_columns=wanted, column_types=as_text)
    try:
        with source.open() as stream:
            cells = pa.csv.read_csv(stream, reading, parsing, converting).unify_dictionaries()
    except (pa.ArrowInvalid, UnicodeError):
        return None
    columns = {}
    for role, place in start.roles.items():
        cell = cells[names[place]].combine_chunks()
        texts = cell.dictionary.to_pylist()
        if any('"' in text or "\n" in text for text in texts):  # A space before a quote, or an open quote.
            return None
        columns[role] = start.column(role, texts, cell.indices.to_numpy())
    return columns, start.lines_before_data + 1 + np.arange(cells.num_rows)


def _read_ragged(source: Source, start: _Start, encoding: str) -> tuple[dict[str, Column], Ints]:
    """Read row by row. Short rows are padded; a row with more cells than the header is an error."""
    width, skipped = len(start.cells), start.lines_before_data
    found: list[tuple[int, dict[str, int], array[int]]] = [(k, {}, array("i")) for k in start.roles.values()]
    lines, line = array("q"), skipped + 1
    with source.open() as stream:
        text = io.TextIOWrapper(stream, encoding, newline="")
        for number, cells in _split(islice(text, skipped, None), start.delimiter):
            if len(cells) > width and any(map(_trim, cells[width:])):
                raise InputError(
                    f"{source.name}, line {line}: has {len(cells)} cells where the table has {width}. "
                    f"Put quotes round any cell that holds '{start.delimiter}', or delete the extra cells."
                )
            for place, seen, codes in found:
                cell = cells[place] if place < len(cells) else ""
                if "\n" in cell and start.delimiter in cell:
                    raise InputError(f"{source.name}, line {line}: a quote is never closed. Close it.")
                codes.append(seen.setdefault(cell, len(seen)))
            lines.append(line)
            line = skipped + number + 1
    columns = {
        role: start.column(role, seen, np.array(codes, dtype=np.int32))
        for role, (_, seen, codes) in zip(start.roles, found, strict=True)
    }
    return columns, np.array(lines, dtype=np.int64)


def _is_prose(text: str, alone: bool) -> bool:
    """Say whether the key cell of one of a file's last rows is a footer's words, and not a date or a number."""
    if not re.search(r"\d", text) or re.match(
        r"(?i)(totals?|sum|exported|generated|created|printed|source|notes?)\b", text
    ):
        return True
    words = [word for word in re.findall(r"[^\W\d]{4,}", text) if not _CALENDAR_WORD.match(word)]
    is_legend = re.match(r"[^\W\d]\S*: ", text)
    return len(words) >= (1 if alone or is_legend else 3)


def _data_rows(table: Table, start: _Start) -> Table:
    """Leave out empty rows, comments, repeated headers and footers."""
    columns = list(table.columns.values())
    filled = sum((column.where(bool) for column in columns), start=np.zeros(len(table), dtype=int))
    ruled = np.any([column.where(re.compile(r"#|\*\*\*|---|===|end data$").match) for column in columns], axis=0)
    keep = (filled > 1) | ((filled == 1) & ~ruled)
    table, filled = table.keep(keep), filled[keep]
    if start.layout.has_header:
        repeated = np.all([column.where(column.heading.__eq__) for column in table.columns.values()], axis=0)
        table, filled = table.drop(repeated, "repeats of the header"), filled[~repeated]

    key = next(iter(table.columns.values()))
    footer = np.zeros(len(table), dtype=bool)
    for row in range(len(table) - 1, max(len(table) - _MOST_FOOTER_ROWS, 0) - 1, -1):
        if not _is_prose(key.texts[key.codes[row]], alone=filled[row] == 1):
            break
        footer[row] = True
    table = table.drop(footer, "a footer")
    if not len(table):
        raise table.error("has a header but no rows. Export or download it again.")
    return table


def read_table(source: Source, layouts: Sequence[Layout]) -> tuple[Layout, Table]:
    """Find which of the layouts a file has, and read the columns that the layout names."""
    with source.open() as stream:
        head = stream.read(_HEAD_BYTES)
    encoding = encoding_of(head)
    text = head.decode(encoding, errors="replace")
    if "\x00" in text:
        raise InputError(f"{source.name}: is not a text table. Save it as CSV, xlsx or Parquet.")
    try:
        start = _find_start(source, re.split(r"\r\n|\n|\r", text)[:_HEAD_LINES], layouts)
        try:
            columns, lines = _read_regular(source, start, encoding) or _read_ragged(source, start, encoding)
        except UnicodeError:
            if encoding != "utf-8-sig":
                raise
            encoding = FALLBACK
            columns, lines = _read_ragged(source, start, encoding)
    except UnicodeError as error:
        raise InputError(f"{source.name}: is neither UTF-8 nor {encoding}. Save it as UTF-8.") from error
    except csv.Error as error:
        raise InputError(f"{source.name}: is not a text table ({error}). Check its quotes.") from error

    table = Table(source, columns, lines, start.preamble, start.delimiter)
    if encoding == FALLBACK:
        table.assume(FALLBACK_NOTE)
    if not start.layout.has_preamble and (titles := [line for line in start.preamble if line.strip(",;\t ")]):
        text = f"skipped what stands above the table, from {titles[0][:60]!r} to line {len(start.preamble)}"
        table.notes.append(Note(source.name, "repaired", text, len(titles)))
    return start.layout, _data_rows(table, start)
