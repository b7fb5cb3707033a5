"""Each sentence of the answer, on a community for which it can be checked by hand."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.read_file import read_community_file
from peerwatt.community.results.answer import answer
from peerwatt.community.results.comparison import accounts_of, compare_designs
from peerwatt.community.results.page import contents, write_comparison
from peerwatt.community.settlement.markets import CATALOGUE, Design
from peerwatt.markets import settlement

from .small_communities import midday, noon, wide

TEMPLATE = Path(__file__).parents[2] / "workflow" / "report" / "compare.html"
PAIR = wide({"a": [0] * 24, "b": 1}), wide({"a": noon(1)})
"""At noon a has 1 kWh that b needs. Sharing it saves 0.15 - 0.05."""


def with_fee(title, fee):
    """The mid-market rate, and a fee from each member."""
    return Design(
        title, "", "alone", lambda net_kwh, plant: replace(settlement.mid_market(net_kwh, plant.tariff), lump_sums=fee)
    )


@pytest.fixture
def tables(community):
    def tables(markets, *series, own=None, **keys):
        described = read_community_file(community(*series, **keys))
        designs = {name: CATALOGUE[name] for name in markets} | (own or {})
        return compare_designs(accounts_of(assemble(described), described.settings), described.settings, designs)

    return tables


def test_markets_of_one_cost_differ_in_who_gains(tables):
    result = tables(["mid_market", "bill_sharing"], wide({"a": [0] * 24, "b": 1}), wide({"a": noon(1)}))
    assert answer(result) == [
        "Without trading, the 2 members would pay 3.55 GBP on 2023-06-05.",
        "Mid-market rate and Bill sharing each save 0.10 GBP, or 2.8% of the cost without trading. No other ranked "
        "market saves as much.",
        "They cost the community the same, and differ only in who gains: member 'a' loses 0.05 GBP under Bill sharing, "
        "and saves 0.05 GBP under Mid-market rate.",
        "Some would pay more than without trading: 1 member under Bill sharing.",
        "Under Mid-market rate the bills fall by 0.10 GBP, all from sharing with unchanged schedules.",
        "With all equipment run centrally, the most that could be saved is 0.10 GBP.",
    ]
    (group,) = contents(result)["same_cost"]
    assert [row[:3] for row in group["table"]["rows"]] == [
        ["Mid-market rate", "0.05", "0.05"],
        ["Bill sharing", "−0.05", "0.15"],
    ]


def test_markets_with_one_set_of_bills_are_not_said_to_differ(tables):
    lines = answer(tables(["mid_market"], *PAIR, own={"same": with_fee("Same", 0)}))
    assert "They give each member the same bill." in lines
    assert "No member pays more under any of these markets than without trading." in lines


def test_markets_of_one_cost_are_named_when_they_are_not_the_best(tables):
    """Of a's 2 kWh, b uses one at once and, if coordinated, stores the other."""
    series = wide({"a": [0] * 24, "b": 1}), wide({"a": noon(2)})
    members = {"b": {"battery": {"kwh": 1, "kw": 1, "round_trip": 0.9}}}
    text = " ".join(answer(tables(["flexi_user", "mid_market", "bill_sharing"], *series, members=members)))
    assert "Mid-market rate and Bill sharing each save 0.10 GBP. They cost the community the same" in text
    assert "Sharing with unchanged schedules matters most." in text


def test_a_rule_that_falls_short_is_never_the_best(tables):
    lines = answer(tables(["mid_market"], *PAIR, own={"gift": with_fee("Gift", -1)}))
    assert lines[1].startswith("Mid-market rate saves 0.10 GBP")
    assert [line for line in lines if "Gift" in line] == [
        "Gift is not ranked: its bills fall 2.00 GBP short of what the grid is owed."
    ]


def test_what_the_operator_keeps_counts_as_saved(tables):
    lines = answer(tables([], *PAIR, own={"fee": with_fee("Fee", 1)}))
    assert lines[1].startswith("Fee saves 0.10 GBP")
    assert "Every ranked market that saves raises somebody's bill." in lines
    assert "The saving of Fee also counts 2.00 GBP that the operator keeps." in lines
    assert any(line.startswith("Under Fee the bills rise by 1.90 GBP") for line in lines)


