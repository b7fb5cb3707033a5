"""The report's first page: does trading pay, what held, what did not, and where the papers err."""

from collections.abc import Mapping, Sequence
from typing import Any

from peerwatt.reporting import blocks
from peerwatt.reporting.blocks import Block
from peerwatt.reporting.chapter import Reported, Tally
from peerwatt.reporting.exhibits import Exhibits
from peerwatt.reporting.prose import counted, link, listed
from peerwatt.reporting.verdicts import IN_BAND

_BECAUSE = {
    "inputs": "{} by our stand-in inputs",
    "reading": "{} by another reading of the text",
    "draw": "{} by the random draw of homes and cars",
    "paper": "{} by an error in the paper",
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
    if snapshot["changed"]:
        found.append(
            "This run changes the standard settings, so a verdict may reflect that change and not the paper. "
            "The appendix lists what was changed. Captions and readings describe the standard settings."
        )
    if snapshot.get("withheld"):
        found.append("This copy leaves out the figures and tables that describe single households in private data.")
    return found


def _of(part: int, whole: int, things: str) -> str:
    if whole == 1:
        return f"the one {things}" if part else f"no {things}"
    plural = things.replace("study", "studie") + "s"
    return f"all {whole} {plural}" if part == whole else f"{part} of {whole} {plural}"


def _does_it_pay(papers: Sequence[Reported]) -> str:
    savings = [claim for paper in papers if (claim := paper.saving)]
    headlines = Tally.of(claim for paper in papers for claim in paper.headlines)
    sentences = []
    if savings:
        paying = sum(round(claim.ours, 6) > 0 for claim in savings)
        answer = "Yes, on the papers’ own terms" if paying == len(savings) else "Not always" if paying else "No"
        sentences.append(f"{answer}: trading lowers the bills in {_of(paying, len(savings), 'study')}.")
        if smaller := [p.authors for p in papers if p.saving and _falls_short(p)]:
            sentences.append(f"It saves clearly less than published in {listed(smaller)}.")
    if headlines.tested:
        sentences.append(
            f"We come close to {_of(headlines.in_band, headlines.tested, 'headline result')} with inputs as the papers "
            "describe them, using stand-ins where theirs are not public."
        )
    if headlines.tested_matched:
        sentences.append(
            "With inputs matched to each paper’s case without trading, we come close to "
            f"{headlines.in_band_matched} of {headlines.tested_matched}."
        )
    return " ".join(sentences)


def _falls_short(paper: Reported) -> bool:
    """Whether the main saving is below its band on both sets of inputs."""
    claim = paper.saving
    if claim is None or claim.published is None:
        return False
    values = [claim.ours, claim.matched.ours] if claim.matched else [claim.ours]
    return all(value < claim.published and not claim.is_in_band(value) for value in values)


def differences(tally: Tally) -> str:
    """Say how many claims differ, and what explains them."""
    differing, still_open = tally.tested - tally.in_band, tally.explained["open"]
    if not differing:
        return ""
    causes = [words.format(tally.explained[name]) for name, words in _BECAUSE.items() if tally.explained[name]]
    if not causes:
        return f"Nothing that we tried explains the {counted(differing, 'other')}."
    rest = f"{still_open} {'is' if still_open == 1 else 'are'} still open" if still_open else "none is left open"
    return f"Of the {counted(differing, 'other')}, we explain {listed(causes)}; {rest}."


def _what_held(papers: Sequence[Reported]) -> str:
    tally = Tally.of(claim for paper in papers for claim in paper.claims)
    if not tally.tested:
        return ""
    tested = counted(tally.tested, "stated number or finding", "stated numbers and findings")
    return f"We tested {tested}, and confirm {tally.in_band} with inputs as described. {differences(tally)}".strip()


def _agreement_caption(papers: Sequence[Reported], draws: int) -> str:
    claims = [claim for paper in papers for claim in paper.headlines if claim.published]
    outside = sum(claim.verdict not in IN_BAND for claim in claims)
    return (
        "The headline numbers, ours against published. A mark on the dashed line agrees exactly, and one within the "
        f"grey band counts as close; with inputs as described, {outside} of {len(claims)} lie outside. "
        + (f"Thin lines span {draws} random draws of homes and cars. " if draws > 1 else "")
        + "An arrow points to a value beyond the axis."
    )


def front_page(chapters: Sequence[Reported], exhibits: Exhibits, draws: int) -> list[Block]:
    papers = [chapter for chapter in chapters if chapter.is_paper]
    page = blocks.paragraph(_does_it_pay(papers), "Does trading pay?")
    page += blocks.paragraph(_what_held(papers), "What held?")

    def said(key: str, of: Sequence[Reported]) -> list[tuple[Reported, str]]:
        return [(each, text) for each in of if (text := exhibits.write(each.name, each.config[key], each.names))]

    if short := said("in_short", chapters):
        page.append(blocks.bullets(("", f"{link(each.name, each.authors)}: {text}") for each, text in short))
    errors = [f"{link(paper.name, paper.authors)}: {text}" for paper, text in said("errors", papers)]
    page += blocks.paragraph(" ".join(errors), "Errors that the papers’ own numbers show.")
    if papers:
        caption, data = _agreement_caption(papers, draws), exhibits.data("report/agreement.csv")
        page.append(exhibits.figure("agreement", caption, "report/agreement", data))
    return page
