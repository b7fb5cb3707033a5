"""Write draws.csv, intervals.csv and each paper's figure of its headline numbers over the draws."""

from pathlib import Path
from typing import Any

from peerwatt.data.cells.canonical import Reading
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step
from peerwatt.reporting.csv_file import save_csv
from peerwatt.reporting.intervals import draws_table, intervals_figure, intervals_table
from peerwatt.reporting.judged import judge_run
from peerwatt.reporting.provenance import inputs_line
from peerwatt.reporting.style import save_figure, use_style


def intervals(snapshot: dict[str, Any]) -> None:
    judged = judge_run(snapshot)
    save_csv(draws_table(judged), Path("draws.csv"))
    save_csv(intervals_table(judged), Path("intervals.csv"))
    use_style()
    for name, paper in snapshot["papers"].items():
        if exhibit := paper["figures"].get("intervals"):
            origins = {each: Reading.load(Path(paths.canonical(each)), rows=False).origin for each in exhibit["inputs"]}
            headlines = [claim for claim in judged if claim.paper == name and claim.headline]
            figure = intervals_figure(headlines)
            save_csv(draws_table(headlines), Path(name, "figures", "intervals.csv"))
            save_figure(figure, Path(name, "figures", "intervals"), inputs_line(origins))


run_step(intervals)
