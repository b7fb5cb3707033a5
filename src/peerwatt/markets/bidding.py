"""One day of the iterative SDR market (Hutty et al. 2021, Eqs. 6-12), and of the grid tariff beside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.markets.community_storage import fast as fast_store
from peerwatt.markets.community_storage.problem import CommunityStore, StoreDispatch, balancing_adjustment
from peerwatt.markets.ev_dispatch import fast as fast_homes
from peerwatt.markets.ev_dispatch.problem import Homes, Schedules, Terms
from peerwatt.markets.sdr import sdr_prices, supply_demand_ratio
from peerwatt.scheduling.costs import Prices
from peerwatt.schema import Engine, Extend


@dataclass(frozen=True)
class BiddingRules:
    """How the bidding proceeds and when it stops."""

    max_rounds: int
    damping: float
    """The weight of the new ratio in Eq. 7."""
    step_limits: tuple[tuple[int, float], ...]
    """Eq. 8: from this round on, a bid moves by at most this many kWh."""
    ratio_tolerance: float
    """Eq. 9"""
    drift_kwh: float
    """Eq. 10"""


def step_limit(limits: Sequence[tuple[int, float]], round_number: int) -> float:
    """Return Eq. 8's limit in a round, from pairs of (first round, limit)."""
    begun = [limit for first, limit in sorted(limits) if first <= round_number]
    return begun[-1] if begun else np.inf


@dataclass(frozen=True)
class BiddingDay:
    homes: Homes
    """The homes with a car."""
    passive_net_kwh: Floats
    """The other homes, whose bids never change."""
    import_price: float
    export_price: float
    tie_break: Floats
    """A tiny addition to each car's prices in each slot, which picks one of many equal optima."""
    store: CommunityStore | None = None


@dataclass(frozen=True)
class Settlement:
    schedules: Schedules
    prices: Prices
    ratio_gaps: tuple[float, ...] = ()
    """The left side of Eq. 9, at its worst slot, after each round."""
    converged: bool = True
    store: StoreDispatch | None = None
    adjustment: float = 0.0
    """The lambda of Eq. 12."""


def _scheduler(engine: Engine, extend: Extend) -> Callable[[Homes, Terms], Schedules]:
    if engine == "fast":
        return fast_homes.schedule
    from peerwatt.markets.ev_dispatch import reference  # Pyomo takes a second to import.

    return partial(reference.schedule, extend=extend)


def _dispatcher(engine: Engine, extend: Extend, store: CommunityStore, slots: int) -> Callable[[Floats], StoreDispatch]:
    if engine == "fast":
        return fast_store.Dispatcher(store, slots)
    from peerwatt.markets.community_storage import reference

    return reference.ReferenceDispatcher(store, slots, extend)


def settle_with_grid(day: BiddingDay, engine: Engine = "fast", extend: Extend = None) -> Settlement:
    """Schedule every car against the grid tariff. Only the reference engine takes `extend`."""
    slots = day.tie_break.shape[1]
    prices = Prices(np.full(slots, day.import_price), np.full(slots, day.export_price))
    terms = Terms.unbounded(prices.buy + day.tie_break, prices.sell + day.tie_break)
    return Settlement(_scheduler(engine, extend)(day.homes, terms), prices)


def settle_by_bidding(
    day: BiddingDay, rules: BiddingRules, engine: Engine = "fast", extend: Extend = None
) -> Settlement:
    """Bid until Eqs. 9 and 10 hold or the rounds run out. Bills use the prices of the last bids."""
    schedule = _scheduler(engine, extend)
    dispatch = _dispatcher(engine, extend, day.store, day.tie_break.shape[1]) if day.store else None

    def respond(bids_kwh: Floats) -> tuple[Floats, StoreDispatch | None, float]:
        """Return the ratio that the bids give, the store's answer to them, and lambda."""
        net_kwh = np.concatenate([bids_kwh, day.passive_net_kwh])
        if day.store is None or dispatch is None:
            return supply_demand_ratio(net_kwh), None, 0.0
        total_kwh = net_kwh.sum(axis=0)
        answer = dispatch(total_kwh)
        return (supply_demand_ratio(net_kwh), answer, balancing_adjustment(total_kwh, answer.output_kwh, day.store))

    def prices_at(ratio: Floats, adjustment: float) -> Prices:
        return sdr_prices(ratio, day.import_price - adjustment, day.export_price + adjustment)  # Eq. 12

    bids_kwh = day.homes.idle_net_kwh()  # Eq. 6
    issued, _, adjustment = respond(bids_kwh)
    last_change_kwh = np.zeros_like(bids_kwh)
    gaps: list[float] = []
    for round_number in range(1, rules.max_rounds + 1):
        buy, sell = (np.maximum(price, 0) + day.tie_break for price in prices_at(issued, adjustment))
        limit_kwh = step_limit(rules.step_limits, round_number)
        schedules = schedule(day.homes, Terms(buy, sell, bids_kwh - limit_kwh, bids_kwh + limit_kwh))
        change_kwh, bids_kwh = schedules.net_kwh - bids_kwh, schedules.net_kwh
        ratio, store, adjustment = respond(bids_kwh)
        gaps.append(float(np.abs(issued - ratio).max()))
        # Two full steps multiply to the bound itself, so rounding must not decide Eq. 10.
        drifting = (change_kwh * last_change_kwh >= rules.drift_kwh**2 * (1 - 1e-6)).any()
        converged = bool(round_number > 1 and gaps[-1] < rules.ratio_tolerance and not drifting)
        if converged:
            break
        issued = (1 - rules.damping) * issued + rules.damping * ratio  # Eq. 7
        last_change_kwh = change_kwh
    return Settlement(schedules, prices_at(ratio, adjustment), tuple(gaps), converged, store, adjustment)
