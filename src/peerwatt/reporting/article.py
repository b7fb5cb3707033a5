"""The report after its first page: the method, a chapter for each paper, the papers side by side, and references."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import pandas as pd

from peerwatt.reporting import blocks, claim_words
from peerwatt.reporting.blocks import Block
from peerwatt.reporting.chapter import Reported, Tally
from peerwatt.reporting.claim_words import EXPLANATION_WORDS
from peerwatt.reporting.exhibits import Exhibits
from peerwatt.reporting.figure_index import counterparts
from peerwatt.reporting.front_page import differences
from peerwatt.reporting.judged import FEWEST_DRAWS, Judged, declined_figures
from peerwatt.reporting.prose import PARAGRAPH, counted, link, listed, number, share, with_unit
from peerwatt.reporting.provenance import inputs_line

_MOST_OPEN_ROWS = 15
_METHOD = {
    "The question.": (
        "In peer-to-peer trading, neighbours sell spare electricity to each other, at a price between what the grid "
        "charges and what it pays. Each paper here proposes such a market and simulates what it saves. We rebuilt each "
        "model from its text, with free solvers, and set the numbers and findings that the paper states, its claims, "
        "beside ours."
    ),
    "Two sets of inputs.": (
        "Most of the papers’ data is not public. Inputs as described are what a paper says it used, with stand-ins "
        "where we cannot have them. Matched inputs are the same, with a few parameters fitted to the paper’s account "
        "of its inputs and of its case without trading. We fit to no result of trading, nor to a figure that fixes one."
    ),
    "When a claim is confirmed.": (
        "The bands are the same for all papers. Where a paper prints all its inputs, ours must agree to the last "
        "printed digit, and a finding must hold as stated: these are reproduced. Where our inputs stand in, a number "
        "is close within 25\u00a0%, or within 5 points if it is a percentage. Any other differs. We do not count a "
        "claim that repeats another, is true by construction, was fitted to, or still passes in a run with the market "
        "switched off."
    ),
    "When a difference is explained.": (
        "Only a computation explains. We ask in turn whether the claim conflicts with the paper’s own numbers or "
        "equations; whether the fit was told it, which explains nothing; whether it comes into its band on matched "
        "inputs; whether it does under the best reading; and whether it does in at least a fifth of the random draws "
        "of homes and cars, if there are ten or more. If none holds, it is open. The best reading is the one "
        "experiment that reads the text in another way, is judged on all claims, and brings most into their bands, "
        "less those that it pushes out; a paper has none unless one gains. An explanation shows that a change is "
        "enough, not that the authors made it."
    ),
}


def _method(papers: Sequence[Reported], exhibits: Exhibits, origins: Mapping[str, str], draws: int) -> list[Block]:
    section = [block for lead, text in _METHOD.items() for block in blocks.paragraph(text, lead)]
    drawn = (
        f"Each study was run on {draws} draws. Values, figures and verdicts are those of the first."
        if draws > 1
        else "Each study was run on one draw."
    )
    if draws < FEWEST_DRAWS:
        drawn += " That is too few to tell whether chance explains a difference."
    counts = f"{exhibits.refer('counts')} gives the outcome, and {link('claims', 'the appendix')} every claim."
    if any(map(counterparts, (paper.config for paper in papers))):
        counts += f" {exhibits.refer('figure-index-table')} leads from each of the papers’ figures to ours."
    section += blocks.paragraph(f"{inputs_line(origins)} {drawn} {counts}", "This run.")
    tallies = {paper.authors: Tally.of(paper.claims) for paper in papers}
    if len(papers) > 1:
        tallies["All"] = Tally.of(claim for paper in papers for claim in paper.claims)
    rows = [
        (
            *(name, tally.tested, tally.in_band),
            f"{tally.in_band_matched} of {tally.tested_matched}" if tally.tested_matched else "",
            tally.lost_by_matching if tally.tested_matched else "",
            *(
                "not run" if each == "draw" and draws < FEWEST_DRAWS else tally.explained[each]
                for each in EXPLANATION_WORDS
            ),
        )
        for name, tally in tallies.items()
    ]
    header = ["Paper", "Claims tested", "Confirmed as described", "Confirmed when matched", "Lost by matching"]
    header += [words.capitalize() for words in EXPLANATION_WORDS.values()]
    caption = (
        "The claims that test something. The matched count leaves out claims that the inputs were fitted to, or that "
        "were not run on them; a claim is lost by matching if it is confirmed as described and not when matched. The "
        "last six columns count the claims that differ as described. One conflict in a paper can stand behind several "
        "of them, or behind none."
    )
    cells = blocks.table(header, rows, range(1, len(header)))
    return [*section, exhibits.table("counts", caption, cells, exhibits.data("claims.csv"))]


def _claims_table(claims: Sequence[Judged], verdicts: bool) -> Block:
    def verdict(claim: Judged) -> str:
        return f"{claim.verdict}: {EXPLANATION_WORDS[claim.explained]}" if claim.explained else claim.verdict

    header = ["Claim", "Published", "As described", "Matched", "Verdict" if verdicts else "In the paper"]
    rows = [
        (
            *(claim_words.with_its_unit(claim), claim_words.published(claim)),
            *(claim_words.shown(claim, claim.ours), claim_words.matched(claim)),
            verdict(claim) if verdicts else claim.section,
        )
        for claim in claims
    ]
    return blocks.table(header, rows, (1, 2, 3))


def _significant(value: float | None) -> str:
    if value is None:
        return ""
    return number(value) if abs(value) >= 1000 else f"{value:.4g}".replace("-", "−")


def fitted_table(paper: Reported, exhibits: Exhibits) -> list[Block]:
    fitted = paper.variants.get("matched", {}).get("fitted")
    if not fitted:
        return []
    figures = paper.config["variants"]["matched"]["figures"]
    rows = [
        (
            *(row["parameter"], row["value"]),
            f"{figures[row['figure']]['text']} ({figures[row['figure']]['section']})",
            with_unit(_significant(row["published"]), figures[row["figure"]]["unit"]),
            *(_significant(row["before"]), _significant(row["after"])),
        )
        for row in fitted
    ]
    header = ["Parameter", "Fitted value", "Fixed by", "Published", "Ours before", "Ours after"]
    caption = f"The matched inputs for {paper.authors}: each parameter, and the figure that fixed it."
    data = exhibits.data(f"{paper.name}/matched/tables/fit.csv")
    return [exhibits.table(f"{paper.name}-fit", caption, blocks.table(header, rows, (1, 3, 4, 5)), data)]


def _matching(paper: Reported, exhibits: Exhibits) -> str:
    found = paper.variants.get("matched")
    if reason := paper.config["variants_left_out"].get("matched") or (found and found["left_out"]):
        return f"This run has no matched inputs. {reason}"
    if not found:
        return ""
    tally = Tally.of(paper.claims)
    sentences = [paper.config["variants"]["matched"]["summary"]]
    if declined := declined_figures(paper.variants):
        sentences.append(
            f"Whatever the config says, the fit does not use {listed(declined)}, which fix results of trading."
        )
    if found["fitted"]:
        sentences.append(f"{exhibits.refer(f'{paper.name}-fit')} has the fitted values.")
    if tally.tested_matched:
        confirmed = share(tally.in_band_matched, tally.tested_matched, "claim")
        sentences.append(f"On them we confirm {confirmed} that they can test.")
        lost = counted(tally.lost_by_matching, "claim") if tally.lost_by_matching else "no claim"
        sentences.append(f"Matching loses {lost} that we confirm as described.")
    return " ".join(sentences)


def _experiments(paper: Reported, experiments: pd.DataFrame, exhibits: Exhibits) -> list[Block]:
    tried = experiments[(experiments.paper == paper.name) & (experiments.left_out == "")]
    if tried.empty:
        return []
    anchor = f"{paper.name}-experiments"
    text = f"We tried {counted(len(tried), 'change')} ({exhibits.refer(anchor)})."
    if tried.best_reading.any():
        best = tried[tried.best_reading].iloc[0]
        inputs = "matched inputs" if best.base == "matched" else "inputs as described"
        text += f" The best reading is “{best.title}”: on {inputs} it brings {counted(best.brought_in, 'claim')} in, "
        text += f"and pushes {best.pushed_out or 'none'} out. It is chosen by that outcome, which favours it."
    else:
        text += " There is no best reading: none that was judged on all claims brings more in than it pushes out."

    def role(row: Any) -> str:
        if not row.explains:
            return "sensitivity"
        return "best reading" if row.best_reading else "reading" if row.whole else "reading, in part"

    rows = [
        (
            *(row.title, role(row), "matched" if row.base == "matched" else "as described"),
            *(row.judged, row.brought_in, row.pushed_out),
        )
        for row in tried.itertuples()
    ]
    header = ["Experiment", "Kind", "Inputs", "Claims judged", "Brought in", "Pushed out"]
    cells = blocks.table(header, rows, (3, 4, 5))
    caption = f"Every experiment on {paper.authors}, with the claims that it moved into and out of their bands."
    if (tried.explains & ~tried.whole).any():
        caption += " A reading in part is judged on only some claims, so it explains none."
    return [
        *blocks.paragraph(text, "Experiments."),
        exhibits.table(anchor, caption, cells, exhibits.data("experiment_claims.csv")),
    ]


def _open(paper: Reported, exhibits: Exhibits) -> list[Block]:
    claims = sorted(
        (claim for claim in paper.claims if claim.explained == "open"), key=lambda claim: not claim.headline
    )
    if not claims:
        return []
    anchor, shown = f"{paper.name}-open", claims[:_MOST_OPEN_ROWS]
    which = "them" if len(shown) == len(claims) else f"the first {len(shown)}, and the appendix all"
    text = f"This run leaves {counted(len(claims), 'difference')} unexplained. "
    text += f"{exhibits.refer(anchor)} lists {which if len(claims) > 1 else 'it'}."
    caption = f"Differences from {paper.authors} that are still open. “No” marks a finding that does not hold."
    return [*blocks.paragraph(text, "Still open."), exhibits.table(anchor, caption, _claims_table(shown, False))]


def _differences(paper: Reported, experiments: pd.DataFrame, exhibits: Exhibits) -> list[Block]:
    tally = Tally.of(paper.claims)
    confirmed = f"With inputs as described we confirm {share(tally.in_band, tally.tested, 'claim')}."
    if not tally.tested:
        confirmed = "This run tests none of the paper’s claims."
    conflicts = [claim.implied for claim in paper.claims if claim.implied and claim.is_papers_error]
    errors = dict.fromkeys(conflict.working for conflict in conflicts)
    return [
        *blocks.paragraph(f"{confirmed} {differences(tally)}".strip()),
        *blocks.paragraph("These do not follow from what the paper itself prints:" if errors else "", "Conflicts."),
        *([blocks.bullets(("", working) for working in errors)] if errors else []),
        *blocks.paragraph(" ".join(dict.fromkeys(conflict.assumes for conflict in conflicts)).strip()),
        *blocks.paragraph(_matching(paper, exhibits), "Matched inputs."),
        *_experiments(paper, experiments, exhibits),
        *_open(paper, exhibits),
    ]


def question_and_result(chapter: Reported, label: str, cited: str, exhibits: Exhibits) -> list[Block]:
    name, config = chapter.name, chapter.config
    section = blocks.paragraph(config["question"], "Question.")
    section += blocks.paragraph(f"{config['summary']} {cited}".strip(), "Model.")
    if chapter.is_paper:
        section.append(blocks.heading(f"{name}-result", f"{label}.1", "Result", 2))
    section += blocks.paragraph(PARAGRAPH.join(exhibits.write(name, each, chapter.names) for each in config["result"]))
    if chapter.headlines:
        caption = f"The headline results of {chapter.authors}, and ours. The verdict is on inputs as described."
        section.append(exhibits.table(f"{name}-headlines", caption, _claims_table(chapter.headlines, True)))
    return section + exhibits.of_chapter(name, config, chapter.names, main=True)


def _chapter(chapter: Reported, label: str, cited: str, experiments: pd.DataFrame, exhibits: Exhibits) -> list[Block]:
    name, config = chapter.name, chapter.config
    section = [blocks.heading(name, label, config["title"]), *question_and_result(chapter, label, cited, exhibits)]
    if chapter.is_paper:
        section.append(blocks.heading(f"{name}-differences", f"{label}.2", "Where we differ, and why", 2))
        section += _differences(chapter, experiments, exhibits)
    rest = link(f"{name}-appendix", "The appendix")
    adopted = "the readings that we adopted" if chapter.is_paper else "what we assumed"
    readings = f", with {adopted}" if config["readings"] else ""
    return section + blocks.paragraph(f"{rest} has the rest of this chapter{readings}.")


def _side_by_side(papers: Sequence[Reported], exhibits: Exhibits) -> list[Block]:
    def saving(claim: Judged | None) -> str:
        if claim is None:
            return ""
        matched = f", and {claim_words.matched(claim)} on matched inputs" if claim.matched else ""
        ours = with_unit(claim_words.shown(claim, claim.ours), claim.unit)
        return f"{claim.text}: {ours}{matched} (published: {claim_words.published(claim)})."

    rows = [
        (
            *(paper.authors, saving(paper.saving)),
            *(exhibits.write(paper.name, paper.config[key], paper.names) for key in ("source_of_saving", "who_gains")),
        )
        for paper in papers
    ]
    text = (
        "A traded kWh is worth the gap between the price at which its buyer would have imported it and the price at "
        "which its seller would have exported it. A market can therefore save in two ways: by netting flows that "
        "happen anyway, and by moving batteries, cars or load so that more of them meet. Its price rule then only "
        f"decides who keeps the gain. {exhibits.refer('side-by-side-table')} shows which of these matters in each "
        f"study. The savings rest on different tariffs, equipment and baselines, so they do not rank the markets."
    )
    limits = (
        "Each saving rests on its study’s terms: what is known in advance, and what a traded kWh pays for the network "
        "and in tax. None is a forecast for a real community."
    )
    cells = blocks.table(["Paper", "Our saving", "What creates it", "Who gets it"], rows)
    return [
        *blocks.paragraph(text),
        exhibits.table("side-by-side-table", "What creates the saving in each study, and who gets it.", cells),
        *blocks.paragraph(limits, "Limits."),
    ]


def article(
    chapters: Sequence[Reported], experiments: pd.DataFrame, exhibits: Exhibits, sources: Mapping[str, Any], draws: int
) -> list[Block]:
    """`sources` holds each data set's reading."""
    papers, numbers = [chapter for chapter in chapters if chapter.is_paper], map(str, count(1))
    body: list[Block] = []
    if papers:
        body.append(blocks.heading("method", next(numbers), "What we did"))
        body += _method(papers, exhibits, {name: reading.origin for name, reading in sources.items()}, draws)
    for place, paper in enumerate(papers, start=1):
        body += _chapter(paper, next(numbers), link(f"reference-{place}", f"[{place}]"), experiments, exhibits)
    if len(papers) > 1:
        body.append(blocks.heading("side-by-side", next(numbers), "The papers side by side"))
        body += _side_by_side(papers, exhibits)
    for chapter in chapters[len(papers) :]:
        if chapter.in_article:
            body += _chapter(chapter, next(numbers), "", experiments, exhibits)

    credits = dict.fromkeys(reading.credit for reading in sources.values() if reading.origin == "measured")
    references = [("", paper.config["citation"]) for paper in papers] + [("Data:", credit) for credit in credits]
    if not references:
        return body
    anchors = [f"reference-{place}" for place in range(1, len(references) + 1)]
    return [*body, blocks.heading("references", "", "References"), blocks.bullets(references, anchors)]
