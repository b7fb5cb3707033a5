"""How a reader describes the files that it can read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from peerwatt.data.cells.table import normalise

Roles = dict[str, int]
"""Which column plays each role. The first role must hold a digit in every row of data, as a date does."""
Matcher = Callable[[Sequence[str]], Roles | None]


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
