"""Prices set by the supply-demand ratio (SDR), as in Eqs. 1-5 of Hutty et al. (2021).

Net energy is positive for a surplus. Arrays of it have one row for each member and one column for each slot.
"""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.scheduling.costs import Prices


def surplus_and_deficit(net_kwh: Floats) -> tuple[Floats, Floats]:
    """Return the members' total surplus (Eq. 1) and total deficit (Eq. 2) in each slot."""
    return np.maximum(net_kwh, 0).sum(axis=0), np.maximum(-net_kwh, 0).sum(axis=0)


def supply_demand_ratio(net_kwh: Floats) -> Floats:
    """Return surplus / deficit (Eq. 3), capped at 1.

    The printed ratio is infinite when nobody buys. Prices stop changing at 1, so the cap loses nothing.
    """
    surplus, deficit = surplus_and_deficit(net_kwh)
    return np.divide(surplus, deficit, out=np.ones_like(surplus), where=surplus < deficit)


def sdr_prices(ratio: Floats, high: float | Floats, low: float | Floats) -> Prices:
    """Return the internal prices for a ratio between 0 and 1.

        sell = high * low / ((high - low) * ratio + low)      (Eq. 4)
        buy = ratio * sell + (1 - ratio) * high               (Eq. 5)

    Eq. 4 has a pole unless both prices are positive, or `low` is zero. There, `sell` runs in a straight line
    from `high` to `low` instead. Eq. 5 balances the operator's budget whatever `sell` is.
    """
    ratio = np.minimum(ratio, 1.0)
    divisor = (high - low) * ratio + low
    defined = (divisor > 0) & (high > 0) & (low >= 0)
    sell = np.divide(high * low, divisor, out=high + (low - high) * ratio, where=defined)
    return Prices(buy=ratio * sell + (1 - ratio) * high, sell=sell)


def bills(net_kwh: Floats, prices: Prices) -> Floats:
    """Return each member's bill over all slots. A cost is positive."""
    return -(net_kwh * np.where(net_kwh > 0, prices.sell, prices.buy)).sum(axis=-1)
