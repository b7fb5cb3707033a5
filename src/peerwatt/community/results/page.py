"""Writing a comparison: its CSV files and one self-contained page."""

import tempfile
from pathlib import Path
from typing import Any

import pandas as pd

from peerwatt.community.description.span import SPAN_IS_CUT
from peerwatt.community.results import page_tables
from peerwatt.community.results.advice import words
from peerwatt.community.results.answer import listed, on_other_rules, opening
from peerwatt.community.results.figures import FIGURES
from peerwatt.community.results.files import CSV_FILES
from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.community.results.ranking import lawful, member_savings, recommended, scheme, titles
from peerwatt.community.settlement.markets import KEYS
from peerwatt.data.cells.tidy import Tables
from peerwatt.errors import some
from peerwatt.reporting.csv_file import save_csv
from peerwatt.reporting.render import write_html
from peerwatt.reporting.style import save_figure, style_context

_MOST_NOTES = 200
_SHARES = "Which static shares save most?"


def advice(tables: Tables) -> dict[str, list[str]]:
    """Return the sentences on each question that the community's scheme leaves open. None is said twice."""
    allowed, market = lawful(tables), recommended(tables)
    asked = {
        "Does the shared equipment pay?": words.on_investment(tables),
        "Which local price is safe for all?": [] if tables["about"].is_virtual[0] else words.on_price(tables),
        _SHARES: words.on_shares(tables) if allowed is None or "key_static" in allowed else [],
        "Would a group gain by leaving?": words.on_leaving(tables, market) if market else [],
        "What does each member add?": words.on_shapley(tables),
    }
    said, answers = set[str](), {}
    for question, sentences in asked.items():
        if unsaid := [sentence for sentence in sentences if sentence not in said]:
            answers[question] = unsaid
        said.update(sentences)
    return answers


def _operation(markets: pd.DataFrame) -> list[dict[str, Any]]:
    """Group the markets under which the same hands run the same equipment. The largest group is last, and unnamed."""
    groups = markets[markets.applies & (markets.schedules != "nothing")].groupby("schedules", sort=False).title
    ways = sorted(((group.tolist(), str(runs)) for runs, group in groups), key=lambda way: len(way[0]))
    rows = [{"markets": listed(names), "runs": runs.split("; ")} for names, runs in ways]
    if len(ways) > 1 and len(ways[-1][0]) > 3:
        rows[-1]["markets"] = "Every other rule"
    return rows


def _losers(tables: Tables) -> list[dict[str, str]]:
    saved, title, alike = member_savings(tables), titles(tables), dict[str, list[str]]()
    for market in saved:
        if len(losses := saved[market][saved[market] < -WORSE_OFF].sort_values()):
            names = some([f"{name} ({-amount:+,.2f})" for name, amount in losses.items()], 30)
            alike.setdefault(names, []).append(title[market])
    return [{"title": listed(markets), "names": names} for names, markets in alike.items()]


def _left_out(markets: pd.DataFrame) -> list[str]:
    return [
        f"{listed(group.title.tolist())} {'does' if len(group) == 1 else 'do'} not apply. "
        + (str(reason) if len(group) == 1 else str(reason).replace("It needs", "Each needs"))
        for reason, group in markets[~markets.applies].groupby("reason", sort=False)
    ]


def contents(tables: Tables) -> dict[str, Any]:
    markets, summary, market = tables["markets"], tables["summary"], recommended(tables)
    allowed, law, answers = lawful(tables) or [], scheme(tables), advice(tables)
    settled = summary.set_index("market").days_settled.dropna()
    notes = tables["notes"].assign(file=lambda rows: rows.file.str.replace(r"[^,]*[/\\]", "", regex=True))
    notes = notes[[not text.startswith(SPAN_IS_CUT) for text in notes.text]] if len(notes) else notes  # In the answer.
    warnings = notes.kind == "warning"
    return {
        "opening": opening(tables),
        "about": tables["about"].iloc[0].to_dict(),
        "warnings": notes[warnings].to_dict("records"),
        "rule": titles(tables)[market or "grid"],
        "how": markets.set_index("market").how[market] if market else "",
        "gains": page_tables.gains(tables, market) if market else None,
        "advice": answers,
        "sizes": page_tables.sizes(tables),
        "advice_by_member": page_tables.advice_by_member(tables, _SHARES in answers),
        "itemised": page_tables.itemised(tables, market or "grid"),
        "scheme": law,
        "lawful_titles": listed([KEYS[key].title for key in allowed]) if law else "",
        "lawful": page_tables.side_by_side(tables, allowed),
        "lawful_left_out": _left_out(markets[markets.market.isin(allowed)]),
        "on_other_rules": on_other_rules(tables),
        "others": page_tables.side_by_side(tables, [name for name in summary.market if name not in allowed]),
        "left_out": _left_out(markets[~markets.market.isin(allowed)]),
        "has_vat": "VAT" in set(tables["grid_items"].item),
        "has_parts": bool((summary[["saving_equipment", "saving_coordination"]].abs() >= WORSE_OFF).any(axis=None)),
        "losers": _losers(tables),
        "operation": _operation(markets),
        "markets": [row | {"settled": settled.get(row["market"])} for row in markets.to_dict("records")],
        "notes": notes[~warnings].head(_MOST_NOTES).to_dict("records"),
        "more_notes": max(int((~warnings).sum()) - _MOST_NOTES, 0),
    }


def write_comparison(tables: Tables, template: Path, out: Path) -> None:
    equipment, footnote = tables["members"].equipment, "From the community's own files."
    if equipment.str.contains("heat_pump").any():
        footnote += " Modelled: the PV, wind, cars and heat pumps that it lists."
    elif equipment.str.contains("pv|wind|ev").any() or tables["about"].shared_is_modelled[0]:
        footnote += " Modelled: the PV, wind and cars that it lists."
    page = contents(tables)
    with tempfile.TemporaryDirectory() as scratch, style_context():
        for name, draw in FIGURES.items():
            if name != "savings" or page["has_parts"]:
                save_figure(draw(tables), Path(scratch) / name, footnote, with_pdf=False)
        write_html(template, page | {"figures": scratch}, out / "index.html")
    for name in CSV_FILES:
        save_csv(tables[Path(name).stem], out / name)
