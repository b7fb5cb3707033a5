"""The advice in plain words. Each function gives the sentences on one question, ending with what is held fixed."""

import numpy as np
import pandas as pd

from peerwatt.community.operation.marginal_costs import DAYS_A_YEAR
from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.community.settlement.markets import CATALOGUE
from peerwatt.data.cells.tidy import Tables

_MOST_NAMED = 4


def _money(tables: Tables, amount: float) -> str:
    return f"{amount:z,.2f} {tables['about'].currency.iloc[0]}"


def _price(tables: Tables, price: float) -> str:
    return f"{price:z.4f} {tables['about'].currency.iloc[0]}"


def _named(members: pd.Series) -> str:
    names = [f"'{name}'" for name in members]
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1:,} others"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def on_shares(tables: Tables) -> list[str]:
    if tables["best_shares_saving"].empty:
        return []
    row = tables["best_shares_saving"].iloc[0]
    others = f"{_money(tables, row.equal_saving)} with equal shares"
    if not np.isnan(row.agreed_saving):
        others = f"{_money(tables, row.agreed_saving)} with the agreed shares and {others}"
    lines = [f"Under a static key, the best shares save {_money(tables, row.saving)}, against {others}."]
    if row.not_surely_best:
        lines.append(f"They are not surely the best, because {row.not_surely_best}.")
    idle = ", and the shared battery is left idle" if tables["groups"].has_shared_battery.iloc[0] else ""
    return [*lines, f"The shares are fitted to this period. Loads, schedules and prices are held fixed{idle}."]


def _why_no_price(tables: Tables) -> list[str]:
    limits, lines = tables["price_limits"], []
    if limits.always_loses.any():
        lines.append(f"{_named(limits.member[limits.always_loses])} would lose at any price.")
    others = limits[~limits.always_loses]
    lowest, highest = others.lowest.max(), others.highest.min()
    if lowest > highest:
        sellers, buyers = (
            others.member[np.isclose(others.lowest, lowest)],
            others.member[np.isclose(others.highest, highest)],
        )
        lines.append(
            f"{_named(sellers)} would lose below {_price(tables, lowest)} a kWh, and {_named(buyers)} above "
            f"{_price(tables, highest)}."
        )
    return lines


def on_price(tables: Tables) -> list[str]:
    if tables["price_range"].empty:
        return []
    row = tables["price_range"].iloc[0]
    under = f"Under {CATALOGUE[row.market].title}"
    if row.is_empty:
        lines = [f"{under}, there is no local price at which no member loses.", *_why_no_price(tables)]
    else:
        upper = f"to {_price(tables, row.highest)}" if np.isfinite(row.highest) else "upwards"
        lines = [f"{under}, no member loses at a local price from {_price(tables, row.lowest)} {upper} a kWh."]
    return [
        *lines,
        "The price is flat and before VAT; the bills include any VAT. To lose is to pay more than without trading. "
        "Loads, schedules, shares and tariffs are held fixed, and the cost of equipment is not counted.",
    ]


def _on_one_investment(tables: Tables, sizes: pd.DataFrame) -> list[str]:
    best = sizes[sizes.is_best].iloc[0]
    row = sizes.iloc[0] if sizes.is_described.any() else best
    payback = f"pays back in {row.payback_years:,.1f} years"
    if row.payback_years > row.lifetime_years:
        payback = "does not pay back within its life"
    lines = [
        f"The {row.equipment.replace('_', ' ')} ({row['size']}) costs {_money(tables, row.cost)}, saves "
        f"{_money(tables, row.saving_a_year)} a year under {CATALOGUE[row.market].title}, and {payback}.",
        f"Its net present value is {_money(tables, row.net_present_value)}, over {row.lifetime_years:g} years at a "
        f"discount rate of {row.discount_rate:.1%}.",
    ]
    owners = tables["investment_owners"]
    owners = owners[(owners.equipment == row.equipment) & (owners["size"] == row["size"])]
    losers = owners.member[owners.net_present_value < -WORSE_OFF].drop_duplicates()
    if row.net_present_value >= 0:
        lines.append(f"It is negative for {_named(losers)}." if len(losers) else "It is negative for no owner.")
    if len(sizes) > 1:
        none_pays = ", so none of them pays" if best.net_present_value < 0 else ""
        lines.append(
            f"Of {len(sizes)} sizes, {best['size']} has the highest net present value, "
            f"{_money(tables, best.net_present_value)}{none_pays}."
        )
    return lines


