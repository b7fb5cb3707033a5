"""Write a run's claim counts into the README and the docs, so that nobody types them.

Usage: ./run counts [RESULTS] [--check]

A page marks each place with `<!-- counts: NAME -->` and `<!-- end -->`, and all between the two is replaced. NAME is a
method of `Counts`, and any words after it are that method's arguments. A paper's page has that paper's claims alone.
"""

import argparse
import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from contextlib import chdir
from pathlib import Path
from typing import Any

from peerwatt.pipeline import paths
from peerwatt.pipeline.contents import Contents
from peerwatt.pipeline.jobs import jobs_of
from peerwatt.pipeline.plan import plan_of_results
from peerwatt.pipeline.recipes import stale_jobs
from peerwatt.reporting.chapter import Reported, Tally, reported_chapters
from peerwatt.reporting.claim_words import matched, published, shown, with_its_unit
from peerwatt.reporting.judged import EXPLANATIONS, Judged, judge_run, score
from peerwatt.reporting.verdicts import IN_BAND

ROOT = Path(__file__).resolve().parents[1]
_PLACE = re.compile(r"(?s)(<!-- counts: ([\w ]+) -->\n).*?(<!-- end -->)")
_GENERATED_CARS = "generated_cars"


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], text_columns: int = 1) -> str:
    rules = ["---"] * text_columns + ["--:"] * (len(headings) - text_columns)
    lines = ["| " + " | ".join(str(cell).replace("|", "/") for cell in row) + " |" for row in (headings, *rows)]
    return "\n".join([lines[0], f"|{'|'.join(rules)}|", *lines[1:]])


class Counts:
    def __init__(self, papers: Sequence[Reported], draw_count: int) -> None:
        self._papers, self._draw_count = papers, draw_count
        self._claims = [claim for paper in papers for claim in paper.claims]
        self._counted = [claim for claim in self._claims if claim.counted]
        self._command = "./run --data measured" + f" --replicates {draw_count}" * (draw_count > 1)

    def papers(self) -> str:
        """The README's picture and table."""
        numbers = Tally.of(claim for paper in self._papers for claim in paper.headlines if claim.published)
        alt = (
            f"The papers' {numbers.tested} headline numbers, ours as a share of the published value. "
            f"{numbers.in_band} lie within their bands with inputs as described."
        )
        rows = []
        for paper in self._papers:
            tally = Tally.of(paper.claims)
            unexplained = tally.explained["fitted"], tally.explained["open"]
            rows.append(
                (
                    f"[{paper.config['title']}](docs/papers/{paper.name}.md)",
                    f"{tally.in_band} of {tally.tested}",
                    *(tally.tested - tally.in_band - sum(unexplained), *unexplained),
                    f"{tally.in_band_matched} of {tally.tested_matched}",
                    tally.lost_by_matching,
                )
            )
        headings = ["paper", "confirmed as described", "differences explained", "told to the fit", "open"]
        headings += ["confirmed on matched inputs", "lost by matching"]
        source = f"These are [the claims that test something](docs/explaining.md), from `{self._command}`."
        return f'<img src="docs/agreement.png" width="720" alt="{alt}">\n\n{table(headings, rows)}\n\n{source}'

    def verdicts(self) -> str:
        names, explained = ["reproduced", "close", "differs"], Tally.of(self._claims).explained
        verdicts = {
            "as described": [claim.verdict for claim in self._counted],
            "matched, less any that were fitted to": [
                claim.matched.verdict for claim in self._counted if claim.matched
            ],
        }
        rows = [(inputs, *map(found.count, names)) for inputs, found in verdicts.items()]
        causes = ", ".join(f"{explained[name]} `{name}`" for name in EXPLANATIONS if explained[name]) or "none differs"
        lost = ", ".join(f"`{claim.id}`" for claim in self._counted if claim.is_lost_by_matching) or "none"
        return (
            f"{table(['counted claims', *names], rows)}\n\n"
            f"Of {len(self._claims)} claims, {len(self._counted)} count. In `{self._command}`, those that differ as "
            f"described are\n[explained](../explaining.md) thus: {causes}.\n"
            f"Of those that are confirmed as described, matching loses {lost}."
        )

    def experiments(self) -> str:
        """Each experiment, with the counted claims that it brings into band and pushes out."""

        def named(ids: list[str]) -> str:
            return f"{len(ids)}: " + ", ".join(f"`{name}`" for name in ids) if ids else "none"

        rows = []
        for paper in self._papers:
            for key, declared in paper.config["variants"].items():
                if (name := key.removeprefix("experiments/")) != key:
                    trials = [(claim.id, t) for claim in self._counted for t in claim.trials if t.experiment == name]
                    moved = [c for c, t in trials if t.brings_in], [c for c, t in trials if t.pushes_out]
                    kind = "reading" if score(paper.claims, name, declared["base"]).is_whole else "reading, in part"
                    kind = "**best reading**" if any(claim.best_reading == name for claim in paper.claims) else kind
                    kind = kind if declared["explains"] else "sensitivity"
                    rows.append((declared["title"], kind, declared["base"], *map(named, moved)))
        return table(["experiment", "kind", "inputs", "brought in", "pushed out"], rows, text_columns=5)

    def _values(self, claims: Sequence[Judged], **more: Any) -> str:
        rows = [
            (with_its_unit(claim), published(claim), shown(claim, claim.ours), *(cell(claim) for cell in more.values()))
            for claim in claims
        ]
        return table(["claim", "paper", "as described", *(name.replace("_", " ") for name in more)], rows)

    def _named(self, ids: Sequence[str]) -> list[Judged]:
        by_id = {claim.id: claim for claim in self._claims}
        return [by_id[name] for name in ids]

    def values(self, *ids: str) -> str:
        return self._values(self._named(ids), matched=matched)

    def open(self) -> str:
        return self._values([claim for claim in self._claims if claim.explained == "open"], matched=matched)

    def generated(self, *ids: str) -> str:
        """These claims on surveyed and on generated cars, beside how far another draw moves them."""

        def on_generated(claim: Judged) -> str:
            return next(shown(claim, trial.after.ours) for trial in claim.trials if trial.experiment == _GENERATED_CARS)

        return self._values(self._named(ids), generated_cars=on_generated, range_over_draws=_range)

    def ranges(self, *ids: str) -> str:
        def confirmed(claim: Judged) -> str:
            return f"{claim.draws_in_band} of {len(claim.draws)}"

        return self._values(self._named(ids), range_over_draws=_range, draws_in_band=confirmed)

    def against_the_draws(self) -> str:
        """The claims whose first draw lies on the other side of the band from most draws."""
        authors = {paper.name: paper.authors for paper in self._papers}
        rows = [
            (authors[claim.paper], claim.text, claim.verdict, f"{claim.draws_in_band} of {len(claim.draws)}")
            for claim in self._counted
            if (2 * claim.draws_in_band - len(claim.draws)) * (1 if claim.verdict in IN_BAND else -1) < 0
        ]
        return table(["paper", "claim", "first draw", "draws in band"], rows, text_columns=3)

    def draws(self) -> str:
        """How many verdicts are the same in every draw."""

        def steady(claims: list[Judged]) -> str:
            return f"{sum(all(d.verdict == claim.verdict for d in claim.draws) for claim in claims)} of {len(claims)}"

        rows = []
        for paper in self._papers:
            counted = [claim for claim in paper.claims if claim.counted]
            inside = [claim for claim in counted if claim.verdict in IN_BAND]
            rows.append((paper.authors, steady(inside), steady([claim for claim in counted if claim not in inside])))
        return table(
            [f"counted verdicts that hold in all {self._draw_count} draws", "within their bands", "differs"], rows
        )


