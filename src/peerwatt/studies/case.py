"""What a paper's `testbed.py` returns.

Its function `case(inputs, scenarios, analysis, models, seed) -> PaperCase` is given the paper's checked config and its
built models, and holds no number of its own.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from peerwatt.errors import InputError, nearest


@dataclass(frozen=True)
class PaperCase:
    """One of a paper's cases, as a community on which any market can be run."""

    keys: dict[str, Any]
    """The arguments of `peerwatt.Community`."""
    summary: str
    """Which of the paper's cases it is."""
    departures: list[str]
    """Each way in which it differs from the paper. Like all notes, these have no full stop at the end."""


def scenario_named(paper: str, name: str, scenarios: Mapping[str, Any]) -> Any:
    """Return the parameters of the scenario that a testbed is made from."""
    if name not in scenarios:
        raise InputError(f"config/{paper}.yaml: its testbed needs the scenario '{name}'. {nearest(name, scenarios)}")
    return scenarios[name]
