"""claims.csv, and the two tables on the experiments. A finding is `true` where it holds."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from peerwatt.reporting.judged import Judged, score, variant_results


def _cell(claim: Judged, value: float | bool) -> str:
    return str(value).lower() if claim.published is None else f"{round(value, 6) + 0.0:.9g}"


def _note(claim: Judged, quick: bool) -> str:
    parts = ["Quick run, on part of the study." if quick else "", f"{claim.text} ({claim.section}).", claim.working]
    if claim.explained == "open" and claim.guess:
        parts.append(f"Likely cause, not tested: {claim.guess}")
    if claim.held:
        parts.append(f"The verdict holds on {claim.held}.")
    if claim.spread:
        parts.append("Ours ranges from {:.6g} to {:.6g}.".format(*claim.spread))
    return " ".join(filter(None, parts))


def claims_table(judged: Sequence[Judged], quick: bool) -> pd.DataFrame:
    rows = [
        (
            *(claim.paper, claim.id, claim.kind),
            "true" if claim.published is None else f"{claim.published:f}",
            *(_cell(claim, claim.ours), claim.unit, claim.verdict, _note(claim, quick), claim.counted),
            *((_cell(claim, claim.matched.ours), claim.matched.verdict) if claim.matched else ("", "")),
            *(claim.explained, claim.evidence),
        )
        for claim in judged
    ]
    described = ["paper", "id", "kind", "published", "ours", "unit", "verdict", "note"]
    return pd.DataFrame(
        rows, columns=[*described, "counted", "ours_matched", "verdict_matched", "explained", "evidence"]
    )


def experiments_table(snapshot: Mapping[str, Any], judged: Sequence[Judged]) -> pd.DataFrame:
    """Return every experiment, with how many counted claims it judged, brought into band and pushed out."""
    rows = []
    for paper, config in snapshot["papers"].items():
        results = variant_results(config)
        claims = [claim for claim in judged if claim.paper == paper]
        for variant, declared in config["variants"].items():
            if variant.startswith("experiments/"):
                name = variant.removeprefix("experiments/")
                *counts, is_whole = score(claims, name, declared["base"])
                about = declared["title"], declared["base"], declared["explains"]
                is_best = any(claim.best_reading == name for claim in claims)
                rows.append(
                    (paper, name, *about, *counts, declared["why"], results[variant]["left_out"], is_whole, is_best)
                )
    columns = ["paper", "experiment", "title", "base", "explains", "judged", "brought_in", "pushed_out"]
    return pd.DataFrame(rows, columns=[*columns, "why", "left_out", "whole", "best_reading"])


def experiment_claims_table(judged: Sequence[Judged]) -> pd.DataFrame:
    """Return each claim before and after each experiment that judged it."""
    rows = [
        (
            *(claim.paper, trial.experiment, claim.id, claim.counted),
            *(
                _cell(claim, trial.before.ours),
                trial.before.verdict,
                _cell(claim, trial.after.ours),
                trial.after.verdict,
            ),
        )
        for claim in judged
        for trial in claim.trials
    ]
    columns = ["paper", "experiment", "id", "counted", "before", "verdict_before", "after", "verdict_after"]
    return pd.DataFrame(sorted(rows, key=lambda row: row[:2]), columns=columns)
