"""The report as plain data, which the HTML and the PDF templates both lay out.

Paths are relative to the results folder, which is the current folder.
"""

import csv
import math
import re
import statistics
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from peerwatt.data.cells.canonical import Reading
from peerwatt.reporting.judged import Judged
from peerwatt.reporting.provenance import dataset_name, inputs_line
from peerwatt.reporting.verdicts import VERDICTS

Contents = dict[str, Any]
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


def _number(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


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
    return [_number(float(cell), decimals) if cell else "" for cell in cells], True


def heading(name: str) -> str:
    words = name.replace("_", " ")
    return re.sub(rf"\b({'|'.join(_UNITS)})\b", lambda found: _UNITS[found[1]], words)


def table_of(path: Path) -> Contents:
    with path.open(encoding="utf-8", newline="") as stream:
        header, *rows = csv.reader(stream)
    columns = [_column([row[k] for row in rows[:_MOST_ROWS]]) for k in range(len(header))]
    return {
        "header": [heading(name) for name in header],
        "rows": [list(row) for row in zip(*(cells for cells, _ in columns), strict=True)],
        "numeric": [numeric for _, numeric in columns],
        "row_count": len(rows),
    }


def _label(name: str) -> str:
    """Number an exhibit as its paper does. One that the paper lacks goes by its name."""
    if found := re.fullmatch(r"(fig|table)(\d+)", name):
        return f"{'Fig.' if found[1] == 'fig' else 'Table'} {int(found[2])}"
    words = heading(name)
    return words[0].upper() + words[1:]


def _exhibits(chapter: str, listed: Mapping[str, Any], readings: Mapping[str, Reading]) -> Contents:
    def described(name: str, exhibit: Mapping[str, Any]) -> Contents:
        origins = {dataset: readings[dataset].origin for dataset in exhibit["inputs"]}
        return {"label": _label(name), "caption": exhibit["caption"], "inputs": inputs_line(origins)}

    figures = [
        described(name, item) | {"file": f"{chapter}/figures/{name}"} for name, item in listed["figures"].items()
    ]
    tables: list[Contents] = []
    for name, item in listed["tables"].items():
        file = f"{chapter}/tables/{name}.csv"
        table = table_of(Path(file))
        tables.append(described(name, item) | table | {"file": file, "rows": table["rows"] if item["inline"] else []})
    notebooks = [{"name": name, "file": file} for name, file in listed["notebooks"].items()]
    return {"id": chapter, "figures": figures, "tables": tables, "notebooks": notebooks}


def _claim(claim: Judged) -> Contents:
    interval = ""
    if claim.published is None:
        published, ours = "holds", "holds" if claim.ours else "does not hold"
    else:
        printed = max(0, -int(claim.published.as_tuple().exponent))
        published = _number(float(claim.published), printed)
        decimals = printed + (abs(claim.ours) < 100 and claim.kind != "exact")
        ours = _number(claim.ours, decimals)
        interval = " to ".join(_number(end, decimals) for end in claim.spread or ())
    shown = {name: getattr(claim, name) for name in ("id", "text", "section", "kind", "unit", "verdict", "held")}
    remark = f"{claim.working} {claim.evidence}".strip()
    return shown | {"published": published, "ours": ours, "interval": interval, "remark": remark}


def _paper(name: str, snapshot: Mapping[str, Any], judged: list[Judged], readings: Mapping[str, Reading]) -> Contents:
    config, claims = snapshot["papers"][name], [claim for claim in judged if claim.paper == name]
    counts = Counter(claim.verdict for claim in claims if claim.counted)
    return _exhibits(name, config, readings) | {
        **{key: config[key] for key in ("title", "citation", "summary")},
        "readings": [{"topic": topic, "text": text} for topic, text in config["readings"].items()],
        "has_claims": bool(config["claims"]),
        "counts": [counts[verdict] for verdict in VERDICTS],
        "headlines": [_claim(claim) for claim in claims if claim.headline],
        "claims": [_claim(claim) for claim in claims],
        "not_assessed": [key for key in config["claims"] if key not in {claim.id for claim in claims}],
    }


def _caveats(snapshot: Mapping[str, Any]) -> list[str]:
    config, caveats = snapshot["config"], []
    if config["quick"]:
        caveats.append("This is a quick run on a small part of each study. Its verdicts are no test of the papers.")
    if snapshot["changed"]:
        caveats.append(
            f"This run overrides the standard settings ({', '.join(snapshot['changed'])}), so a verdict may "
            "reflect that change. The captions and readings describe the standard settings."
        )
    if config["replicates"] > 1:
        caveats.append(
            f"Each study was run on {config['replicates']} draws of homes and cars. Values, figures and tables are the "
            "first draw's. Under each claim stand its range over all draws, and how often its verdict holds."
        )
    if snapshot.get("withheld"):
        caveats.append("This copy leaves out the figures and tables that describe single households in private data.")
    if config["data"] == "sample":
        caveats.append(
            "This run is on the sample data, most of which is generated. Run with --data measured for real meters."
        )
    return caveats


def report_contents(
    snapshot: Mapping[str, Any], judged: list[Judged], readings: Mapping[str, Reading], manifest: Mapping[str, Any]
) -> Contents:
    config, commit = snapshot["config"], manifest["commit"]
    source = f", commit {commit[:10]}{' with changes' * manifest['uncommitted_changes']}" if commit else ""
    return {
        "title": "Peer-to-peer electricity trading: published results against ours",
        "run": f"peerwatt {manifest['packages']['peerwatt']}{source}; {config['data']} data; seed {config['seed']}",
        "caveats": _caveats(snapshot),
        "verdicts": VERDICTS,
        "key": [
            {"verdict": "reproduced", "text": "An exact value matches to the printed digits, or a finding holds."},
            {"verdict": "close", "text": "With our inputs for theirs, within 25 % (5 points for a percentage)."},
            {"verdict": "differs", "text": "Outside those bands. No model or input was tuned to move a verdict."},
            {"verdict": "calibrated", "text": "Inputs were fitted to this figure, so it tests nothing."},
        ],
        "papers": [_paper(name, snapshot, judged, readings) for name in snapshot["papers"]],
        "data": _exhibits("data", snapshot["data"], readings)
        | {
            "sources": [
                {"name": dataset_name(name), "origin": reading.origin, "credit": reading.credit}
                for name, reading in readings.items()
            ]
        },
    }
