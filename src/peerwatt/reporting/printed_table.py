"""A CSV file as the report prints it: rounded, and with units in its headings."""

import csv
import math
import re
import statistics
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from peerwatt.reporting.prose import number

_MOST_ROWS = 60
_UNITS = {
    "kwh": "kWh",
    "mwh": "MWh",
    "kw": "kW",
    "pv": "PV",
    "ev": "EV",
    "w m2": "W/m²",
    "temp c": "temp. °C",
    "p2p": "P2P",
    "pct": "%",
    "gbp": "GBP",
    "eur": "EUR",
    "pu": "p.u.",
    "chp": "CHP",
    "m s": "m/s",
}


def _column(cells: Sequence[str]) -> tuple[list[str], bool]:
    """Round a column of numbers to common decimals. Return the cells, and whether they are numbers."""
    if not any(cells) or not all(re.fullmatch(r"(-?(0|[1-9]\d*)(\.\d+)?(e[-+]\d+)?)?", cell) for cell in cells):
        return [cell.removeprefix("'") for cell in cells], False
    values = [float(cell) for cell in cells if cell]
    largest = max(map(abs, values))
    if largest and statistics.median(abs(value) for value in values if value) < 1e-5:
        return [f"{float(cell):.3g}".replace("-", "−") if cell else "" for cell in cells], True
    most = min(6, max(0, 3 - math.floor(math.log10(largest)))) if largest else 0
    exact = next((k for k in range(4) if all(round(value, k) == value for value in values)), None)
    decimals = most if exact is None else exact
    return [number(float(cell), decimals) if cell else "" for cell in cells], True


def heading(name: str) -> str:
    words = name.replace("_", " ")
    return re.sub(rf"\b({'|'.join(_UNITS)})\b", lambda found: _UNITS[found[1]], words)


def table_of(path: Path) -> dict[str, Any]:
    with path.open(encoding="utf-8", newline="") as stream:
        header, *rows = csv.reader(stream)
    columns = [_column([row[k] for row in rows[:_MOST_ROWS]]) for k in range(len(header))]
    return {
        "header": [heading(name) for name in header],
        "rows": [list(row) for row in zip(*(cells for cells, _ in columns), strict=True)],
        "numeric": [numeric for _, numeric in columns],
        "row_count": len(rows),
    }
