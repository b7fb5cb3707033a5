"""Our side of each claim. Nothing here knows what the papers published."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from peerwatt.files import write_json

Computations = dict[str, Callable[[], "Value | float"]]
_NOISE = 1e-6
"""Two results that differ by less than this share of their size (or of 1, if they are smaller) are a tie."""


class NotRunError(LookupError):
    """This run left out a case that the claim is about."""


@dataclass(frozen=True)
class Value:
    value: float | bool
    """A number, or whether a finding holds."""
    evidence: str = ""
    calibrated: bool = False
    """Whether inputs were fitted to the published figure."""


@dataclass(frozen=True)
class Implied:
    """What a claim comes to by arithmetic on the paper's own printed numbers, with no model and no data."""

    value: float | bool
    working: str
    """The arithmetic, in a sentence or two that can be read alone."""
    rounding: float = 0.0
    """How far the rounding of those numbers can move the value."""
    assumes: str = ""
    """The reading of the paper on which the arithmetic rests, and what follows if it is wrong, in whole sentences."""

    @property
    def argument(self) -> str:
        return f"{self.working} {self.assumes}".strip()


def finding(holds: object, evidence: str) -> Value:
    return Value(bool(holds), evidence)


def exceeds(a: Any, b: Any) -> Any:
    """Return whether `a` is above `b` by more than a solver's noise. Either may be a number, an array or a series."""
    return a - b > _NOISE * np.maximum(1, np.maximum(np.abs(a), np.abs(b)))


def greatest(series: pd.Series) -> list[Any]:
    """Return the label of the greatest value, and of each that ties with it. A finding must hold for them all."""
    return [label for label, value in series.dropna().items() if not exceeds(series.max(), value)]


def greater(a: float, b: float, what: str, factor: float = 1.0) -> Value:
    return finding(exceeds(a, b) and exceeds(a, factor * b), f"{what}: {a:,.2f} against {b:,.2f}.")


def within(a: float, b: float, share: float, what: str) -> Value:
    return finding(not exceeds(abs(a - b), share * abs(b)), f"{what}: {a:,.2f} against {b:,.2f}.")


def every(*parts: Value) -> Value:
    return finding(all(part.value for part in parts), " ".join(part.evidence for part in parts))


def rows(table: pd.DataFrame, **wanted: object) -> pd.DataFrame:
    """Return the rows whose columns have these values. There must be some."""
    for column, value in wanted.items():
        table = table[table[column] == value]
    return present(table)


def present(table: pd.DataFrame) -> pd.DataFrame:
    if table.empty:
        raise NotRunError
    return table


def save_values(
    computations: Mapping[str, Callable[[], Value | float]], path: Path, implied: Mapping[str, Implied] | None = None
) -> pd.DataFrame:
    """Compute each value that this run has the cases for, write them as JSON, and return them as a table."""
    values = {}
    for name, compute in computations.items():
        try:
            result = compute()
        except NotRunError:
            continue
        result = result if isinstance(result, Value) else Value(result)
        if isinstance(result.value, bool):
            values[name] = asdict(result)
        elif math.isfinite(result.value):
            values[name] = asdict(result) | {"value": float(result.value)}
    shown = pd.DataFrame.from_dict(values, orient="index")
    for name, arithmetic in (implied or {}).items():
        if name in values:
            values[name]["implied"] = asdict(arithmetic) | {"value": np.asarray(arithmetic.value).item()}
    write_json(path, values)
    return shown
