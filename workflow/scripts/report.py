"""Write report/index.html and report/report.pdf."""

from pathlib import Path

from peerwatt.data.reading import Reading
from peerwatt.files import read_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step
from peerwatt.reporting.claims import judge_run
from peerwatt.reporting.contents import report_contents
from peerwatt.reporting.render import write_html, write_pdf

TEMPLATES = Path(__file__).parents[1] / "report"


def report(digest: str) -> None:
    snapshot = read_json(Path(paths.SNAPSHOT))
    ours = {paper: read_json(Path(paths.values(paper))) for paper in snapshot["papers"]}
    readings = {name: Reading.load(Path(paths.canonical(name)), rows=False) for name in snapshot["raw"]}
    contents = report_contents(snapshot, judge_run(snapshot, ours), readings, read_json(Path("manifest.json")))
    write_html(TEMPLATES / "report.html", contents, Path("report/index.html"))
    write_pdf(TEMPLATES / "report.typ", contents, Path("report/report.pdf"))


run_step(report)
