"""One market's flows and prices in each step. They are large, so they are worked out when asked for."""

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats
from peerwatt.community.settlement.bills import Accounts
from peerwatt.community.settlement.markets import Design
from peerwatt.markets.settlement import share_of


def flows(accounts: Accounts, design: Design) -> pd.DataFrame:
    """Return a row for each step and member. What is curtailed is no export."""
    community, members, metered = accounts.community, accounts.plant.members, accounts.outcome(design).flows
    kwh = {
        "import_kwh": metered.import_kwh,
        "export_kwh": metered.export_kwh if accounts.plant.rules.feed_in else np.zeros_like(metered.export_kwh),
        "received_kwh": metered.received_kwh,
        "given_kwh": metered.given_kwh,
    }
    rows = pd.MultiIndex.from_product([community.local_times, community.names], names=["time", "member"])
    return pd.DataFrame({name: values[members].T.ravel() for name, values in kwh.items()}, rows).reset_index()


def _mean_price(
    grid_price: Floats, local_price: Floats, local_kwh: Floats, all_kwh: Floats, may_trade: Bools
) -> Floats:
    """Where no one is on this side of the market, the price is that of a first kWh, which is local if it may be."""
    local_share = np.divide(local_kwh, all_kwh, out=np.where(may_trade, 1.0, 0.0), where=all_kwh > 0)
    return grid_price + local_share * (local_price - grid_price)


def prices(accounts: Accounts, design: Design) -> pd.DataFrame:
    """Return what members pay for a kWh drawn and get for a kWh given, as a mean weighted by energy.

    Sums that belong to no step are left out: a share of the shared battery's gain, or of a common bill.
    """
    plant, outcome = accounts.plant, accounts.outcome(design)
    members, tariff, metered, local = plant.members, plant.tariff, outcome.flows, outcome.local_prices
    received_kwh, given_kwh = metered.received_kwh[members], metered.given_kwh[members]
    drawn_kwh, offered_kwh = metered.import_kwh[members] + received_kwh, metered.export_kwh[members] + given_kwh
    if design.rule is not None:  # The local price is not that of the shared battery's energy.
        trades = design.rule(plant.net_kwh(outcome.schedule)[members], plant)
        received_kwh, given_kwh = trades.received_kwh, trades.given_kwh

    all_drawn_kwh, may_trade = drawn_kwh.sum(axis=0), tariff.worth_trading
    buy = _mean_price(tariff.grid.buy, local.buy, received_kwh.sum(axis=0), all_drawn_kwh, may_trade)
    sell = _mean_price(tariff.grid.sell, local.sell, given_kwh.sum(axis=0), offered_kwh.sum(axis=0), may_trade)
    extra_cost = tariff.slope * ((drawn_kwh - received_kwh) ** 2).sum(axis=0)
    if design.hub_price is not None:
        from_battery_kwh = (metered.received_kwh[members] - received_kwh).sum(axis=0)
        extra_cost -= from_battery_kwh * (tariff.grid.buy - design.hub_price(plant))
    buy += share_of(extra_cost, all_drawn_kwh)
    return pd.DataFrame({"time": accounts.community.local_times, "buy": buy, "sell": sell})
