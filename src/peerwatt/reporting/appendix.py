"""The report's appendix: the papers' figures, each chapter's other exhibits and readings, the data, and every claim."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import pandas as pd

from peerwatt.data.cells.canonical import Reading
from peerwatt.reporting import blocks
from peerwatt.reporting.article import fitted_table, question_and_result
from peerwatt.reporting.blocks import Block
from peerwatt.reporting.chapter import Reported
from peerwatt.reporting.claim_words import EXPLANATION_WORDS, appendix_row
from peerwatt.reporting.exhibits import Exhibits, notebook_page
from peerwatt.reporting.figure_index import counterparts
from peerwatt.reporting.prose import share
from peerwatt.reporting.provenance import dataset_name
from peerwatt.reporting.verdicts import VERDICTS


def _notebooks(listed: Mapping[str, Any]) -> Block:
    pages = [{"name": name, "page": notebook_page(file)} for name, file in listed["notebooks"].items()]
    return {"kind": "notebooks", "pages": pages}


def _chapter(chapter: Reported, label: str, experiments: pd.DataFrame, exhibits: Exhibits) -> list[Block]:
    name, config = chapter.name, chapter.config
    section = [blocks.heading(f"{name}-appendix" if chapter.in_article else name, label, config["title"], 2)]
    if not chapter.in_article:
        section += question_and_result(chapter, label, "", exhibits)
    if config["readings"]:
        if chapter.is_paper:
            section += blocks.paragraph("Where the text is silent or misprinted, we chose as follows.", "Readings.")
        else:
            section += blocks.paragraph("The results rest on these.", "Assumptions.")
        section.append(blocks.bullets((f"{topic}.", text) for topic, text in config["readings"].items()))
    tried = [
        (f"{row.title}.", f"{row.why} {row.left_out and f'Not run: {row.left_out}'}".strip())
        for row in experiments[experiments.paper == name].itertuples()
    ]
    tried += [(f"{variant}.", f"Not run. {reason}") for variant, reason in config["variants_left_out"].items()]
    if tried:
        section += [*blocks.paragraph("Each was tried for this reason.", "Experiments."), blocks.bullets(tried)]
    section += fitted_table(chapter, exhibits) + exhibits.of_chapter(name, config, chapter.names, main=False)
    missing = [claim for claim in config["claims"] if claim not in {each.id for each in chapter.claims}]
    if missing:
        section += blocks.paragraph(f"This run lacks the cases for: {', '.join(missing)}.", "Not assessed.", quiet=True)
    if lacking := sorted(exhibits.lacking[name]):
        text = f"This run has no value for {', '.join(lacking)}, so the sentences that use one are left out."
        section += blocks.paragraph(text, "Not said.", quiet=True)
    return [*section, _notebooks(config)]


def _figure_index(papers: Sequence[Reported], exhibits: Exhibits) -> Block:
    figures = [(paper, figure) for paper in papers for figure in counterparts(paper.config)]
    rows = [
        (
            *(paper.authors, figure.number),
            exhibits.refer(f"{paper.name}-figures-{figure.ours}") if figure.ours else "none",
            figure.remark,
        )
        for paper, figure in figures
    ]
    drawn = share(sum(bool(figure.ours) for _, figure in figures), len(figures), "figure")
    cells = blocks.table(["Paper", "Its Fig.", "Ours", "Remark"], rows, (1,))
    caption = f"The papers’ figures, and ours. This run has its own version of {drawn}."
    return exhibits.table("figure-index-table", caption, cells, exhibits.data("report/figure_index.csv"))


def _every_claim(papers: Sequence[Reported]) -> Block:
    return {
        "kind": "claims",
        "papers": [
            {"id": paper.name, "authors": paper.authors, "rows": list(map(appendix_row, paper.claims))}
            for paper in papers
        ],
        "verdicts": VERDICTS,
        "explanations": EXPLANATION_WORDS,
    }


def appendix(
    snapshot: Mapping[str, Any],
    chapters: Sequence[Reported],
    experiments: pd.DataFrame,
    exhibits: Exhibits,
    sources: Mapping[str, Reading],
) -> list[Block]:
    exhibits.in_appendix = True
    section = [blocks.heading("appendix", "A", "Appendix")]
    if snapshot["changed"]:
        section += blocks.paragraph(f"This run overrides {', '.join(snapshot['changed'])}.", "Settings.")
    papers, labels = [chapter for chapter in chapters if chapter.is_paper], (f"A.{place}" for place in count(1))
    if any(counterparts(paper.config) for paper in papers):
        section.append(blocks.heading("figure-index", next(labels), "Our version of each figure", 2))
        section.append(_figure_index(papers, exhibits))
    for chapter in chapters:
        section += _chapter(chapter, next(labels), experiments, exhibits)

    rows = [(dataset_name(name), reading.origin, reading.credit) for name, reading in sources.items()]
    section.append(blocks.heading("data", next(labels), "Data and credits", 2))
    section.append(exhibits.table("sources", "The data sets.", blocks.table(["Data set", "Origin", "Source"], rows)))
    for main in (True, False):
        section += exhibits.of_chapter("data", snapshot["data"], {}, main)
    section.append(_notebooks(snapshot["data"]))
    if papers:
        section.append(blocks.heading("claims", next(labels), "Every claim", 2))
        section += blocks.paragraph("For a finding, “yes” means that it holds. The verdict is on inputs as described.")
        section.append(_every_claim(papers))
    return section
