from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from peerwatt.assets import pv, wind
from peerwatt.errors import InputError
from peerwatt.markets.local_storage import fast
from peerwatt.reporting.values import NotRunError
from peerwatt.studies.fitting import Unmatched
from peerwatt.studies.luth2018 import analysis, load_model, scenario
from peerwatt.studies.luth2018.claims import computations
from peerwatt.studies.luth2018.fit import fit
from peerwatt.studies.tables import Data


@pytest.fixture(scope="module")
def paper(settings_with):
    return settings_with(quick=True).papers["luth2018"]


@pytest.fixture(scope="module")
def models(paper, models_of):
    return models_of("luth2018", paper)


@pytest.fixture(scope="module")
def results(paper, models):
    scenarios = {name: scenario.run(models, parameters) for name, parameters in paper.scenarios.items()}
    return analysis.combine(paper.analysis, paper.scenarios, models, scenarios)


def test_the_turbine_follows_its_curve():
    assert wind.output_per_kw(np.array([2, 8, 13, 26])) == pytest.approx([0, 0.97 / 2.4, 1, 0])
    assert wind.output_per_kw(np.array([4.0]), hub_height_m=1280) == pytest.approx([0.97 / 2.4])


def test_hot_cells_yield_less():
    cell_c = 20 + 800 / (25 + 6.84)
    assert pv.output_per_kw(np.array([800.0]), np.array([20.0])) == pytest.approx(
        [0.86 * 0.8 * (1 - 0.0037 * (cell_c - 25))]
    )


def test_only_the_first_community_is_scaled_and_homes_follow_the_papers_order(models):
    homes = models["load"]["homes"]
    assert homes.query("community == 1").kwh_a_month.tolist() == pytest.approx([1590, 690, 660, 900])
    second = homes.query("community == 2")
    assert (second.scale == 1).all() and second.kwh_a_month.rank().tolist() == [4, 2, 1, 3] and homes.member.is_unique


def homes_with(paper, data, **load):
    inputs = paper.inputs.model_copy(update={"load": paper.inputs.load.model_copy(update=load)})
    return load_model.build(inputs, data, seed=1)["homes"]


def test_a_home_that_runs_at_night_is_not_drawn(paper, sample_data):
    data = sample_data("load", "households")
    table = data["load"].table
    table = table[table.time.between("2012-04-16", "2012-04-23")]
    heated = table.member.iloc[0]
    table = table.assign(kwh=table.kwh + 3.0 * ((table.member == heated) & (table.time.dt.hour < 7)))
    data = Data({"load": replace(data["load"], table=table), "households": data["households"]}, is_sample=True)
    assert homes_with(paper, data, pool=8, most_at_night=1).member[0] == heated
    assert heated not in set(homes_with(paper, data, pool=8).member)
    with pytest.raises(InputError, match=r"Only 11 homes .* at most 50% of their energy at night"):
        homes_with(paper, data, communities=3)


def test_reversing_the_equipment_leaves_the_described_community_alone(paper, models, sample_data):
    usual, turned = models["load"]["homes"], homes_with(paper, sample_data("load", "households"), reverse_others=True)
    assert turned.query("community == 1").equals(usual.query("community == 1"))
    assert turned.query("community == 2").kwh_a_month.rank().tolist() == [1, 3, 4, 2]
    assert set(turned.member) == set(usual.member)


@pytest.mark.parametrize(
    ("asked", "windy", "drawn"),
    [
        ("2012-04-19", {"2012-04-19": 0.1, "2012-05-19": 0.3, "2012-05-20": 0.5}, "2012-05-19"),  # 30 and 31 days away.
        ("2012-04-19", {"2012-04-01": 0.5, "2012-04-22": 0.5}, "2012-04-22"),
        ("2012-04-19", {}, "2012-04-19"),
        ("2012-04-20", {"2012-04-22": 0.5}, "2012-04-20"),
        ("2012-12-25", {"2012-05-30": 0.5}, "2012-05-31"),
    ],
)
def test_the_papers_day_gives_way_to_the_windiest_near_it_and_no_other_day_does(paper, asked, windy, drawn):
    times = pd.date_range("2012-03-01", "2012-05-31", tz="UTC")
    series = pd.DataFrame({"time": times, "wind_kwh_per_kw": [windy.get(str(day), 0.0) for day in times.date]})
    settings = paper.analysis.model_copy(update={"example_day": date.fromisoformat(asked)})
    assert analysis.example_day(settings, series) == date.fromisoformat(drawn)


def test_prices_and_implied_generation(paper, models):
    street = scenario.streets(models, paper.scenarios["implied_generation"])[1]
    assert street.bare.grid_price.mean() == pytest.approx(0.142)
    assert street.bare.generation_kwh.sum() == pytest.approx(19_400 * 7 / 274)


def test_a_part_of_the_period_keeps_the_scaling_of_the_whole(paper, models):
    week = scenario.streets(models, paper.scenarios["implied_generation"])[1]
    day = week.during(slice(48, 96))
    shortfall_kwh = np.maximum(week.bare.demand_kwh - week.bare.generation_kwh, 0)
    by_hand = (shortfall_kwh * week.bare.grid_price)[:, 48:96].sum()
    assert fast.optimise(day.case("none", trade=False)).cost == pytest.approx(by_hand)
    assert np.array_equal(day.prices.discharge, week.prices.discharge[:, 48:96])


