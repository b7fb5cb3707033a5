"""A small wind turbine, from its power curve."""

from collections.abc import Sequence

import numpy as np

from peerwatt.arrays import Floats

SKYSTREAM_CURVE = [
    (3, 0.0), (4, 0.08), (5, 0.2), (6, 0.39), (7, 0.65), (8, 0.97), (9, 1.34), (10, 1.75), (11, 2.11), (12, 2.31),
    (13, 2.4), (25, 2.4),
]  # fmt: skip
"""kW against m/s for the Skystream 3.7, rounded from NREL's power curve archive. Level from 13 m/s to cut-out."""
_MAST_M = 10
_SHEAR = 1 / 7


def output_per_kw(
    wind_m_s: Floats, hub_height_m: float = _MAST_M, curve: Sequence[tuple[float, float]] = SKYSTREAM_CURVE
) -> Floats:
    """Return output as a share of the curve's peak, and none outside the curve.

    Wind measured at 10 m is raised to the hub by the one-seventh power law.
    """
    speeds, kw = np.array(sorted(curve)).T
    return np.interp(wind_m_s * (hub_height_m / _MAST_M) ** _SHEAR, speeds, kw / kw.max(), left=0, right=0)
