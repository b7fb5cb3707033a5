"""The shares under which a static key saves most."""

import numpy as np

from peerwatt.arrays import Floats

_HALVINGS = 60


def best_shares(pool_kwh: Floats, needs_kwh: Floats, gain_per_kwh: Floats) -> Floats:
    """Return the shares k that sum to 1 and maximise the sum of gain * min(need, k * pool) over members and steps.

    The pool must be positive, and no gain negative. More share gains a member something only in the steps in which it
    is still short, so its marginal gain falls as its share grows. At the optimum all have the same marginal gain.
    """
    enough = np.minimum(needs_kwh / pool_kwh, 1)  # The share that meets a step's need.
    order = np.argsort(-enough, axis=1)
    enough = np.take_along_axis(enough, order, axis=1)
    marginal_gains = np.cumsum(np.take_along_axis(gain_per_kwh * pool_kwh, order, axis=1), axis=1)
    enough = np.pad(enough, ((0, 0), (0, 1)))

    def wanted(level: float) -> Floats:
        """Each member's share up to which its marginal gain is above this level."""
        places = [np.searchsorted(gains, level, side="right") for gains in marginal_gains]
        return enough[np.arange(len(enough)), places]

    low, high = 0.0, float(marginal_gains.max())
    if (useful := wanted(low)).sum() <= 1:
        return useful / useful.sum() if useful.any() else np.full(len(useful), 1 / len(useful))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if wanted(middle).sum() > 1 else (low, middle)
    sure = wanted(high)
    at_the_margin = wanted(low) - sure
    return sure + at_the_margin * (1 - sure.sum()) / at_the_margin.sum()