def _range(claim: Judged) -> str:
    return " to ".join(shown(claim, end) for end in claim.spread or ())


def rewritten(page: Path, papers: Sequence[Reported], draw_count: int) -> str:
    counts = Counts([paper for paper in papers if paper.name == page.stem] or papers, draw_count)

    def filled(place: re.Match[str]) -> str:
        name, *arguments = place[2].split()
        return f"{place[1]}\n{getattr(counts, name)(*arguments)}\n\n{place[3]}"

    return _PLACE.sub(filled, page.read_text(encoding="utf-8"))


def why_unsuitable(snapshot: dict[str, Any]) -> str:
    """The docs describe the whole standard run on measured data, and no other."""
    config = snapshot["config"]
    lacking = [page.stem for page in sorted(ROOT.glob("docs/papers/*.md")) if page.stem not in snapshot["papers"]]
    faults = {
        "is not on measured data": config["data"] != "measured",
        "is a quick run": config["quick"],
        "has generated trips": config.get("generated"),
        f"changes {', '.join(snapshot['changed'])}": snapshot["changed"],
        f"lacks {', '.join(lacking)}": lacking,
    }
    return " and ".join(fault for fault, holds in faults.items() if holds)


def main() -> int:
    parser = argparse.ArgumentParser(prog="./run counts", description=__doc__.splitlines()[0])
    parser.add_argument("results", nargs="?", type=Path, default=ROOT / "results" / "measured")
    parser.add_argument("--check", action="store_true", help="Write nothing, and exit with 1 if a page is out of date.")
    asked = parser.parse_args()
    remedy = "Run ./run --data measured --replicates 10 first."
    if not (asked.results / paths.REQUEST).is_file():
        parser.error(f"{asked.results}: holds no run. {remedy}")
    plan = plan_of_results(ROOT, asked.results.resolve())
    if fault := why_unsuitable(snapshot := plan.snapshot):
        parser.error(f"{asked.results}: this run {fault}. {remedy}")
    if stale := stale_jobs(jobs_of(plan), Contents(ROOT, plan.settings.out)):
        parser.error(f"{asked.results}: is stale or unfinished ({stale[0][0].title}: {stale[0][1]}). {remedy}")

    with chdir(asked.results):
        papers = [each for each in reported_chapters(snapshot, judge_run(snapshot)) if each.is_paper]
    pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    texts = {page: rewritten(page, papers, snapshot["config"]["replicates"]) for page in pages}
    outdated = [page for page, text in texts.items() if text != page.read_text(encoding="utf-8")]
    for page in outdated:
        print(f"{page.relative_to(ROOT)} {'is out of date' if asked.check else 'was rewritten'}.")
    if asked.check:
        return int(bool(outdated))
    for page in outdated:
        page.write_text(texts[page], encoding="utf-8", newline="\n")
    shutil.copyfile(asked.results / "report" / "agreement.png", ROOT / "docs" / "agreement.png")
    return 0


if __name__ == "__main__":
    sys.exit(main())
