"""Each sentence of the answer, on a community for which it can be checked by hand."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from peerwatt import InputError, compare
from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.read_file import read_community_file
from peerwatt.community.results.answer import answer
from peerwatt.community.results.comparison import accounts_of, compare_designs
from peerwatt.community.results.files import CSV_FILES, NAMING_MEMBERS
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
        "The community saves 0.10 GBP under Mid-market rate, or 2.8% of the cost without trading. No other ranked "
        "market that was compared saves more.",
        "Without trading, the 2 members would pay 3.55 GBP on 2023-06-05.",
        "Under Mid-market rate the bills fall by 0.10 GBP, all from sharing with unchanged schedules.",
        "No member pays more: each saves 0.05 GBP.",
        "Mid-market rate and Bill sharing each save 0.10 GBP.",
        "They cost the community the same, and differ only in who gains: member 'a' loses 0.05 GBP under Bill sharing, "
        "and saves 0.05 GBP under Mid-market rate.",
        "With all equipment run centrally, the most that could be saved is 0.10 GBP.",
    ]
    assert contents(result)["gains"]["rows"] == [["a", "−0.05", "−0.10", "0.05"], ["b", "3.60", "3.55", "0.05"]]


def austrian(tables, markets, **keys):
    """The roof gives 2 kWh at noon, when a draws 1 and b draws 3."""
    settings = {
        "scheme": "austria_regional",
        "tariff": {"import": 0.15, "export": 0.05, "charges": {"network": 0.25}},
        "sharing": {"price": 0.1},
        "members": {"a": {"share": 0.75}, "b": {"share": 0.25}},
    }
    return tables(markets, wide({"a": noon(1), "b": noon(3)}), **settings | keys)


@pytest.fixture
def roof(write):
    return write("roof.csv", wide({"roof": noon(2)})).name


def test_a_lawful_key_is_recommended_and_its_saving_is_traced_to_the_bill(tables, roof):
    """Alone: 4 * 0.4 * 1.2 - 0.1. A shared kWh saves 0.15 of energy and 0.28 * 0.25 of the network charge. VAT falls by
    a fifth of both, less a fifth of the local price. Pro rata, a gets 0.5 kWh and b 1.5, each of which saves its buyer
    0.144, and earns the owners 0.05 more than exporting."""
    result = austrian(tables, ["key_equal", "key_static", "key_pro_rata"], shared_generation=roof)
    assert answer(result)[:4] == [
        "The community saves 0.39 EUR under Pro rata key, or 21.3% of the cost without trading. No other lawful key "
        "that was compared saves as much.",
        "Without trading, the 2 members would pay 1.82 EUR on 2023-06-05, with the shared generation all fed to the "
        "grid.",
        "Members pay 0.30 EUR less for energy from suppliers, 0.14 EUR less for charges per kWh and 0.05 EUR less for "
        "VAT. Income from exports falls by 0.10 EUR.",
        "No member pays more: each saves between 0.15 EUR and 0.24 EUR.",
    ]
    assert (
        "Of the rules outside the scheme, on the same tariffs, Equal key saves 0.39 EUR, which is the most."
        in answer(result)
    )
    page = contents(result)
    assert page["itemised"]["rows"][-1] == ["Total", *(row[2] for row in page["gains"]["rows"])]
    assert [row[0] for row in page["lawful"]["rows"]] == ["Pro rata key", "Static key"]


def test_the_page_repeats_the_schemes_doubts_and_every_table_is_written(tables, roof, tmp_path):
    write_comparison(austrian(tables, ["key_static"], shared_generation=roof), TEMPLATE, tmp_path / "out")
    page = (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    order = [
        "What each member gains",
        "<h2>Advice",
        "The bills under Static key",
        "The sources disagree",
        "other rules could",
    ]
    assert sorted(order, key=page.index) == order
    for name in CSV_FILES:
        assert ("member" in pd.read_csv(tmp_path / "out" / name)) == (name in NAMING_MEMBERS)


def test_a_premium_is_named_as_the_source_of_a_saving(tables):
    """1 kWh earns 0.08 + (0.18 - 0.15), and no supplier's bill changes."""
    sharing = {"zonal_premium": {"zonal_price": 0.15, "base": 0.08, "cap": 0.12}}
    assert "The premium on shared energy is 0.11 EUR." in answer(
        tables(["key_pro_rata"], *PAIR, scheme="italy", sharing=sharing)
    )


