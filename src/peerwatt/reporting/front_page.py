"""The report's first page: does trading pay, what held, what did not, and where the papers err."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from peerwatt.reporting import blocks
from peerwatt.reporting.blocks import Block
from peerwatt.reporting.chapter import Reported, Tally
from peerwatt.reporting.exhibits import Exhibits
from peerwatt.reporting.judged import FEWEST_DRAWS, Judged
from peerwatt.reporting.prose import link, listed, share
from peerwatt.reporting.provenance import dataset_name
from peerwatt.reporting.values import exceeds
from peerwatt.reporting.verdicts import IN_BAND, half_band

_BECAUSE = {
    "inputs": "our stand-in inputs",
    "reading": "another reading of the text",
    "draw": "the random draw of homes and cars",
    "paper": "a conflict with the paper’s own numbers or equations",
}
_SURENESS = {
    "exact": "exact (to the last digit)",
    "steady": "steady (confirmed in at least four fifths of the draws, and not lost on matched inputs)",
    "fragile": "fragile (lost on matched inputs, or in over a fifth of the draws)",
    "few draws": f"tried on too few draws to say, since that takes {FEWEST_DRAWS}",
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
    one = len(papers) == 1
    sentences = []
    if savings:
        paying = sum(exceeds(claim.ours, 0) for claim in savings)
        terms = "this run’s" if is_changed else "the paper’s own" if one else "the papers’ own"
        answer = f"Yes, on {terms} terms" if paying == len(savings) else "Not always" if paying else "No"
        which = " for which this run has a saving to test" if len(savings) < len(papers) else ""
        studies = share(paying, len(savings), "study", "studies")
        sentences.append(f"{answer}: trading lowers the bills in {studies}{which}.")
        if paying == len(savings) and (draws := min(len(claim.draws) for claim in savings)) > 1:
            always = all(exceeds(draw.ours, 0) for claim in savings for draw in claim.draws)
            sentences.append(f"It does {'' if always else 'not do '}so in all {draws} random draws of homes and cars.")
        if smaller := [paper.authors for paper in papers if _falls_short(paper)]:
            sentences.append(f"Our saving is clearly below the published one for {listed(smaller)}.")
    return " ".join(sentences)


def _how_sure(papers: Sequence[Reported]) -> str:
    claims = [claim for paper in papers for claim in paper.headlines]
    if not claims:
        return ""
    headlines, sureness = Tally.of(claims), Counter(claim.sureness for claim in claims)
    text = f"We confirm {share(headlines.in_band, headlines.tested, 'headline result')} with inputs as described"
    if kinds := [
        f"{n} {'is' if n == 1 else 'are'} {words}" for kind, words in _SURENESS.items() if (n := sureness[kind])
    ]:
        text += f": {listed(kinds)}"
    if headlines.tested_matched:
        confirmed = share(headlines.in_band_matched, headlines.tested_matched, "headline")
        which = " that they can test" if headlines.tested_matched < headlines.tested else ""
        text += f". With matched inputs we confirm {confirmed}{which}"
    return f"{text}."


def _falls_short(paper: Reported) -> bool:
    """Whether the main saving is below the wide band on both sets of inputs, and in every draw.

    To miss a last digit is not enough.
    """
    claim = paper.saving
    if claim is None or claim.published is None:
        return False
    least = float(claim.published) - half_band("approximate", claim.published, claim.unit)
    return all(found.ours < least for found in (claim, claim.matched, *claim.draws) if found)


def differences(tally: Tally) -> str:
    """Say how many claims differ, and what explains them."""
    differing, still_open, fitted = tally.tested - tally.in_band, tally.explained["open"], tally.explained["fitted"]
    if not differing:
        return ""
    those = "the one that differs" if differing == 1 else f"the {differing} that differ"
    causes = {words: tally.explained[name] for name, words in _BECAUSE.items() if tally.explained[name]}
    if not causes:
        return f"Nothing in this run explains {those}."
    if differing == 1:
        return f"We explain {those} by {listed(causes)}."
    rest = f"{still_open} {'is' if still_open == 1 else 'are'} open" if still_open else "none is left open"
    if fitted:
        rest = (
            f"{fitted} {'was' if fitted == 1 else 'were'} used to match the inputs, which explains nothing, and {rest}"
        )
    return f"Of {those}, we explain {listed(f'{count} by {words}' for words, count in causes.items())}; {rest}."


def _what_held(papers: Sequence[Reported]) -> str:
    tally = Tally.of(claim for paper in papers for claim in paper.claims)
    if not tally.tested:
        return ""
    held = share(tally.in_band, tally.tested, "stated number or finding", "stated numbers and findings")
    lost = (
        f"; matching loses {tally.lost_by_matching or 'none'} of them" if tally.tested_matched and tally.in_band else ""
    )
    return f"With inputs as described, we confirm {held} that we tested{lost}. {differences(tally)}".strip()


def _agreement_caption(claims: Sequence[Judged], draws: int) -> str:
    outside = sum(claim.verdict not in IN_BAND for claim in claims)
    return (
        "The headline numbers, ours against published. A mark on the dashed line agrees exactly, and one within the "
        f"grey band is confirmed; with inputs as described, {outside or 'none'} of {len(claims)} "
        f"{'lie' if outside > 1 else 'lies'} outside. "
        + "Where no band shows, it is one printed digit wide. "
        + (f"Thin lines span {draws} random draws, and “Draws” counts those within the band. " if draws > 1 else "")
        + "The last column says how sure a confirmed number is, or what explains one that differs."
    )


def front_page(chapters: Sequence[Reported], exhibits: Exhibits, draws: int, is_changed: bool) -> list[Block]:
    papers = [chapter for chapter in chapters if chapter.is_paper]
    page = blocks.paragraph(_what_we_did(papers) if papers else "")
    page += blocks.paragraph(_does_it_pay(papers, is_changed), "Does trading pay?")
    page += blocks.paragraph(_how_sure(papers), "How sure are the headlines?")
    page += blocks.paragraph(_what_held(papers), "What held in all?")

    def said(key: str, of: Sequence[Reported]) -> list[tuple[Reported, str]]:
        return [(each, text) for each in of if (text := exhibits.write(each.name, each.config[key], each.names))]

    def cited(chapter: Reported) -> str:
        headlines = Tally.of(chapter.headlines)
        confirmed = f" ({headlines.in_band} of {headlines.tested} headlines confirmed)" if headlines.tested else ""
        return link(chapter.name, chapter.authors) + confirmed

    if short := said("in_short", chapters):
        page.append(blocks.bullets(("", f"{cited(each)}: {text}") for each, text in short))
    errors = [f"{link(paper.name, paper.authors)}: {text}" for paper, text in said("errors", papers)]
    page += blocks.paragraph(" ".join(errors), "What does not follow from a paper’s own numbers or equations.")
    if numbers := [claim for paper in papers for claim in paper.headlines if claim.published]:
        caption, data = _agreement_caption(numbers, draws), exhibits.data("report/agreement.csv")
        page.append(exhibits.figure("agreement", caption, "report/agreement", data))
    return page
