"""What both engines take and return, and the price adjustment that shares out the store's gain."""

from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.assets.battery import Battery


@dataclass(frozen=True)
class CommunityStore:
    """A community battery on one day."""

    battery: Battery
    step_h: float
    initial_kwh: float
    import_price: float
    export_price: float
    capacity_price: float
    """The nominal cost of a kW of the day's peak exchange with the grid. Nobody is billed for it."""
    final_price: float
    """The value of a kWh left at the day's end. Eq. 11 has none, so it would empty the store every day."""


@dataclass(frozen=True)
class StoreDispatch:
    output_kwh: Floats
    """E_CES: positive when the store delivers."""
    stored_kwh: Floats
    objective: float


def grid_cost(net_kwh: Floats, import_price: float, export_price: float) -> float:
    """Return what the community pays the grid for its net energy in each slot."""
    return float(-(net_kwh * np.where(net_kwh > 0, export_price, import_price)).sum())


def balancing_adjustment(net_kwh: Floats, output_kwh: Floats, store: CommunityStore) -> float:
    """Return the lambda of Eq. 12 at which the operator's cash flow for the day is zero.

    Under SDR prices the homes together pay `high` for their net deficit and get `low` for their net surplus.
    With high = import - lambda and low = export + lambda, the cash flow is therefore linear in lambda, and
    its root is what the store saves, divided by the homes' gross exchange. It is negative on a day that
    leaves the store fuller.
    """
    prices = store.import_price, store.export_price
    saved = grid_cost(net_kwh, *prices) - grid_cost(net_kwh + output_kwh, *prices)
    exchanged_kwh = float(np.abs(net_kwh).sum())
    return saved / exchanged_kwh if exchanged_kwh > 0 else 0.0
