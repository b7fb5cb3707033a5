"""Write claims.csv."""

from pathlib import Path

from peerwatt.files import read_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step
from peerwatt.reporting.claims import claims_table, judge_run
from peerwatt.reporting.csv_file import save_csv


def claims(digest: str) -> None:
    snapshot = read_json(Path(paths.SNAPSHOT))
    ours = {paper: read_json(Path(paths.values(paper))) for paper in snapshot["papers"]}
    save_csv(claims_table(judge_run(snapshot, ours), snapshot["config"]["quick"]), Path("claims.csv"))


run_step(claims)
