"""Array types, and the seeded random streams that keep results independent of job order."""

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


def random_stream(seed: int, purpose: str) -> np.random.Generator:
    """Return a generator of its own for each purpose, so that a new draw never shifts another."""
    return np.random.default_rng([seed, zlib.crc32(purpose.encode())])
