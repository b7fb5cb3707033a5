"""The first page's own sentences, on papers that each claim a saving of 10 % (band: 5 to 15)."""

from decimal import Decimal

import pytest

from peerwatt.files import write_json
from peerwatt.reporting.chapter import Reported
from peerwatt.reporting.exhibits import Exhibits
from peerwatt.reporting.front_page import front_page
from peerwatt.reporting.judged import Assessed, Draw, Judged
from peerwatt.reporting.verdicts import verdict


@pytest.fixture
def page(tmp_path):
    write_json(tmp_path / "values.json", {})
    config = {"authors": "Doe", "claims": ["a"], "saving": "a", "in_short": [], "errors": []}
    config |= {"values": [tmp_path / "values.json"], "variant_values": ""}

    def page(*savings, kind="approximate", headline=True, is_changed=False, **more):
        stated = {"id": "a", "kind": kind, "section": "", "text": "", "published": Decimal(10), "unit": "%"}
        stated |= {"paper": "doe", "headline": headline, "working": "", "draws": []} | more
        claims = [Judged(**stated, ours=ours, verdict=verdict(kind, Decimal(10), "%", ours)) for ours in savings]
        blocks = front_page([Reported("doe", config, [claim]) for claim in claims], Exhibits({}), 1, is_changed)
        return " ".join(run["text"] for block in blocks for run in block.get("runs") or block["caption"])

    return page


@pytest.mark.parametrize(
    ("savings", "answer"),
    [
        ([10], "Yes, on the paper’s own terms: trading lowers the bills in the one study."),
        ([10, 12], "Yes, on the papers’ own terms: trading lowers the bills in both studies."),
        ([10, -1, 0], "Not always: trading lowers the bills in 1 of the 3 studies."),
        ([1e-9, -1], "No: trading lowers the bills in none of the 2 studies."),
    ],
)
def test_the_answer_follows_the_savings(page, savings, answer):
    assert answer in page(*savings)


def test_changed_settings_are_not_called_the_papers_terms(page):
    assert "Yes, on this run’s terms" in page(10, is_changed=True)


def test_a_saving_is_clearly_smaller_only_if_far_off_on_both_inputs(page):
    assert "clearly below" in page(4)
    assert "clearly below" not in page(4, matched=Assessed(9, "close")) + page(8, kind="exact") + page(20)


def test_differences_are_counted_in_good_grammar(page):
    assert "explain" not in page(10).split("The headline numbers")[0] and "none of 1 lies outside" in page(10)
    assert "Nothing in this run explains the one that differs." in page(10, 20)
    assert "We explain the one that differs by our stand-in inputs." in page(20, matched=Assessed(9, "close"))
    assert "Of the 2 that differ, we explain 2 by our stand-in inputs; none is left open." in page(
        20, 30, matched=Assessed(9, "close")
    )


def test_nothing_is_said_of_headlines_or_papers_that_the_run_lacks(page):
    assert "headline" not in page(10, headline=False) and page() == ""


def draws(*values):
    return [Draw(seed, ours, verdict("approximate", Decimal(10), "%", ours)) for seed, ours in enumerate(values)]


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"kind": "exact"}, "1 is exact"),
        ({"draws": draws(*[10] * 8, 20, 20)}, "1 is steady"),
        ({"draws": draws(*[10] * 7, 20, 20, 20)}, "1 is fragile"),
        ({"draws": draws(*[10] * 10), "matched": Assessed(20, "differs")}, "1 is fragile"),
        ({"draws": draws(*[10] * 9)}, "1 is tried on too few draws"),
        ({"matched": Assessed(20, "differs")}, "matching loses 1 of them"),
        ({"draws": draws(10, 1)}, "It does so in all 2 random draws"),
        ({"draws": draws(10, 1e-12)}, "It does not do so in all 2 random draws"),
    ],
)
def test_the_page_says_how_sure_a_confirmed_headline_is(page, given, said):
    assert said in page(10, **given)


def test_one_low_draw_is_not_a_clearly_smaller_saving(page):
    assert "clearly below" in page(4, draws=draws(4, 3)) and "clearly below" not in page(4, draws=draws(4, 6))


def test_a_fitted_number_is_not_called_explained(page):
    assert "Nothing in this run explains the one that differs." in page(20, matched=Assessed(10, "calibrated"))
