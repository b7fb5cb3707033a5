"""The docs' counts, on one paper with five claims that each publish 10 % (band: 5 to 15)."""

import re
import runpy
from dataclasses import replace
from decimal import Decimal

import pytest

from peerwatt.reporting.chapter import Reported
from peerwatt.reporting.judged import Assessed, Draw, Judged


@pytest.fixture(scope="module")
def tool(root):
    return runpy.run_path(str(root / "tools" / "write_counts.py"))


def paper():
    def claim(name, ours, verdict, **more):
        stated = {"kind": "approximate", "section": "", "published": Decimal(10), "unit": "%", "headline": True}
        draws = [Draw(1, ours, verdict), Draw(2, 12, "close")]
        return Judged("doe", name, text=name, ours=ours, verdict=verdict, working="", draws=draws, **stated, **more)

    claims = [
        claim("a", 11, "close", matched=Assessed(16, "differs")),
        claim("b", 30, "differs", matched=Assessed(9, "close")),
        claim("c", 40, "differs", matched=Assessed(41, "differs")),
        claim("d", 10, "close", declared_empty="It repeats a."),
        claim("e", 30, "differs", matched=Assessed(10, "calibrated")),
    ]
    return Reported("doe", {"title": "Doe 2030", "authors": "Doe", "variants": {}}, claims)


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("papers", "| [Doe 2030](docs/papers/doe.md) | 1 of 4 | 1 | 1 | 1 | 1 of 3 | 1 |"),
        ("verdicts", "| as described | 0 | 1 | 3 |"),
        ("verdicts", "thus: 1 `fitted`, 1 `inputs`, 1 `open`."),
        ("verdicts", "matching loses `a`."),
        ("open", "|--:|\n| c (%) | 10 | 40.0 | 41.0 |\n\n"),
        ("ranges b", "| b (%) | 10 | 30.0 | 12.0 to 30.0 | 1 of 2 |"),
        ("draws", "| Doe | 1 of 1 | 0 of 3 |"),
    ],
)
def test_only_the_marked_place_is_rewritten(tool, write, name, line):
    page = write("doe.md", f"Before.\n<!-- counts: {name} -->\nTyped.\n<!-- end -->\nAfter.\n")
    text = tool["rewritten"](page, [paper()], 2)
    assert line in text and "Typed" not in text and text.startswith("Before.") and text.endswith("-->\nAfter.\n")
    assert tool["rewritten"](write("doe.md", text), [paper()], 2) == text


def test_only_the_standard_measured_run_may_write(tool, settings_with):
    from peerwatt.pipeline.plan import Plan

    assert tool["why_unsuitable"](Plan(settings_with(data="measured", replicates=10)).snapshot) == ""
    other = Plan(settings_with(data="measured", generated=["trips"], seed=1, papers=["luth2018"])).snapshot
    assert re.fullmatch("has generated trips and changes seed and lacks alvaro2016, .*", tool["why_unsuitable"](other))


def test_the_readme_and_each_papers_page_take_their_counts_from_the_command(root):
    for page in [root / "README.md", *root.glob("docs/papers/*.md")]:
        assert re.search("<!-- counts: (papers|verdicts) -->", page.read_text(encoding="utf-8")), page


def test_a_first_draw_that_most_draws_go_against_is_listed(tool):
    close, differs = paper().claims[:2]
    claims = [replace(claim, draws=[*claim.draws, Draw(3, 12, "close")]) for claim in (close, differs)]
    listed = tool["Counts"]([replace(paper(), claims=claims)], 3).against_the_draws()
    assert listed.endswith("--:|\n| Doe | b | differs | 2 of 3 |")
