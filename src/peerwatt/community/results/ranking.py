"""The order of the markets, and who gains under each."""

import pandas as pd

from peerwatt.community.description.schemes import Scheme, scheme_of
from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.community.settlement.markets import KEYS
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


def scheme(tables: Tables) -> Scheme | None:
    name = tables["about"].scheme[0]
    return scheme_of(name) if name else None


def lawful(tables: Tables) -> list[str] | None:
    """Return the keys that the community's scheme allows, or None without a scheme."""
    law = scheme(tables)
    return law.keys_for(len(tables["members"])) if law else None


def candidates(tables: Tables) -> list[pd.DataFrame]:
    """Rank the markets that the community may use.

    Within a group, those that raise fewest bills are first; then the sharing keys, in the scheme's order.
    """
    summary, allowed = tables["summary"], lawful(tables)
    if allowed is None:
        rows = summary.sort_values("market", key=lambda names: ~names.isin(KEYS), kind="stable")
    else:
        rows = summary[summary.market.isin(allowed)].sort_values("market", key=lambda names: names.map(allowed.index))
    return [group.sort_values("members_worse_off", kind="stable") for group in ranked(rows)]


def recommended(tables: Tables) -> str | None:
    """Return the first of the candidates, unless it saves nothing."""
    groups = candidates(tables)
    return groups[0].market.iloc[0] if groups and groups[0].net_saving.max() >= WORSE_OFF else None


def member_savings(tables: Tables) -> pd.DataFrame:
    """Return each member's saving, with a column for each market."""
    members, bills = tables["members"].set_index("member"), tables["bills"]
    wide = bills.pivot(index="member", columns="market", values="bill").reindex(
        index=members.index, columns=tables["summary"].market
    )
    return wide.rsub(members.grid_bill, axis=0)
