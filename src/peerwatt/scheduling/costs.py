"""All that a bill can hold, as the numbers that schedules are planned against. They include every tax."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.scheduling.pooling import Traded, clear_auction, offers_and_needs, pro_rata, water_level


class Prices(NamedTuple):
    """What a member pays for a kWh, and is paid for one, in each step."""

    buy: Floats
    sell: Floats


@dataclass(frozen=True)
class Windows:
    """Spans over which power is averaged. Each is a column, of the steps that it overlaps and the weight of each."""

    steps: Ints
    weights: Floats

    def means(self, kwh: Floats) -> Floats:
        """Return the mean kWh per step in each window."""
        return np.sum([kwh[..., steps] * weights for steps, weights in zip(self.steps, self.weights, strict=True)], 0)


@dataclass(frozen=True)
class PeakCharge:
    """A charge on each month's largest draw, from the grid and from neighbours together, in kWh per step."""

    per_kwh: Floats
    """By meter and month."""
    least_kwh: Floats
    """By meter."""
    month_starts: Ints
    windows: Windows | None = None
    """Where the peak is that of a mean over several steps. A window is in the month of its last step."""

    def of(self, row: int) -> "PeakCharge | None":
        if not self.per_kwh[row].any():
            return None
        return replace(self, per_kwh=self.per_kwh[[row]], least_kwh=self.least_kwh[[row]])

    def _means_kwh(self, drawn_kwh: Floats) -> tuple[Floats, Ints]:
        """Return the draws that may be a peak, and where each month's start."""
        if self.windows is None:
            return drawn_kwh, self.month_starts
        return self.windows.means(drawn_kwh), np.searchsorted(self.windows.steps[-1], self.month_starts)

    def _billed_kwh(self, means_kwh: Floats, starts: Ints) -> Floats:
        return np.maximum(np.maximum.reduceat(means_kwh, starts, axis=1), self.least_kwh[:, None])

    def of_meters(self, drawn_kwh: Floats) -> Floats:
        return (self.per_kwh * self._billed_kwh(*self._means_kwh(drawn_kwh))).sum(axis=1)

    def headroom_kwh(self, drawn_kwh: Floats) -> Floats:
        """Return how much more each meter may draw, in all steps at once, at no more charge."""
        means_kwh, starts = self._means_kwh(drawn_kwh)
        lengths = np.diff(starts, append=means_kwh.shape[1])
        spare_kwh = self._billed_kwh(means_kwh, starts).repeat(lengths, axis=1) - means_kwh
        if self.windows is None:
            return spare_kwh
        headroom_kwh = np.full(drawn_kwh.shape, np.inf)
        for steps in self.windows.steps:
            np.minimum.at(headroom_kwh.T, steps, spare_kwh.T)
        return headroom_kwh


