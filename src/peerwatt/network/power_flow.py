"""AC power flow on a radial feeder, by backward and forward sweeps, for many periods at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from peerwatt.arrays import Floats
from peerwatt.network.feeder import Feeder

_MOST_SWEEPS, _TOLERANCE = 100, 1e-11


@dataclass(frozen=True)
class PowerFlow:
    """A column for each period. A period whose demand the feeder cannot carry at any voltage is NaN."""

    voltage: Floats
    """A row for each bus."""
    apparent_power: Floats
    """A row for each line, at its end nearer the root."""
    losses: Floats


def power_flow(feeder: Feeder, demand: NDArray[np.complex128], root_voltage: float = 1.0) -> PowerFlow:
    """Solve for the net complex demand at each bus (row) and period (column). The root supplies the balance."""
    impedance, voltage = feeder.r + 1j * feeder.x, np.full(demand.shape, root_voltage, dtype=complex)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_SWEEPS):
            current, before = np.conj(demand / voltage), voltage.copy()
            for line in reversed(range(len(impedance))):
                current[feeder.parent[line]] += current[line + 1]
            for line, parent in enumerate(feeder.parent):
                voltage[line + 1] = voltage[parent] - impedance[line] * current[line + 1]
            settled = np.abs(voltage - before).max(axis=0) < _TOLERANCE
            if settled.all():
                break
    magnitude, flow = np.where(settled, np.abs(voltage), np.nan), np.where(settled, np.abs(current[1:]), np.nan)
    return PowerFlow(magnitude, magnitude[feeder.parent] * flow, feeder.r @ flow**2)
