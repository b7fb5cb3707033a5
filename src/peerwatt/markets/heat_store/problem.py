"""What both engines take. They return the electricity that the pump draws in each step."""

from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.compiled import compiled

TOLERANCE_KWH = 1e-9
_HALVINGS = 40


@dataclass(frozen=True)
class HeatPump:
    """In each step, level = retained * level before + cop * electricity - heat, within 0 and the store's size."""

    row: int
    """Of its owner, in the net energy."""
    heat_kwh: Floats
    """What the home needs in each step."""
    cop: Floats
    most_kwh: Floats
    """Of electricity in each step."""
    store_kwh: float
    """Of heat."""
    retained: float
    """The share of the stored heat that is left a step later."""
    initial_kwh: float = 0.0

    def keeps_comfort(self) -> bool:
        """Whether the home stays warm if the pump runs whenever the store has room. If not, it has no schedule."""
        spare_kwh = self.cop * self.most_kwh - self.heat_kwh
        lowest_kwh = _lowest_level_kwh(spare_kwh, float(self.store_kwh), self.retained, float(self.initial_kwh))
        return lowest_kwh >= -TOLERANCE_KWH

    def least_size_kwh(self) -> float:
        """Return the least electricity a step that keeps comfort, with this store."""
        too_small, enough = 0.0, float((self.heat_kwh / self.cop).max())
        for _ in range(_HALVINGS):
            middle = (too_small + enough) / 2
            if replace(self, most_kwh=np.where(self.most_kwh > 0, middle, 0)).keeps_comfort():
                enough = middle
            else:
                too_small = middle
        return enough


@compiled()
def _lowest_level_kwh(spare_kwh: Floats, store_kwh: float, retained: float, level_kwh: float) -> float:
    lowest_kwh = level_kwh
    for spare in spare_kwh:
        level_kwh = min(retained * level_kwh + spare, store_kwh)
        lowest_kwh = min(lowest_kwh, level_kwh)
    return lowest_kwh
