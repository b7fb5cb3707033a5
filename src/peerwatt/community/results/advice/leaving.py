"""Whether a group would gain by leaving, and what each member adds to the saving."""

from collections.abc import Mapping
from itertools import compress

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.operation.plant import Plant
from peerwatt.community.settlement.bills import Accounts
from peerwatt.community.settlement.invoice import Items
from peerwatt.community.settlement.shapley import averages_tariffs, game_of, shapley_of
from peerwatt.data.cells.tidy import Tables
from peerwatt.markets import coalitions


def _fees(plant: Plant) -> Floats:
    vat = np.zeros(len(plant.idle_kwh))
    for contract in plant.rates.contracts:
        vat[contract.rows] = contract.terms.vat
    return plant.rates.sharing.per_day * plant.rates.days * (1 + vat[plant.members])


def _local_vat(plant: Plant, items: Items) -> Floats:
    """A group is valued without VAT between its members. So is a split, or any group would seem to gain by leaving."""
    rates = np.zeros(len(plant.idle_kwh))
    for contract in plant.rates.contracts:
        rates[contract.rows] = contract.local_vat
    return rates[plant.members] * np.maximum(items.get("bought locally", 0.0), 0)


def game_without_trading(accounts: Accounts) -> coalitions.Game:
    """Return what each group would save by sharing, with the schedules that its members have without trading."""
    return game_of(accounts.plant.net_kwh(accounts.schedules.apart), accounts.plant)


def excess_of(game: coalitions.Game, plant: Plant, savings: Floats, items: Items) -> coalitions.Excess:
    """Return the group that gains most by leaving a market, from its members' savings and their bills' lines."""
    return coalitions.largest_excess(game, savings + _local_vat(plant, items), _fees(plant))


def leaving_tables(accounts: Accounts, savings: Mapping[str, Floats], items: Mapping[str, Items]) -> Tables:
    """Return `excess`, `leaving_groups`, `shapley` and `groups`. `savings` are the members', by market."""
    plant, names = accounts.plant, accounts.community.names
    game, fees = game_without_trading(accounts), _fees(plant)
    is_exact, least_excess = len(names) <= coalitions.MOST_FOR_EXACT, np.nan
    excesses, leavers = [], []
    if len(names) > 1:
        for market, split in savings.items():
            excess = excess_of(game, plant, split, items[market])
            excesses.append((market, excess.amount, int(excess.group.sum()), excess.is_exact))
            leavers += [(market, name) for name in compress(names, excess.group)]
        if is_exact:
            values = coalitions.after_fees(game.all_values, coalitions.all_groups(len(names)) @ fees)
            least_excess = coalitions.least_core(values)[0]
    shapley = shapley_of(game, plant)
    about = {
        "least_excess": least_excess,
        "sampled_orders": shapley.orders,
        "has_shared_generation": accounts.community.shared_generation_kwh is not None,
        "has_shared_battery": "shared" in plant.kinds,
        "tariffs_are_averaged": averages_tariffs(plant),
    }
    return {
        "excess": pd.DataFrame(excesses, columns=["market", "excess", "group_size", "is_exact"]),
        "leaving_groups": pd.DataFrame(leavers, columns=["market", "member"]),
        "shapley": pd.DataFrame({"member": names, "value": shapley.values, "standard_error": shapley.standard_errors}),
        "groups": pd.DataFrame([about]),
    }
