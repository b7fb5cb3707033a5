"""What both engines take and return, for one period.

Where the equilibrium is not unique:
- If supply just meets all demand, any price from the sellers' floor to the grid's clears. We take the lowest.
- If nothing is traded, there is no price, and it is NaN.
- Only each peer's total is fixed, so every buyer draws on the sellers pro rata.
"""

from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.errors import InputError


@dataclass(frozen=True)
class MarketHour:
    supply_kwh: Floats
    demand_kwh: Floats
    grid_price: float
    """A buyer pays (grid_price + slope * g) * g for g kWh from the grid (Eq. 7)."""
    slope: float
    feed_in: float
    trade_cost: float
    """What a seller pays for each kWh that it trades."""

    def __post_init__(self) -> None:
        amounts = np.concatenate([self.supply_kwh, self.demand_kwh, [self.slope, self.trade_cost]])
        if not (np.isfinite(amounts) & (amounts >= 0)).all() or not np.isfinite(self.grid_price + self.feed_in):
            raise InputError(
                "Supply, demand, the slope and the cost of trading must be zero or more, and prices finite."
            )
        if self.feed_in > self.grid_price:
            raise InputError(
                f"The feed-in price, {self.feed_in:g}, is above the grid price, {self.grid_price:g}. Peers would "
                "buy from the grid to sell to it, which the model rules out. Lower the feed-in price."
            )

    @property
    def floor(self) -> float:
        """The price at which a seller does as well by feeding in."""
        return self.feed_in + self.trade_cost

    def grid_cost(self, kwh: Floats) -> Floats:
        return (self.grid_price + self.slope * kwh) * kwh


@dataclass(frozen=True)
class Equilibrium:
    market: MarketHour
    price: float
    sold_kwh: Floats
    bought_kwh: Floats
    delivered_kwh: Floats | None = None
    """By seller and buyer, where an extended model has chosen the partners."""

    def costs(self) -> Floats:
        """Return Eq. 4 for each buyer."""
        return np.nan_to_num(self.price) * self.bought_kwh + self.market.grid_cost(
            self.market.demand_kwh - self.bought_kwh
        )

    def revenues(self) -> Floats:
        """Return Eq. 1 for each seller."""
        market = self.market
        return market.feed_in * market.supply_kwh + (np.nan_to_num(self.price) - market.floor) * self.sold_kwh

    def trades_kwh(self) -> Floats:
        """Return what each seller (row) delivers to each buyer (column)."""
        if self.delivered_kwh is not None:
            return self.delivered_kwh
        return np.outer(self.sold_kwh, self.bought_kwh) / (self.sold_kwh.sum() or 1)

    def benefit(self) -> float:
        alone = without_trade(self.market)
        return float((alone.costs() - self.costs()).sum() + (self.revenues() - alone.revenues()).sum())


def without_trade(market: MarketHour) -> Equilibrium:
    return Equilibrium(market, np.nan, np.zeros(len(market.supply_kwh)), np.zeros(len(market.demand_kwh)))
