from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

from peerwatt.errors import InputError
from peerwatt.reporting.values import NotRunError
from peerwatt.studies.fitting import Unmatched
from peerwatt.studies.hutty2021 import analysis, ev_model, load_model, scenario
from peerwatt.studies.hutty2021.claims import computations
from peerwatt.studies.hutty2021.config import Case
from peerwatt.studies.hutty2021.display import nearest_case, penetration_grid, system_labels
from peerwatt.studies.hutty2021.fit import fit
from peerwatt.studies.hutty2021.lookup import Ours, best_case, peak_pvs
from peerwatt.studies.hutty2021.microgrid import Week, simulate
from peerwatt.studies.hutty2021.ownership import Ownership, assign_ownership, balanced_order
from peerwatt.studies.hutty2021.weeks import slot_times

SMALL = {
    "inputs": {"households": 10, "days": 3},
    "parameters": {"pv_penetrations": [0.2, 0.8], "ev_penetrations": [0.4]},
}


@pytest.fixture(scope="module")
def paper(settings_with):
    return settings_with(hutty2021=SMALL).papers["hutty2021"]


@pytest.fixture(scope="module")
def results(paper, models_of):
    models = models_of("hutty2021", paper)
    scenarios = {name: scenario.run(models, parameters, 1) for name, parameters in paper.scenarios.items()}
    return analysis.combine(paper.inputs, paper.analysis, paper.scenarios, models, scenarios)


def test_the_standard_config_has_756_cases(settings_with):
    paper = settings_with().papers["hutty2021"]
    cases = sum(len(each.pv_penetrations) * len(each.ev_penetrations) for each in paper.scenarios.values())
    assert cases * len(paper.inputs.weeks) == 756


def test_days_start_at_half_past_five_on_the_local_clock(paper):
    times = slot_times(paper.inputs)
    assert (f"{times['winter'][0]:%d %H:%M}", f"{times['summer'][0]:%d %H:%M}") == ("23 05:30", "04 04:30")


def test_ownership_is_independent_and_leaves_no_class_empty():
    for pv, ev in product([0.1, 0.2, 0.4, 0.6, 0.8, 0.9], repeat=2):
        owners = assign_ownership(50, pv, ev, seed=3)
        assert (owners.has_pv.sum(), owners.has_ev.sum()) == (round(50 * pv), round(50 * ev))
        assert abs((owners.has_pv & owners.has_ev).sum() - 50 * pv * ev) <= 0.5 + 1e-9
        assert len(set(zip(owners.has_pv, owners.has_ev, strict=True))) == 4


def every_mix(homes, seed):
    return [assign_ownership(homes, pv, ev, seed) for pv, ev in product([0.1, 0.2, 0.4, 0.6, 0.8, 0.9], repeat=2)]


def test_each_orientation_has_its_share_of_the_cars():
    for owners in every_mix(50, 3):
        cars = pd.Series(owners.has_ev[owners.has_pv]).groupby(owners.roof(3)[owners.has_pv])
        assert (cars.sum() - cars.size() * owners.has_ev[owners.has_pv].mean()).abs().max() < 1


def class_gaps(trait, seed, of_cars=False):
    """Return how far the mean of each class and orientation lies from the street's, as a share of it."""
    means = []
    for owners in every_mix(len(trait), seed):
        homes = pd.DataFrame({"trait": trait, "kind": owners.has_pv + 2 * owners.has_ev, "roof": 4 + owners.roof(3)})
        homes = homes.assign(roof=homes.roof.where(owners.has_pv))[owners.has_ev | (not of_cars)]
        means += [homes.groupby(by).trait.mean() for by in (["kind"] if of_cars else ["kind", "roof"])]
    return (pd.concat(means).groupby(level=0).mean() / trait.mean() - 1).abs()


@pytest.mark.parametrize("of_cars", [False, True])
def test_balancing_gives_every_class_the_streets_mean(of_cars):
    amounts = np.random.default_rng(0).lognormal(2, 0.6, 50)  # About as uneven as London's homes.
    order = balanced_order(np.column_stack([amounts, np.ones(50)]), 3, 2021, of_cars)
    assert sorted(order) == list(range(50))
    assert class_gaps(amounts[order], 2021, of_cars).max() < 0.03 < class_gaps(amounts, 2021, of_cars).max()


def test_the_models_list_homes_and_cars_in_a_balanced_order(paper, sample_data):
    load = load_model.build(paper.inputs, sample_data("load"), 1)["profiles"]
    cars = ev_model.build(paper.inputs, sample_data("trips", "weather"), 1)["cars"]
    mean_kwh = load.pivot_table("load_kwh", "home", "season").to_numpy()
    assert balanced_order(mean_kwh, 3, 1).tolist() == list(range(10))
    assert balanced_order(cars[["miles", "commuter"]].to_numpy(float), 3, 1, True).tolist() == list(range(10))


