"""Writing the report of the run in the current folder: a PDF, and a site that needs no other folder."""

import shutil
from collections.abc import Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from peerwatt.data.cells.canonical import Reading
from peerwatt.files import read_json
from peerwatt.reporting.contents import report_contents
from peerwatt.reporting.exhibits import notebook_page
from peerwatt.reporting.judged import judge_run
from peerwatt.reporting.notebook_page import notebook_contents
from peerwatt.reporting.render import write_html, write_pdf


def _write_notebook_pages(
    snapshot: Mapping[str, Any], templates: Path, folder: Path, without_outputs: Collection[str]
) -> None:
    for chapter, listed in {"data": snapshot["data"], **snapshot["papers"]}.items():
        for name, file in listed["notebooks"].items():
            page = notebook_page(file)
            about = {"title": f"{listed.get('title', 'The data')}: {name}", "home": "../" * page.count("/")}
            contents = notebook_contents(Path(file), with_outputs=chapter not in without_outputs)
            write_html(templates / "notebook.html", contents | about, folder / page)


def write_report(
    snapshot: Mapping[str, Any], templates: Path, folder: Path, without_outputs: Collection[str] = ()
) -> None:
    """`without_outputs` names the chapters whose notebooks show private data."""
    readings = {name: Reading.load(Path(file), rows=False) for name, file in snapshot["canonical"].items()}
    contents = report_contents(snapshot, judge_run(snapshot), readings, read_json(Path("manifest.json")))
    for part in ("data", "notebooks"):
        shutil.rmtree(folder / part, ignore_errors=True)
    for file in contents["data_files"]:
        (folder / "data" / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, folder / "data" / file)
    with ThreadPoolExecutor(1) as typesetter:  # Typst does not hold up Python, so the pages are written meanwhile.
        pdf = typesetter.submit(write_pdf, templates / "report.typ", contents, folder / "report.pdf")
        _write_notebook_pages(snapshot, templates, folder, without_outputs)
        write_html(templates / "report.html", contents, folder / "index.html")
        pdf.result()
