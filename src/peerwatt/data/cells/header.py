"""Finding where a text's table starts: its header, its delimiter, and any row of units."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, takewhile, zip_longest

from peerwatt.data.cells.layout import AmbiguousHeaderError, HeaderRow, Layout, Roles
from peerwatt.data.cells.sources import Source
from peerwatt.errors import InputError, some
from peerwatt.text import trimmed

_SAMPLE_ROWS = 6
_MOST_STACKED_ROWS = 8
_UNIT = re.compile(r"(?i)(\S{1,8} ?/ ?)?[km]?(wh?|varh?|vah?)|°[cf]|w/m[2²]|m/s|km/h|m[3³]")
_THREE_NUMBERS = re.compile(r"\d\D{1,12}\d{1,4}\D{1,12}\d|\d{4}\D\d\d|\d\d\W\w{3,12}\W\d\d")
_DATE_PATTERN = re.compile(r"(?i)(dd|tt|mm|yyyy|jjjj)[./-][a-z./: -]+|hh:mm(:ss)?")


class NoTableError(InputError):
    """Nothing in the file looks like a table that is wanted."""


@dataclass(frozen=True)
class Start:
    """Where and how the table starts."""

    layout: Layout
    roles: Roles
    cells: HeaderRow
    delimiter: str
    preamble: list[str]
    lines_before_data: int

    @property
    def key(self) -> int:
        """The place of the column that must hold a digit in every row."""
        return next(iter(self.roles.values()))


class _Lines:
    """The first lines of a file, split into cells when first asked for."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines
        self._cells: dict[tuple[int, str], list[str]] = {}

    def cells(self, number: int, delimiter: str) -> list[str]:
        if (number, delimiter) not in self._cells:
            line = self.lines[number] if number < len(self.lines) else ""
            split = (
                line.split()
                if delimiter == " "
                else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            )
            self._cells[number, delimiter] = [trimmed(cell) for cell in split]
        return self._cells[number, delimiter]

    def rows(self, first: int, delimiter: str) -> list[list[str]]:
        """Return the first few rows that are not empty, from this line on."""
        rows = (self.cells(number, delimiter) for number in range(first, len(self.lines)))
        return list(islice(filter(any, rows), _SAMPLE_ROWS))


def _is_row_of_units(cells: list[str]) -> bool:
    bare = [cell.strip("[]() ") for cell in cells if cell]
    has_unit = any(map(_UNIT.fullmatch, bare))
    if not has_unit or any(re.search(r"\d\d|^\d", cell) for cell in bare):
        return False
    first = cells[0].strip("[]() ")
    return (
        first != cells[0] or first in ("", "-", "UTC") or bool(_DATE_PATTERN.fullmatch(first) or _UNIT.fullmatch(first))
    )


def _row_of_units(lines: _Lines, number: int, delimiter: str) -> int | None:
    """Return the line of the units that belong to this one. Of stacked headers, they go with the most telling."""
    own = lines.cells(number, delimiter)
    for below in range(number + 1, number + _MOST_STACKED_ROWS):
        cells = lines.cells(below, delimiter)
        if len(cells) < 2 or any(cells[len(own) :]):
            return None
        if _is_row_of_units(cells):
            return below
        if own[0] or cells[0] or len(set(cells)) > len(set(own)):
            return None
    return None


def _with_unit(heading: str, unit: str) -> str:
    if unit in ("", "-"):
        return heading
    return f"{heading} {unit if unit[0] in '[(' else f'({unit})'}".strip()


def _starts(source: Source, lines: _Lines, layouts: Sequence[Layout], time_columns: Sequence[str]) -> Iterator[Start]:
    """Yield each line that matches a layout. On one line, earlier layouts come first."""
    for number, line in enumerate(lines.lines):
        for layout in layouts:
            for delimiter in (mark for mark in layout.delimiters if mark in line):
                plain = cells = lines.cells(number, delimiter)
                first = number + 1 if layout.has_header else number
                if layout.has_header and plain and (units := _row_of_units(lines, number, delimiter)):
                    pairs = zip_longest(plain, lines.cells(units, delimiter), fillvalue="")
                    cells, first = [_with_unit(*pair) for pair in pairs], units + 1
                row = HeaderRow(cells, partial(lines.rows, first, delimiter), time_columns)
                try:
                    roles = layout.match(row) if cells else None
                    if not roles and cells is not plain:
                        roles = layout.match(HeaderRow(plain, row.below, time_columns))
                except AmbiguousHeaderError as error:
                    raise InputError(f"{source.name}, line {number + 1}: {error}") from None
                if roles and set(row.places(time_columns) or [-1] * len(time_columns)) <= set(roles.values()):
                    yield Start(layout, roles, row, delimiter, lines.lines[:number], first)


def _rows_of_data(start: Start) -> int:
    """Count the rows straight below a header that have something like a time where their time should be."""
    texts = [row[start.key] if start.key < len(row) else "" for row in start.cells.below()]
    is_spelled_out = texts and _THREE_NUMBERS.search(texts[0])
    return len(list(takewhile((_THREE_NUMBERS if is_spelled_out else re.compile(r"\d")).search, texts)))


def _is_within(start: Start, table: Start) -> bool:
    """Say whether what looks like a header is only a repeat of a table's own, or one of its rows, damaged."""
    has_values = any(re.fullmatch(r"[-\d.,]+", cell) for cell in start.cells)
    return start.cells == table.cells or (has_values and start.key == table.key)


def _likeliest_headings(lines: _Lines) -> list[str]:
    rows = (lines.cells(number, mark) for number in range(min(len(lines.lines), 30)) for mark in ",;\t|")
    return max(rows, key=lambda cells: sum(bool(re.match(r"[^\W\d]", cell)) for cell in cells), default=[])


def find_start(source: Source, head: list[str], layouts: Sequence[Layout], time_columns: Sequence[str] = ()) -> Start:
    """Return the first header with data below it. A table of a row or two gives way to a longer one that follows."""
    lines, doubtful, short = _Lines(head), None, None
    for start in _starts(source, lines, layouts, time_columns):
        if short and len(start.preamble) == len(short.preamble):  # Another delimiter, or a later layout.
            continue
        if short and _is_within(start, short):
            return short
        if not start.layout.tentative or (count := _rows_of_data(start)) == _SAMPLE_ROWS:
            return start
        if count > 1 or (count and not short):
            short = start
        doubtful = doubtful or start
    if short:
        return short
    if doubtful and len(doubtful.preamble) < 20 and doubtful.cells[0]:
        return doubtful
    first = next((line for line in head if line.strip()), None)
    if first is None:
        raise NoTableError(f"{source.name}: is empty. Export or download it again.")
    headings = [f"'{cell[:40]}'" for cell in _likeliest_headings(lines) if cell]
    seen = f" Its columns seem to be {some(headings, 12)}." if len(headings) > 1 else ""
    if time_columns:
        named = " and ".join(f"'{name}'" for name in time_columns)
        raise NoTableError(f"{source.name}: has no header with {named} and a value.{seen} Correct --time-column.")
    known = "; ".join(dict.fromkeys(layout.name for layout in layouts))
    remedy = "Name the column of stamps with --time-column, or check" if any(x.tentative for x in layouts) else "Check"
    raise NoTableError(
        f"{source.name}: no known header in its first lines, which begin {first[:80]!r}.{seen} "
        f"{remedy} the file and its headings against docs/data.md. Known here: {known}."
    )