def test_no_rule_outside_the_scheme_is_recommended(tables, roof):
    lines = answer(austrian(tables, ["key_static", "mid_market"], shared_generation=roof, members={}))
    assert lines[1:3] == [
        "No key that the scheme allows was compared.",
        "Static key does not apply. It needs agreed shares. Add share to the members.",
    ]


def test_a_fee_can_outweigh_what_a_key_saves(tables):
    """Two fees of 1, against a saving of 0.10."""
    lines = answer(tables(["key_equal"], *PAIR, scheme="energy_local", sharing={"price": 0.1, "per_day": 1}))
    assert lines[1] == "No lawful key that was compared saves anything. At best, Equal key loses 1.90 GBP."


def test_a_key_that_the_scheme_forbids_is_refused_when_named(community):
    keys = {"scheme": "energy_local", "sharing": {"price": 0.1}}
    with pytest.raises(InputError, match=r"line \d+: markets: the scheme energy_local does not allow key_pro_rata"):
        compare(community(*PAIR, markets=["key_pro_rata"], **keys))
    with pytest.raises(InputError, match="Choose from key_equal"):
        compare(community(*PAIR, **keys), "key_pro_rata")


def test_many_markets_of_one_cost_are_counted_and_a_key_is_preferred(tables):
    lines = answer(tables(["mid_market", "equilibrium", "bill_sharing", "key_equal"], *PAIR))
    assert "under Equal key" in lines[0] and "Equal key and 3 other rules each save 0.10 GBP." in lines


def test_markets_with_one_set_of_bills_are_not_said_to_differ(tables):
    lines = answer(tables(["mid_market"], *PAIR, own={"same": with_fee("Same", 0)}))
    assert "They give each member the same bill." in lines
    assert "No member pays more: each saves 0.05 GBP." in lines


def test_markets_of_one_cost_are_named_when_they_are_not_the_best(tables):
    """Of a's 2 kWh, b uses one at once and, if coordinated, stores the other."""
    series = wide({"a": [0] * 24, "b": 1}), wide({"a": noon(2)})
    members = {"b": {"battery": {"kwh": 1, "kw": 1, "round_trip": 0.9}}}
    text = " ".join(answer(tables(["flexi_user", "mid_market", "bill_sharing"], *series, members=members)))
    assert "Mid-market rate and Bill sharing each save 0.10 GBP. They cost the community the same" in text
    assert "Sharing with unchanged schedules matters most." in text


def test_a_rule_that_falls_short_is_never_the_best(tables):
    lines = answer(tables(["mid_market"], *PAIR, own={"gift": with_fee("Gift", -1)}))
    assert lines[0].startswith("The community saves 0.10 GBP under Mid-market rate")
    assert [line for line in lines if "Gift" in line] == [
        "Gift is not ranked: its bills fall 2.00 GBP short of what the grid is owed."
    ]


def test_what_the_operator_keeps_counts_as_saved(tables):
    lines = answer(tables([], *PAIR, own={"fee": with_fee("Fee", 1)}))
    assert lines[0].startswith("The community saves 0.10 GBP under Fee")
    assert "Every ranked market that was compared and saves raises somebody's bill." in lines
    assert lines[2].endswith("The saving of Fee also counts 2.00 GBP that the operator keeps.")
    assert any(line.startswith("Under Fee the bills rise by 1.90 GBP") for line in lines)


def test_the_best_market_that_raises_no_bill_is_named(tables):
    half = Design("Half", "", "alone", lambda net_kwh, plant: settlement.mid_market(net_kwh / 2, plant.tariff))
    lines = answer(tables(["bill_sharing"], *PAIR, own={"half": half}))
    assert (
        "1 member would pay more than without trading. The worst placed loses 0.05 GBP, and the best placed saves 0.15 "
        "GBP."
    ) in lines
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


def test_an_optimum_that_is_not_proven_is_not_called_the_most_and_has_its_bound(tables, monkeypatch):
    tariff = {"import": {"by_time": {"00:00": 0.08, "06:00": 0.3}}, "export": 0.15}
    members = {name: {"battery": {"kwh": 1, "kw": 1}} for name in "ab"}
    assert "the most that could be saved" in " ".join(
        answer(tables(["mid_market"], *PAIR, tariff=tariff, members=members))
    )
    monkeypatch.setattr("peerwatt.scheduling.planner._MOST_CHOICES", 0)
    text = " ".join(answer(tables(["mid_market"], *PAIR, tariff=tariff, members=members)))
    assert "not surely the best, because exporting pays more" in text and "the most that could be saved" not in text
    assert "The best one is proven to save at most 0." in text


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
