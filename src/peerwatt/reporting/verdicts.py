"""Verdicts: our values against the published ones, in bands that are fixed for all papers."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from peerwatt.files import read_json

VERDICTS = ("reproduced", "close", "differs", "calibrated")
_RELATIVE_BAND = 0.25
_PERCENT_BAND = 5
_ROUNDING = 1 + 1e-9


def verdict(kind: str, published: Decimal | None, unit: str, ours: float | bool, calibrated: bool = False) -> str:
    if calibrated:
        return "calibrated"
    if published is None:
        return "reproduced" if ours else "differs"
    distance = abs(ours - float(published))
    if kind == "exact":
        last_digit = 10.0 ** int(published.as_tuple().exponent)
        return "reproduced" if distance <= last_digit * _ROUNDING else "differs"
    band = _PERCENT_BAND if unit == "%" else _RELATIVE_BAND * abs(float(published))
    return "close" if distance <= band * _ROUNDING else "differs"


class Draw(NamedTuple):
    seed: int
    ours: float | bool
    verdict: str


@dataclass(frozen=True)
class Judged:
    """A claim and its verdict on the first draw."""

    paper: str
    id: str
    kind: str
    section: str
    text: str
    published: Decimal | None
    ours: float | bool
    unit: str
    verdict: str
    evidence: str
    cause: str
    """Why it probably differs; empty if it does not."""
    headline: bool
    draws: list[Draw]

    @property
    def held(self) -> str:
        """On how many draws the verdict is the same; empty if there is only one."""
        same = sum(draw.verdict == self.verdict for draw in self.draws)
        return f"{same} of {len(self.draws)} draws" if len(self.draws) > 1 else ""

    @property
    def spread(self) -> tuple[float, float] | None:
        values = [draw.ours for draw in self.draws]
        return (min(values), max(values)) if len(values) > 1 and self.published is not None else None

    @property
    def remark(self) -> str:
        return " ".join(filter(None, [self.evidence, self.cause and f"Likely cause: {self.cause}"]))


def judge_run(snapshot: Mapping[str, Any]) -> list[Judged]:
    """Judge every claim for which the run has a value, in the order of the config files."""
    judged = []
    for paper, config in snapshot["papers"].items():
        ours = [read_json(Path(file)) for file in config["values"]]
        causes = {name: cause["text"] for cause in config["causes"] for name in cause["claims"]}
        for name, claim in config["claims"].items():
            if (value := ours[0].get(name)) is None:
                continue
            published = None if claim["published"] is None else Decimal(claim["published"])
            draws = [
                Draw(
                    seed,
                    its["value"],
                    verdict(claim["kind"], published, claim["unit"], its["value"], its["calibrated"]),
                )
                for seed, values in enumerate(ours, start=snapshot["config"]["seed"])
                if (its := values.get(name))
            ]
            outcome = draws[0].verdict
            cause = causes.get(name, config["likely_cause"]) if outcome == "differs" else ""
            stated = {key: claim[key] for key in ("kind", "section", "text", "unit", "headline")}
            found = {"ours": value["value"], "evidence": value["evidence"], "verdict": outcome, "cause": cause}
            judged.append(Judged(paper=paper, id=name, published=published, draws=draws, **stated, **found))
    return judged


def _over_draws(claim: Judged) -> str:
    spread = " Ours ranges from {:.6g} to {:.6g}.".format(*claim.spread) if claim.spread else ""
    return claim.held and f" The verdict holds on {claim.held}.{spread}"


def claims_table(judged: list[Judged], quick: bool) -> pd.DataFrame:
    """Return claims.csv. A finding is published as `true`, and ours is `true` or `false`."""
    caveat = "Quick run, on part of the study. " if quick else ""
    rows = [
        (
            *(claim.paper, claim.id, claim.kind),
            "true" if claim.published is None else f"{claim.published:f}",
            str(claim.ours).lower() if claim.published is None else f"{round(claim.ours, 6) + 0.0:.9g}",
            *(claim.unit, claim.verdict),
            f"{caveat}{claim.text} ({claim.section}). {claim.remark}".strip() + _over_draws(claim),
        )
        for claim in judged
    ]
    return pd.DataFrame(rows, columns=["paper", "id", "kind", "published", "ours", "unit", "verdict", "note"])