@dataclass(frozen=True)
class CreditCap:
    """The most that a meter's exports earn in a month: an amount, plus the cost of its energy if that is positive."""

    amount: Floats
    """By meter. It is infinite for one that has no cap."""
    per_kwh_supplied: Floats
    """By meter and step. It is zero where the cap is a fixed amount."""
    month_starts: Ints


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
    """What is still earned outside on a kWh given to a neighbour. If it is set, a kWh received counts as supplied."""
    is_one_tariff: bool = True
    """Whether all meters have the same prices per kWh."""
    peak: PeakCharge | None = None
    cap: CreditCap | None = None
    passed_on: Floats | None = None
    """The share of the last meter's export that is credited to each meter, if it does not keep the credit itself."""
    both_ways_kwh: Floats | None = None
    """What a meter with two registers imports and exports within a step, beyond its net flow."""
    fixed: float = 0.0
    """What all meters owe whatever their flows."""

    def of(self, row: int) -> "Costs":
        """Return one meter's, with no one to trade with."""
        rows, cap = slice(row, row + 1), self.cap if self.cap and self.cap.amount[row] < np.inf else None
        return Costs(
            *(self.buy[rows], self.sell[rows], np.zeros_like(self.may_trade)),
            slope=self.slope,
            peak=self.peak.of(row) if self.peak else None,
            cap=cap and replace(cap, amount=cap.amount[rows], per_kwh_supplied=cap.per_kwh_supplied[rows]),
            both_ways_kwh=None if self.both_ways_kwh is None else self.both_ways_kwh[rows],
        )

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
        has_charges = self.slope or self.peak or self.cap or self.on_received is not None or self.on_given is not None
        return self.kept == 1 and self.is_one_tariff and not has_charges and bool(self.may_trade.all())

    def prices(self, row: int) -> Prices:
        return Prices(self.buy[row], self.sell[row])

    def of_energy(self, import_kwh: Floats, received_kwh: Floats | None = None) -> Floats:
        """Return what each meter owes outside on the kWh that it draws."""
        owed = _by_row(import_kwh, self.buy)
        if self.slope:
            owed += self.slope * _by_row(import_kwh, import_kwh)
        if received_kwh is not None and self.on_received is not None:
            owed += _by_row(received_kwh, self.on_received)
        return owed

    def income(self, export_kwh: Floats, given_kwh: Floats | None = None) -> Floats:
        """Return what each meter earns outside on the kWh that it feeds in."""
        earned = _by_row(export_kwh, self.sell)
        if given_kwh is not None and self.on_given is not None:
            earned += _by_row(given_kwh, self.on_given)
        return earned

    def _credit_lost(self, import_kwh: Floats, export_kwh: Floats, traded: Traded) -> Floats:
        assert self.cap
        if self.passed_on is not None:
            export_kwh = np.vstack([export_kwh[:-1], 0 * export_kwh[-1]]) + self.passed_on * export_kwh[-1]
        earned, supplied_kwh = self.sell * export_kwh, import_kwh
        if self.on_given is not None:
            earned, supplied_kwh = earned + self.on_given * traded.given_kwh, import_kwh + traded.received_kwh
        earned, energy_cost = (
            np.add.reduceat(each, self.cap.month_starts, axis=1)
            for each in (earned, self.cap.per_kwh_supplied * supplied_kwh)
        )
        return np.maximum(earned - self.cap.amount[:, None] - np.maximum(energy_cost, 0), 0).sum(axis=1)

    def of_meters(self, net_kwh: Floats, traded: Traded) -> Floats:
        """Return what each meter owes outside over all steps, but for what is `fixed`."""
        offers_kwh, needs_kwh = offers_and_needs(net_kwh)
        if self.both_ways_kwh is not None:
            offers_kwh, needs_kwh = offers_kwh + self.both_ways_kwh, needs_kwh + self.both_ways_kwh
        import_kwh, export_kwh = needs_kwh - traded.received_kwh, offers_kwh - traded.given_kwh
        owed = self.of_energy(import_kwh, traded.received_kwh) - self.income(export_kwh, traded.given_kwh)
        if self.peak:
            owed += self.peak.of_meters(needs_kwh)
        return owed + self._credit_lost(import_kwh, export_kwh, traded) if self.cap else owed

    def cheapest_trades(self, net_kwh: Floats) -> Traded:
        """Return the trades that leave the least to pay per kWh in each step.

        Those who save most by a kWh receive first, and those who lose least give first. If the grid's price rises with
        a member's demand, the largest importers come first.
        """
        offers_kwh, needs_kwh = offers_and_needs(net_kwh)
        if self.is_one_tariff:
            most_kwh = np.minimum(self.kept * offers_kwh.sum(axis=0), needs_kwh.sum(axis=0))
            delivered_kwh = np.where(self.may_trade, most_kwh, 0)
            sold_kwh, received_kwh = pro_rata(offers_kwh, delivered_kwh), pro_rata(needs_kwh, delivered_kwh)
            if self.slope:
                received_kwh = np.maximum(needs_kwh - water_level(needs_kwh, delivered_kwh), 0)
        else:
            saved, lost = np.array([self.gains_of_trading(row) for row in range(len(net_kwh))]).swapaxes(0, 1)
            worth = np.where(net_kwh > 0, lost / self.kept, saved)
            sold_kwh, received_kwh, _ = clear_auction(self.kept * offers_kwh, needs_kwh, worth)
        return Traded(received_kwh, sold_kwh / self.kept)


def _by_row(kwh: Floats, prices: Floats) -> Floats:
    return np.einsum("mt,mt->m", kwh, prices)
