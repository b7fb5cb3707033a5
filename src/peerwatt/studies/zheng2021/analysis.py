"""Tables 4 and 7, which the claims read too."""

import numpy as np
import pandas as pd


def totals_table(peers: pd.DataFrame) -> pd.DataFrame:
    """Return Table 4."""
    cost, revenue = (peers[peers.role == role][["without", "with_p2p"]].sum() for role in ("buyer", "seller"))
    row = {
        "cost_without": cost.without,
        "revenue_without": revenue.without,
        "cost_with": cost.with_p2p,
        "revenue_with": revenue.with_p2p,
    }
    return pd.DataFrame([row | {"benefit": cost.without - cost.with_p2p + revenue.with_p2p - revenue.without}])


def day_totals_table(day: pd.DataFrame) -> pd.DataFrame:
    """Return Table 7."""
    table = day.groupby(["peer", "role"], sort=False)[["without", "with_p2p"]].sum().reset_index()
    benefit = np.where(table.role == "seller", 1, -1) * (table.with_p2p - table.without)
    return table.assign(benefit=benefit, benefit_pct=100 * benefit / table.without)
