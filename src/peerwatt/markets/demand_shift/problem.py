"""What both engines take. They return each peer's new demand, in the same shape."""

from dataclasses import dataclass, replace

from peerwatt.arrays import Bools, Floats
from peerwatt.errors import InputError


@dataclass(frozen=True)
class Peers:
    """Series are peers by days by steps. Each day stands alone."""

    demand_kwh: Floats
    generation_kwh: Floats
    inconvenience: Floats
    """Eq. 12's alpha, in money per kWh squared, for each peer."""

    def __post_init__(self) -> None:
        if not (self.inconvenience > 0).all():
            raise InputError("Every inconvenience coefficient must be above zero. Use a large one for fixed demand.")

    def on(self, days: Bools) -> "Peers":
        return replace(self, demand_kwh=self.demand_kwh[:, days], generation_kwh=self.generation_kwh[:, days])

    def inconvenience_cost(self, shifted_kwh: Floats) -> Floats:
        """Return the second term of Eq. 15, by peer and day."""
        return self.inconvenience[:, None] * ((shifted_kwh - self.demand_kwh) ** 2).sum(axis=-1)
