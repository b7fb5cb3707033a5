"""One small problem on which a fast engine is held to its reference.

A paper with two engines has `studies/<paper>/trials.py`, whose `trials(models, parameters, seed, rng)` yields a
scenario's trials. `seed` is the run's, and `rng` draws the sample.
"""

from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np

from peerwatt.arrays import Floats, Ints


@dataclass(frozen=True)
class EngineTrial:
    """It compares only what every optimum has in common, such as the cost, so a tie cannot fail it."""

    reference: ModuleType
    what: str
    """The amount that is compared, and the problem, as in "the cost of day 3"."""
    fast: Floats | float
    on_reference: Callable[[], Any]
    tolerance: float = 1e-5
    """Of the amount, or of 1 if that is more."""
    missed: float = 0.0
    """How far below the fast engine's cost the optimum may lie, by that engine's own account."""

    @property
    def file(self) -> str:
        return f"src/{self.reference.__name__.replace('.', '/')}.py"

    def disagreement(self) -> str:
        """Solve on the reference. Return a sentence on how the two differ, or nothing if they agree."""
        try:
            fast, reference = np.ravel(self.fast), np.ravel(self.on_reference())
            margin = self.tolerance * np.maximum(np.abs(fast), 1)
            agrees = (reference <= fast + margin) & (reference >= fast - self.missed - margin)
        except Exception as error:  # An edit can make a model infeasible, or break it in any other way.
            return f"The fast engine finds {self.what}, but the reference raises {error!r}."
        if agrees.all():
            return ""
        first = agrees.argmin()
        return f"For {self.what}, the fast engine finds {fast[first]:.7g} and the reference {reference[first]:.7g}."


def a_few(rng: np.random.Generator, among: Ints | int, most: int) -> Ints:
    """Draw up to `most` of some indices, or of as many as a number says, and return them in order."""
    return np.sort(rng.permutation(among)[:most])
