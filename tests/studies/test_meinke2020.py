import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from peerwatt.assets import chp
from peerwatt.errors import InputError
from peerwatt.markets.demand_shift.market import ShiftRules, settle_at_opening_prices
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.scheduling.costs import Prices
from peerwatt.studies.fitting import Unmatched
from peerwatt.studies.meinke2020 import analysis, scenario
from peerwatt.studies.meinke2020.claims import computations
from peerwatt.studies.meinke2020.fit import fit
from peerwatt.studies.meinke2020.peers import chp_per_kw, community_of
from peerwatt.studies.meinke2020.profiles_model import standard_loads


@pytest.fixture(scope="module")
def paper(settings_with):
    return settings_with(quick=True).papers["meinke2020"]


@pytest.fixture(scope="module")
def model(paper, models_of):
    return models_of("meinke2020", paper)["profiles"]


@pytest.fixture(scope="module")
def results(paper, model):
    return analysis.combine(
        paper.scenarios, model, {name: scenario.run(model, each) for name, each in paper.scenarios.items()}
    )


def test_chp_follows_heat_up_to_its_rating(model):
    assert chp.output_per_kw(np.array([0, 1, 2, 4.0]), 0.5).tolist() == [0, 0.5, 1, 1]
    by_day = model["shapes"].chp_apartment.to_numpy().reshape(-1, 24).mean(axis=1)
    assert by_day[:31].mean() > 3 * by_day[181:212].mean()


def test_loads_and_original_bills_are_the_papers(results):
    hours = results.chosen("hours").query("scenario == 'scenario1'").groupby("peer", sort=False)
    assert hours.demand_kwh.sum().tolist() == pytest.approx([218.2, 179.8, 27.4, 24.1, 20.2])
    assert hours.shifted_kwh.sum().tolist() == pytest.approx([218.2, 179.8, 27.4, 24.1, 20.2])
    assert analysis.bills_table(results).query("peer == 'Community'").original.tolist() == pytest.approx([75.22, 62.12])


def test_pricing_alone_harms_nobody_on_any_day(results):
    assert analysis.methods_table(results, "year").query("method == 'pricing only'").days_nobody_loses.tolist() == [
        365,
        365,
    ]


def test_a_users_distances_decide_the_matching(paper, model):
    far_from_first = [[0, *[9] * 5], *([9, *[1] * 5] for _ in range(5))]
    trades = scenario.run(
        model, paper.scenarios["scenario2"].model_copy(update={"distances": far_from_first, "typical_day_only": True})
    )["trades"]
    assert trades.distance.tolist() == np.ravel(far_from_first).tolist()
    assert trades.eval("kwh * distance").sum() <= trades.eval("pro_rata_kwh * distance").sum() + 1e-6


def test_distances_of_the_wrong_size_are_refused(settings_with):
    with pytest.raises(InputError, match="6 rows of 6: CB, AB"):
        settings_with(meinke2020={"parameters": {"distances": [[0, 1], [1, 0]]}})


def test_every_claim_has_a_computation(paper, results):
    assert set(computations(results)) == set(paper.claims)


def test_standard_loads_survive_a_warning_from_pandas(monkeypatch):
    sort_index, filters = pd.DataFrame.sort_index, list(warnings.filters)

    def deprecated(*arguments, **options):
        warnings.warn("inplace is deprecated", DeprecationWarning, stacklevel=2)
        return sort_index(*arguments, **options)

    monkeypatch.setattr(pd.DataFrame, "sort_index", deprecated)
    shares = standard_loads(2013)
    assert len(shares) == 8760
    assert shares.sum().tolist() == pytest.approx([1, 1, 1], abs=0.01)
    assert warnings.filters == filters


