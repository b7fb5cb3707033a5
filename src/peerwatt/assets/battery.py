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
