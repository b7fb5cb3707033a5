"""An air-source heat pump's efficiency, and its tank's loss."""

import numpy as np

from peerwatt.arrays import Floats

_LEAST_LIFT_K, _LIFT_AT_COP_OF_ONE_K = 15, 96
_STORE_TIME_CONSTANT_H = 72
"""Of a home's tank, as in PyPSA-Eur 0.13."""


def cop(air_c: Floats, flow_c: float) -> Floats:
    """Return the heat for each kWh of electricity, by Staffell et al. (2012), doi:10.1039/C2EE22653G.

    Their fit is for lifts from 15 to 60 K. It is held level below that, and followed above until it reaches 1.
    """
    lift_k = np.clip(flow_c - air_c, _LEAST_LIFT_K, _LIFT_AT_COP_OF_ONE_K)
    return 6.81 - 0.121 * lift_k + 0.000630 * lift_k**2


def retained(step_h: float) -> float:
    """Return the share of the stored heat that is left a step later."""
    return float(np.exp(-step_h / _STORE_TIME_CONSTANT_H))