def test_a_tie_for_the_best_case_must_hold_in_every_case_that_ties():
    cases = pd.MultiIndex.from_product([[0.2, 0.4, 0.8], [0.9]], names=["pv", "ev"])
    tied, clear = pd.Series([1, 5 + 1e-13, 5], cases), pd.Series([1, 5.1, 5], cases)
    assert (peak_pvs(tied), peak_pvs(clear)) == ([0.4, 0.8], [0.4])
    assert (best_case(tied, "pv == 0.4").value, best_case(clear, "pv == 0.4").value) == (False, True)


def test_solver_noise_is_no_gain(results):
    keys = ["season", "pv", "ev"]
    base = results.cases[results.cases.system == "G_V1G"].set_index(keys)[["ssr", "saving", "shared_kwh"]]
    cases = results.cases.drop(columns=base.columns).join(base, on=keys).assign(pv=lambda rows: rows.pv.clip(0.4))
    cases.loc[cases.system == "P2P_V2H", ["ssr", "saving"]] += 1e-13
    cases.loc[cases.system == "P2P_V2G", "shared_kwh"] += 1e-11
    annual = results.annual.assign(saving=1e-13 * (results.annual.household == "neither"))
    found = computations(replace(results, cases=cases, annual=annual), True, True)
    assert not any(found[name]().value for name in ("v2h_mostly_better", "v2g_shares_more_mid"))
    assert not found["passive_sometimes_above_pv"]().value


@pytest.mark.parametrize(
    ("south", "east", "lowest", "in_order"),
    [(362, 431, True, True), (440, 348, False, False), (400, 400, False, False)],
)
def test_the_order_of_the_bills_is_tested(results, south, east, lowest, in_order):
    rows = [("PV only", "south", south), ("PV and EV", "east", east), ("neither", "", 590), ("EV only", "", 770)]
    annual = pd.DataFrame(rows, columns=["household", "orientation", "bill"])
    annual = annual.assign(system="G_V1G", pv=0.4, ev=0.4, has_pv=annual.orientation != "")
    found = computations(replace(results, annual=annual), True, True)
    assert (found["bill_south_lowest"]().value, found["bill_order"]().value) == (lowest, in_order)


@pytest.mark.parametrize("unlike", [None, "P2P_V1G", "P2P_V2H", "P2P_CES_500"])
def test_orientations_must_be_alike_in_every_system_of_fig_9(results, unlike):
    annual = results.annual.assign(
        saving=50 + 10 * ((results.annual.system == unlike) & (results.annual.orientation == "east"))
    )
    assert computations(replace(results, annual=annual), True, True)["orientations_alike"]().value == (unlike is None)


def test_the_driving_factor_scales_what_a_car_draws(paper):
    # No sun and no load. The car drives 10 kWh, of which 1.5 were spare at the start; it buys the rest.
    nothing, drive_kwh = np.zeros((2, 1, 48))
    drive_kwh[0, 5] = 10
    week = Week(nothing, drive_kwh, 1.0 - (drive_kwh > 0), nothing, ["south"], nothing)
    owners = Ownership(np.array([False]), np.array([True]), np.arange(1))
    halved = paper.scenarios["G_V1G"].model_copy(update={"driving_factor": 0.5})
    assert simulate(week, owners, halved).net_kwh.sum() == pytest.approx(-(5 - 1.5) / (0.95 * 0.94))


def test_sample_inputs_are_scaled_to_table_3_and_pv_is_calibrated(results):
    weeks = results.models["pv"]["weeks"]
    assert weeks.irradiance_w_m2.tolist() == pytest.approx([26.3, 97.7, 226.7])
    daily = results.models["load"]["profiles"].groupby("season", sort=False).load_kwh.mean() * 48
    assert daily.tolist() == pytest.approx([13.7, 10, 10])
    assert 0.75 < results.models["pv"]["calibration"].performance_ratio[0] < 1


def test_measured_load_is_not_scaled(paper, sample_data):
    weeks = load_model.build(paper.inputs, replace(sample_data("load"), is_sample=False), 1)["weeks"]
    assert (weeks.load_scale == 1).all()


def test_too_few_homes_is_explained(paper, sample_data):
    with pytest.raises(InputError, match=r"Only 12 of the 12 homes.*households is 13"):
        load_model.build(paper.inputs.model_copy(update={"households": 13}), sample_data("load"), 1)


