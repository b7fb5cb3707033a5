"""What both engines take. They return the energy put into each battery in each slot, i(t)."""

from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Bools, Floats

TOLERANCE_KWH = 1e-9


@dataclass(frozen=True)
class Drivers:
    """A row for each driver and a column for each slot. Every battery starts full (Eq. 7)."""

    drive_kwh: Floats
    """o(t) of Eq. 6."""
    parked: Bools
    battery_kwh: float
    """From the lowest state of charge allowed to the highest."""
    slot_kwh: float
    """CR of Eq. 3."""

    def can_finish(self) -> Bools:
        """Say who gets through the day by charging at every chance. The others have no schedule."""
        level, lowest = np.full((2, len(self.drive_kwh)), self.battery_kwh)
        for drive, parked in zip(self.drive_kwh.T, self.parked.T, strict=True):
            level = np.minimum(level + self.slot_kwh * parked - drive, self.battery_kwh)
            lowest = np.minimum(lowest, level)
        return lowest >= -TOLERANCE_KWH
