"""Each claim with all that the run found on it: whether it counts, and what explains it if it differs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from peerwatt.files import read_json
from peerwatt.reporting.values import Implied
from peerwatt.reporting.verdicts import IN_BAND, last_digit, verdict

EXPLANATIONS = ("paper", "fitted", "inputs", "reading", "draw", "open")
"""In the order in which they are tried. `fitted` and `open` explain nothing."""
FEWEST_DRAWS = 10
_SHARE_OF_DRAWS = 1 / 5
_STEADY_SHARE_OF_DRAWS = 4 / 5


class Draw(NamedTuple):
    seed: int
    ours: float | bool
    verdict: str


class Assessed(NamedTuple):
    ours: float | bool
    verdict: str


class Trial(NamedTuple):
    """A claim before and after one experiment."""

    experiment: str
    title: str
    base: str
    explains: bool
    before: Assessed
    after: Assessed

    @property
    def brings_in(self) -> bool:
        return self.before.verdict == "differs" and self.after.verdict in IN_BAND

    @property
    def pushes_out(self) -> bool:
        return self.before.verdict in IN_BAND and self.after.verdict == "differs"


@dataclass(frozen=True)
class Judged:
    """A claim. `ours` and `verdict` are those of the first draw, on the inputs as described."""

    paper: str
    id: str
    kind: str
    section: str
    text: str
    published: Decimal | None
    unit: str
    headline: bool
    ours: float | bool
    verdict: str
    working: str
    """The numbers behind our value."""
    draws: list[Draw]
    declared_empty: str = ""
    """The config's reason for not counting it."""
    guess: str = ""
    """The config's untested cause, if it gives one."""
    implied: Implied | None = None
    matched: Assessed | None = None
    control: Assessed | None = None
    trials: tuple[Trial, ...] = ()
    """The experiments that judged it."""
    best_reading: str = ""
    """The experiment that is the paper's best reading, if it has one."""

    def is_in_band(self, value: float | bool) -> bool:
        return verdict(self.kind, self.published, self.unit, value) in IN_BAND

    def in_words(self, value: float | bool) -> str:
        if self.published is None:
            return "the finding holds" if value else "the finding does not hold"
        decimals = max(0, -int(self.published.as_tuple().exponent)) + (1 if abs(value) < 100 else 0)
        return f"it is {round(value, decimals) + 0.0:,.{decimals}f} {self.unit}".rstrip()

    @property
    def held(self) -> str:
        """On how many draws the verdict is the same; empty if there is only one."""
        same = sum(draw.verdict == self.verdict for draw in self.draws)
        return f"{same} of {len(self.draws)} draws" if len(self.draws) > 1 else ""

    @property
    def draws_in_band(self) -> int:
        return sum(draw.verdict in IN_BAND for draw in self.draws)

    @property
    def is_lost_by_matching(self) -> bool:
        return self.verdict in IN_BAND and self.matched is not None and self.matched.verdict == "differs"

    @property
    def sureness(self) -> str:
        """How well a confirmed claim stands: `exact`, `steady`, `fragile` or `few draws`. Empty for any other."""
        if self.verdict not in IN_BAND:
            return ""
        has_draws = len(self.draws) >= FEWEST_DRAWS
        if self.is_lost_by_matching or (has_draws and self.draws_in_band < _STEADY_SHARE_OF_DRAWS * len(self.draws)):
            return "fragile"
        return "exact" if self.kind == "exact" else "steady" if has_draws else "few draws"

    @property
    def spread(self) -> tuple[float, float] | None:
        values = [draw.ours for draw in self.draws]
        return (min(values), max(values)) if len(values) > 1 and self.published is not None else None

    @property
    def is_papers_error(self) -> bool:
        """Whether the paper's own numbers or equations conflict with it by more than their rounding."""
        if self.implied is None:
            return False
        if self.published is None:
            return not self.implied.value
        return abs(self.implied.value - float(self.published)) > self.implied.rounding + last_digit(self.published) / 2

    @property
    def why_not_counted(self) -> str:
        if self.declared_empty:
            return self.declared_empty
        if self.is_papers_error:
            return ""
        if self.verdict == "calibrated":
            return "Inputs were fitted to it."
        if self.verdict in IN_BAND and self.control and self.control.verdict in IN_BAND:
            return f"With the market switched off {self.in_words(self.control.ours)}, so it does not test trading."
        return ""

    @property
    def counted(self) -> bool:
        return not self.why_not_counted

    @property
    def reading(self) -> Trial | None:
        """The paper's best reading, if that brings it into its band."""
        return next((trial for trial in self.trials if trial.experiment == self.best_reading and trial.brings_in), None)

    def _conflict_explains(self, corrected: float | bool) -> bool:
        """A correction that stays inside the claim's band, or moves away from ours, is not why ours lies outside."""
        if self.published is None:
            return True
        if verdict(self.kind, Decimal(corrected).quantize(self.published), self.unit, self.ours) in IN_BAND:
            return True
        return not self.is_in_band(corrected) and abs(self.ours - corrected) < abs(self.ours - float(self.published))

    def _explanation(self) -> tuple[str, str]:
        if self.implied and self.is_papers_error and self._conflict_explains(self.implied.value):
            return "paper", self.implied.argument
        if self.matched and self.matched.verdict == "calibrated":
            return "fitted", "The fit of the matched inputs was told this number, so they cannot explain it."
        if self.matched and self.matched.verdict in IN_BAND:
            return "inputs", f"On matched inputs {self.in_words(self.matched.ours)}."
        if trial := self.reading:
            base = " on matched inputs," if trial.base == "matched" else ""
            return "reading", f"Under the best reading, “{trial.title}”,{base} {self.in_words(trial.after.ours)}."
        if len(self.draws) >= FEWEST_DRAWS and self.draws_in_band >= _SHARE_OF_DRAWS * len(self.draws):
            return "draw", f"It is within its band in {self.draws_in_band} of {len(self.draws)} draws."
        matched = f" On matched inputs {self.in_words(self.matched.ours)}." if self.matched else ""
        others = ", ".join(f"“{trial.title}”" for trial in self.trials if trial.brings_in)
        elsewhere = f" It comes into its band in {others}, but only the best reading explains." if others else ""
        return "open", f"Nothing that was tried explains it.{matched}{elsewhere}"

    @property
    def explained(self) -> str:
        """One of `EXPLANATIONS` for a counted claim that differs, and empty for any other."""
        return self._explanation()[0] if self.counted and self.verdict == "differs" else ""

    @property
    def evidence(self) -> str:
        """Why it is not counted, or what explains it; and any contradiction in the paper."""
        parts = [self.why_not_counted, self._explanation()[1] if self.explained else ""]
        if self.implied and self.is_papers_error:
            parts.append(self.implied.argument)
        return " ".join(dict.fromkeys(filter(None, parts)))