def test_energy_balances_in_every_slot(results):
    slots = results.slots
    supply = slots.pv_kwh + slots.ev_discharge_kwh + slots.store_kwh + slots.import_kwh
    np.testing.assert_allclose(supply, slots.load_kwh + slots.ev_charge_kwh + slots.export_kwh, atol=1e-9)


def test_cars_hold_what_they_drew_less_losses_and_driving(results):
    # Under V1G a kWh on the AC side stores between 0.95 * 0.94 (from the grid) and 0.94 / 0.95 (from own PV).
    case = results.cases.query("system == 'P2P_V1G' and season == 'summer' and pv == 0.8").iloc[0]
    drawn = results.slots.query("system == 'P2P_V1G' and season == 'summer' and pv == 0.8").ev_charge_kwh.sum()
    profiles = results.models["ev"]["profiles"].query("season == 'summer'")
    driven = profiles[assign_ownership(10, 0.8, 0.4, 1).has_ev[profiles.home]].drive_kwh.sum()
    stored = case.cars_end_kwh - 4 * 15 + driven - case.rapid_kwh
    assert 0.95 * 0.94 * drawn - 1e-6 <= stored <= 0.94 / 0.95 * drawn


def test_the_operators_cash_flow_is_zero_every_day(results):
    traded = results.days[results.days.system.str.startswith("P2P")]
    assert len(traded) == 5 * 6 * 3 and traded.operator_cash.abs().max() < 1e-9
    assert traded.adjustment.min() < 0 < traded.adjustment.max()


def test_p2p_bills_add_up_to_the_grids_bill(results):
    cases = results.cases[results.cases.system.str.startswith("P2P")]
    owed = 0.15 * cases.import_kwh - 0.05 * cases.export_kwh + 0.30 * cases.rapid_kwh
    np.testing.assert_allclose(10 * cases.mean_bill * 3 / 7, owed)


def test_metrics_by_hand():
    slots = pd.DataFrame(
        {"load_kwh": [2, 6], "ev_charge_kwh": [2, 0], "pv_kwh": [9, 1], "import_kwh": [0, 5], "export_kwh": [5, 0]}
    )
    found = scenario.metrics(slots.assign(shared_kwh=1))
    assert (found["ssr"], found["ebi"], found["peak_kw"]) == (0.5, 0.5, 10)


def test_a_year_counts_autumn_twice(results):
    weekly = results.cases.query("system == 'P2P_V2H' and pv == 0.8").set_index("season").saving
    annual = results.annual.query("system == 'P2P_V2H' and pv == 0.8").saving.mean()
    assert annual == pytest.approx(13 * weekly.winter + 26 * weekly.autumn + 13 * weekly.summer)


def test_every_claim_has_a_computation(paper, results):
    assert set(computations(results, True, True)) == set(paper.claims)


def test_a_scenario_runs_on_the_reference_engine(settings_with, models_of):
    inputs = {"households": 3, "days": 1, "weeks": {"winter": None, "autumn": None}}
    parameters = {"pv_penetrations": [0.7], "ev_penetrations": [0.7], "bidding": {"max_rounds": 2}}
    changes = {
        "inputs": inputs,
        "parameters": parameters,
        "analysis": {"weights": {"winter": None, "autumn": None, "summer": 1}},
    }
    paper = settings_with(hutty2021=changes).papers["hutty2021"]
    models = models_of("hutty2021", paper)

    def run(name, engine):
        return scenario.run(models, paper.scenarios[name].model_copy(update={"engine": engine}), 1)

    assert run("G_V2H", "reference")["homes"].bill.tolist() == pytest.approx(
        run("G_V2H", "fast")["homes"].bill.tolist(), abs=1e-4
    )
    assert abs(run("P2P_CES_100", "reference")["days"].operator_cash[0]) < 1e-9


def test_a_first_day_alone_settles_as_it_does_in_its_week(paper, results):
    day = Week.of(results.models, "summer", 1).first_day()
    alone = scenario.run_case(day, assign_ownership(10, 0.8, 0.4, 1), paper.scenarios["P2P_V2H"])["slots"]
    in_week = results.slots.query("system == 'P2P_V2H' and season == 'summer' and pv == 0.8 and slot < 48")
    np.testing.assert_allclose(alone, in_week[alone.columns], atol=1e-9)


def test_systems_are_labelled_in_words_unless_two_would_share_a_label(paper):
    labels = system_labels({**paper.scenarios, "mine": paper.scenarios["P2P_V2G"]})
    assert (labels["G_V2H"], labels["P2P_CES_100"]) == ("Grid, V2H", "Trading, V1G, 100 kWh store")
    assert (labels["P2P_V2G"], labels["mine"]) == ("P2P_V2G", "mine")


