"""The optimal power flow problem of Zheng et al. (2021), Eqs. 20-28, and a solution of it. Per unit throughout."""

from collections.abc import Sequence
from dataclasses import dataclass

from peerwatt.arrays import Floats
from peerwatt.network.feeder import Feeder


@dataclass(frozen=True)
class Unit:
    """A generator, which costs a * p**2 + b * p."""

    bus: int
    a: float
    b: float
    p_min: float
    p_max: float
    q_min: float
    q_max: float


@dataclass(frozen=True)
class DispatchProblem:
    feeder: Feeder
    p_demand: Floats
    """For each bus. A sale counts as negative demand."""
    q_demand: Floats
    units: Sequence[Unit]
    v_min: float
    """On the magnitude, like `v_max`."""
    v_max: float
    root_voltage: float | None = None
    """None leaves it free within the limits."""

    def cost(self, p_units: Floats) -> float:
        return float(sum(unit.a * p**2 + unit.b * p for unit, p in zip(self.units, p_units, strict=True)))


@dataclass(frozen=True)
class Dispatch:
    cost: float
    p_units: Floats
    q_units: Floats
    voltage: Floats
    losses: float
    gap: float = 0.0
    """Eq. 31. Zero means that the solution obeys the physics."""
    iterations: int = 0
    """Of the recovery procedure."""
