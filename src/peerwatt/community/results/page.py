"""Writing a comparison: summary.csv, bills.csv and one self-contained page."""

import tempfile
from pathlib import Path
from typing import Any

import pandas as pd

from peerwatt.community.description.span import SPAN_IS_CUT
from peerwatt.community.results.answer import answer, listed
from peerwatt.community.results.figures import FIGURES
from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.community.results.ranking import PARTS, falls_short, member_savings, ranked, titles
from peerwatt.data.cells.tidy import Tables
from peerwatt.errors import some
from peerwatt.reporting.csv_file import save_csv
from peerwatt.reporting.render import write_html
from peerwatt.reporting.style import save_figure, style_context

_MOST_NOTES = 200
_MONEY = ",.2f"


def _shown(table: pd.DataFrame, forms: list[str | None]) -> dict[str, Any]:
    """Return a table for the template. Columns with a format are numbers; all others stay text."""

    def cell(value: Any, form: str | None) -> str:
        if form is None:
            return str(value)
        text = "" if pd.isna(value) else format(value, form)
        return text.removeprefix("-") if not text.strip("-0.%") else text.replace("-", "−")

    rows = [list(map(cell, row, forms)) for row in table.itertuples(index=False)]
    return {"header": list(table.columns), "rows": rows, "numeric": [form is not None for form in forms]}


def _by_market(tables: Tables, rows: pd.DataFrame, columns: dict[str, tuple[str, str]]) -> dict[str, Any]:
    """Show those of the columns that the rows have, each with its heading and format."""
    present = {name: column for name, column in columns.items() if name in rows}
    table = rows[list(present)].set_axis([heading for heading, _ in present.values()], axis=1)
    names = rows.market.map(titles(tables))
    table.insert(0, "Market", names.mask(falls_short(rows), names.astype(str) + " (not ranked)"))
    return _shown(table, [None, *(form for _, form in present.values())])


def _in_order(summary: pd.DataFrame) -> pd.DataFrame:
    """Put the optimum first and no trading last, and rules that fall short after those that are ranked."""
    optimum, grid = (summary[summary.market == bound] for bound in ("optimum", "grid"))
    return pd.concat([optimum, *ranked(summary), summary[falls_short(summary)], grid])


def _summary(tables: Tables) -> dict[str, Any]:
    columns = {
        "cost": ("Bills", _MONEY),
        "net_saving": ("Net saving", _MONEY),
        "share_of_optimum": ("Share of optimum", ".0%"),
        "members_worse_off": ("Worse off", ",d"),
        "self_sufficiency": ("Self-sufficiency", ".0%"),
        "peak_kw": ("Peak (kW)", ",.1f"),
        "voltage_violations": ("Voltage violations", ",d"),
        "line_violations": ("Line violations", ",d"),
    }
    if tables["about"].has_registers[0]:
        del columns["self_sufficiency"]
    return _by_market(tables, _in_order(tables["summary"]), columns)


def _parts(tables: Tables) -> dict[str, Any]:
    headings = PARTS | {
        "saving": "Fall in bills",
        "operator_balance": "Operator's balance",
        "inconvenience": "Inconvenience",
        "net_saving": "Net saving",
    }
    return _by_market(tables, _in_order(tables["summary"]), {name: (text, _MONEY) for name, text in headings.items()})


def _same_cost(tables: Tables, saved: pd.DataFrame) -> list[dict[str, Any]]:
    """For each group of markets with one net saving, show who gets it."""
    generates = tables["members"].generation_kwh.to_numpy() > 0
    gains = pd.DataFrame(
        {"makers": saved[generates].sum(), "others": saved[~generates].sum(), "least": saved.min(), "most": saved.max()}
    )
    columns = {
        "makers": ("Members who generate", _MONEY),
        "others": ("Other members", _MONEY),
        "operator_balance": ("Operator", _MONEY),
        "least": ("Least for a member", _MONEY),
        "most": ("Most for a member", _MONEY),
        "members_worse_off": ("Worse off", ",d"),
    }
    return [
        {
            "saving": f"{group.net_saving.max():z,.2f}",
            "table": _by_market(tables, group.join(gains, on="market"), columns),
        }
        for group in ranked(tables["summary"])
        if len(group) > 1 and (saved[group.market.tolist()].abs() >= WORSE_OFF).any(axis=None)
    ]


def _operation(markets: pd.DataFrame) -> list[dict[str, Any]]:
    """Group the markets under which the same hands run the same equipment."""
    return [
        {"markets": listed(group.title.tolist()), "runs": runs.split("; ")}
        for runs, group in markets[markets.applies & (markets.schedules != "nothing")].groupby("schedules", sort=False)
    ]


def contents(tables: Tables) -> dict[str, Any]:
    markets, members, saved, title = tables["markets"], tables["members"], member_savings(tables), titles(tables)
    bills = saved.rsub(members.grid_bill.to_numpy(), axis=0).rename(columns=title)
    bills.insert(0, "Member", bills.index, allow_duplicates=True)
    settled = tables["summary"].set_index("market").days_settled.dropna()
    notes = tables["notes"].assign(file=lambda rows: rows.file.str.replace(r"[^,]*[/\\]", "", regex=True))
    notes = notes[[not text.startswith(SPAN_IS_CUT) for text in notes.text]] if len(notes) else notes  # In the answer.
    warnings = notes.kind == "warning"
    return {
        "answer": answer(tables),
        "about": tables["about"].iloc[0].to_dict(),
        "warnings": notes[warnings].to_dict("records"),
        "notes": notes[~warnings].head(_MOST_NOTES).to_dict("records"),
        "more_notes": max(int((~warnings).sum()) - _MOST_NOTES, 0),
        "summary": _summary(tables),
        "bills": _shown(bills, [None, *[_MONEY] * saved.shape[1]]),
        "saving_parts": _parts(tables),
        "same_cost": _same_cost(tables, saved),
        "operation": _operation(markets),
        "losers": [
            {
                "title": title[market],
                "names": some([f"{name} ({-amount:+,.2f})" for name, amount in losses.items()], 30),
            }
            for market in saved
            if len(losses := saved[market][saved[market] < -WORSE_OFF].sort_values())
        ],
        "markets": [row | {"settled": settled.get(row["market"])} for row in markets.to_dict("records")],
    }


def write_comparison(tables: Tables, template: Path, out: Path) -> None:
    modelled = tables["members"].equipment.str.contains("pv|wind|ev").any()
    footnote = "From the community's own files." + " Modelled: the PV, wind and cars that it lists." * bool(modelled)
    with tempfile.TemporaryDirectory() as scratch, style_context():
        for name, draw in FIGURES.items():
            save_figure(draw(tables), Path(scratch) / name, footnote)
        write_html(template, contents(tables) | {"figures": scratch}, out / "index.html")
    for name in ("summary", "bills"):
        save_csv(tables[name], out / f"{name}.csv")
