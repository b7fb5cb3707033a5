"""Each market as a schedule and a way of billing it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Floats, random_stream
from peerwatt.community.operation.schedules import Assets, Schedule
from peerwatt.markets import settlement
from peerwatt.markets.settlement import Settled, Tariff


@dataclass(frozen=True)
class Outcome:
    schedule: Schedule
    settled: Settled
    """Its bills leave out public charging."""
    days_settled: float = np.nan
    """For markets that bid in rounds: the share of days on which prices came to rest."""


@dataclass(frozen=True)
class Market:
    title: str
    how: str
    schedules: dict[str, str]
    """Who or what runs each kind of asset. A kind that is not listed stays as it is under `grid`."""
    run: Callable[[Assets], Outcome]
    needs: str | None = None
    """The kind of asset without which it does not apply."""


def _on_meters(rule: Callable[[Floats, Tariff, Assets], Settled]) -> Callable[[Assets], Outcome]:
    """Make a market that bills the flows of `grid` in another way."""
    return lambda assets: Outcome(assets.alone, rule(assets.net_kwh(assets.alone)[:-1], assets.tariff, assets))


def _pooled(assets: Assets, schedule: Schedule) -> Settled:
    """Return the community's exchange with the grid, with the shared battery and with all possible trades made."""
    return settlement.mid_market(assets.net_kwh(schedule), assets.tariff)


def _sharing_the_gain(assets: Assets, before: Settled, net_kwh: Floats, schedule: Schedule) -> Settled:
    """Lower bills by what a schedule saves, in proportion to the energy through each member's meter."""
    after, weights = _pooled(assets, schedule), np.abs(net_kwh).sum(axis=1) + 1e-12
    gain = before.bills.sum() - after.grid_cost(assets.tariff)
    return replace(after, bills=before.bills - gain * weights / weights.sum())


def _local_price(assets: Assets) -> Floats:
    tariff = assets.tariff
    return np.clip(assets.terms.rules.local_price_share * tariff.grid.buy, tariff.floor, tariff.grid.buy)


def _sdr(assets: Assets) -> Outcome:
    bids, days_settled = assets.by_bidding()
    net_kwh, schedule = assets.net_kwh(bids)[:-1], assets.centrally(bids, assets.indices("shared"))
    return Outcome(
        schedule, _sharing_the_gain(assets, settlement.sdr(net_kwh, assets.tariff), net_kwh, schedule), days_settled
    )


def _demand_shift(assets: Assets) -> Outcome:
    schedule, days_settled = assets.by_shifting()
    return Outcome(schedule, settlement.sdr(assets.net_kwh(schedule)[:-1], assets.tariff), days_settled)


def _flexi_user(assets: Assets) -> Outcome:
    schedule = assets.centrally(assets.alone, assets.indices("battery"))
    return Outcome(schedule, settlement.at_price(assets.net_kwh(schedule)[:-1], assets.tariff, _local_price(assets)))


def _pool_hub(assets: Assets) -> Outcome:
    """Charging is paid the export price, which leaves sellers as they were. Members cover any loss of the hub."""
    tariff, local, net_kwh = assets.tariff, _local_price(assets), assets.net_kwh(assets.alone)[:-1]
    schedule = assets.centrally(assets.alone, assets.indices("shared"))
    before, after = settlement.at_price(net_kwh, tariff, local), _pooled(assets, schedule)
    discount = np.maximum(tariff.grid.buy - local - np.maximum(tariff.grid.sell, 0), 0)
    deficit_kwh, from_hub_kwh = np.maximum(-net_kwh, 0), np.maximum(before.import_kwh - after.import_kwh, 0)
    bills = before.bills - deficit_kwh @ (discount * from_hub_kwh / np.maximum(deficit_kwh.sum(axis=0), 1e-12))
    bills += max(after.grid_cost(tariff) - bills.sum(), 0) / len(bills)
    return Outcome(schedule, replace(after, bills=bills))


def public_costs(assets: Assets, schedule: Schedule) -> Floats:
    costs = np.zeros(len(assets.idle_kwh))
    np.add.at(
        costs, [store.row for store in assets.stores], [s.public_price for s in assets.stores] * schedule.public_kwh
    )
    return costs[:-1]


def _optimum(assets: Assets) -> Outcome:
    schedule = assets.centrally(assets.alone, range(len(assets.stores)), with_shifting=True)
    net_kwh = assets.net_kwh(assets.alone)[:-1]
    alone = settlement.no_trade(net_kwh, assets.tariff)
    before = replace(alone, bills=alone.bills + public_costs(assets, assets.alone) - public_costs(assets, schedule))
    return Outcome(schedule, _sharing_the_gain(assets, before, net_kwh, schedule))


_OWNER, _PRICES, _CENTRAL = "its owner, against the tariff", "its owner, against local prices", "a central planner"
CATALOGUE = {
    "grid": Market(
        "No trading",
        "Each member buys from and sells to the grid alone.",
        {"battery": _OWNER, "car": _OWNER},
        _on_meters(lambda net, tariff, _: settlement.no_trade(net, tariff)),
    ),
    "sdr": Market(
        "Supply-demand ratio",
        "Prices fall from the import to the export price as local supply nears demand, and members bid in rounds "
        "(Hutty et al. 2021). A shared battery's gain is split by energy metered.",
        {"battery": _PRICES, "car": _PRICES, "shared": _CENTRAL},
        _sdr,
    ),
    "demand_shift": Market(
        "Demand shifting",
        "The same prices, with members moving load within each day at a cost in convenience (Meinke et al. 2020).",
        {"load": _PRICES},
        _demand_shift,
        needs="load",
    ),
    "equilibrium": Market(
        "Equilibrium",
        "The price at which no one would trade differently, so the scarce side takes the gain (Zheng et al. 2021).",
        {},
        _on_meters(
            lambda net, tariff, a: settlement.equilibrium(
                net, tariff, a.terms.rules.grid_price_slope / a.community.step_h
            )
        ),
    ),
    "flexi_user": Market(
        "Flexi User",
        "Members' batteries are run for the whole community, and trades cost a share of the import price "
        "(Lüth et al. 2018).",
        {"battery": _CENTRAL},
        _flexi_user,
    ),
    "pool_hub": Market(
        "Pool Hub",
        "Trades are priced as under Flexi User. The shared battery buys at the export price, and sells at that plus "
        "the local price (Lüth et al. 2018).",
        {"shared": _CENTRAL},
        _pool_hub,
        needs="shared",
    ),
    "mid_market": Market(
        "Mid-market rate",
        "Trades are priced halfway between the import and export prices.",
        {},
        _on_meters(lambda net, tariff, _: settlement.mid_market(net, tariff)),
    ),
    "bill_sharing": Market(
        "Bill sharing",
        "The community has one bill, shared by kWh drawn and given. Energy used by a neighbour earns nothing.",
        {},
        _on_meters(lambda net, tariff, _: settlement.bill_sharing(net, tariff)),
    ),
    "double_auction": Market(
        "Double auction",
        "Members bid seeded random prices between the grid's two. Bids that do not meet go to the grid.",
        {},
        _on_meters(
            lambda net, tariff, a: settlement.double_auction(
                net, tariff, a.terms.rules.auction_shading, random_stream(a.terms.rules.seed, "auction")
            )
        ),
    ),
    "optimum": Market(
        "Central optimum",
        "The least that any market could cost, with inconvenience left out. The saving is split by energy metered.",
        dict.fromkeys(("battery", "car", "shared", "load"), _CENTRAL),
        _optimum,
    ),
}
