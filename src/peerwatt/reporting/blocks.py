"""The parts of the report as plain data, which the HTML and the PDF templates both lay out."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from peerwatt.reporting.prose import BULLET, PARAGRAPH, plain, runs

Block = dict[str, Any]


def heading(anchor: str, label: str, title: str, level: int = 1) -> Block:
    return {"kind": "heading", "anchor": anchor, "label": label, "title": title, "level": level}


def paragraph(text: str, lead: str = "", quiet: bool = False) -> list[Block]:
    """Return a text's paragraphs and lists, or nothing if it has no words."""
    found: list[Block] = []
    parts = [part for part in text.split(PARAGRAPH) if plain(part).strip()]
    for is_list, group in groupby(parts, key=lambda part: part.startswith(BULLET)):
        for part in [""] * bool(lead and not found) if is_list else group:
            found.append({"kind": "paragraph", "lead": "" if found else lead, "runs": runs(part), "quiet": quiet})
        if is_list:
            found.append(bullets(("", item.removeprefix(BULLET).strip()) for item in group))
    return found


def bullets(items: Iterable[tuple[str, str]], anchors: Sequence[str] = ()) -> Block:
    """Return a list of pairs of a lead and a text. With anchors, the items are numbered."""
    entries = [{"lead": lead, "runs": runs(text)} for lead, text in items]
    return {"kind": "list", "entries": entries, "anchors": list(anchors)}


def table(header: Sequence[str], rows: Iterable[Sequence[object]], numeric: Iterable[int] = ()) -> Block:
    """Return a table's cells. `numeric` holds the places of the columns that are set to the right.

    A cell is plain text, and a link if it holds a cross-reference alone.
    """
    marked = [[runs(str(cell)) for cell in row] for row in rows]
    return {
        "header": list(header),
        "rows": [["".join(run["text"] for run in cell) for cell in row] for row in marked],
        "anchors": [[cell[0]["anchor"] if len(cell) == 1 else "" for cell in row] for row in marked],
        "numeric": [place in set(numeric) for place in range(len(header))],
        "row_count": len(marked),
    }
