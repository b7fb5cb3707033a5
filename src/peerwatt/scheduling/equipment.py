"""The equipment that can be scheduled. Each has a flow in every step: the kWh that it adds to its owner's demand."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from peerwatt.arrays import Floats, series_of
from peerwatt.compiled import compiled
from peerwatt.scheduling.following import follow_with_car

FRICTION = 1e-6
"""A cost on each kWh cycled, left out of bills, so that nothing is cycled for no gain."""
TOLERANCE_KWH = 1e-9
_HALVINGS = 40


class Reservoir(NamedTuple):
    """What a battery, a car and a heat pump's tank have in common, in the form that compiled code takes.

    level = retained * level before + gain * flow - used, for a flow of zero or more. A negative flow takes
    flow / efficiency_out. The level at the end of each step lies between the floor and the capacity.
    """

    least_kwh: Floats
    most_kwh: Floats
    """The limits of the flow in each step."""
    gain: Floats
    used_kwh: Floats
    floor_kwh: Floats
    capacity_kwh: float
    efficiency_out: float
    retained: float
    initial_kwh: float

    @classmethod
    def of(
        cls,
        least_kwh: Floats | float,
        most_kwh: Floats,
        gain: Floats | float,
        used_kwh: Floats | float,
        floor_kwh: Floats | float,
        capacity_kwh: float,
        efficiency_out: float = 1.0,
        retained: float = 1.0,
        initial_kwh: float = 0.0,
    ) -> "Reservoir":
        """Take one number for any series that is the same in every step."""
        least, most, gain, used, floor = (
            series_of(each, len(most_kwh)) for each in (least_kwh, most_kwh, gain, used_kwh, floor_kwh)
        )
        sizes = map(float, (capacity_kwh, efficiency_out, retained, initial_kwh))
        return cls(least, most, gain, used, floor, *sizes)

    def stored_by(self, flows_kwh: Floats) -> Floats:
        """Return the changes in level that these flows at the meter make."""
        return np.where(flows_kwh > 0, flows_kwh * self.gain, flows_kwh / self.efficiency_out)

    def flows_for(self, stored_kwh: Floats) -> Floats:
        """Return the flows at the meter that change the level by these amounts."""
        return np.where(stored_kwh > 0, stored_kwh / self.gain, stored_kwh * self.efficiency_out).round(12)


@dataclass(frozen=True)
class Store:
    """A battery or a car. Limits and flows are kWh a step at the meter."""

    row: int
    """The meter behind which it stands."""
    capacity_kwh: float
    efficiency: float
    """Each way."""
    charge_limit: Floats
    discharge_limit: Floats
    initial_kwh: float = 0.0
    drive_kwh: Floats | None = None
    """What a car's driving takes from its battery, less what `with_public_charging` has bought. None for a battery."""
    least_kwh: Floats | None = None
    """The least that it holds at the end of each step, if that is not zero."""
    final_kwh: float | None = None
    """The least that it ends with, if that is not what it starts with."""

    @property
    def least_final_kwh(self) -> float:
        return self.initial_kwh if self.final_kwh is None else self.final_kwh

    @cached_property
    def reservoir(self) -> Reservoir:
        floor_kwh = np.zeros(len(self.charge_limit)) if self.least_kwh is None else self.least_kwh.copy()
        floor_kwh[-1] = max(floor_kwh[-1], self.least_final_kwh)
        used_kwh = 0.0 if self.drive_kwh is None else self.drive_kwh
        series = -self.discharge_limit, self.charge_limit, self.efficiency, used_kwh, floor_kwh
        return Reservoir.of(*series, self.capacity_kwh, self.efficiency, initial_kwh=self.initial_kwh)

    def during(self, steps: slice) -> "Store":
        return replace(
            self,
            charge_limit=self.charge_limit[steps],
            discharge_limit=self.discharge_limit[steps],
            drive_kwh=None if self.drive_kwh is None else self.drive_kwh[steps],
            least_kwh=None if self.least_kwh is None else self.least_kwh[steps],
        )


def with_public_charging(car: Store) -> tuple[Store, Floats]:
    """Return a car that needs only its home charger, and the kWh that it buys at public chargers in each step.

    A car buys only what its driving would lack even if it charged at full power whenever it is at home. No schedule
    can buy less, and none is let buy more, so none can sell what was bought. The car that is returned is asked to
    hold no more than it can reach, at the end or in any step.
    """
    assert car.drive_kwh is not None
    series = car.charge_limit, car.charge_limit, car.discharge_limit, car.drive_kwh
    _, bought_kwh, fullest_kwh = follow_with_car(*series, float(car.capacity_kwh), car.efficiency, car.initial_kwh)
    at_home = replace(
        car,
        drive_kwh=car.drive_kwh - bought_kwh,
        least_kwh=None if car.least_kwh is None else np.minimum(car.least_kwh, fullest_kwh),
        final_kwh=min(car.least_final_kwh, float(fullest_kwh[-1])),
    )
    return at_home, bought_kwh


@dataclass(frozen=True)
class HeatPump:
    """In each step, level = retained * level before + cop * electricity - heat, within 0 and the store's size."""

    row: int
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

    @cached_property
    def reservoir(self) -> Reservoir:
        series = 0.0, self.most_kwh, self.cop, self.heat_kwh, 0.0
        return Reservoir.of(*series, self.store_kwh, retained=self.retained, initial_kwh=self.initial_kwh)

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


@dataclass(frozen=True)
class Shiftable:
    """Load that may move within each day."""

    row: int
    most_down_kwh: Floats
    most_up_kwh: Floats
    inconvenience: float
    """Money for each kWh squared by which a step's load moves (Eq. 12 of Meinke et al. 2020)."""


Asset = Store | Shiftable | HeatPump


def flow_limits_kwh(asset: Asset) -> tuple[Floats, Floats]:
    """Return an asset's least and greatest flow in each step."""
    if isinstance(asset, Shiftable):
        return -asset.most_down_kwh, asset.most_up_kwh
    return asset.reservoir.least_kwh, asset.reservoir.most_kwh


def is_battery(asset: Asset) -> bool:
    return isinstance(asset, Store) and asset.drive_kwh is None
