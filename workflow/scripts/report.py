"""Write report/index.html and report/report.pdf."""

from pathlib import Path

from peerwatt.files import read_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step
from peerwatt.reporting.report import write_report


def report(digest: str) -> None:
    write_report(read_json(Path(paths.SNAPSHOT)), Path(__file__).parents[1] / "report", Path("report"))


run_step(report)
