"""What a further kWh costs or earns at each meter: the prices that schedules are planned against."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from peerwatt.arrays import Bools, Floats
from peerwatt.markets.sdr import Prices


@dataclass(frozen=True)
class Costs:
    """Prices have a row for each meter and a column for each step. Alike rows may be a broadcast view of one."""

    buy: Floats
    sell: Floats
    may_trade: Bools
    """In each step."""
    kept: float = 1.0
    """The share of a traded kWh that arrives."""
    slope: float = 0.0
    """Importing g kWh in a step costs a meter slope * g**2 more."""

    def of(self, row: int) -> "Costs":
        """Return one meter's, with no one to trade with."""
        rows = slice(row, row + 1)
        return replace(self, buy=self.buy[rows], sell=self.sell[rows], may_trade=np.zeros_like(self.may_trade))

    def prices(self, row: int) -> Prices:
        return Prices(self.buy[row], self.sell[row])

    @cached_property
    def is_convex(self) -> bool:
        """Where exporting pays more than importing costs, the best schedule is a choice of direction in each step."""
        return bool((self.sell <= self.buy).all())

    def in_directions(self, exporting: Bools) -> "Costs":
        """Give each such step one price: that of the meter's direction. No flow then costs less than it really does."""
        if self.is_convex:
            return self
        one_price, is_inverted = np.where(exporting, self.sell, self.buy), self.sell > self.buy
        return replace(
            self, buy=np.where(is_inverted, one_price, self.buy), sell=np.where(is_inverted, one_price, self.sell)
        )

    def of_meters(self, import_kwh: Floats, export_kwh: Floats) -> Floats:
        """Return what each meter's exchange with the grid costs over all steps."""
        cost = np.einsum("mt,mt->m", import_kwh, self.buy) - np.einsum("mt,mt->m", export_kwh, self.sell)
        return cost + self.slope * np.einsum("mt,mt->m", import_kwh, import_kwh)
