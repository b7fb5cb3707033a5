"""A judged claim in the report's words."""

from typing import Any

from peerwatt.reporting.judged import Judged
from peerwatt.reporting.prose import Quantity, number, with_unit
from peerwatt.reporting.verdicts import IN_BAND

EXPLANATION_WORDS = {
    "paper": "conflict in the paper",
    "fitted": "told to the fit",
    "inputs": "inputs",
    "reading": "best reading",
    "draw": "random draw",
    "open": "open",
}


def printed_decimals(claim: Judged) -> int:
    return 0 if claim.published is None else max(0, -int(claim.published.as_tuple().exponent))


def _decimals(claim: Judged, value: float) -> int:
    """One more than the paper prints, where that would show fewer than three digits of a value that differs."""
    printed = printed_decimals(claim)
    is_as_printed = claim.kind == "exact" and claim.is_in_band(value)
    return printed + 1 if not is_as_printed and abs(value) * 10**printed < 100 else printed


def shown(claim: Judged, value: float | bool) -> str:
    if claim.published is None:
        return "yes" if value else "no"
    return number(value, _decimals(claim, value))


def published(claim: Judged) -> str:
    return "yes" if claim.published is None else number(float(claim.published), printed_decimals(claim))


def matched(claim: Judged) -> str:
    if claim.matched is None:
        return ""
    return shown(claim, claim.matched.ours) + (" (fitted)" if claim.matched.verdict == "calibrated" else "")


def with_its_unit(claim: Judged) -> str:
    return f"{claim.text} ({claim.unit})" if claim.unit else claim.text


def for_sentences(claim: Judged) -> dict[str, Any]:
    """Return what a sentence can say of a claim. What the run lacks is absent, so a sentence on it is dropped."""

    def quantity(value: float | bool) -> Quantity | bool:
        return bool(value) if claim.published is None else Quantity(value, _decimals(claim, value), claim.unit)

    names: dict[str, Any] = {
        "ours": quantity(claim.ours),
        "holds": claim.verdict in IN_BAND,
        "explained": claim.explained,
        "contradicted": claim.is_papers_error,
        "under": {trial.experiment: quantity(trial.after.ours) for trial in claim.trials},
    }
    if claim.published is not None:
        names["published"] = Quantity(float(claim.published), printed_decimals(claim), claim.unit)
    if claim.matched:
        names |= {"matched": quantity(claim.matched.ours), "holds_matched": claim.is_in_band(claim.matched.ours)}
    if claim.control:
        names["control"] = quantity(claim.control.ours)
    if claim.implied:
        names["implied"] = quantity(claim.implied.value)
    if len(claim.draws) > 1:
        names |= {"draws": len(claim.draws), "draws_in_band": claim.draws_in_band}
    if claim.spread:
        names["least"], names["most"] = map(quantity, claim.spread)
    return names


def appendix_row(claim: Judged) -> dict[str, Any]:
    spread = " to ".join(shown(claim, end) for end in claim.spread or ())
    draws = claim.held and f"Same verdict in {claim.held}{spread and f', from {with_unit(spread, claim.unit)}'}."
    guess = f"Likely cause, not tested: {claim.guess}" if claim.explained == "open" and claim.guess else ""
    return {
        **{name: getattr(claim, name) for name in ("paper", "id", "section", "verdict", "counted", "explained")},
        "text": with_its_unit(claim),
        "published": published(claim),
        "ours": shown(claim, claim.ours),
        "matched": matched(claim),
        "explanation": EXPLANATION_WORDS.get(claim.explained, "" if claim.counted else "not counted"),
        "remark": " ".join(filter(None, [claim.working, claim.evidence, guess, draws])),
    }
