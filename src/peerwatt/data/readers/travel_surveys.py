"""Telling which travel survey a set of files is, and reading it."""

from collections.abc import Sequence

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.sources import Source
from peerwatt.data.readers import edgt, nhts, nts
from peerwatt.data.readers.survey_tables import glanced_at
from peerwatt.errors import InputError, some


def read(sources: Sequence[Source], years: tuple[int, int] | None, encoding: str | None) -> Reading | None:
    """Return the car trips of a survey that comes as several tables, or None if these files are no such survey."""
    if any(nts.table_name(source) in nts.HEADINGS for source in sources):
        return nts.read(sources, years, encoding)
    files = [file for source in sources for file in glanced_at(source, encoding)]
    surveys = [survey for survey in (edgt, nhts) if survey.is_among(files)]
    if len(surveys) > 1:
        raise InputError(
            f"{some([source.name for source in sources], 2)}: these are tables of both {edgt.NAME} and {nhts.NAME}. "
            "Name the folder of one."
        )
    return surveys[0].read(files) if surveys else None
