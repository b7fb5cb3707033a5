"""Each market as two separate things: a way of running the equipment, and a rule for settling the flows that result."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from peerwatt.arrays import Floats, random_stream
from peerwatt.community.operation.plant import Kind, Plant
from peerwatt.community.operation.rolling import Planner
from peerwatt.community.operation.ways import Way
from peerwatt.community.settlement.shapley import by_shapley
from peerwatt.markets import settlement, sharing_keys
from peerwatt.markets.settlement import PricedTrades, Tariff
from peerwatt.markets.sharing_keys import Key

Rule = Callable[[Floats, Plant], PricedTrades]
"""From net energy to trades. Its rows are the members, and then the community's own generation."""
_MOST_ROUNDS = 5
"""Of `key_rounds` by default, as in Czechia."""


@dataclass(frozen=True)
class Design:
    title: str
    how: str
    way: Way
    rule: Rule | None
    """None for the optimum, which has no prices."""
    hub_price: Callable[[Plant], Floats] | None = None
    """What a kWh from the shared battery costs. Without a price, the battery's gain is split by energy metered."""
    why_not: Callable[[Plant], str] = lambda plant: ""
    """Why it does not apply to a community, and what to add; nothing if it does."""
    planner: Planner | None = None
    """What runs the equipment, if the way is `own`."""


def _needs(kind: Kind, reason: str) -> Callable[[Plant], str]:
    return lambda plant: "" if kind in plant.kinds else reason


def _of_tariff(rule: Callable[[Floats, Tariff], PricedTrades]) -> Rule:
    return lambda net_kwh, plant: rule(net_kwh, plant.tariff)


def _local_price(plant: Plant) -> Floats:
    tariff = plant.tariff
    return np.clip(plant.rules.local_price_share * tariff.grid.buy, tariff.floor, tariff.grid.buy)


def _at_local_price(net_kwh: Floats, plant: Plant) -> PricedTrades:
    return settlement.at_price(net_kwh, plant.tariff, _local_price(plant))


def _hub_price(plant: Plant) -> Floats:
    grid = plant.tariff.grid
    return np.minimum(_local_price(plant) + np.maximum(grid.sell, 0), grid.buy)


def _double_auction(net_kwh: Floats, plant: Plant) -> PricedTrades:
    """The community's own meter bids only if it generates, so that it otherwise takes none of the members' draws."""
    bids, shading = random_stream(plant.rules.seed, "auction"), plant.rules.auction_shading
    if plant.generation_kwh[plant.own_meter].any():
        return settlement.double_auction(net_kwh, plant.tariff, shading, bids)
    trades = settlement.double_auction(net_kwh[plant.members], plant.tariff, shading, bids)
    received_kwh, given_kwh = (np.pad(kwh, [(0, 1), (0, 0)]) for kwh in (trades.received_kwh, trades.given_kwh))
    return replace(trades, received_kwh=received_kwh, given_kwh=given_kwh)


def _with_charges_in_common(net_kwh: Floats, plant: Plant) -> PricedTrades:
    """Charges and VAT are part of the common bill. Any premium is not: it goes by shares, as in every market."""
    costs = plant.costs
    if plant.rates.premium.any():
        on_received = np.zeros(net_kwh.shape) if costs.on_received is None else costs.on_received
        costs = replace(costs, on_received=on_received + plant.rates.premium)
    return settlement.bill_sharing(net_kwh, plant.tariff, costs)


def key_price(plant: Plant) -> Floats:
    """Return the price, before VAT, of a kWh received under a key."""
    if price := plant.rates.sharing.price:
        return plant.rates.series(price)
    return (plant.tariff.grid.buy + plant.tariff.floor) / 2


def _shares(plant: Plant) -> Floats:
    """By meter. A member without a share has none."""
    return np.array([*(member.share or 0.0 for member in plant.rates.community.members), 0.0])


def _in_rounds(plant: Plant) -> Key:
    shares = _shares(plant)
    rounds = plant.rates.sharing.rounds or min(_MOST_ROUNDS, int(np.count_nonzero(shares)))
    return partial(sharing_keys.in_rounds, shares=shares, rounds=rounds)


def _by_priority(plant: Plant) -> Key:
    """Members without a priority come last."""
    priorities = [member.priority or np.inf for member in plant.rates.community.members]
    return partial(sharing_keys.by_priority, priorities=np.array([*priorities, np.inf]))


def _needs_shares(plant: Plant) -> str:
    return "" if _shares(plant).any() else "It needs agreed shares. Add share to the members."