def test_the_best_market_that_raises_no_bill_is_named(tables):
    half = Design("Half", "", "alone", lambda net_kwh, plant: settlement.mid_market(net_kwh / 2, plant.tariff))
    lines = answer(tables(["bill_sharing"], *PAIR, own={"half": half}))
    assert "Of the ranked markets that raise nobody's bill, Half saves 0.05 GBP, which is the most." in lines


def test_coordination_can_save_where_sharing_cannot(tables):
    """b has no load while a generates. Only by storing a's 1 kWh does it save 0.15 - 0.05."""
    series = wide({"a": [0] * 24, "b": [0] * 23 + [1]}), wide({"a": noon(1)})
    lines = answer(tables(["mid_market"], *series, members={"b": {"battery": {"kwh": 1, "kw": 1, "round_trip": 0.99}}}))
    assert lines[1:] == [
        "None of the markets ranked saves anything.",
        "With all equipment run centrally, the most that could be saved is 0.10 GBP.",
        "Under Central optimum the bills fall by 0.10 GBP, all from coordinating the members' equipment.",
    ]


def test_inconvenience_is_taken_off_the_saving(tables):
    """b moves x kWh from its last hour to noon, for 0.1 x - 2 * 0.025 x ** 2. That is greatest, 0.05, at x = 1."""
    series = wide({"a": [0] * 24, "b": [0] * 23 + [4]}), wide({"a": noon(4)})
    lines = answer(tables(["optimum"], *series, members={"b": {"shiftable": {"share": 1, "inconvenience": 0.025}}}))
    assert "With all equipment run centrally, the most that could be saved is 0.05 GBP." in lines
    assert "The saving of Central optimum also counts 0.05 GBP more inconvenience from moving load." in lines


def test_no_reason_is_invented_for_saving_nothing(tables):
    """There is energy to spare, but exporting it pays as much as importing costs."""
    lines = answer(
        tables(["sdr"], wide({"a": [0] * 24, "b": 1}), wide({"a": [2] * 24}), tariff={"import": 0.1, "export": 0.1})
    )
    assert lines == [
        "Without trading, the 2 members would earn 2.40 GBP on 2023-06-05.",
        "No market can save anything here.",
    ]


def test_an_inexact_optimum_is_not_called_the_most(tables):
    tariff = {"import": {"by_time": {"00:00": 0.08, "06:00": 0.3}}, "export": 0.15}
    text = " ".join(
        answer(tables(["mid_market"], *PAIR, tariff=tariff, members={"a": {"battery": {"kwh": 1, "kw": 1}}}))
    )
    assert "not surely the best, because exporting pays more" in text and "the most that could be saved" not in text


def test_the_feeder_is_set_against_no_trading(tables):
    feeder = {"root": "r", "lines": [{"from": "r", "to": "x", "r_ohm": 0.01, "kva": 8}]}
    lines = answer(
        tables(
            ["mid_market"],
            wide({"a": [0] * 24, "b": 1}),
            wide({"a": noon(10)}),
            members={"a": {"bus": "x"}},
            feeder=feeder,
        )
    )
    assert [line for line in lines if "feeder" in line] == [
        "The feeder's line limits are broken in 1 step under Mid-market rate, as many as without trading."
    ]


def test_a_breach_that_a_market_brings_is_counted_as_its_own(tables):
    """Alone, b draws 1 kW. Coordinated, its battery takes 4 kW of a's surplus in one hour."""
    feeder = {"root": "r", "lines": [{"from": "r", "to": "x", "r_ohm": 0.01, "kva": 2}]}
    members = {"b": {"bus": "x", "battery": {"kwh": 4, "kw": 4}}}
    lines = answer(
        tables(["flexi_user"], wide({"a": [0] * 24, "b": 1}), wide({"a": noon(5)}), members=members, feeder=feeder)
    )
    assert "The feeder's line limits are broken in 1 step under Flexi User, against 0 without trading." in lines


def test_the_page_shows_any_market_and_what_cannot_be_known(tables, tmp_path):
    own = {"Member": with_fee("<i>$\\x$", -1), "other": with_fee("Member", 0)}
    series = wide({"a": np.ones(24), "b": 1}), wide({"a": midday(3)})
    write_comparison(tables(["mid_market"], *series, own=own, exported=True), TEMPLATE, tmp_path / "out")
    page = (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    assert "<i>" not in page and "&lt;i&gt;$\\x$ (not ranked)" in page
    assert "self-sufficiency cannot be known" in page and ">Self-sufficiency<" not in page
