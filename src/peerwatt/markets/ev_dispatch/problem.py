"""What both engines take and return. Symbols in brackets are those of the paper's Table 5."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from peerwatt.arrays import Bools, Floats
from peerwatt.errors import InputError

Charger = Literal["V1G", "V2H", "V2G"]


class Equipment(NamedTuple):
    """The car, its charger and the home's inverter. All fields are floats, so the kernel compiles once."""

    step_h: float
    min_kwh: float
    """[SOC_min * C_nom]"""
    max_kwh: float
    """[SOC_max * C_nom]"""
    final_min_kwh: float
    v2x_min_kwh: float
    charge_kw: float
    discharge_kw: float
    battery_efficiency: float
    inverter_efficiency: float
    inverter_kw: float
    final_price: float
    """The value of a kWh left in the battery at the day's end."""
    rapid_price: float


@dataclass(frozen=True)
class Homes:
    """One day of the homes that have a car: a row for each home, a column for each slot."""

    equipment: Equipment
    charger: Charger
    load_kwh: Floats
    pv_kwh: Floats
    """On the DC side of the inverter."""
    drive_kwh: Floats
    at_home: Floats
    """The share of the slot for which the car is plugged in [alpha]."""
    initial_kwh: Floats
    """One value for each home."""
    exports_freely: Bools | None = None
    """The homes, if any, whose battery may add to exports even under V2H [B_exp = 1]."""

    def idle_net_kwh(self) -> Floats:
        """Return net energy with the car left out (Eq. 6)."""
        return idle_net_kwh(self.load_kwh, self.pv_kwh, self.equipment)

    def export_cap_kwh(self) -> Floats:
        """Return the right side of Eq. 30: under V2H the battery never adds to exports.

        The printed B_exp = 0 would ban the export of PV too.
        """
        if self.charger != "V2H":
            return np.full_like(self.load_kwh, np.inf)
        cap_kwh = np.maximum(self.idle_net_kwh(), 0)
        if self.exports_freely is not None:
            cap_kwh[self.exports_freely] = np.inf
        return cap_kwh


@dataclass(frozen=True)
class Terms:
    """What the market hands each home in a round, in the shape of `Homes.load_kwh`."""

    buy: Floats
    sell: Floats
    min_net_kwh: Floats
    """Eq. 8 as a band around the last bid; infinite where there is none."""
    max_net_kwh: Floats

    def __post_init__(self) -> None:
        if not ((self.buy >= 0).all() and (self.sell >= 0).all()):
            raise InputError("A household schedule needs prices of zero or more (Table 5 of the paper).")

    @classmethod
    def unbounded(cls, buy: Floats, sell: Floats) -> "Terms":
        return cls(buy, sell, np.full_like(buy, -np.inf), np.full_like(buy, np.inf))


@dataclass(frozen=True)
class Schedules:
    """The optimal day of each home."""

    net_kwh: Floats
    """Positive for an export."""
    charge_kwh: Floats
    discharge_kwh: Floats
    rapid_kwh: Floats
    stored_kwh: Floats
    """At the end of each slot."""
    objective: Floats
    """Eq. 33, which is maximised; one value for each home."""


def idle_net_kwh(load_kwh: Floats, pv_kwh: Floats, equipment: Equipment) -> Floats:
    """Return Eq. 6, with PV curtailed to the inverter's rating (Eq. 28)."""
    through_inverter = np.minimum(pv_kwh, equipment.inverter_kw * equipment.step_h)
    return equipment.inverter_efficiency * through_inverter - load_kwh


def infeasible(homes: Homes, home: int) -> InputError:
    equipment = homes.equipment
    return InputError(
        f"Car {home + 1} has no feasible schedule: it starts the day with {homes.initial_kwh[home]:g} kWh, "
        f"must end it with {equipment.final_min_kwh:g} kWh and charges at "
        f"{min(equipment.charge_kw, equipment.inverter_kw):g} kW at most. "
        "Raise the charger's or the inverter's power, or lower the end-of-day minimum."
    )
