"""The parts of the report as plain data, which the HTML and the PDF templates both lay out."""

from collections.abc import Iterable, Sequence
from typing import Any

from peerwatt.reporting.prose import runs

Block = dict[str, Any]


def heading(anchor: str, label: str, title: str, level: int = 1) -> Block:
    return {"kind": "heading", "anchor": anchor, "label": label, "title": title, "level": level}


def paragraph(text: str, lead: str = "", quiet: bool = False) -> list[Block]:
    """Return a paragraph, or nothing if it has no text."""
    return [{"kind": "paragraph", "lead": lead, "runs": runs(text), "quiet": quiet}] if text else []


def bullets(items: Iterable[tuple[str, str]], anchors: Sequence[str] = ()) -> Block:
    """Return a list of pairs of a lead and a text. With anchors, the items are numbered."""
    entries = [{"lead": lead, "runs": runs(text)} for lead, text in items]
    return {"kind": "list", "entries": entries, "anchors": list(anchors)}


def table(header: Sequence[str], rows: Iterable[Sequence[object]], numeric: Iterable[int] = ()) -> Block:
    """Return a table's cells. `numeric` holds the places of the columns that are set to the right."""
    cells = [[str(cell) for cell in row] for row in rows]
    is_numeric = [place in set(numeric) for place in range(len(header))]
    return {"header": list(header), "rows": cells, "numeric": is_numeric, "row_count": len(cells)}
