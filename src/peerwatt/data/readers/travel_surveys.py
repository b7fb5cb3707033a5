"""Telling which travel survey a set of files is, and reading it."""

from collections.abc import Sequence

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.sources import Source
from peerwatt.data.readers import nts


def read(sources: Sequence[Source], years: tuple[int, int] | None, encoding: str | None) -> Reading | None:
    """Return the car trips of a survey that comes as several tables, or None if these files are no such survey."""
    if any(nts.table_name(source) in nts.HEADINGS for source in sources):
        return nts.read(sources, years, encoding)
    return None