def test_bills_add_up_and_each_feature_can_only_help(results):
    keys = ["scenario", "community", "trade", "storage"]
    costs = results.tables["cases"].set_index(keys).cost
    assert (results.tables["bills"].groupby(keys).bill.sum() - costs).abs().max() < 1e-6
    table = analysis.averages_table(results)
    assert table[["storage_saving", "trade_saving"]].min().min() > -1e-6
    assert table[["battery_pct", "p2p_pct", "own_pct", "grid_pct"]].sum(axis=1).tolist() == pytest.approx([100] * 12)


def test_the_flows_that_are_drawn_obey_eqs_1_and_5(results):
    flows = results.tables["balances"]
    supply_kwh = flows.generation_kwh + flows.grid_kwh + flows.discharge_kwh + flows.bought_kwh
    use_kwh = flows.demand_kwh + flows.charge_kwh + flows.sold_kwh + flows.curtailed_kwh
    assert supply_kwh.tolist() == pytest.approx(use_kwh.tolist()) and flows.curtailed_kwh.min() > -1e-6
    assert flows.bought_kwh.sum() == pytest.approx(0.924 * flows.sold_kwh.sum())
    assert flows.bought_kwh.sum() == pytest.approx(results.tables["trades"].kwh.sum())


def test_mean_prices_follow_section_4_1(results, models):
    spot = models["generation"]["profiles"].spot_price.mean()
    prices = results.tables["prices"].iloc[0][["charge", "trade", "discharge", "grid"]]
    assert prices.tolist() == pytest.approx([spot, 0.64 * 0.142, spot + 0.64 * 0.142, 0.142])


def claims_on(results, **columns):
    """Return the claims with some columns of `cases` replaced, each by a function of that table."""
    return computations(replace(results, tables=results.tables | {"cases": results.tables["cases"].assign(**columns)}))


@pytest.mark.parametrize(("lead_kwh", "holds"), [(1e-9, False), (-1e-9, False), (1, True)])
def test_noise_does_not_make_a_design_the_least(results, lead_kwh, holds):
    claims = claims_on(results, grid_kwh=lambda cases: 100 - lead_kwh * (cases.trade & (cases.storage == "private")))
    assert claims["flexi_least_grid"]().value is holds


def test_more_supply_is_whichever_scenario_generates_more(results):
    def more_supply(implied_kwh, implied_saving):
        is_implied = results.tables["cases"].scenario == "implied_generation"
        cost = 100 - results.tables["cases"].trade * np.where(is_implied, implied_saving, 20)
        claims = claims_on(results, generation_kwh=np.where(is_implied, implied_kwh, 500), cost=cost)
        return claims["more_supply_saves_more"]().value

    assert more_supply(900, 30) and more_supply(100, 10)
    assert not (more_supply(900, 10) or more_supply(100, 30) or more_supply(900, 20 + 1e-9))
    with pytest.raises(NotRunError):
        more_supply(500 + 1e-9, 30)


@pytest.mark.parametrize(("private", "holds"), [(2713, True), (2585 + 1e-9, False), (2570, False)])
def test_the_papers_costs_put_the_features_in_order(results, private, holds):
    alone = {"none": 3049, "private": private, "central": 2585}
    claims = claims_on(results, cost=lambda cases: cases.storage.map(alone).mask(cases.trade, 2557))
    assert claims["features_in_order"]().value is holds


def test_table_5_follows_from_the_papers_table_3(results):
    table = analysis.investment_table(results).query("savings_from == 'paper'")
    assert table.investment.tolist() == pytest.approx([3651.3, 4016.4], abs=0.1)
    assert table.saving_after_investment.tolist() == pytest.approx([768.1, 450.6], abs=0.5 * 4 / 3)  # Whole pounds.


def test_every_claim_has_a_computation(paper, results):
    assert set(computations(results)) == set(paper.claims)


def test_the_fit_gives_both_totals_and_leaves_the_described_community_alone(paper, models, sample_data):
    described = paper.scenarios["as_described"]
    unmatched = Unmatched(paper.inputs, {"as_described": described}, models, sample_data("weather"), seed=1)
    matched = fit({"demand": 30_000, "generation": 20_000}, unmatched)
    first, second = scenario.streets(matched.models, described).values()
    before, after = (tables["generation"]["profiles"].wind_m_s.mean() for tables in (models, matched.models))
    assert after / before == pytest.approx(matched.fitted[1].value)
    assert first.bare.demand_kwh.sum() * 274 / 7 == pytest.approx(9 * 3840)
    assert second.bare.demand_kwh.sum() * 274 / 7 == pytest.approx(2 * 30_000 - 9 * 3840)
    assert first.bare.generation_kwh.sum() * 274 / 7 == pytest.approx(20_000)
    with pytest.raises(InputError, match="No wind speed"):
        fit({"demand": 30_000, "generation": 1e6}, unmatched)


def test_a_hub_without_network_loss_loses_only_its_round_trip(paper, models):
    parameters = paper.scenarios["as_described"].model_copy(update={"loss_on_hub": False})
    flows = fast.optimise(scenario.streets(models, parameters)[1].case("central", trade=False))
    left_kwh = 0.89**0.5 * flows.charge_kwh.sum() - flows.discharge_kwh.sum() / 0.89**0.5
    assert flows.discharge_kwh.sum() > 0 and flows.stored_kwh[0, -1] == pytest.approx(left_kwh, abs=1e-6)


def test_with_trading_off_trade_saves_nothing(paper, models):
    parameters = paper.scenarios["as_described"].model_copy(update={"trading": False})
    costs = scenario.run(models, parameters)["cases"].groupby("trade").cost.sum()
    assert costs[True] == costs[False]
