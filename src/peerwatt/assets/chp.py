"""A heat-led micro combined heat and power unit."""

import numpy as np

from peerwatt.arrays import Floats


def output_per_kw(heat_demand: Floats, share_of_peak: float) -> Floats:
    """Return electric output as a share of the rating.

    The unit is sized to a share of the peak heat demand, and follows the demand up to that; a boiler does the rest.
    Power stays in proportion to heat, as it does on average for a unit that cycles against a small tank.
    """
    return np.minimum(heat_demand / (share_of_peak * heat_demand.max()), 1)
