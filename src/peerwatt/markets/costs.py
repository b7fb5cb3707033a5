"""What a further kWh costs or earns at each meter: the prices that schedules are planned against."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.markets.sdr import Prices


@dataclass(frozen=True)
class PeakCharge:
    """A charge on each month's largest draw in one step, from the grid and from neighbours together."""

    per_kwh: Floats
    """By meter and month."""
    least_kwh: Floats
    """By meter."""
    month_starts: Ints

    def of_meters(self, drawn_kwh: Floats) -> Floats:
        peaks_kwh = np.maximum(np.maximum.reduceat(drawn_kwh, self.month_starts, axis=1), self.least_kwh[:, None])
        return (self.per_kwh * peaks_kwh).sum(axis=1)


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
    on_received: Floats | None = None
    """What is still owed outside on a kWh from a neighbour, less any premium."""
    on_given: Floats | None = None
    """What is still earned outside on a kWh given to a neighbour."""
    is_one_tariff: bool = True
    peak: PeakCharge | None = None

    def of(self, row: int) -> "Costs":
        """Return one meter's, with no one to trade with."""
        rows = slice(row, row + 1)
        alone = Costs(self.buy[rows], self.sell[rows], np.zeros_like(self.may_trade), slope=self.slope)
        if self.peak and self.peak.per_kwh[row].any():
            return replace(
                alone, peak=PeakCharge(self.peak.per_kwh[rows], self.peak.least_kwh[rows], self.peak.month_starts)
            )
        return alone

    def of_trading(self, row: int) -> Prices:
        """Return what a meter owes outside on a kWh received, and earns outside on one given."""
        nothing = np.zeros(len(self.may_trade))
        return Prices(*(nothing if each is None else each[row] for each in (self.on_received, self.on_given)))

    def gains_of_trading(self, row: int) -> Prices:
        """Return what a kWh received saves a meter, and what a kWh given loses it, before any local price."""
        outside = self.of_trading(row)
        return Prices(self.buy[row] - outside.buy, self.sell[row] - outside.sell)

    @property
    def trades_freely(self) -> bool:
        """Whether all meters together are billed as one would be."""
        has_charges = self.slope or self.peak or self.on_received is not None or self.on_given is not None
        return self.kept == 1 and self.is_one_tariff and not has_charges and bool(self.may_trade.all())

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
