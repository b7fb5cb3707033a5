"""The flat local prices at which no member pays more than without trading."""

from dataclasses import replace

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.operation.plant import Plant
from peerwatt.community.settlement.bills import Accounts
from peerwatt.community.settlement.markets import CATALOGUE
from peerwatt.data.cells.tidy import Tables
from peerwatt.markets.settlement import PricedTrades
from peerwatt.scheduling.costs import Prices

_LIMITS = ["member", "saving_if_free", "saving_per_price", "lowest", "highest", "always_loses"]
_RANGE = ["market", "lowest", "highest", "is_empty"]


def _savings_at(accounts: Accounts, market: str, price: float) -> Floats:
    design = CATALOGUE[market]

    def rule(net_kwh: Floats, plant: Plant) -> PricedTrades:
        assert design.rule
        flat = np.full(net_kwh.shape[1], price)
        return replace(design.rule(net_kwh, plant), prices=Prices(flat, plant.costs.kept * flat))

    return accounts.baseline.bills - accounts.outcome(replace(design, rule=rule)).bills


def price_tables(accounts: Accounts, market: str) -> Tables:
    """Return each member's `price_limits`, and the `price_range` within all. Prices are before VAT, and not negative.

    A key's flows do not depend on the price, so each bill is a straight line in it, which two prices fix.
    """
    if_free = _savings_at(accounts, market, 0.0)
    per_price = _savings_at(accounts, market, 1.0) - if_free
    rounding = 1e-9 * max(np.abs(accounts.baseline.bills).max(), np.abs(per_price).max())
    if_free, per_price = (np.where(np.abs(each) > rounding, each, 0) for each in (if_free, per_price))
    if not per_price.any():
        return {"price_limits": pd.DataFrame(columns=_LIMITS), "price_range": pd.DataFrame(columns=_RANGE)}
    break_even = np.divide(-if_free, per_price, out=np.zeros_like(if_free), where=(per_price != 0) & (if_free != 0))
    lowest = np.where(per_price > 0, np.maximum(break_even, 0), 0)
    highest = np.where(per_price < 0, break_even, np.inf)
    always_loses = (if_free < 0) & (per_price <= 0)
    limits = accounts.community.names, if_free, per_price, lowest, highest, always_loses
    is_empty = bool(always_loses.any() or lowest.max() > highest.min() + 1e-9)
    return {
        "price_limits": pd.DataFrame(dict(zip(_LIMITS, limits, strict=True))),
        "price_range": pd.DataFrame([(market, lowest.max(), highest.min(), is_empty)], columns=_RANGE),
    }
