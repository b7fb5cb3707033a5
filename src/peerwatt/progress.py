"""Progress lines for long sweeps. The workflow relays a notebook's lines that start with the marker."""

import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

MARKER = "... "
_EVERY_S = 10
Item = TypeVar("Item")


def progress(items: Sequence[Item], what: str) -> Iterator[Item]:
    """Yield the items, and print a count every ten seconds."""
    shown = time.monotonic()
    for done, item in enumerate(items):
        if time.monotonic() - shown > _EVERY_S:
            print(f"{MARKER}{done} of {len(items)} {what}", flush=True)
            shown = time.monotonic()
        yield item
