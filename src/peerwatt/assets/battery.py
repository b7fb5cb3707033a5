"""A stationary battery."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Battery:
    """Stored energy rises by `charge_efficiency * charge` and falls by `discharge / discharge_efficiency`.

    Charge, discharge and the power limits are on the AC side.
    """

    capacity_kwh: float
    charge_kw: float
    discharge_kw: float
    charge_efficiency: float
    discharge_efficiency: float

    @classmethod
    def symmetric(cls, kwh: float, kw: float, round_trip: float) -> "Battery":
        """Return a battery with one power limit, and its losses split evenly between the two ways."""
        return cls(kwh, kw, kw, round_trip**0.5, round_trip**0.5)
