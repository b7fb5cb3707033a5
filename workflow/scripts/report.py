"""Write report/index.html and report/report.pdf."""

from pathlib import Path
from typing import Any

from peerwatt.pipeline.step import run_step
from peerwatt.reporting.report import write_report


def report(snapshot: dict[str, Any]) -> None:
    write_report(snapshot, Path(__file__).parents[1] / "report", Path("report"))


run_step(report)
