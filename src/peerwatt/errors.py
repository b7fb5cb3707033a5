"""The one exception that means "the input is wrong", as opposed to "the program is"."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager


class InputError(ValueError):
    """A mistake in a file, a setting or an argument. Each problem names its place and its remedy."""

    def __init__(self, *problems: str) -> None:
        self.problems = problems
        super().__init__("\n".join(problems))


class NoSuchDirectionError(InputError):
    """A meter's file holds only load where generation is wanted, or the reverse."""


def nearest(word: str, valid: Iterable[str]) -> str:
    """Return a sentence that offers the valid word nearest to a mistyped one."""
    by_lower_case = {name.lower(): name for name in valid}
    if not by_lower_case:
        return "Nothing is valid here."
    best = difflib.get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0)[0]
    return f"Did you mean '{by_lower_case[best]}'? Valid here: {', '.join(by_lower_case.values())}."


def some(items: Sequence[object], limit: int = 5) -> str:
    """List the first few items, and count the rest."""
    listed = ", ".join(str(item) for item in items[:limit])
    return listed if len(items) <= limit else f"{listed} and {len(items) - limit:,} more"


@contextmanager
def collecting(problems: list[str], kind: type[InputError] = InputError) -> Iterator[None]:
    """Add the block's problems to a list instead of raising them, so that all are reported together."""
    try:
        yield
    except kind as error:
        problems += error.problems
