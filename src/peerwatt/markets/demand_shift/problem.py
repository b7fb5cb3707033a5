"""What both engines take. They return each peer's new demand, in the same shape."""

from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Bools, Floats
from peerwatt.errors import InputError


@dataclass(frozen=True)
class Peers:
    """Series are peers by days by steps. Each day stands alone."""

    demand_kwh: Floats
    generation_kwh: Floats
    inconvenience: Floats
    """Eq. 12's alpha, in money per kWh squared, for each peer."""
    limits_kwh: Floats | None = None
    """The least and the most demand in each step, one above the other. None is Eq. 14."""

    def __post_init__(self) -> None:
        if not (self.inconvenience > 0).all():
            raise InputError("Every inconvenience coefficient must be above zero. Use a large one for fixed demand.")

    def on(self, days: Bools) -> "Peers":
        return Peers(
            self.demand_kwh[:, days], self.generation_kwh[:, days], self.inconvenience, self.limits()[:, :, days]
        )

    def only(self, peer: int) -> "Peers":
        one = [peer]
        return Peers(self.demand_kwh[one], self.generation_kwh[one], self.inconvenience[one], self.limits()[:, one])

    def limits(self) -> Floats:
        if self.limits_kwh is not None:
            return self.limits_kwh
        extremes = np.array([self.demand_kwh.min(axis=-1), self.demand_kwh.max(axis=-1)])
        return np.repeat(extremes[..., None], self.demand_kwh.shape[-1], axis=-1)

    def inconvenience_cost(self, shifted_kwh: Floats) -> Floats:
        """Return the second term of Eq. 15, by peer and day."""
        return self.inconvenience[:, None] * ((shifted_kwh - self.demand_kwh) ** 2).sum(axis=-1)
