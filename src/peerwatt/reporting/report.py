"""Writing the report of the run in the current folder."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from peerwatt.data.cells.canonical import Reading
from peerwatt.files import read_json
from peerwatt.reporting.contents import report_contents
from peerwatt.reporting.judged import judge_run
from peerwatt.reporting.render import write_html, write_pdf


def write_report(snapshot: Mapping[str, Any], templates: Path, folder: Path) -> None:
    readings = {name: Reading.load(Path(file), rows=False) for name, file in snapshot["canonical"].items()}
    contents = report_contents(snapshot, judge_run(snapshot), readings, read_json(Path("manifest.json")))
    write_html(templates / "report.html", contents, folder / "index.html")
    write_pdf(templates / "report.typ", contents, folder / "report.pdf")
