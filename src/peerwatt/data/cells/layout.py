"""How a reader describes the files that it can read."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from peerwatt.data.cells.table import normalise

Roles = dict[str, int]
"""Which column plays each role. The first role must hold a digit in every row of data, as a date does."""
Matcher = Callable[[Sequence[str]], Roles | None]


def is_named(heading: str, name: str) -> bool:
    """Say whether a user means this heading, whose unit in brackets they may leave out."""
    return normalise(name) in (normalise(heading), normalise(re.split(r"[(\[]", heading)[0]) or None)


class HeaderRow(list[str]):
    """The cells of a row that may be the header, with what else a matcher may go by."""

    def __init__(
        self, cells: Sequence[str], below: Callable[[], list[list[str]]] = list, time_columns: Sequence[str] = ()
    ) -> None:
        super().__init__(cells)
        self.below = below
        """Returns the first few rows under this one."""
        self.time_columns = time_columns
        """The headings that the user gave for the time."""

    def places(self, names: Sequence[str]) -> list[int]:
        """Return where each of these headings stands, or nothing if one is absent."""
        places = []
        for name in names:
            exact = [k for k, cell in enumerate(self) if normalise(cell) == normalise(name)]
            if not (found := exact or [k for k, cell in enumerate(self) if is_named(cell, name)]):
                return []
            places.append(found[0])
        return places


class AmbiguousHeaderError(ValueError):
    """A row is surely the header, yet does not settle which column to read."""


@dataclass(frozen=True)
class Layout:
    name: str
    match: Matcher
    """Given the cells of a row, say whether the table starts there."""
    has_header: bool = True
    """If not, the row that matches is the first row of data."""
    has_preamble: bool = False
    """Whether lines above the header are part of the format, and so not worth a note."""
    tentative: bool = False
    """Whether a title could pass for the header, so that a match counts only with a digit below it."""
    delimiters: Sequence[str] = (",", ";", "\t", "|")
    """A space stands for any run of white space."""


def headed(optional: Sequence[str] = (), **headings: str) -> Matcher:
    """Match a header by its headings, in any order, case and spacing. `|` separates other spellings."""
    spellings = {role: {normalise(name) for name in names.split("|")} for role, names in headings.items()}

    def match(cells: Sequence[str]) -> Roles | None:
        plain = [normalise(cell) for cell in cells]
        found = {role: [k for k, cell in enumerate(plain) if cell in names] for role, names in spellings.items()}
        if not all(places or role in optional for role, places in found.items()):
            return None
        for places in found.values():
            if len(places) > 1 and plain[places[1]]:  # A trailing comma is no second column.
                raise AmbiguousHeaderError(f"two columns are headed '{cells[places[0]]}'. Delete one.")
        return {role: places[0] for role, places in found.items() if places}

    return match
