"""One market's flows and prices in each step. They are large, so they are worked out when asked for."""

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats
from peerwatt.community.settlement.bills import Accounts
from peerwatt.community.settlement.markets import Design
from peerwatt.markets.settlement import equilibrium, mid_market
from peerwatt.scheduling.pooling import share_of


def flows(accounts: Accounts, design: Design) -> pd.DataFrame:
    """Return a row for each step and member. What is curtailed is no export.

    The community's own meter has no row, so members may receive more or less than they give.
    """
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
    has_any = all_kwh.any(axis=0)
    local_kwh, all_kwh = np.where(has_any, local_kwh, np.where(may_trade, 1.0, 0.0)), np.where(has_any, all_kwh, 1.0)
    return (all_kwh * grid_price + local_kwh * (local_price - grid_price)).sum(axis=0) / all_kwh.sum(axis=0)


def prices(accounts: Accounts, design: Design) -> pd.DataFrame:
    """Return what members pay for a kWh drawn and get for a kWh given, as a mean weighted by energy.

    Charges per kWh and VAT are included. Sums that belong to no step are left out: charges per day and per kW, a cap on
    credit, and a share of the premium, of the shared battery's gain or of a common bill.
    """
    plant, outcome = accounts.plant, accounts.outcome(design)
    members, tariff, costs, metered = plant.members, plant.tariff, plant.costs, outcome.flows
    received_kwh, given_kwh = metered.received_kwh[members], metered.given_kwh[members]
    drawn_kwh, offered_kwh = metered.import_kwh[members] + received_kwh, metered.export_kwh[members] + given_kwh
    with_vat, discount = 1 + plant.rates.local_vat[members, None], np.zeros(drawn_kwh.shape[1])
    if outcome.battery_kwh is not None:
        from_battery_kwh, to_battery_kwh = (kwh[members] for kwh in outcome.battery_kwh)
        received_kwh, given_kwh = received_kwh - from_battery_kwh, given_kwh - to_battery_kwh
        if design.hub_price is not None:
            discount = (with_vat * from_battery_kwh).sum(axis=0) * (tariff.grid.buy - design.hub_price(plant))

    local = outcome.local_prices
    if design.rule is None:  # The optimum sets no prices.
        local = (equilibrium if tariff.slope else mid_market)(plant.net_kwh(outcome.schedule), tariff).prices
    # Marginal costs count the premium, which the buyer does not get.
    local_buy, local_sell = with_vat * local.buy + plant.rates.premium, local.sell
    if costs.on_received is not None:
        local_buy += costs.on_received[members]
    if costs.on_given is not None:
        local_sell = local_sell + costs.on_given[members]
    may_trade = tariff.worth_trading & (outcome is not accounts.baseline)
    buy = _mean_price(costs.buy[members], local_buy, received_kwh, drawn_kwh, may_trade)
    sell = _mean_price(costs.sell[members], local_sell, given_kwh, offered_kwh, may_trade)
    rise = tariff.slope * ((drawn_kwh - received_kwh) ** 2).sum(axis=0)
    buy += share_of(rise - discount, drawn_kwh.sum(axis=0))
    return pd.DataFrame({"time": accounts.community.local_times, "buy": buy, "sell": sell})
