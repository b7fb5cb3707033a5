"""Each member's bill, line by line."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from peerwatt.community.settlement.invoice import Items

_ROUNDING = 1e-9


def bill_items(by_market: Mapping[str, Items], members: list[str]) -> pd.DataFrame:
    """Return `market, member, item, amount`, which add up to the bills. A cost is positive.

    An item that is nothing for every member under a market is left out, but for the energy.
    """
    rows: list[tuple[str, str, str, float]] = []
    for market, items in by_market.items():
        shown = [item for item, amounts in items.items() if item == "energy" or np.abs(amounts).max() > _ROUNDING]
        for row, member in enumerate(members):
            rows += [(market, member, item, items[item][row] or 0.0) for item in shown]  # Never minus zero.
    return pd.DataFrame(rows, columns=["market", "member", "item", "amount"]).astype({"amount": float})
