"""A market of the user's own: functions on DataFrames, whose answers are checked and then billed like any other."""

import hashlib
import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.operation.homes import MarketHomes, planner_of
from peerwatt.community.operation.labels import GENERATION, MarketLabels
from peerwatt.community.operation.plant import Plant
from peerwatt.community.settlement.invoice import MeterFlows, invoice, total
from peerwatt.community.settlement.markets import CATALOGUE, Design, Rule
from peerwatt.errors import InputError, some
from peerwatt.markets import settlement
from peerwatt.scheduling.costs import Prices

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
    buy: float | pd.Series | pd.DataFrame
    """What a kWh received costs: a number, a Series by time, or a DataFrame by time and member."""
    sell: float | pd.Series | pd.DataFrame
    """What a kWh given earns."""


def _takes(function: Callable[..., Any], arguments: tuple[str, ...]) -> bool:
    try:
        inspect.signature(function).bind(*arguments)
    except TypeError:
        return False
    except ValueError:  # Some functions written in C do not say.
        return True
    return True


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

    `settle` may also be the name of a built-in market, whose rule for trades and prices is then used.

    `operate(homes)` runs the equipment, and returns a plan from `homes.alone`, `homes.respond` or `homes.solve`.
    Without it, each member runs its equipment as it would alone. docs/own-market.md has examples.
    """

    name: str
    settle: Callable[[pd.DataFrame, pd.DataFrame], Any] | str
    operate: Callable[[MarketHomes], Any] | None = None

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) and self.name.strip()):
            raise InputError(
                f"Market: the name must be text, not {self.name!r}. Write Market('mine', settle=function)."
            )
        if self.name in CATALOGUE or self.name in (design.title for design in CATALOGUE.values()):
            raise InputError(f"Market '{self.name}': a built-in market has this name. Choose another.")
        if self.name == "hour":  # It would be a second column of that name in the mean day's table.
            raise InputError("Market 'hour': this name is taken. Choose another.")
        rules = [name for name, design in CATALOGUE.items() if design.rule and design.way != "apart"]
        if not (callable(self.settle) or (isinstance(self.settle, str) and self.settle in rules)):
            raise InputError(
                f"Market '{self.name}': settle is no function. Give one that takes (net_kwh, tariff), or the name of "
                "a built-in market that trades at a price, such as 'mid_market'."
            )
        if not (self.operate is None or callable(self.operate)):
            raise InputError(f"Market '{self.name}': operate is no function. Give one that takes (homes).")
        for key, arguments in {"settle": ("net_kwh", "tariff"), "operate": ("homes",)}.items():
            if callable(function := getattr(self, key)) and not _takes(function, arguments):
                raise InputError(
                    f"Market '{self.name}': {key} must take ({', '.join(arguments)}). Write Market(name, settle, "
                    "operate), where settle prices the trades and operate runs the equipment."
                )


@dataclass(frozen=True)
class _Answer(MarketLabels):
    """Turns what a rule returned into trades."""

    net_kwh: Floats
    plant: Plant

    def _refuse(self, wrong: Bools, kwh: Floats, what: str, problem: str) -> None:
        if wrong.any():
            step, row = np.argwhere(wrong.T)[0]
            raise self.error(
                f"{what} is {kwh[row, step]:g} for '{self.members[row]}' at {self.when(step)}, whose net_kwh is "
                f"{self.net_kwh[row, step]:g}. {problem}"
            )

    @property
    def _rounding_kwh(self) -> Floats:
        return _ROUNDING * np.abs(self.net_kwh).sum(axis=0) + 1e-12

    def _energy(self, table: Any, what: str, most_kwh: Floats, limit: str) -> Floats:
        kwh = self.table(table, what)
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
            raise self.error(
                f"energy does not balance at {self.when(steps[0])}: {all_given_kwh[steps[0]]:g} kWh is given and "
                f"{all_received_kwh[steps[0]]:g} kWh is received. In each step, make what is received add up to "
                f"{share}what is given."
            )
        (buy, own_buy), (sell, own_sell) = (
            self._side(trades.buy, "buy", received_kwh),
            self._side(trades.sell, "sell", given_kwh),
        )
        has_own = isinstance(trades.buy, pd.DataFrame) or isinstance(trades.sell, pd.DataFrame)
        own_prices = Prices(self._by_meter(own_buy), self._by_meter(own_sell)) if has_own else None
        kwh = self._by_meter(received_kwh), self._by_meter(given_kwh)
        return settlement.PricedTrades(*kwh, Prices(buy, sell), own_prices=own_prices)

    def _side(self, price: Any, what: str, kwh: Floats) -> tuple[Floats, Floats]:
        """Return the mean price in each step, and each member's. One who does not trade needs no price."""
        if not isinstance(price, pd.DataFrame):
            return (mean := self.price(price, what)), np.broadcast_to(mean, kwh.shape)
        own = np.where(kwh > 0, self.table(price, what), 0)
        self._refuse(~np.isfinite(own), own, what, "Give a price wherever a member trades.")
        no_trade = (self.plant.tariff.grid.buy + self.plant.tariff.floor) / 2
        return np.divide((own * kwh).sum(axis=0), kwh.sum(axis=0), out=no_trade, where=kwh.any(axis=0)), own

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
        amounts = self.numbers(bills, "the Series of bills")[self.member_order(bills.index, "the Series of bills")]
        if unknown := list(self.members[~np.isfinite(amounts)]):
            raise self.error(f"the bill of {some(unknown)} is NaN or infinite. Give every member a number.")
        trades, meters = self._at_price(np.zeros(len(self.times))), len(self.plant.idle_kwh)
        owed = total(invoice(self.plant, MeterFlows.of(self._by_meter(self.net_kwh), trades), np.zeros(meters)))
        return replace(trades, lump_sums=np.pad(amounts, (0, meters - len(amounts))) - owed)

    def trades(self, returned: Any) -> settlement.PricedTrades:
        if isinstance(returned, Trades):
            return self._of_trades(returned)
        if isinstance(returned, pd.Series) and not isinstance(returned.index, pd.DatetimeIndex):
            if not returned.index.isin(self.members).any():
                raise self.error(f"its Series is labelled neither by time nor by member. {_MAY_RETURN}")
            return self._of_bills(returned)
        if isinstance(returned, Real | pd.Series):
            return self._at_price(self.price(returned, "the price"))
        raise self.error(f"settle returned a value of type {type(returned).__name__}. {_MAY_RETURN}")


