"""Text files to tables: the one place that deals with delimiters, titles and footers."""

import csv
import io
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.csv

from peerwatt.arrays import Ints
from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.header import Start, find_start
from peerwatt.data.cells.layout import Layout
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.sources import Source
from peerwatt.data.cells.table import Column, Table
from peerwatt.errors import InputError, some
from peerwatt.text import FALLBACK, FALLBACK_NOTE, encoding_of, trimmed

_HEAD_BYTES = 2**18
_HEAD_LINES = 500
_MOST_FOOTER_ROWS = 20
_CALENDAR_WORD = re.compile(r"(?i)jan|feb|mar|apr|jun|jul|aug|sep|oct|nov|dec|\w+day$|cest|mesz")


def _column(start: Start, role: str, texts: Iterable[str], codes: np.ndarray) -> Column:
    place = start.roles[role]
    heading = start.cells[place] if start.layout.has_header and start.cells[place] else str(place + 1)
    return Column(heading, np.array([trimmed(text) for text in texts], dtype=object), codes)


def _split(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each record, with the number of its last line."""
    if delimiter == " ":
        yield from enumerate((line.split() for line in lines), start=1)
    else:
        records = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        yield from ((records.line_num, record) for record in records)


def _read_regular(source: Source, start: Start, encoding: str) -> tuple[dict[str, Column], Ints] | None:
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
        if re.search('["\n]', "".join(texts)):  # A space before a quote, or an open quote.
            return None
        columns[role] = _column(start, role, texts, cell.indices.to_numpy())
    return columns, start.lines_before_data + 1 + np.arange(cells.num_rows)


def _read_ragged(source: Source, start: Start, encoding: str) -> tuple[dict[str, Column], Ints]:
    """Read row by row. Short rows are padded; a row with more cells than the header is an error."""
    width, skipped = len(start.cells), start.lines_before_data
    found: list[tuple[int, dict[str, int], array[int]]] = [(k, {}, array("i")) for k in start.roles.values()]
    lines, line = array("q"), skipped + 1
    with source.open() as stream:
        text = io.TextIOWrapper(stream, encoding, newline="")
        for number, cells in _split(islice(text, skipped, None), start.delimiter):
            if len(cells) > width and any(map(trimmed, cells[width:])):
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
        role: _column(start, role, seen, np.array(codes, dtype=np.int32))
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


def _data_rows(table: Table, start: Start) -> Table:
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


def _with_filtered_columns(source: Source, start: Start, where: dict[str, str]) -> Start:
    """Have the columns that a filter names read too, whether or not the layout wants them."""
    roles = dict(start.roles)
    for heading in where:
        if not (places := start.cells.places([heading])):
            seen = some([f"'{cell[:60]}'" for cell in start.cells if cell], 12)
            raise InputError(f"{source.name}: has no column '{heading}'. Its columns are {seen}. Correct --where.")
        roles[f"where {heading}"] = places[0]
    return replace(start, roles=roles)


def _filtered(table: Table, where: dict[str, str]) -> Table:
    for heading, wanted in where.items():
        column = table.columns[f"where {heading}"]
        matches = column.where(trimmed(wanted).__eq__)
        if not matches.any():
            matches = np.array([text.casefold() == trimmed(wanted).casefold() for text in column.texts])[column.codes]
        if not matches.any():
            held = some([f"'{text[:60]}'" for text in column.texts], 9)
            raise table.error(
                f"no row has '{wanted}' in column '{column.heading}', which holds {held}. Correct --where."
            )
        table.report(~matches, f"left out rows where '{column.heading}' is not '{wanted}'", "assumed")
        table = table.keep(matches)
    return replace(table, columns={role: each for role, each in table.columns.items() if not role.startswith("where ")})


def read_table(source: Source, layouts: Sequence[Layout], options: Options | None = None) -> tuple[Layout, Table]:
    """Find which of the layouts a file has, and read the columns that the layout names."""
    options = options or Options()
    with source.open() as stream:
        head = stream.read(_HEAD_BYTES)
    encoding = encoding_of(head)
    text = head.decode(encoding, errors="replace")
    if "\x00" in text:
        raise InputError(f"{source.name}: is not a text table. Save it as CSV, xlsx or Parquet.")
    try:
        start = find_start(source, re.split(r"\r\n|\n|\r", text)[:_HEAD_LINES], layouts, options.time_columns)
        start = _with_filtered_columns(source, start, options.where or {})
        try:
            columns, lines = _read_regular(source, start, encoding) or _read_ragged(source, start, encoding)
        except UnicodeError:
            if encoding != "utf-8-sig":
                raise
            encoding = FALLBACK
            columns, lines = _read_ragged(source, start, encoding)
    except UnicodeError as error:
        raise InputError(
            f"{source.name}: is neither UTF-8 nor {encoding}. Give --encoding, or save it as UTF-8."
        ) from error
    except csv.Error as error:
        raise InputError(f"{source.name}: is not a text table ({error}). Check its quotes.") from error

    table = Table(source, columns, lines, start.preamble, start.delimiter)
    if encoding == FALLBACK:
        table.assume(FALLBACK_NOTE)
    if not start.layout.has_preamble and (titles := [line for line in start.preamble if line.strip(",;\t ")]):
        text = f"skipped what stands above the table, from {titles[0][:60]!r} to line {len(start.preamble)}"
        table.notes.append(Note(source.name, "repaired", text, len(titles)))
    return start.layout, _filtered(_data_rows(table, start), options.where or {})