def on_investment(tables: Tables) -> list[str]:
    if tables["investments"].empty:
        return []
    lines = [
        line
        for _, sizes in tables["investments"].groupby("equipment", sort=False)
        for line in _on_one_investment(tables, sizes)
    ]
    if not DAYS_A_YEAR - 1 <= (days := tables["about"].days.iloc[0]) <= DAYS_A_YEAR + 1:
        period = "1 day" if days == 1 else f"{days:g} days"
        lines.append(f"Warning: savings are scaled to a year from {period}, which may not stand for all seasons.")
    return [
        *lines,
        "Each is compared with the same community without it. Loads, tariffs, members' schedules and the other "
        "equipment are held fixed for its whole life, with no upkeep or ageing. Owners pay by share, or else equally.",
    ]


def _how_groups_are_valued(tables: Tables) -> list[str]:
    groups, lines = tables["groups"].iloc[0], []
    if groups.has_shared_generation:
        lines.append("Each member takes its part of the shared generation into any group.")
    if groups.has_shared_battery:
        lines.append("No group has the use of the shared battery.")
    if groups.tariffs_are_averaged:
        lines.append("The members' many tariffs are averaged in each step, so groups' savings are approximate.")
    return [
        *lines,
        "A group makes its cheapest trades at the bill's marginal costs, and VAT between members is left out on both "
        "sides. Schedules are held fixed as they are without trading.",
    ]


def on_leaving(tables: Tables, market: str) -> list[str]:
    """Say whether a group would gain by leaving under one of the markets compared."""
    excesses, groups = tables["excess"], tables["leaving_groups"]
    if market not in set(excesses.market):
        return []
    row, title = excesses.set_index("market").loc[market], tables["markets"].set_index("market").title[market]
    if row.excess >= WORSE_OFF:
        leavers = groups.member[groups.market == market]
        how = "by leaving" if len(leavers) == 1 else "together by leaving to share among themselves"
        lines = [
            f"Under {title}, {_named(leavers)} would gain {_money(tables, row.excess)} {how}.",
            "No group would gain more." if row.is_exact else "That is a lower bound: not every group was tried.",
        ]
        if (least := tables["groups"].least_excess.iloc[0]) < WORSE_OFF:
            lines.append("There is a split of the saving from sharing under which no group would gain.")
        elif not np.isnan(least):
            lines.append(f"However the saving from sharing is split, some group would gain {_money(tables, least)}.")
    elif row.is_exact:
        lines = [f"Under {title}, no group would gain by leaving."]
    else:
        lines = [f"Under {title}, a search found no group that would gain by leaving, but not every group was tried."]
    return [*lines, *_how_groups_are_valued(tables)]


def on_shapley(tables: Tables) -> list[str]:
    values, orders = tables["shapley"], tables["groups"].sampled_orders.iloc[0]
    if len(values) == 1 or values.value.sum() < WORSE_OFF:
        return []
    accuracy = "These values are exact."
    if orders:
        error = _money(tables, values.standard_error.max())
        accuracy = f"These values are sampled from {orders:,} orders of joining, with standard errors of up to {error}."
    return [
        f"The Shapley split gives each member what it adds to the saving from sharing, on average over the orders of "
        f"joining: from {_money(tables, values.value.min())} to {_money(tables, values.value.max())}.",
        accuracy,
        *_how_groups_are_valued(tables),
    ]
