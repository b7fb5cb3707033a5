"""What the readers of travel surveys share: telling a survey's tables apart, and reading its coded columns."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.containers import as_text
from peerwatt.data.cells.delimited import read_table
from peerwatt.data.cells.header import NoTableError
from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import numbers
from peerwatt.data.cells.r_files import content_of, has_name
from peerwatt.data.cells.sources import Source
from peerwatt.data.cells.table import Table
from peerwatt.errors import InputError, some
from peerwatt.text import encoding_of

_HEAD_BYTES = 2**15


@dataclass(frozen=True)
class SurveyFile:
    """A file, or a workbook's sheet, that has been glanced at and not yet read: an R file takes minutes to read."""

    source: Source
    head: str
    """The start of a text. It is empty for an R file."""
    r_content: bytes = b""

    @cached_property
    def _words(self) -> set[str]:
        return set(re.findall(r"\w+", self.head.upper()))

    def has(self, *headings: str) -> bool:
        """Say whether all these headings occur in the file."""
        return all(has_name(self.r_content, name) if self.r_content else name in self._words for name in headings)

    def table(self, title: str, headings: Mapping[str, str], optional: Sequence[str] = ()) -> Table:
        """Read these columns, by role."""
        layout = Layout(f"{title} ({', '.join(headings.values())})", headed(optional, **headings))
        *others, last = as_text(self.source)  # An R workspace may hold several tables.
        for text in others:
            try:
                return read_table(text, [layout])[1]
            except NoTableError:
                continue
        return read_table(last, [layout])[1]


def glanced_at(source: Source, encoding: str | None) -> list[SurveyFile]:
    """Return the file, or each of its sheets."""
    if r_content := content_of(source):
        return [SurveyFile(source, "", r_content)]
    try:
        texts = as_text(source, encoding)
    except (
        InputError
    ):  # A survey comes with codebooks of any kind. If the file is wanted, its reader says what is wrong.
        return [SurveyFile(source, "")]
    files = []
    for text in texts:
        with text.open() as stream:
            head = stream.read(_HEAD_BYTES)
        files.append(SurveyFile(text, head.decode(encoding_of(head), errors="replace")))
    return files


def the_one(
    files: Sequence[SurveyFile], is_it: Callable[[SurveyFile], bool], what: str, beside: SurveyFile | None = None
) -> SurveyFile:
    """Return the one file that holds a table. A text is taken before its slow copy in an R file."""
    found = [file for file in files if is_it(file)]
    found = [file for file in found if not file.r_content] or found
    if len(found) > 1:
        names = some([file.source.name for file in found])
        raise InputError(f"{names}: each is {what}. Name the files of one edition, with one copy of each table.")
    if not found:
        place = (beside or files[0]).source.name
        raise InputError(f"{place}: needs {what} beside it. Name both files, or the folder that holds them.")
    return found[0]


def note_unread(files: Sequence[SurveyFile], used: Sequence[SurveyFile], notes: list[Note]) -> None:
    if unread := [file.source.file_name for file in files if not any(file is each for each in used)]:
        notes.append(Note(used[0].source.name, "assumed", f"the files beside it that are not needed: {some(unread)}"))


def coded(table: Table, role: str, lowest: float, highest: float, missing: Sequence[float] = ()) -> Floats:
    """Return a column as numbers, with NaN for a blank and for each of the survey's codes for a missing value."""
    values = numbers(table, role)
    values[np.isin(values, missing)] = np.nan
    problem = f"is outside {lowest:g} to {highest:g}"
    table.refuse((values < lowest) | (values > highest), role, problem, "Correct it, or leave it blank.")
    return values


def required(table: Table, role: str, lowest: float, highest: float, missing: Sequence[float] = ()) -> Floats:
    values = coded(table, role, lowest, highest, missing)
    table.refuse(np.isnan(values), role, "is missing", "Fill it in, or delete the row.")
    return values


def padded(codes: Floats, digits: int) -> pd.Series:
    """Return codes as the survey prints them, with the leading zeros that a spreadsheet drops."""
    return pd.Series(codes).astype("Int64").astype("string").str.zfill(digits)


def identifier(table: Table, **digits: int) -> pd.Series:
    """Join these columns, each padded to its number of digits, into one name."""
    parts = []
    for role, count in digits.items():
        values = required(table, role, 0, 10**count - 1)
        table.refuse(values % 1 > 0, role, "is not a whole number", "Correct it, or delete the row.")
        parts.append(padded(values, count))
    return parts[0].str.cat(parts[1:]).astype("str")


def one_row_each(table: Table, frame: pd.DataFrame, key: str, role: str) -> pd.DataFrame:
    """Return the frame without exact repeats. Two different rows with one `key` are refused, at the column `role`."""
    frame = frame.drop_duplicates()
    clash = np.isin(np.arange(len(table)), frame.index[frame.duplicated(key)])
    table.refuse(clash, role, "is the id of an earlier, different row", "Use the tables of one edition.")
    return frame
