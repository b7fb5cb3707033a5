"""Writing a comparison: summary.csv, bills.csv and one self-contained page."""

import tempfile
from pathlib import Path
from typing import Any

import pandas as pd

from peerwatt.community.results.answer import answer
from peerwatt.community.results.figures import FIGURES, member_savings
from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.data.cells.tidy import Tables
from peerwatt.errors import some
from peerwatt.reporting.csv_file import save_csv
from peerwatt.reporting.render import write_html
from peerwatt.reporting.style import save_figure, style_context

_MOST_NOTES = 200


def _shown(table: pd.DataFrame, formats: dict[str, str]) -> dict[str, Any]:
    """Return a table for the template. Columns with a format are numbers; all others stay text."""

    def cell(value: Any, form: str | None) -> str:
        if form is None:
            return str(value)
        text = "" if pd.isna(value) else format(value, form)
        return text.removeprefix("-") if not text.strip("-0.%") else text.replace("-", "−")

    forms = [formats.get(name) for name in table.columns]
    rows = [list(map(cell, row, forms)) for row in table.itertuples(index=False)]
    return {"header": list(table.columns), "rows": rows, "numeric": [form is not None for form in forms]}


def _summary(tables: Tables) -> dict[str, Any]:
    currency, summary = tables["about"].currency[0], tables["summary"]
    columns = {
        "cost": (f"Cost ({currency})", ",.2f"),
        "saving": (f"Saving ({currency})", ",.2f"),
        "share_of_optimum": ("Share of best saving", ".0%"),
        "members_worse_off": ("Worse off", ",d"),
        "self_sufficiency": ("Self-sufficiency", ".0%"),
        "peak_kw": ("Peak (kW)", ",.1f"),
        "operator_balance": (f"Operator ({currency})", ",.2f"),
        "voltage_violations": ("Voltage violations", ",d"),
        "line_violations": ("Line violations", ",d"),
    }
    present = {name: column for name, column in columns.items() if name in summary}
    table = summary[list(present)].set_axis([heading for heading, _ in present.values()], axis=1)
    table.insert(0, "Market", summary.market.map(tables["markets"].set_index("market").title))
    return _shown(table, dict(present.values()))


def contents(tables: Tables) -> dict[str, Any]:
    markets, members, saved = tables["markets"], tables["members"], member_savings(tables)
    titles = markets.set_index("market").title
    bills = (
        saved.rsub(members.grid_bill.to_numpy(), axis=0)
        .rename(columns=titles)
        .rename_axis("Member", columns=None)
        .reset_index()
    )
    settled = tables["summary"].set_index("market").days_settled.dropna()
    notes = tables["notes"].assign(file=lambda rows: rows.file.str.replace(r"[^,]*[/\\]", "", regex=True))
    warnings = notes.kind == "warning"
    return {
        "answer": answer(tables),
        "about": tables["about"].iloc[0].to_dict(),
        "warnings": notes[warnings].to_dict("records"),
        "notes": notes[~warnings].head(_MOST_NOTES).to_dict("records"),
        "more_notes": max(int((~warnings).sum()) - _MOST_NOTES, 0),
        "summary": _summary(tables),
        "bills": _shown(bills, dict.fromkeys(bills.columns[1:], ",.2f")),
        "losers": [
            {
                "title": titles[market],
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
