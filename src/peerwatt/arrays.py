"""Array types, and the seeded random streams that keep results independent of job order."""

import random
import zlib

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def series_of(values: Floats | float, steps: int) -> Floats:
    """Return a fresh array of floats, as compiled code takes it. One number stands for every step."""
    series = np.empty(steps)
    series[:] = values
    return series


def repeated_by_weight(weights: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Return `count` row numbers by systematic sampling: each has its share of the weights, rounded up or down."""
    return np.searchsorted(np.cumsum(weights)[:-1] / weights.sum(), (np.arange(count) + rng.random()) / count)


def random_stream(seed: int, purpose: str) -> np.random.Generator:
    """Return a generator of its own for each purpose, so that a new draw never shifts another."""
    return np.random.default_rng([seed, zlib.crc32(purpose.encode())])


def seed_global_generators(seed: int, purpose: str) -> None:
    """Seed `numpy.random` and `random`, so that code which draws from them gives the same however it was started."""
    start = int(random_stream(seed, purpose).integers(2**32))
    np.random.seed(start)  # noqa: NPY002
    random.seed(start)
