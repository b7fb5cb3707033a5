"""Write claims.csv, experiments.csv and experiment_claims.csv."""

from pathlib import Path

from peerwatt.files import read_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step
from peerwatt.reporting.claim_tables import claims_table, experiment_claims_table, experiments_table
from peerwatt.reporting.csv_file import save_csv
from peerwatt.reporting.judged import judge_run


def claims(digest: str) -> None:
    snapshot = read_json(Path(paths.SNAPSHOT))
    judged = judge_run(snapshot)
    save_csv(claims_table(judged, snapshot["config"]["quick"]), Path("claims.csv"))
    save_csv(experiments_table(snapshot, judged), Path("experiments.csv"))
    save_csv(experiment_claims_table(judged), Path("experiment_claims.csv"))
    if snapshot["config"]["replicates"] == 1:  # Those of an earlier run would be taken for this one's.
        for name in ("draws.csv", "intervals.csv"):
            Path(name).unlink(missing_ok=True)


run_step(claims)
