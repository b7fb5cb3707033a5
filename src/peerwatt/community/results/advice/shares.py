"""The static shares that save most."""

from dataclasses import replace

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.description.keys import TermKeys
from peerwatt.community.operation.plant import Plant
from peerwatt.community.results.advice.variants import variant
from peerwatt.community.settlement.bills import Accounts
from peerwatt.community.settlement.markets import CATALOGUE, key_price
from peerwatt.community.settlement.shapley import worth_of_trading
from peerwatt.data.cells.tidy import Tables
from peerwatt.markets.static_shares import best_shares
from peerwatt.scheduling.pooling import offers_and_needs

_SHARES, _SAVINGS = ["member", "share", "agreed_share"], ["saving", "agreed_saving", "equal_saving", "not_surely_best"]


def _saving_with(accounts: Accounts, terms: TermKeys, shares: Floats) -> float:
    community = accounts.community
    members = {
        name: member.model_copy(update={"share": float(share)})
        for name, member, share in zip(community.names, community.members, shares, strict=True)
    }
    changed = variant(
        accounts, terms, replace(community, setup=community.setup.model_copy(update={"members": members}))
    )
    bills = changed.settle(CATALOGUE["key_static"], accounts.schedules.apart).bills
    return float(accounts.baseline.bills.sum() - bills.sum())


def _why_not_surely_best(plant: Plant, some_sharing_loses: bool) -> str:
    if some_sharing_loses:
        return "sharing loses money in some steps, and the search counts those as nothing"
    if plant.tariff.slope:
        return "the import price rises with a member's demand"
    if any(contract.terms.credit_cap is not None for contract in plant.rates.contracts):
        return "the search does not see the monthly cap on export credit"
    if plant.rates.sharing.unused == "receiver" and not plant.costs.is_one_tariff:
        return "the search does not see on whose tariff an unused share is credited"
    return ""


def share_tables(accounts: Accounts, terms: TermKeys) -> Tables:
    """Return `best_shares` and `best_shares_saving`. Both are empty if there is nothing to divide."""
    plant, names = accounts.plant, accounts.community.names
    net_kwh = plant.net_kwh(accounts.schedules.apart)
    steps = (net_kwh > 0).any(axis=0) & (net_kwh < 0).any(axis=0)
    if len(names) == 1 or not steps.any():
        return {"best_shares": pd.DataFrame(columns=_SHARES), "best_shares_saving": pd.DataFrame(columns=_SAVINGS)}
    offers_kwh, needs_kwh = offers_and_needs(net_kwh[:, steps])
    saved, lost = (each[:, steps] for each in worth_of_trading(plant))
    gains = saved - np.average(lost, axis=0, weights=offers_kwh)
    for contract in plant.rates.contracts:
        gains[contract.rows] -= contract.local_vat * key_price(plant)[steps]
    pool_kwh = plant.costs.kept * offers_kwh.sum(axis=0)
    if plant.rates.sharing.pool_up_to_use:
        pool_kwh = np.minimum(pool_kwh, needs_kwh.sum(axis=0))
    shares = best_shares(pool_kwh, needs_kwh[plant.members], np.maximum(gains[plant.members], 0))

    agreed = np.array([member.share or 0.0 for member in accounts.community.members])
    savings = (
        _saving_with(accounts, terms, shares),
        _saving_with(accounts, terms, agreed) if agreed.any() else np.nan,
        _saving_with(accounts, terms, np.full(len(names), 1 / len(names))),
        _why_not_surely_best(plant, bool((gains[needs_kwh > 0] < -1e-12).any())),
    )
    return {
        "best_shares": pd.DataFrame(
            {"member": names, "share": shares, "agreed_share": agreed if agreed.any() else np.nan}
        ),
        "best_shares_saving": pd.DataFrame([savings], columns=_SAVINGS),
    }
