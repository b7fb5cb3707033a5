"""What a paper's `fit.py` is given, and what it returns.

Its function `fit(figures, unmatched) -> Fit` makes the matched inputs. `figures` holds the numbers under
`matched.figures` in the paper's config, and nothing else of the paper reaches it. If the run's data or settings cannot
be fitted, it raises `InputError`, and the report gives that reason in place of matched results.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from peerwatt.studies.tables import Data, Tables


@dataclass(frozen=True)
class Unmatched:
    """The study before the fit."""

    inputs: Any
    scenarios: Mapping[str, Any]
    """The parameters of each scenario that will be run."""
    models: Mapping[str, Tables]
    data: Data
    seed: int


@dataclass(frozen=True)
class Fitted:
    """One parameter, with the figure that fixed it."""

    parameter: str
    """In words, with its unit."""
    value: float | str
    figure: str
    """A key of `matched.figures`."""
    before: float | None
    """Our value of that figure without the fit."""
    after: float | None
    """None for a figure that the fit declines to use. `parameter` then says why."""


@dataclass(frozen=True)
class Fit:
    fitted: list[Fitted]
    models: dict[str, Tables] = field(default_factory=dict)
    """Whole models, in place of the unmatched ones."""
    changes: dict[str, dict[str, Any]] = field(default_factory=dict)
    """What to lay over each scenario's parameters."""