def _needs_priorities(plant: Plant) -> str:
    has_any = any(member.priority for member in plant.rates.community.members)
    return "" if has_any else "It needs an agreed order. Add priority to the members."


def _key(
    title: str, how: str, key_of: Callable[[Plant], Key], why_not: Callable[[Plant], str] = lambda plant: ""
) -> Design:
    def rule(net_kwh: Floats, plant: Plant) -> PricedTrades:
        up_to_use = plant.rates.sharing.pool_up_to_use
        return sharing_keys.trades_by(key_of(plant), net_kwh, key_price(plant), plant.tariff.kept, up_to_use)

    return Design(title, how, "alone", rule, why_not=why_not)


KEYS = {
    "key_pro_rata": _key(
        "Pro rata key",
        "The pool is divided in proportion to what each member draws in that step.",
        lambda plant: sharing_keys.by_need,
    ),
    "key_static": _key(
        "Static key",
        "Each member may take its agreed share of the pool. What it does not use goes to the grid.",
        lambda plant: partial(sharing_keys.static, shares=_shares(plant)),
        _needs_shares,
    ),
    "key_rounds": _key(
        "Key in rounds",
        "What the agreed shares leave is offered again by the same shares, for a few rounds.",
        _in_rounds,
        _needs_shares,
    ),
    "key_rescaled": _key(
        "Rescaled key",
        "What the agreed shares leave goes to those still short, by their shares, until the pool or the need is gone.",
        lambda plant: partial(sharing_keys.rescaled, shares=_shares(plant)),
        _needs_shares,
    ),
    "key_hybrid": _key(
        "Hybrid key",
        "Each member takes its agreed share, and the rest is divided in proportion to the need that remains.",
        lambda plant: partial(sharing_keys.hybrid, shares=_shares(plant)),
        _needs_shares,
    ),
    "key_equal": _key(
        "Equal key",
        "All who draw get the same, up to their use. What a small user leaves passes to the others.",
        lambda plant: sharing_keys.equal,
    ),
    "key_priority": _key(
        "Priority key", "Members are served in full, in the agreed order.", _by_priority, _needs_priorities
    ),
}

CATALOGUE = {
    "grid": Design(
        "No trading", "Each member buys from and sells to the grid alone.", "apart", _of_tariff(settlement.no_trade)
    ),
    "sdr": Design(
        "Supply-demand ratio",
        "Prices fall from the import to the export price as local supply nears demand (Hutty et al. 2021).",
        "stores_bid",
        _of_tariff(settlement.sdr),
    ),
    "demand_shift": Design(
        "Demand shifting",
        "Prices follow the supply-demand ratio, and members move load within each day (Meinke et al. 2020).",
        "loads_bid",
        _of_tariff(settlement.sdr),
        why_not=_needs("load", "It needs load that can move. Add shiftable to some members."),
    ),
    "equilibrium": Design(
        "Equilibrium",
        "The price at which no one would trade differently, so the scarce side takes the gain (Zheng et al. 2021).",
        "alone",
        _of_tariff(settlement.equilibrium),
    ),
    "flexi_user": Design(
        "Flexi User",
        "Trades cost a share of the import price (Lüth et al. 2018).",
        "batteries_centrally",
        _at_local_price,
    ),
    "pool_hub": Design(
        "Pool Hub",
        "Trades are priced as under Flexi User. The shared battery buys at the export price, and sells at that plus "
        "the local price. Its operator keeps a profit, and members cover a loss (Lüth et al. 2018).",
        "alone",
        _at_local_price,
        hub_price=_hub_price,
        why_not=_needs("shared", "It needs a shared battery. Add shared_battery to the community file."),
    ),
    "mid_market": Design(
        "Mid-market rate",
        "Trades are priced halfway between the import and export prices.",
        "alone",
        _of_tariff(settlement.mid_market),
    ),
    "bill_sharing": Design(
        "Bill sharing",
        "The community has one bill, shared by kWh drawn and given. Energy used by a neighbour earns nothing.",
        "alone",
        _with_charges_in_common,
    ),
    "double_auction": Design(
        "Double auction",
        "Members bid seeded random prices between the grid's two. Bids that do not meet go to the grid.",
        "alone",
        _double_auction,
    ),
    **KEYS,
    "shapley": Design(
        "Shapley split",
        "Each member keeps what it adds to the saving, on average over all orders of joining. No kWh has a price, so "
        "no VAT between members is counted.",
        "alone",
        by_shapley,
    ),
    "optimum": Design(
        "Central optimum",
        "All equipment is run for the community's least cost, counting inconvenience. The gain is split by energy "
        "metered.",
        "all_centrally",
        None,
    ),
}
