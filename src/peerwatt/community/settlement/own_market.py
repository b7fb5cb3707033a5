"""A market of the user's own: one function on DataFrames, whose answer is checked and then billed like any other."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.operation.plant import Plant
from peerwatt.community.settlement.invoice import MeterFlows, invoice, total
from peerwatt.community.settlement.markets import CATALOGUE, Design
from peerwatt.errors import InputError, some
from peerwatt.markets import settlement
from peerwatt.scheduling.costs import Prices

_GENERATION = "shared generation"
_ROUNDING = 1e-6
"""The share of a step's energy by which a rule's arithmetic may be out."""
_MAY_RETURN = "Return a price (a number, or a Series by time), the bills (a Series by member), or Trades."


@dataclass(frozen=True)
class Trades:
    """Who trades how much with the neighbours, and at what price."""

    received_kwh: pd.DataFrame
    """By time and member, like `net_kwh`."""
    given_kwh: pd.DataFrame
    """The same, before any loss on the way."""
    buy: float | pd.Series
    """What a kWh received costs: a number, or a Series by time."""
    sell: float | pd.Series
    """What a kWh given earns."""


@dataclass(frozen=True)
class Market:
    """A named rule, `settle(net_kwh, tariff)`, to compare beside the built-in markets.

    `net_kwh` is a DataFrame by time and member, positive for a surplus. Any generation of the community's own is
    one more column, "shared generation". `tariff` has the columns `import` and `export`: the local prices, before VAT,
    at which a buyer and a seller gain nothing. Its `attrs["loss"]` is the share of a traded kWh that is lost. The rule
    returns one of:

    - the local price, as a number or a Series by time. All that can be traded is, pro rata;
    - the members' whole bills, as a Series by member. Energy is traded in the same way;
    - `Trades`.
    """

    name: str
    settle: Callable[[pd.DataFrame, pd.DataFrame], Any]

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) and self.name.strip()):
            raise InputError(
                f"Market: the name must be text, not {self.name!r}. Write Market('mine', settle=function)."
            )
        if self.name in CATALOGUE or self.name in (design.title for design in CATALOGUE.values()):
            raise InputError(f"Market '{self.name}': a built-in market has this name. Choose another.")
        if self.name == "hour":  # It would be a second column of that name in the mean day's table.
            raise InputError("Market 'hour': this name is taken. Choose another.")
        if not callable(self.settle):
            raise InputError(f"Market '{self.name}': settle is no function. Give one that takes (net_kwh, tariff).")


@dataclass(frozen=True)
class _Answer:
    """Turns what a rule returned into trades. Arrays have a row for each column that the rule saw."""

    market: str
    times: pd.DatetimeIndex
    members: pd.Index
    net_kwh: Floats
    plant: Plant

    def _error(self, text: str) -> InputError:
        return InputError(f"Market '{self.market}': {text}")

    def _when(self, step: int) -> str:
        return f"{self.times[step]:%Y-%m-%d %H:%M %Z}"

    def _numbers(self, values: Any, what: str) -> Floats:
        table = pd.DataFrame(values).infer_objects()
        if not all(dtype.kind in "iuf" for dtype in table.dtypes):
            raise self._error(f"{what} must hold numbers only. Convert it with astype(float).")
        return table.to_numpy(dtype=float, na_value=np.nan, copy=True).reshape(np.shape(values))

    def _order(self, labels: pd.Index, wanted: pd.Index, what: str, remedy: str) -> Any:
        """Return where each wanted label stands. Values are matched by label, never by their place."""
        if isinstance(labels, pd.DatetimeIndex) and labels.tz is None:
            raise self._error(f"the times of {what} have no time zone. {remedy}")
        if labels.has_duplicates:
            raise self._error(f"{what} has {labels[labels.duplicated()][0]} twice. {remedy}")
        order = labels.get_indexer(wanted)
        if (order < 0).any():
            raise self._error(f"{what} has nothing for {some(list(wanted[order < 0]), 3)}. {remedy}")
        return order

    def _member_order(self, labels: pd.Index, what: str) -> Any:
        remedy = "Label it with net_kwh.columns."
        order = self._order(labels, self.members, what, remedy)
        if strangers := [label for label in labels if label not in self.members]:
            raise self._error(f"{what} names {some(strangers, 3)}, who is no member. {remedy}")
        return order

    def _price(self, price: Any, what: str) -> Floats:
        if isinstance(price, Real) and not isinstance(price, bool):
            values = np.full(len(self.times), float(price))
        elif isinstance(price, pd.Series):
            order = self._order(price.index, self.times, what, "Give it the index of net_kwh.")
            values = self._numbers(price, what)[order]
        else:
            raise self._error(f"{what} is of type {type(price).__name__}. Give a number, or a Series by time.")
        if len(steps := np.flatnonzero(~np.isfinite(values))):
            raise self._error(
                f"{what} is {values[steps[0]]} at {self._when(steps[0])}. Give a number in every step, even one "
                "without trade: look for a division by zero, or use fillna."
            )
        return values

    def _refuse(self, wrong: Bools, kwh: Floats, what: str, problem: str) -> None:
        if wrong.any():
            step, row = np.argwhere(wrong.T)[0]
            raise self._error(
                f"{what} is {kwh[row, step]:g} for '{self.members[row]}' at {self._when(step)}, whose net_kwh is "
                f"{self.net_kwh[row, step]:g}. {problem}"
            )

    @property
    def _rounding_kwh(self) -> Floats:
        return _ROUNDING * np.abs(self.net_kwh).sum(axis=0) + 1e-12

    def _energy(self, table: Any, what: str, most_kwh: Floats, limit: str) -> Floats:
        if not isinstance(table, pd.DataFrame):
            raise self._error(f"{what} is of type {type(table).__name__}. Give a DataFrame labelled like net_kwh.")
        steps = self._order(table.index, self.times, what, "Give it the index of net_kwh.")
        kwh = self._numbers(table, what)[np.ix_(steps, self._member_order(table.columns, what))].T
        self._refuse(~np.isfinite(kwh), kwh, what, "Give 0 where nothing is traded, as with fillna(0).")
        self._refuse(kwh < -self._rounding_kwh, kwh, what, "Give amounts of zero or more.")
        self._refuse(kwh > most_kwh + self._rounding_kwh, kwh, what, f"Keep it within the member's {limit}.")
        return np.clip(kwh, 0, most_kwh)

    def _of_trades(self, trades: Trades) -> settlement.PricedTrades:
        offers_kwh, needs_kwh = settlement.offers_and_needs(self.net_kwh)
        received_kwh = self._energy(trades.received_kwh, "received_kwh", needs_kwh, "need")
        given_kwh = self._energy(trades.given_kwh, "given_kwh", offers_kwh, "surplus")
        kept, all_received_kwh, all_given_kwh = self.plant.tariff.kept, received_kwh.sum(axis=0), given_kwh.sum(axis=0)
        if len(steps := np.flatnonzero(np.abs(all_received_kwh - kept * all_given_kwh) > self._rounding_kwh)):
            share = "" if kept == 1 else f"{kept:g} (1 - loss) times "
            raise self._error(
                f"energy does not balance at {self._when(steps[0])}: {all_given_kwh[steps[0]]:g} kWh is given and "
                f"{all_received_kwh[steps[0]]:g} kWh is received. In each step, make what is received add up to "
                f"{share}what is given."
            )
        prices = Prices(self._price(trades.buy, "buy"), self._price(trades.sell, "sell"))
        return settlement.PricedTrades(self._by_meter(received_kwh), self._by_meter(given_kwh), prices)

    def _at_price(self, price: Floats) -> settlement.PricedTrades:
        return settlement.at_price(self._by_meter(self.net_kwh), self.plant.tariff, price)

    def _by_meter(self, kwh: Floats) -> Floats:
        """Add the row of the community's own meter, if the rule did not see it."""
        return np.pad(kwh, [(0, len(self.plant.idle_kwh) - len(kwh)), (0, 0)])

    def _of_bills(self, bills: pd.Series) -> settlement.PricedTrades:
        """Trades are unpaid, and a lump sum takes what each meter owes outside to the bill that the rule set.

        A bill for the shared generation may be left out. If there is one, it is passed on to the owners.
        """
        for label in self.members[self.plant.own_meter :].difference(bills.index):
            bills = pd.concat([bills, pd.Series({label: 0.0})])
        amounts = self._numbers(bills, "the Series of bills")[self._member_order(bills.index, "the Series of bills")]
        if unknown := list(self.members[~np.isfinite(amounts)]):
            raise self._error(f"the bill of {some(unknown)} is NaN or infinite. Give every member a number.")
        trades, meters = self._at_price(np.zeros(len(self.times))), len(self.plant.idle_kwh)
        owed = total(invoice(self.plant, MeterFlows.of(self._by_meter(self.net_kwh), trades), np.zeros(meters)))
        return replace(trades, lump_sums=np.pad(amounts, (0, meters - len(amounts))) - owed)

    def trades(self, returned: Any) -> settlement.PricedTrades:
        if isinstance(returned, Trades):
            return self._of_trades(returned)
        if isinstance(returned, pd.Series) and not isinstance(returned.index, pd.DatetimeIndex):
            if not returned.index.isin(self.members).any():
                raise self._error(f"its Series is labelled neither by time nor by member. {_MAY_RETURN}")
            return self._of_bills(returned)
        if isinstance(returned, Real | pd.Series):
            return self._at_price(self._price(returned, "the price"))
        raise self._error(f"settle returned a value of type {type(returned).__name__}. {_MAY_RETURN}")