@pytest.mark.parametrize(
    ("fixed_sides", "load_kwh", "bill"), [(False, [2.5, 2.5], 0.75), (True, [3, 2], 0.1 * 0.5 + 0.3 * 2)]
)
def test_bills_at_opening_prices_by_hand(fixed_sides, load_kwh, bill):
    # In the first hour the peer sells at 0.1 and, by Eq. 9 as printed, buys at 0.3. In the second it buys at 0.3.
    # Moving load pays only while it has a surplus. On fixed sides it would move 0.2 / (4 * 0.01) kWh, but for Eq. 14.
    peers = Peers(np.array([[[2.0, 3.0]]]), np.array([[[2.5, 0.0]]]), np.array([0.01]))
    grid = Prices(np.full((1, 2), 0.3), np.full((1, 2), 0.1))
    outcome = settle_at_opening_prices(peers, grid, ShiftRules(printed_eq9=True), fixed_sides)
    assert outcome.demand_kwh.ravel() == pytest.approx(load_kwh)
    assert outcome.bills.item() == pytest.approx(bill)


def test_balanced_bills_save_half_the_price_gap_on_each_kwh_of_exchange(results):
    sums = analysis.totals(results.tables["day"].query("method == 'one pass'"), ["scenario"])
    fall_kwh = sums.original_exchange_kwh - sums.exchange_kwh
    assert (sums.original - sums.p2p).tolist() == pytest.approx(((0.2988 - 0.1074) / 2 * fall_kwh).tolist())


def test_without_trading_nothing_is_saved(paper, model):
    off = {"scenario2": paper.scenarios["scenario2"].model_copy(update={"trading": False, "typical_day_only": True})}
    results = analysis.combine(off, model, {"scenario2": scenario.run(model, off["scenario2"])})
    assert analysis.bills_table(results).change_pct.tolist() == [0] * 6
    assert analysis.exchange_table(results).reduction_pct.tolist() == [0]


@pytest.mark.parametrize(("led_by", "running"), [("heat", [1, 0, 1, 0]), ("load", [0, 1, 0, 1])])
def test_chp_runs_in_the_hours_of_most_demand(paper, led_by, running):
    parameters = paper.scenarios["scenario2"].model_copy(update={"chp_hours": 2, "chp_led_by": led_by})
    assert chp_per_kw(np.array([[0.9, 0.1, 0.5, 0.2]]), np.array([[1.0, 4, 2, 3]]), parameters).tolist() == [running]


def test_a_building_can_keep_its_pv_from_the_other_scenario(paper, model):
    first, second = paper.scenarios.values()
    peers = second.peers | {"CB": second.peers["CB"].model_copy(update={"fit_pv_to_bill": 34.52})}
    community = community_of(model, second.model_copy(update={"peers": peers}))
    short_kwh = (community.year.demand_kwh - community.year.generation_kwh)[0, community.typical]
    assert community.sizes.pv_kw[0] == pytest.approx(community_of(model, first).sizes.pv_kw[0])
    assert (short_kwh * np.where(short_kwh > 0, 0.2988, 0.1074)).sum() == pytest.approx(18.24)


@pytest.mark.parametrize(("told", "changes"), [(1, {}), (2, {"scenario2": {"chp_hours": 9}})])
def test_the_fit_recovers_a_day_and_running_hours_from_their_exchange(paper, model, told, changes):
    hours = slice(24 * 150, 24 * 160)
    days = model["days"].iloc[150:160].reset_index(drop=True)
    short = {"shapes": model["shapes"].iloc[hours], "homes": model["homes"].iloc[hours]}
    sun = short["shapes"].pv.to_numpy().reshape(-1, 24).sum(axis=1)
    sunniest = np.where(days.date.dt.day_of_week < 5, sun, 0).argmax()
    truth, figures = short | {"days": days.assign(typical=days.index == sunniest)}, {}
    for number, parameters in enumerate(list(paper.scenarios.values())[:told], start=1):
        peers = community_of(truth, parameters.model_copy(update={"chp_hours": 9})).year
        figures[f"exchange{number}"] = np.abs(peers.demand_kwh - peers.generation_kwh)[:, sunniest].sum()

    start = short | {"days": days.assign(typical=days.index == (sunniest + 1) % 10)}
    found = fit(figures, Unmatched(paper.inputs, paper.scenarios, {"profiles": start}, data=None, seed=0))
    assert found.models["profiles"]["days"].equals(truth["days"])
    assert found.changes == changes


