"""Each claim with all that the run found on it: whether it counts, and what explains it if it differs."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from peerwatt.files import read_json
from peerwatt.reporting.values import Implied
from peerwatt.reporting.verdicts import IN_BAND, last_digit, verdict

EXPLANATIONS = ("paper", "inputs", "reading", "draw", "open")
FEWEST_DRAWS = 10
_SHARE_OF_DRAWS = 1 / 5


class Draw(NamedTuple):
    seed: int
    ours: float | bool
    verdict: str


class Outcome(NamedTuple):
    ours: float | bool
    verdict: str


class Trial(NamedTuple):
    """A claim before and after one experiment."""

    experiment: str
    title: str
    base: str
    explains: bool
    before: Outcome
    after: Outcome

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
    matched: Outcome | None = None
    control: Outcome | None = None
    trials: tuple[Trial, ...] = ()
    """The experiments that judged it. Those that help the paper's claims most come first."""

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
    def spread(self) -> tuple[float, float] | None:
        values = [draw.ours for draw in self.draws]
        return (min(values), max(values)) if len(values) > 1 and self.published is not None else None

    @property
    def is_papers_error(self) -> bool:
        """Whether the paper's own numbers contradict it by more than their rounding."""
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
        """The experiment under which it comes into its band, if there is one."""
        return next((trial for trial in self.trials if trial.explains and trial.brings_in), None)

    def _explanation(self) -> tuple[str, str]:
        # An error that leaves the claim well inside its band cannot be why ours lies outside.
        if self.implied and self.is_papers_error:
            corrected = None if self.published is None else Decimal(self.implied.value).quantize(self.published)
            ours_agrees = verdict(self.kind, corrected, self.unit, self.ours) in IN_BAND
            if ours_agrees or not self.is_in_band(self.implied.value):
                return "paper", self.implied.working
        if self.matched and self.is_in_band(self.matched.ours):
            fitted = " The inputs were fitted to it." if self.matched.verdict == "calibrated" else ""
            return "inputs", f"On matched inputs {self.in_words(self.matched.ours)}.{fitted}"
        if trial := self.reading:
            base = ", on matched inputs," if trial.base == "matched" else ""
            return "reading", f"In the experiment “{trial.title}”{base} {self.in_words(trial.after.ours)}."
        in_band = sum(draw.verdict in IN_BAND for draw in self.draws)
        if len(self.draws) >= FEWEST_DRAWS and in_band >= _SHARE_OF_DRAWS * len(self.draws):
            return "draw", f"It is within its band in {in_band} of {len(self.draws)} draws."
        matched = f" On matched inputs {self.in_words(self.matched.ours)}." if self.matched else ""
        return "open", f"Nothing that was tried explains it.{matched}"

    @property
    def explained(self) -> str:
        """One of `EXPLANATIONS` for a counted claim that differs, and empty for any other."""
        return self._explanation()[0] if self.counted and self.verdict == "differs" else ""

    @property
    def evidence(self) -> str:
        """Why it is not counted, or what explains it; and any contradiction in the paper."""
        parts = [self.why_not_counted, self._explanation()[1] if self.explained else ""]
        if self.implied and self.is_papers_error:
            parts.append(self.implied.working)
        return " ".join(dict.fromkeys(filter(None, parts)))


def variant_results(config: Mapping[str, Any]) -> dict[str, Any]:
    """Return what each of a paper's variants gave, by its folder."""
    return read_json(Path(config["variant_values"])) if config["variant_values"] else {}


def _most_helpful_first(claims: list[Judged]) -> list[Judged]:
    net: dict[str, int] = {}
    for trial in (trial for claim in claims if claim.counted for trial in claim.trials):
        net[trial.experiment] = net.get(trial.experiment, 0) + int(trial.brings_in) - int(trial.pushes_out)
    return [
        replace(claim, trials=tuple(sorted(claim.trials, key=lambda trial: -net.get(trial.experiment, 0))))
        for claim in claims
    ]


class _Paper:
    def __init__(self, name: str, config: Mapping[str, Any], first_seed: int) -> None:
        self._name, self._config = name, config
        self.draws = {seed: read_json(Path(file)) for seed, file in enumerate(config["values"], start=first_seed)}
        self.first_draw = self.draws[first_seed]
        self._results = variant_results(config)
        baselines = config["variants"].get("matched", {}).get("figures", {})
        self._fitted_to = {claim for baseline in baselines.values() for claim in baseline["claims"]}

    def _published(self, claim: str) -> Decimal | None:
        printed = self._config["claims"][claim]["published"]
        return None if printed is None else Decimal(printed)

    def _outcome(self, claim: str, found: Mapping[str, Any], fitted: bool = False) -> Outcome:
        stated, calibrated = self._config["claims"][claim], fitted or found["calibrated"]
        return Outcome(
            found["value"], verdict(stated["kind"], self._published(claim), stated["unit"], found["value"], calibrated)
        )

    def _under(self, variant: str, claim: str) -> Outcome | None:
        declared = self._config["variants"].get(variant)
        if not declared or claim not in declared["claims"] or claim not in self._results[variant]["values"]:
            return None
        is_matched = variant == "matched" or declared.get("base") == "matched"
        return self._outcome(claim, self._results[variant]["values"][claim], is_matched and claim in self._fitted_to)

    def _trials(self, claim: str, described: Outcome) -> tuple[Trial, ...]:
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
        judged += _most_helpful_first([paper.judge(claim) for claim in config["claims"] if claim in paper.first_draw])
    return judged
