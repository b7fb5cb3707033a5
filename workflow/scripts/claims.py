"""Write claims.csv."""

from pathlib import Path

from peerwatt.files import read_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step
from peerwatt.reporting.csv_file import save_csv
from peerwatt.reporting.verdicts import claims_table, judge_run


def claims(digest: str) -> None:
    snapshot = read_json(Path(paths.SNAPSHOT))
    save_csv(claims_table(judge_run(snapshot), snapshot["config"]["quick"]), Path("claims.csv"))
    if snapshot["config"]["replicates"] == 1:  # Those of an earlier run would be taken for this one's.
        for name in ("draws.csv", "intervals.csv"):
            Path(name).unlink(missing_ok=True)


run_step(claims)
