"""The tables on the page, as text for its template."""

from typing import Any

import pandas as pd

from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.community.results.ranking import falls_short, member_savings, ranked, titles
from peerwatt.data.cells.tidy import Tables

Shown = dict[str, Any]
_MONEY = ",.2f"
_MOST_SIDE_BY_SIDE = 8


def _shown(table: pd.DataFrame, forms: list[str | None]) -> Shown:
    """Columns with a format are numbers; all others stay text."""

    def cell(value: Any, form: str | None) -> str:
        if form is None:
            return str(value)
        text = "" if pd.isna(value) else format(value, form).replace("inf", "never")
        return text.removeprefix("-") if not text.strip("-0.%") else text.replace("-", "−")

    rows = [list(map(cell, row, forms)) for row in table.itertuples(index=False)]
    return {"header": list(table.columns), "rows": rows, "numeric": [form is not None for form in forms]}


def _under_headings(rows: pd.DataFrame, columns: dict[str, tuple[str, str | None]]) -> Shown:
    """Show those of the columns that hold anything, each with its heading and format."""
    present = {name: column for name, column in columns.items() if name in rows and rows[name].notna().any()}
    table = rows[list(present)].set_axis([heading for heading, _ in present.values()], axis=1)
    return _shown(table, [form for _, form in present.values()])


def gains(tables: Tables, market: str) -> Shown:
    rows = tables["members"].assign(saving=member_savings(tables)[market].to_numpy())
    rows["bill"] = rows.grid_bill - rows.saving
    columns: dict[str, tuple[str, str | None]] = {
        "member": ("Member", None),
        "grid_bill": ("Without trading", _MONEY),
        "bill": ("With trading", _MONEY),
        "saving": ("Saving", _MONEY),
    }
    return _under_headings(rows, columns)


def itemised(tables: Tables, market: str) -> Shown:
    """A few members' bills stand side by side. Many have a row each."""
    items = tables["grid_items"] if market == "grid" else tables["bill_items"].query("market == @market")
    bills = items.pivot(index="member", columns="item", values="amount")
    bills = bills.reindex(index=tables["members"].member, columns=items.item.unique())
    bills = bills.assign(total=bills.sum(axis=1)).rename(columns=lambda item: item[0].upper() + item[1:])
    table, heading = (bills.T, "Item") if len(bills) <= _MOST_SIDE_BY_SIDE else (bills, "Member")
    table.insert(0, heading, table.index, allow_duplicates=True)
    return _shown(table, [None, *[_MONEY] * (table.shape[1] - 1)]) | {"ends_in_total": heading == "Item"}


def advice_by_member(tables: Tables, with_shares: bool) -> Shown | None:
    rows = tables["members"][["member"]].set_index("member")
    columns: dict[str, tuple[str, str | None]] = {"member": ("Member", None)}
    if with_shares:
        rows = rows.join(tables["best_shares"].set_index("member"))
        columns |= {"agreed_share": ("Agreed share", ".1%"), "share": ("Best static share", ".1%")}
    if len(rows) > 1 and tables["shapley"].value.sum() >= WORSE_OFF:
        rows["shapley"] = tables["shapley"].set_index("member").value
        columns["shapley"] = ("Shapley value", _MONEY)
    owners = tables["investment_owners"]
    for equipment, sizes in tables["investments"].groupby("equipment", sort=False):
        size = sizes.sort_values(["is_described", "is_best"], ascending=False)["size"].iloc[0]
        its = owners[(owners.equipment == equipment) & (owners["size"] == size)].drop_duplicates("member")
        name = str(equipment).replace("_", " ")
        rows[f"{name} years"] = its.set_index("member").payback_years
        rows[f"{name} value"] = its.set_index("member").net_present_value
        columns[f"{name} years"] = (f"Payback of {name} (years)", ",.1f")
        columns[f"{name} value"] = ("Its net present value", _MONEY)
    shown = _under_headings(rows.reset_index(), columns)
    return shown if len(shown["header"]) > 1 else None


def sizes(tables: Tables) -> Shown | None:
    rows = tables["investments"]
    if not rows.equipment.duplicated().any():
        return None
    columns: dict[str, tuple[str, str | None]] = {
        "what": ("Equipment", None),
        "cost": ("Cost", _MONEY),
        "saving_a_year": ("Saving a year", _MONEY),
        "payback_years": ("Payback (years)", ",.1f"),
        "net_present_value": ("Net present value", _MONEY),
    }
    what = rows.equipment.str.replace("_", " ").str.capitalize() + ", " + rows["size"]
    return _under_headings(rows.assign(what=what), columns)


def side_by_side(tables: Tables, markets: list[str]) -> Shown | None:
    """Put the optimum first and no trading last, and rules that fall short after those that are ranked."""
    summary, saved = tables["summary"], member_savings(tables)
    rows = summary[summary.market.isin(markets)]
    if rows.empty:
        return None
    optimum, grid = (rows[rows.market == bound] for bound in ("optimum", "grid"))
    rows = pd.concat([optimum, *ranked(rows), rows[falls_short(rows)], grid])
    names = rows.market.map(titles(tables))
    rows = rows.assign(title=names.mask(falls_short(rows), names.astype(str) + " (not ranked)"))
    rows["least"] = rows.market.map(saved.min())
    columns: dict[str, tuple[str, str | None]] = {
        "title": ("Rule", None),
        "net_saving": ("Net saving", _MONEY),
        "share_of_optimum": ("Share of optimum", ".0%"),
        "members_worse_off": ("Worse off", ",d"),
        "least": ("Least for a member", _MONEY),
        "operator_balance": ("Operator's balance", _MONEY),
        "self_sufficiency": ("Self-sufficiency", ".0%"),
        "peak_kw": ("Peak (kW)", ",.1f"),
        "steps_over_limit": ("Steps over the limit", ",d"),
        "largest_excess_kw": ("Largest excess (kW)", ",.1f"),
        "voltage_violations": ("Voltage violations", ",d"),
        "line_violations": ("Line violations", ",d"),
    }
    if tables["about"].has_registers[0]:
        del columns["self_sufficiency"]
    if (rows.operator_balance.abs() < WORSE_OFF).all():
        del columns["operator_balance"]
    return _under_headings(rows, columns)