def _rule_of(name: str, settle: Callable[[pd.DataFrame, pd.DataFrame], Any]) -> Rule:
    """It is asked once for each schedule, so that flows agree with bills even if it draws random numbers."""
    answered: dict[bytes, settlement.PricedTrades] = {}

    def rule(net_kwh: Floats, plant: Plant) -> settlement.PricedTrades:
        labels = MarketLabels.of(name, plant)
        net_kwh = net_kwh[: len(labels.members)]
        schedule = hashlib.sha256(net_kwh.tobytes()).digest()
        if schedule not in answered:
            returned = settle(labels.frame(net_kwh), labels.tariff(plant))
            answered[schedule] = _Answer(name, labels.times, labels.members, net_kwh, plant).trades(returned)
        return answered[schedule]

    return rule


def design_of(market: Market, community: AssembledCommunity) -> Design:
    if community.shared_generation_kwh is not None and GENERATION in community.names:
        raise InputError(f"Market '{market.name}': a member is named '{GENERATION}'. Give it another name.")
    if isinstance(market.settle, str):
        built_in = CATALOGUE[market.settle]
        design = replace(built_in, title=market.name, how=f"It is settled as under {built_in.title}.", way="alone")
    else:
        design = Design(market.name, "A rule of your own.", "alone", _rule_of(market.name, market.settle))
    if market.operate is None:
        return design

    def why_not(plant: Plant) -> str:
        if plant.rules.foresight == "self_consumption" and plant.assets:
            return "It plans the equipment, and under self_consumption nothing follows a plan. Change rules.foresight."
        return design.why_not(plant)

    return replace(design, way="own", planner=planner_of(market.name, market.operate), why_not=why_not)
