"""Write claims.csv, the tables on the experiments, the index of figures, and the figure of the headline claims."""

from pathlib import Path
from typing import Any

from peerwatt.pipeline.step import run_step
from peerwatt.reporting.agreement import agreement_figure, agreement_table
from peerwatt.reporting.chapter import reported_chapters
from peerwatt.reporting.claim_tables import claims_table, experiment_claims_table, experiments_table
from peerwatt.reporting.csv_file import save_csv
from peerwatt.reporting.figure_index import figure_index
from peerwatt.reporting.judged import judge_run
from peerwatt.reporting.style import save_figure, use_style


def claims(snapshot: dict[str, Any]) -> None:
    judged = judge_run(snapshot)
    save_csv(claims_table(judged, snapshot["config"]["quick"]), Path("claims.csv"))
    save_csv(experiments_table(snapshot, judged), Path("experiments.csv"))
    save_csv(experiment_claims_table(judged), Path("experiment_claims.csv"))
    save_csv(figure_index(snapshot), Path("report", "figure_index.csv"))
    chapters = reported_chapters(snapshot, judged)
    use_style()
    save_figure(
        agreement_figure(chapters),
        Path("report", "agreement"),
        f"On the {snapshot['config']['data']} data set" + (", in a quick run." if snapshot["config"]["quick"] else "."),
    )
    save_csv(agreement_table(chapters), Path("report", "agreement.csv"))
    if snapshot["config"]["replicates"] == 1:  # Those of an earlier run would be taken for this one's.
        for name in ("draws.csv", "intervals.csv"):
            Path(name).unlink(missing_ok=True)


run_step(claims)