def test_an_example_that_was_not_run_gives_way_to_the_nearest_case(results):
    case = nearest_case(results.cases, Case(system="P2P_V2G", season="summer", pv=0.6, ev=0.9))
    assert (case.system, case.season, case.pv, case.ev) == ("P2P_V2G", "summer", 0.8, 0.4)


def test_a_penetration_grid_has_means_and_leaves_absent_cases_blank():
    homes = pd.DataFrame({"pv": [0.8, 0.8], "ev": [0.4, 0.4], "saving": [1, 3]})
    grid = penetration_grid(homes, "saving", pd.DataFrame({"pv": [0.8, 0.2], "ev": [0.4, 0.4]}))
    assert list(grid.columns) == ["20", "80"] and grid.loc["40", "80"] == 2 and np.isnan(grid.loc["40", "20"])


FIGURES = {
    "winter_load": 27.4,
    "autumn_load": 5,
    "summer_load": 12,
    "winter_irradiance": 52.6,
    "autumn_irradiance": 97.7,
    "summer_yield": 35,
}


def test_the_fit_brings_each_week_to_its_figures(paper, results):
    models = fit(FIGURES, Unmatched(paper.inputs, {}, results.models, None, 1)).models
    for season, daily_kwh in {"winter": 27.4, "autumn": 5, "summer": 12}.items():
        assert Week.of(results.models | models, season, 1).load_kwh.sum() == pytest.approx(daily_kwh * 10 * 3)
    before, after = (each["pv"]["profiles"].groupby("season").kwh_per_kw.sum() for each in (results.models, models))
    assert (after.winter, after.autumn) == pytest.approx((2 * before.winter, before.autumn))
    assert after.summer == pytest.approx(5 * 3 * 3)  # 5 kWh a day, for three days and three orientations.


def test_a_summer_without_sun_cannot_be_fitted(paper, results):
    pv = results.models["pv"]
    dark = results.models | {"pv": pv | {"profiles": pv["profiles"].assign(kwh_per_kw=0.0)}}
    with pytest.raises(InputError, match="summer PV cannot be fitted"):
        fit(FIGURES, Unmatched(paper.inputs, {}, dark, None, 1))


@pytest.mark.parametrize(("rule", "sellers"), [("pv_surplus", [False, False]), ("homes_with_pv", [True, False])])
def test_which_v2h_cars_sell_to_a_neighbour(paper, rule, sellers):
    # No sun. Two homes with full cars and no load, of which the first has PV, and a neighbour who pays 0.15.
    nothing = np.zeros((3, 48))
    week = Week(nothing + np.array([[0], [0], [1]]), nothing, nothing + 1, nothing[:1], ["south"], nothing)
    owners = Ownership(np.array([True, False, False]), np.array([True, True, False]), np.arange(3))
    system = paper.scenarios["P2P_V2H"]
    changes = {
        "v2h_export": rule,
        "car": system.car.model_copy(update={"initial_kwh": 28.5}),
        "bidding": system.bidding.model_copy(update={"max_rounds": 1}),
    }
    sold_kwh = simulate(week, owners, system.model_copy(update=changes)).net_kwh[:2].sum(axis=1)
    assert sold_kwh == pytest.approx(np.where(sellers, 15 * 0.95, 0))


def test_a_system_that_lacks_a_week_has_no_year(paper, results):
    systems = {"G_V1G": paper.scenarios["G_V1G"]}
    systems["G_V2H"] = paper.scenarios["G_V2H"].model_copy(update={"seasons": ["summer"]})
    scenarios = {name: scenario.run(results.models, system, 1) for name, system in systems.items()}
    ours = Ours(analysis.combine(paper.inputs, paper.analysis, systems, results.models, scenarios))
    assert ours.at("G_V2H", "saving", 0.8, 0.4) == Ours(results).at("G_V2H", "saving", 0.8, 0.4)
    with pytest.raises(NotRunError):
        ours.year("G_V2H")


def test_redrawn_owners_keep_their_numbers_but_not_their_order():
    fewer, more = (assign_ownership(50, pv, 0.4, 1, redraw=True) for pv in (0.2, 0.4))
    assert (fewer.has_pv.sum(), more.has_pv.sum()) == (10, 20) and (fewer.has_pv & ~more.has_pv).any()


@pytest.mark.parametrize(("pool_homes", "expected"), [(False, 20), (True, 25)])
def test_a_class_mean_weighs_penetrations_or_homes(results, pool_homes, expected):
    annual = pd.DataFrame({"system": "a", "pv": [0.2, 0.8, 0.8, 0.8], "ev": 0.4, "saving": [10, 30, 30, 30]})
    weighted = results.analysis.model_copy(update={"pool_homes": pool_homes})
    assert Ours(replace(results, annual=annual, analysis=weighted)).annual_mean("a") == expected
