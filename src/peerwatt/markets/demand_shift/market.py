"""Prices and shifts in turn: once, or until they agree."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from peerwatt.arrays import Bools, Floats
from peerwatt.markets.demand_shift import fast
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.markets.sdr import bills, sdr_prices, supply_demand_ratio, surplus_and_deficit
from peerwatt.scheduling.costs import Prices
from peerwatt.schema import Engine, Extend


@dataclass(frozen=True)
class ShiftRules:
    rounds: int = 1
    """Zero shifts nothing, one is a single pass, and more seek the fixed point."""
    damping: float = 0.5
    """The first weight of new prices. It halves on a day whose prices move apart."""
    tolerance: float = 1e-4
    printed_eq9: bool = False
    """Charge the grid's price, not the selling price, when supply exceeds demand. The operator keeps the difference."""
    engine: Engine = "fast"
    extend: Extend = None
    """For the reference engine."""


@dataclass(frozen=True)
class ShiftedDays:
    demand_kwh: Floats
    prices: Prices
    """Those of the bills."""
    bills: Floats
    """By peer and day."""
    converged: Bools
    """By day: whether the final schedules give the prices that the peers answered."""


def internal_prices(net_kwh: Floats, grid: Prices, printed_eq9: bool = False) -> Prices:
    """Return Eqs. 7 and 9. Net energy is positive for a surplus."""
    prices = sdr_prices(supply_demand_ratio(net_kwh), grid.buy, grid.sell)
    if printed_eq9:
        return prices._replace(buy=np.where(np.greater(*surplus_and_deficit(net_kwh)), grid.buy, prices.buy))
    return prices


def _shifter(rules: ShiftRules) -> Callable[[Peers, Prices], Floats]:
    if rules.engine == "fast":
        return fast.shift
    from peerwatt.markets.demand_shift import reference

    return partial(reference.shift, extend=rules.extend)


def settle(peers: Peers, grid: Prices, rules: ShiftRules) -> ShiftedDays:
    """Bill at the prices of the final schedules, so that the budget balances. The grid's are days by steps."""
    demand_kwh, days = peers.demand_kwh.copy(), peers.demand_kwh.shape[1]
    resulting = np.array(internal_prices(peers.generation_kwh - demand_kwh, grid, rules.printed_eq9))
    issued, damping, gap = resulting.copy(), np.full(days, rules.damping), np.full(days, np.inf)
    for _ in range(rules.rounds):
        if not (open_days := gap > rules.tolerance).any():
            break
        some, tariff = peers.on(open_days), Prices(grid.buy[open_days], grid.sell[open_days])
        demand_kwh[:, open_days] = shifted_kwh = _shifter(rules)(some, Prices(*issued[:, open_days]))
        resulting[:, open_days] = internal_prices(some.generation_kwh - shifted_kwh, tariff, rules.printed_eq9)
        new_gap = np.abs(resulting - issued).max(axis=(0, 2))
        damping, gap = np.where(new_gap > gap, damping / 2, np.minimum(1.05 * damping, rules.damping)), new_gap
        issued += (damping * (gap > rules.tolerance))[:, None] * (resulting - issued)
    prices = Prices(*resulting)
    return ShiftedDays(demand_kwh, prices, bills(peers.generation_kwh - demand_kwh, prices), gap <= rules.tolerance)


def settle_at_opening_prices(peers: Peers, grid: Prices, rules: ShiftRules, fixed_sides: bool = False) -> ShiftedDays:
    """Shift once, and bill at the prices from before shifting, as Meinke et al. do. The budget need not balance.

    With `fixed_sides`, a peer keeps the buying or the selling price of each step even if shifting changes its side.
    """
    shift, before_kwh = _shifter(rules), peers.generation_kwh - peers.demand_kwh
    opening = faced = internal_prices(before_kwh, grid, rules.printed_eq9)
    if fixed_sides:
        own = np.where(before_kwh > 0, opening.sell, opening.buy)
        faced = Prices(own, own)
        demand_kwh = np.concatenate([shift(peers.only(peer), Prices(price, price)) for peer, price in enumerate(own)])
    else:
        demand_kwh = shift(peers, opening)
    after_kwh = peers.generation_kwh - demand_kwh
    gap = np.abs(np.array(internal_prices(after_kwh, grid, rules.printed_eq9)) - opening).max(axis=(0, 2))
    return ShiftedDays(demand_kwh, opening, bills(after_kwh, faced), gap <= rules.tolerance)
