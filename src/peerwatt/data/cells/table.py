"""The cells of one file, still as text, and the errors and notes that point back to its lines."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from peerwatt.arrays import Bools, Ints
from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.number_spelling import shows_decimal
from peerwatt.data.cells.sources import Source
from peerwatt.errors import InputError, some


def normalise(heading: str) -> str:
    """Reduce a heading to lower-case letters and digits, so that case and spacing do not matter."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", heading).casefold())


@dataclass(frozen=True)
class Column:
    """A column's distinct texts, and which one each row holds. Parsers work on the distinct texts alone."""

    heading: str
    texts: NDArray[np.object_]
    codes: NDArray[np.int32]

    def where(self, test: Callable[[str], object]) -> Bools:
        """Return, for each row, whether its text passes the test."""
        return np.array([bool(test(text)) for text in self.texts], dtype=bool)[self.codes]

    def keep(self, rows: Bools) -> "Column":
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.texts)) > 0
        return Column(self.heading, self.texts[used], (np.cumsum(used) - 1).astype(np.int32)[codes])


@dataclass(frozen=True)
class Table:
    source: Source
    columns: Mapping[str, Column]
    """By the role that the layout gave each."""
    lines: Ints
    """The line of the file that each row came from."""
    preamble: Sequence[str] = ()
    """The lines above the header."""
    delimiter: str = ","
    notes: list[Note] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def columns_seen(self) -> str:
        """A sentence for a refusal."""
        headings = dict.fromkeys(f"'{column.heading[:60]}'" for column in self.columns.values())
        return f"Its columns are {some(list(headings), 12)}."

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The decimal marks that some cell can only be read with."""
        columns = self.columns.values()
        return {mark for mark in ".," if any(shows_decimal(text, mark) for column in columns for text in column.texts)}

    def keep(self, rows: Bools) -> "Table":
        """Return some of the rows. The notes stay shared."""
        if rows.all():
            return self
        columns = {role: column.keep(rows) for role, column in self.columns.items()}
        return replace(self, columns=columns, lines=self.lines[rows])

    def labels(self, role: str) -> pd.Categorical:
        """Return a column of names, exactly as written: `NA` and `007` are names like any other."""
        column = self.columns[role]
        self.refuse(column.where(lambda text: not text), role, "is blank", "Fill it in, or delete the row.")
        recoded, names = pd.factorize(column.texts)
        return pd.Categorical.from_codes(recoded[column.codes], pd.Index(names, dtype="str"))

    def refuse(self, rows: Bools, role: str, problem: str, remedy: str) -> None:
        """Raise an error that shows the first of these rows, if there are any."""
        if not rows.any():
            return
        column, lines = self.columns[role], self.lines[rows]
        text = column.texts[column.codes[rows][0]]
        shown = f"'{text[:60]}'" if text else "the cell"
        others = f" So too on line {some(lines[1:].tolist())}." if len(lines) > 1 else ""
        place = f"{self.source.name}, line {lines[0]}, column '{column.heading}'"
        raise InputError(f"{place}: {shown} {problem}.{others} {remedy}")

    def error(self, text: str) -> InputError:
        return InputError(f"{self.source.name}: {text}")

    def assume(self, text: str) -> None:
        self.notes.append(Note(self.source.name, "assumed", text))

    def report(self, rows: Bools, text: str, kind: Literal["repaired", "assumed"] = "repaired") -> None:
        """Note what was done to these rows, if there are any."""
        if count := int(rows.sum()):
            where = f"{count:,} {'row' if count == 1 else 'rows'}; line {some(self.lines[rows].tolist(), 3)}"
            self.notes.append(Note(self.source.name, kind, f"{text} ({where})", count))

    def drop(self, rows: Bools, what: str) -> "Table":
        self.report(rows, f"left out {what}")
        return self.keep(~rows)