def test_the_fit_needs_the_scenario_of_each_figure(paper, model):
    one = {"scenario1": paper.scenarios["scenario1"]}
    with pytest.raises(InputError, match="lacks scenario2"):
        fit({"exchange1": 342, "exchange2": 346}, Unmatched(paper.inputs, one, {"profiles": model}, data=None, seed=0))


def test_the_standard_fit_leaves_the_chp_model_alone(paper):
    assert list(paper.variants["matched"].declared.figures) == ["exchange1"]


def test_the_papers_deficit_and_the_exchange_at_which_it_vanishes():
    # By hand: 145.81 kWh at 0.0957 EUR save 13.95 EUR, and the bills fall by 17.97, which takes 187.77 kWh.
    printed = {"original_eur": 62.11, "bills_eur": 44.14, "original_kwh": 346.08, "p2p_kwh": 200.27}
    tables = pd.DataFrame([printed]).assign(price_gap_eur_per_kwh=0.2988 - 0.1074)
    found = analysis.budget_table(tables).iloc[0]
    columns = ["operator_loss_eur", "balanced_saving_pct", "break_even_kwh", "break_even_above_pct"]
    assert found[columns].tolist() == pytest.approx([4.02, 22.47, 388.04, 12.13], abs=0.01)
    at_break_even = analysis.budget_table(tables.assign(original_kwh=found.break_even_kwh))
    assert at_break_even.operator_loss_eur.item() == pytest.approx(0, abs=1e-9)


def test_another_day_gives_what_it_would_as_the_typical_day(paper, model, results):
    parameters, days = paper.scenarios["scenario2"], model["days"]
    peers = community_of(model | {"days": days.assign(typical=days.index == 200)}, parameters)
    alone = scenario.clear(peers.year.on(peers.typical), parameters, parameters.method)
    among_all = results.tables["refitted"].query("scenario == 'scenario2' and day == 200")
    assert among_all.p2p.tolist() == pytest.approx(alone.bills.ravel().tolist())


def test_days_like_the_matched_one_are_bright_weekdays_near_the_exchange(paper, results):
    # From Thursday to Wednesday. The Saturday and the dark Monday have the very exchange, and cannot be chosen.
    days = pd.DataFrame({"date": pd.date_range("2013-06-06", periods=7)})
    model = {"days": days, "shapes": pd.DataFrame({"pv": np.repeat([1, 1, 1, 1, 0.1, 1, 1], 24)})}
    rows = results.tables["refitted"].iloc[:7].assign(day=range(7))
    refitted = pd.concat(
        [
            rows.assign(scenario="scenario1", original_exchange_kwh=[101.5, 103, 100, 90, 100, 99, 120]),
            rows.assign(scenario="scenario2", original_exchange_kwh=100),
        ]
    )
    every_day = {name: each.model_copy(update={"day_step": 1}) for name, each in paper.scenarios.items()}
    table = analysis.days_table(analysis.Results(every_day, days.date, {"refitted": refitted}), model, 100)
    assert table.day[table.like_matched].tolist() == [0, 5, 0, 5]
    assert table.day[table.matched].tolist() == [5, 5]


@pytest.mark.parametrize(("savings_pct", "hold"), [([3.81, 18.43, 29.6, 36.56, 31.04], True), ([10] * 5, False)])
def test_table_two_orders_the_peers_and_a_tie_does_not(results, savings_pct, hold):
    day = results.chosen("day")
    noise = np.tile([1e-12, 0, 0, -1e-12, -1e-12], 2)  # In favour of both findings.
    day = day.assign(p2p=day.original * (1 - np.tile(savings_pct, 2) / 100) + noise)
    found = computations(replace(results, tables=results.tables | {"day": day}))
    assert [found[name]().value for name in ("homes_save_more", "commercial_saves_least")] == [hold, hold]
