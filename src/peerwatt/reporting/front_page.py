"""The report's first page: does trading pay, what held, what did not, and where the papers err."""

from collections.abc import Mapping, Sequence
from typing import Any

from peerwatt.reporting import blocks
from peerwatt.reporting.blocks import Block
from peerwatt.reporting.chapter import Reported, Tally
from peerwatt.reporting.exhibits import Exhibits
from peerwatt.reporting.judged import Judged
from peerwatt.reporting.prose import link, listed, share
from peerwatt.reporting.provenance import dataset_name
from peerwatt.reporting.verdicts import IN_BAND, half_band

_BECAUSE = {
    "inputs": "our stand-in inputs",
    "reading": "another reading of the text",
    "draw": "the random draw of homes and cars",
    "paper": "an error in the paper",
}


def caveats(snapshot: Mapping[str, Any]) -> list[str]:
    """Say what this run cannot show."""
    config, found = snapshot["config"], []
    if config["quick"]:
        found.append(
            "This is a quick run on a small part of each study. It shows that the workflow works, and cannot show "
            "whether any paper is right: do not cite its numbers or verdicts."
        )
    if config["data"] == "sample":
        found.append(
            "This run is on sample data: homes, trips and prices are generated. It can check the papers’ arithmetic "
            "and mechanisms, but cannot show what real homes would save. For real meters, run with --data measured."
        )
    elif generated := [dataset_name(name) for name in config.get("generated") or [] if name in snapshot["canonical"]]:
        found.append(
            f"The cars in this run drive generated trips: its {listed(generated)} do not come from the travel surveys. "
            "To use the surveys, add their files in config/datasets.csv to the mirror, and leave `generated` unset."
        )
    if snapshot["changed"]:
        found.append(
            "This run changes the standard settings, so a verdict may reflect that change and not the paper. "
            "The appendix lists what was changed. Captions and readings describe the standard settings."
        )
    if snapshot.get("withheld"):
        found.append("This copy leaves out the figures and tables that describe single households in private data.")
    return found


def _what_we_did(papers: Sequence[Reported]) -> str:
    text = (
        "We rebuilt published simulations of neighbours who trade electricity. Each ran on inputs as its paper "
        "describes them, with stand-ins for data that is not public."
    )
    if any(claim.matched for paper in papers for claim in paper.claims):
        text += " It ran again on matched inputs, adjusted to agree with the paper before any trading."
    return (
        f"{text} We confirm a number if ours is within 25\u00a0% (5 points for a percentage), or to the last digit "
        f"where the paper prints all its inputs."
    )


def _does_it_pay(papers: Sequence[Reported], is_changed: bool) -> str:
    savings = [claim for paper in papers if (claim := paper.saving)]
    headlines = Tally.of(claim for paper in papers for claim in paper.headlines)
    one = len(papers) == 1
    sentences = []
    if savings:
        paying = sum(round(claim.ours, 6) > 0 for claim in savings)
        terms = "this run’s" if is_changed else "the paper’s own" if one else "the papers’ own"
        answer = f"Yes, on {terms} terms" if paying == len(savings) else "Not always" if paying else "No"
        which = " for which this run has a saving to test" if len(savings) < len(papers) else ""
        studies = share(paying, len(savings), "study", "studies")
        sentences.append(f"{answer}: trading lowers the bills in {studies}{which}.")
        if smaller := [paper.authors for paper in papers if _falls_short(paper)]:
            sentences.append(f"Our saving is clearly below the published one for {listed(smaller)}.")
    if headlines.tested:
        confirmed = share(headlines.in_band, headlines.tested, "headline result")
        sentences.append(f"We confirm {confirmed} with inputs as described.")
    if headlines.tested_matched:
        confirmed = share(headlines.in_band_matched, headlines.tested_matched, "result")
        which = " that they can test" if headlines.tested_matched < headlines.tested else ""
        sentences.append(f"With matched inputs we confirm {confirmed}{which}.")
    return " ".join(sentences)


def _falls_short(paper: Reported) -> bool:
    """Whether the main saving is below the wide band on both sets of inputs. To miss a last digit is not enough."""
    claim = paper.saving
    if claim is None or claim.published is None:
        return False
    least = float(claim.published) - half_band("approximate", claim.published, claim.unit)
    return claim.ours < least and (claim.matched is None or claim.matched.ours < least)


def differences(tally: Tally) -> str:
    """Say how many claims differ, and what explains them."""
    differing, still_open = tally.tested - tally.in_band, tally.explained["open"]
    if not differing:
        return ""
    those = "the one that differs" if differing == 1 else f"the {differing} that differ"
    causes = {words: tally.explained[name] for name, words in _BECAUSE.items() if tally.explained[name]}
    if not causes:
        return f"Nothing in this run explains {those}."
    if differing == 1:
        return f"We explain {those} by {listed(causes)}."
    rest = f"{still_open} {'is' if still_open == 1 else 'are'} still open" if still_open else "none is left open"
    return f"Of {those}, we explain {listed(f'{count} by {words}' for words, count in causes.items())}; {rest}."


def _what_held(papers: Sequence[Reported]) -> str:
    tally = Tally.of(claim for paper in papers for claim in paper.claims)
    if not tally.tested:
        return ""
    held = share(tally.in_band, tally.tested, "stated number or finding", "stated numbers and findings")
    return f"With inputs as described, we confirm {held} that we tested. {differences(tally)}".strip()


def _agreement_caption(claims: Sequence[Judged], draws: int) -> str:
    outside = sum(claim.verdict not in IN_BAND for claim in claims)
    return (
        "The headline numbers, ours against published. A mark on the dashed line agrees exactly, and one within the "
        f"grey band is confirmed; with inputs as described, {outside or 'none'} of {len(claims)} "
        f"{'lie' if outside > 1 else 'lies'} outside. "
        + (f"Thin lines span {draws} random draws. " if draws > 1 else "")
        + "Where no band shows, it is one printed digit wide."
    )


def front_page(chapters: Sequence[Reported], exhibits: Exhibits, draws: int, is_changed: bool) -> list[Block]:
    papers = [chapter for chapter in chapters if chapter.is_paper]
    page = blocks.paragraph(_what_we_did(papers) if papers else "")
    page += blocks.paragraph(_does_it_pay(papers, is_changed), "Does trading pay?")
    page += blocks.paragraph(_what_held(papers), "What held?")

    def said(key: str, of: Sequence[Reported]) -> list[tuple[Reported, str]]:
        return [(each, text) for each in of if (text := exhibits.write(each.name, each.config[key], each.names))]

    def cited(chapter: Reported) -> str:
        headlines = Tally.of(chapter.headlines)
        confirmed = f" ({headlines.in_band} of {headlines.tested} headlines confirmed)" if headlines.tested else ""
        return link(chapter.name, chapter.authors) + confirmed

    if short := said("in_short", chapters):
        page.append(blocks.bullets(("", f"{cited(each)}: {text}") for each, text in short))
    errors = [f"{link(paper.name, paper.authors)}: {text}" for paper, text in said("errors", papers)]
    whose = "paper’s" if len(errors) == 1 else "papers’"
    page += blocks.paragraph(" ".join(errors), f"Errors that the {whose} own numbers show.")
    if numbers := [claim for paper in papers for claim in paper.headlines if claim.published]:
        caption, data = _agreement_caption(numbers, draws), exhibits.data("report/agreement.csv")
        page.append(exhibits.figure("agreement", caption, "report/agreement", data))
    return page
