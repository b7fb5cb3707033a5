"""Scores on `street`, by hand: at noon a has 2 kWh to spare, b needs 1 and c needs 3. A kWh shared saves 0.2."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import peerwatt as pw
from peerwatt.community.results import scores

BATTERY = {"a": {"battery": {"kwh": 1, "kw": 1}}}
SCORES = ["net_saving", "share_of_optimum", "members_worse_off", "operator_balance", "largest_excess", "peak_kw"]


def at(price, name="mine"):
    return pw.Market(name, settle=lambda net_kwh, tariff: price)


def test_scores_by_hand(street):
    def one_kwh_with_a_margin(net_kwh, tariff):
        received, given = net_kwh * 0, net_kwh * 0
        received.loc[net_kwh.a > 0, "b"] = given.loc[net_kwh.a > 0, "a"] = 1
        return pw.Trades(received, given, buy=0.25, sell=0.15)

    card = pw.score([at(0.2), at(0.4, "dear"), pw.Market("margin", one_kwh_with_a_margin), "grid"], {"ours": street})
    assert list(card.columns[:9]) == ["testbed", "market", *SCORES, "seconds"]
    # Alone, a and c would save 0.4. They get 0.2 + 0.15 at 0.2, and a gets 0.05 with the margin.
    # At 0.4, b and c lose 0.05 and 0.15, and would lose nothing by leaving together.
    expected = [[0.4, 1, 0, 0, 0.05, 5], [0.4, 1, 2, 0, 0.2, 5], [0.2, 0.5, 0, 0.1, 0.35, 5], [0, 0, 0, 0, 0.4, 5]]
    assert card[SCORES].to_numpy() == pytest.approx(np.array(expected))
    about = card.iloc[0]
    assert (about.testbed, about.currency, about.first_day, about.days, about.data) == (
        "ours",
        "GBP",
        "2024-06-03",
        1,
        "own",
    )
    assert (about.optimum_may_miss, about.excess_is, about.remark) == (0, "exact", "")


def test_scores_are_those_of_a_comparison(street):
    community = street.replace(members=BATTERY | {"c": {"shiftable": {}}}, shared_battery={"kwh": 1, "kw": 1}, loss=0.1)
    markets = ["sdr", "pool_hub", "demand_shift", at(0.2), "optimum"]
    card, compared = pw.score(markets, community).set_index("market"), pw.compare(community, markets)
    expected = compared.summary.set_index("market").assign(largest_excess=compared.excess.set_index("market").excess)
    assert card[SCORES].to_numpy() == pytest.approx(expected[SCORES].to_numpy())


def test_what_does_not_apply_or_is_not_proven_says_why(street, kwh):
    communities = {
        "forecast": street.replace(members=BATTERY, rules={"foresight": "self_consumption"}),
        "capped": street.replace(tariff={"import": 0.3, "export": 0.1, "credit_cap": 0.05}),
        "alone": street.replace(load=kwh[["a"]]),
    }
    card = pw.score(["mid_market", "pool_hub"], communities).set_index(["market", "testbed"])
    left_out, ran = card.loc["pool_hub"], card.loc["mid_market"]
    assert not left_out.applies.any()
    assert left_out[SCORES].isna().all(axis=None)
    assert left_out.remark.str.startswith("It needs a shared battery").all()
    assert list(ran.excess_is) == ["lower bound", "estimate", ""]
    assert np.isnan([ran.optimum_may_miss.forecast, ran.largest_excess.alone, ran.share_of_optimum.alone]).all()
    assert "not proven, because the equipment runs without a plan" in ran.remark.forecast

    said = " ".join(text.get_text() for text in pw.score_figure(card.reset_index()).texts).replace("\n", " ")
    assert "not proven" in said
    assert "a lower bound or an estimate" in said


def test_a_market_is_timed_alone_and_asked_once(street, monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(scores, "time", SimpleNamespace(perf_counter=lambda: clock.now))

    def slow(net_kwh, tariff):
        clock.now += 7
        return 0.2

    assert list(pw.score([pw.Market("slow", slow), "mid_market"], street).seconds) == [7, 0]
    assert clock.now == 7


def test_a_failure_names_the_testbed(street, kwh):
    communities = {"three": street, "two": street.replace(load=kwh[["a", "b"]])}
    with pytest.raises(KeyError) as raised:
        pw.score(pw.Market("mine", lambda net_kwh, tariff: 0 * net_kwh["c"]), communities)
    assert raised.value.__notes__ == ["Market 'mine' failed on testbed 'two'."]
    with pytest.raises(pw.InputError, match="On testbed 'three': Market 'mine': the price is nan"):
        pw.score(at(np.nan), communities)


def test_bad_arguments_are_refused(street):
    for arguments, message in [
        (([], street), "markets: the list is empty"),
        (("sdx", street), "Did you mean 'sdr'"),
        (("sdr", []), "testbeds: is empty"),
        (("sdr", [3]), "one is of type int"),
        (("sdr", ["luth2018", "luth2018"]), "two are called 'luth2018'"),
        (("sdr", "luth"), "Did you mean 'luth2018'"),
    ]:
        with pytest.raises(pw.InputError, match=message):
            pw.score(*arguments)
    with pytest.raises(pw.InputError, match="apply only to testbeds given by name"):
        pw.score("sdr", street, data="measured")
    card = pw.score("grid", street)
    for wrong, message in [(card[SCORES], "lacks testbed"), (card[:0], "no rows"), (pd.concat([card, card]), "twice")]:
        with pytest.raises(pw.InputError, match=message):
            pw.score_figure(wrong)


def test_the_figure_shows_shares(street):
    figure = pw.score_figure(pw.score([at(0.4, "$dear$")], street))
    shown = [next(line for line in axis.lines if line.get_marker() == "o").get_xdata() for axis in figure.axes[:5]]
    assert np.concatenate(shown) == pytest.approx([100, 200 / 3, 0, 50, 100], abs=1e-9)


def test_a_car_with_a_profile(street, kwh):
    def with_car(profile):
        return street.replace(members={"b": {"ev": {"kwh": 20, "round_trip": 0.81, "profile": profile}}})

    profile = pd.DataFrame({"drive_kwh": 0.0, "at_home": True}, kwh.index)
    profile.iloc[8:16] = [0.45, False]
    card = pw.score("grid", [street, with_car(profile)])
    assert card.grid_cost.diff()[1] == pytest.approx(8 * 0.45 / 0.9 * 0.3)
    for wrong, message in [
        (profile[:20], "has nothing for 2024-06-03 20:00"),
        (profile.assign(at_home=30), "above 1"),
        (profile.assign(drive_kwh=np.nan), "is missing"),
        (profile.rename(columns={"drive_kwh": "km"}), "Give it drive_kwh and at_home"),
        ({"file": __file__}, "must be a DataFrame"),
    ]:
        with pytest.raises(pw.InputError, match=message):
            with_car(wrong)
