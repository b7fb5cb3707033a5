"""The order of the markets, and who gains under each."""

import pandas as pd

from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.data.cells.tidy import Tables

PARTS = {"saving_sharing": "Sharing", "saving_equipment": "Shared battery", "saving_coordination": "Coordination"}


def titles(tables: Tables) -> dict[str, str]:
    bounds = {"grid": "No trading", "optimum": "Central optimum"}
    return bounds | tables["markets"].set_index("market").title.to_dict()


def falls_short(summary: pd.DataFrame) -> pd.Series:
    """Return whether each market's bills add up to less than the grid is owed."""
    return summary.operator_balance < -WORSE_OFF


def ranked(summary: pd.DataFrame) -> list[pd.DataFrame]:
    """Return the markets in groups of one net saving, best first. Leave out bounds, and rules that fall short."""
    left, groups = summary[~summary.market.isin(["grid", "optimum"]) & ~falls_short(summary)], []
    while len(left):
        is_best = left.net_saving > left.net_saving.max() - WORSE_OFF
        groups.append(left[is_best])
        left = left[~is_best]
    return groups


def member_savings(tables: Tables) -> pd.DataFrame:
    """Return each member's saving, with a column for each market."""
    members, bills = tables["members"].set_index("member"), tables["bills"]
    wide = bills.pivot(index="member", columns="market", values="bill").reindex(
        index=members.index, columns=tables["summary"].market
    )
    return wide.rsub(members.grid_bill, axis=0)