def design_of(market: Market, community: AssembledCommunity) -> Design:
    """Return the market with members running their equipment as they would alone.

    The rule is asked once for each schedule, so that flows agree with bills even if it draws random numbers.
    """
    columns = list(community.names)
    if community.shared_generation_kwh is not None:
        if _GENERATION in columns:
            raise InputError(f"Market '{market.name}': a member is named '{_GENERATION}'. Give it another name.")
        columns.append(_GENERATION)
    times, members = community.local_times.rename("time"), pd.Index(columns, name="member")
    answered: dict[bytes, settlement.PricedTrades] = {}

    def rule(net_kwh: Floats, plant: Plant) -> settlement.PricedTrades:
        net_kwh = net_kwh[: len(members)]
        schedule = hashlib.sha256(net_kwh.tobytes()).digest()
        if schedule not in answered:
            net = pd.DataFrame(net_kwh.T, times.copy(deep=True), members.copy(deep=True), copy=True)
            grid = {"import": plant.tariff.grid.buy, "export": plant.tariff.grid.sell}
            tariff = pd.DataFrame(grid, times.copy(deep=True), copy=True)
            tariff.attrs["loss"] = 1 - plant.tariff.kept
            answered[schedule] = _Answer(market.name, times, members, net_kwh, plant).trades(market.settle(net, tariff))
        return answered[schedule]

    return Design(market.name, "A rule of your own.", "alone", rule)
