"""What a reader can be told about a file."""

from pathlib import Path
from typing import Annotated, Literal
from zoneinfo import ZoneInfo, available_timezones

from pydantic import AfterValidator, BeforeValidator, Field

from peerwatt.errors import nearest
from peerwatt.schema import Label, Number, Section


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        hint = nearest(name, sorted(available_timezones())).split(" Valid here")[0]
        raise ValueError(f"'{name}' is not a time zone. {hint}") from None
    return name


def _known_encoding(name: str) -> str:
    try:
        "a".encode(name).decode(name, "replace")
    except (LookupError, ValueError):
        raise ValueError(f"'{name}' is not an encoding of text. Write it like utf-8, cp1250 or shift_jis.") from None
    return name


TimeZone = Annotated[str, AfterValidator(_known_zone)]
Encoding = Annotated[str, AfterValidator(_known_encoding)]


class Options(Section):
    """What a file may leave unsaid."""

    timezone: TimeZone | None = None
    """The zone of stamps that carry no offset, unless the layout fixes one."""
    unit: str | None = None
    """The unit of the values, if the header gives none."""
    stamps: Literal["start", "end"] | None = None
    """Which end of its interval a stamp marks, if the header does not say."""
    column: Label | None = None
    """The heading of the column to read, if several could be meant."""
    dayfirst: bool | None = None
    """Whether 01/02 is 1 February, if the column would fit either order."""
    time_column: Label | list[Label] | None = None
    """The heading of the column of stamps, or those of a date and a time of day, if the wrong ones are found."""
    member_column: Label | None = None
    """The heading of the column that says whose each row is."""
    columns_are_members: bool | None = None
    """Whether every column but the time is a member, whatever its heading means."""
    where: dict[Label, Label] | None = None
    """Read only the rows that hold these values under these headings."""
    running_total: bool | None = None
    """Whether the values are a meter's running total, if their pattern leaves it open."""
    encoding: Encoding | None = None
    """The encoding of the text, such as cp1250, if it is not UTF-8, UTF-16 or Windows-1252."""

    @property
    def time_columns(self) -> list[str]:
        return [self.time_column] if isinstance(self.time_column, str) else list(self.time_column or [])


class Files(Options):
    file: Path
    """A file, a folder or a glob, relative to the settings file that names it."""


OwnFiles = Annotated[Files, BeforeValidator(lambda value: {"file": value} if isinstance(value, str) else value)]


class Location(Section):
    latitude: Annotated[Number, Field(ge=-90, le=90)]
    longitude: Annotated[Number, Field(ge=-180, le=180)]
