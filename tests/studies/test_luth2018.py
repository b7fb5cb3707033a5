import numpy as np
import pytest

from peerwatt.assets import pv, wind
from peerwatt.errors import InputError
from peerwatt.markets.local_storage import fast
from peerwatt.studies.fitting import Unmatched
from peerwatt.studies.luth2018 import analysis, scenario
from peerwatt.studies.luth2018.claims import computations
from peerwatt.studies.luth2018.fit import fit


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


def test_table_5_follows_from_the_papers_table_3(results):
    table = analysis.investment_table(results).query("savings_from == 'paper'")
    assert table.investment.tolist() == pytest.approx([3651.3, 4016.4], abs=0.1)
    assert table.saving_after_investment.tolist() == pytest.approx([768.1, 450.6], abs=0.5 * 4 / 3)  # Whole pounds.


def test_every_claim_has_a_computation(paper, results):
    assert set(computations(results)) == set(paper.claims)


def test_the_fit_gives_both_totals_and_leaves_the_described_community_alone(paper, models, sample_data):
    described = paper.scenarios["as_described"]
    unmatched = Unmatched(paper.inputs, {"as_described": described}, models, sample_data("weather"), seed=1)
    first, second = scenario.streets(
        fit({"demand": 30_000, "generation": 20_000}, unmatched).models, described
    ).values()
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