def variant_results(config: Mapping[str, Any]) -> dict[str, Any]:
    """Return what each of a paper's variants gave, by its folder."""
    return read_json(Path(config["variant_values"])) if config["variant_values"] else {}


def declined_figures(results: Mapping[str, Any]) -> list[str]:
    """Return the keys of `matched.figures` that the fit would not use."""
    return [row["figure"] for row in results.get("matched", {}).get("fitted", []) if row["after"] is None]


class Score(NamedTuple):
    """What an experiment does to a paper's counted claims, against the inputs that it starts from."""

    judged: int
    brought_in: int
    pushed_out: int
    is_whole: bool
    """Whether it judged every one that those inputs judge. If not, it may push out more than is seen."""


def score(claims: Sequence[Judged], experiment: str, base: str) -> Score:
    judged_by_base = [claim for claim in claims if claim.counted and (base != "matched" or claim.matched)]
    trials = [trial for claim in judged_by_base for trial in claim.trials if trial.experiment == experiment]
    moved = sum(trial.brings_in for trial in trials), sum(trial.pushes_out for trial in trials)
    return Score(len(trials), *moved, is_whole=0 < len(trials) == len(judged_by_base))


def _best_reading(claims: Sequence[Judged]) -> str:
    """Return the whole reading that gains most, if any gains. Of equals, it is the one that pushes fewest out."""
    readings = {trial.experiment: trial.base for claim in claims for trial in claim.trials if trial.explains}
    scores = {name: score(claims, name, base) for name, base in readings.items()}
    gaining = {name: each for name, each in scores.items() if each.is_whole and each.brought_in > each.pushed_out}
    ranks = {name: (each.pushed_out - each.brought_in, each.pushed_out) for name, each in gaining.items()}
    return min(ranks, key=lambda name: ranks[name], default="")


