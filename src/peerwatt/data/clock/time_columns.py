"""Telling a plain table's header from other lines, and its time columns from its values."""

import re
from collections.abc import Sequence

from peerwatt.data.cells.layout import HeaderRow, Roles
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock import time_words as known
from peerwatt.data.clock.stamps import is_clock, is_date
from peerwatt.data.clock.time_headings import bare_words, is_time_heading

_LOOKS_LIKE_DATA = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}")
DATE_PARTS = {"year": known.YEAR, "month": known.MONTH, "day": known.DAY, "minute": known.MINUTE}


def date_parts(headings: Sequence[str]) -> dict[str, int]:
    """Return the places of the year, month, day and any minute, if a date is spread over columns."""
    words = [" ".join(bare_words(heading)) for heading in headings]
    found = {part: k for part, names in DATE_PARTS.items() for k, word in enumerate(words) if word in names}
    return found if {"year", "month", "day"} <= set(found) else {}


def _is_headed_as_time(heading: str, texts: Sequence[str], has_dates: bool) -> bool:
    """Numbers may be the values of a member or register with a name like Fin or Dag, unless they count periods."""
    if not is_time_heading(heading) or re.search(r"(?i)[(\[/ ][km]?wh?\b", heading):
        return False
    if not has_dates or not texts or not all(re.fullmatch(r"-?[\d.,]+", text) for text in texts):
        return True
    words = set(bare_words(heading))
    if words <= known.DAY and not all(text.isdecimal() for text in texts):
        return False
    counts_periods = words & (known.HOUR | known.INTERVAL) and all(text.isdecimal() for text in texts)
    return bool(counts_periods or words & known.NEVER_NAMES)


def _time_places(cells: Sequence[str], below: Sequence[Sequence[str]]) -> list[int]:
    """Return the places of the time columns, with the dates first."""
    held = [[row[k] for row in below if k < len(row) and row[k]] for k in range(len(cells))]
    dates = [k for k, texts in enumerate(held) if texts and is_date(texts[0])]
    clocks = [k for k, texts in enumerate(held) if texts and is_clock(texts[0])]
    headed = [k for k, cell in enumerate(cells) if _is_headed_as_time(cell, held[k], bool(dates))]
    parts = list(date_parts(cells).values())
    minutes = [k for k, cell in enumerate(cells) if headed and normalise(cell) in known.MINUTE]
    if not (dates or headed or parts):
        return [] if cells[0] else [0]
    dates.sort(key=lambda k: k not in headed)
    return list(dict.fromkeys(dates + parts + headed + clocks + minutes))


def any_timed_header(cells: Sequence[str]) -> Roles | None:
    """Match a header with a time column and something else.

    Time columns are those that the user names, or else those that hold dates or clock times, or are headed as
    times. Failing these, an unnamed first column counts as time.
    """
    if any(map(_LOOKS_LIKE_DATA.match, cells)) or any(map(is_date, cells)):
        return None
    row = cells if isinstance(cells, HeaderRow) else HeaderRow(cells)
    timed = _time_places(cells, row.below())
    if row.time_columns:
        if not (named := row.places(row.time_columns)):
            return None
        timed = list(dict.fromkeys(named + timed))
    others = [k for k in range(len(cells)) if k not in timed]
    if not timed or not any(cells[k] for k in others):
        return None
    return {f"time{k}": k for k in timed} | {f"{'value' if cells[k] else 'unnamed'}{k}": k for k in others}


def value_roles(table: Table) -> dict[str, str]:
    """Return the headings of the columns that are not times, by role."""
    return {role: column.heading for role, column in table.columns.items() if role.startswith("value")}
