"""The whole report as plain data. Paths are relative to the results folder, which is the current folder."""

from collections.abc import Mapping
from typing import Any

from peerwatt.data.cells.canonical import Reading
from peerwatt.reporting.appendix import appendix
from peerwatt.reporting.article import article
from peerwatt.reporting.chapter import reported_chapters
from peerwatt.reporting.claim_tables import experiments_table
from peerwatt.reporting.exhibits import Exhibits
from peerwatt.reporting.front_page import caveats, front_page
from peerwatt.reporting.judged import Judged

_COUNTS = ["no paper", "one paper", "two papers", "three papers", "four papers", "five papers", "six papers"]


def _run_line(config: Mapping[str, Any], manifest: Mapping[str, Any]) -> str:
    source = f"peerwatt {manifest['packages']['peerwatt']}"
    if manifest["commit"]:
        source += f", commit {manifest['commit'][:10]}" + (" with changes" if manifest["uncommitted_changes"] else "")
    return f"Computed and written by {source}, on {config['data']} data, with seed {config['seed']}"


def report_contents(
    snapshot: Mapping[str, Any], judged: list[Judged], readings: Mapping[str, Reading], manifest: Mapping[str, Any]
) -> dict[str, Any]:
    chapters, experiments = reported_chapters(snapshot, judged), experiments_table(snapshot, judged)
    origins, draws = {name: reading.origin for name, reading in readings.items()}, snapshot["config"]["replicates"]

    def assembled(exhibits: Exhibits) -> dict[str, Any]:
        return {
            "front": front_page(chapters, exhibits, draws, bool(snapshot["changed"])),
            "article": article(chapters, experiments, exhibits, readings, draws),
            "appendix": appendix(snapshot, chapters, experiments, exhibits, readings),
            "data_files": sorted(set(exhibits.data_files)),
        }

    draft = Exhibits(origins)
    assembled(draft)
    papers = sum(chapter.is_paper for chapter in chapters)
    replicated = _COUNTS[papers] if papers < len(_COUNTS) else f"{papers} papers"
    return assembled(Exhibits(origins, draft.labels)) | {
        "title": "Does peer-to-peer electricity trading pay?" + (f" A replication of {replicated}" if papers else ""),
        "run": _run_line(snapshot["config"], manifest),
        "caveats": caveats(snapshot),
    }