class _Paper:
    def __init__(self, name: str, config: Mapping[str, Any], first_seed: int) -> None:
        self._name, self._config = name, config
        self.draws = {seed: read_json(Path(file)) for seed, file in enumerate(config["values"], start=first_seed)}
        self.first_draw = self.draws[first_seed]
        self._results = variant_results(config)
        baselines = config["variants"].get("matched", {}).get("figures", {})
        declined = declined_figures(self._results)
        self._fitted_to = {claim for key, each in baselines.items() if key not in declined for claim in each["claims"]}

    def _published(self, claim: str) -> Decimal | None:
        printed = self._config["claims"][claim]["published"]
        return None if printed is None else Decimal(printed)

    def _outcome(self, claim: str, found: Mapping[str, Any], fitted: bool = False) -> Assessed:
        stated, calibrated = self._config["claims"][claim], fitted or found["calibrated"]
        return Assessed(
            found["value"], verdict(stated["kind"], self._published(claim), stated["unit"], found["value"], calibrated)
        )

    def _under(self, variant: str, claim: str) -> Assessed | None:
        declared = self._config["variants"].get(variant)
        if not declared or claim not in declared["claims"] or claim not in self._results[variant]["values"]:
            return None
        is_matched = variant == "matched" or declared.get("base") == "matched"
        return self._outcome(claim, self._results[variant]["values"][claim], is_matched and claim in self._fitted_to)

    def _trials(self, claim: str, described: Assessed) -> tuple[Trial, ...]:
        trials = []
        for variant, declared in self._config["variants"].items():
            if variant.startswith("experiments/"):
                before = self._under("matched", claim) if declared["base"] == "matched" else described
                if before and (after := self._under(variant, claim)):
                    name = variant.removeprefix("experiments/")
                    trials.append(Trial(name, declared["title"], declared["base"], declared["explains"], before, after))
        return tuple(trials)

    def judge(self, claim: str) -> Judged:
        stated, found = self._config["claims"][claim], self.first_draw[claim]
        described = self._outcome(claim, found)
        guesses = [cause["text"] for cause in self._config["causes"] if claim in cause["claims"]]
        return Judged(
            paper=self._name,
            id=claim,
            **{key: stated[key] for key in ("kind", "section", "text", "unit", "headline")},
            published=self._published(claim),
            ours=described.ours,
            verdict=described.verdict,
            working=found["evidence"],
            draws=[Draw(seed, *self._outcome(claim, its[claim])) for seed, its in self.draws.items() if claim in its],
            declared_empty=stated["not_counted"],
            guess=guesses[0] if guesses else self._config["likely_cause"],
            implied=Implied(**found["implied"]) if "implied" in found else None,
            matched=self._under("matched", claim),
            control=self._under("control", claim),
            trials=self._trials(claim, described),
        )


def judge_run(snapshot: Mapping[str, Any]) -> list[Judged]:
    """Judge every claim for which the run has a value, in the order of the config files."""
    judged = []
    for name, config in snapshot["papers"].items():
        paper = _Paper(name, config, snapshot["config"]["seed"])
        claims = [paper.judge(claim) for claim in config["claims"] if claim in paper.first_draw]
        best = _best_reading(claims)
        judged += [replace(claim, best_reading=best) for claim in claims]
    return judged
