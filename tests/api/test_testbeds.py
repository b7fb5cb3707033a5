"""Each testbed is held to its own study's engine or to its paper, on small sample data."""

import numpy as np
import pytest

import peerwatt as pw
from peerwatt.api.testbeds import community_of_paper
from peerwatt.markets.demand_shift.market import ShiftRules, settle
from peerwatt.markets.local_storage import fast
from peerwatt.pipeline import cached_models
from peerwatt.pipeline.plan import Plan
from peerwatt.studies.hutty2021.microgrid import Week
from peerwatt.studies.hutty2021.ownership import assign_ownership
from peerwatt.studies.luth2018.scenario import streets
from peerwatt.studies.meinke2020.peers import community_of, grid_prices
from peerwatt.studies.zheng2021.market import day_table


@pytest.fixture(scope="module")
def built(settings_with, models_of):
    plan = Plan(settings_with(quick=True, explain=False, seed=1, hutty2021={"inputs": {"households": 10}}))

    def build(name):
        paper = plan.settings.papers[name]
        models = models_of(name, paper)
        return community_of_paper(name, plan, models), paper.scenarios, models

    return build


def test_luth_costs_what_the_study_finds_with_private_batteries(built):
    testbed, scenarios, models = built("luth2018")
    street = streets(models, scenarios["as_described"].model_copy(update={"loss": 0}))[1]
    apart, trading = (fast.optimise(street.case("private", trade)).cost for trade in (False, True))
    card = pw.score(
        "flexi_user", [testbed, testbed.replace(loss=0)]
    )  # With a loss the models differ, as the notes say.
    row, lossless = card.iloc[0], card.iloc[1]
    assert (row.grid_cost, lossless.net_saving) == pytest.approx((apart, apart - trading), rel=1e-4)
    assert row.net_saving < lossless.net_saving
    assert (row.testbed, row.data, row.currency, row.days) == ("luth2018", "sample", "GBP", 7)

    assert set(testbed.notes.kind) == {"assumed"}
    assert testbed.notes.text.str.contains("there is no hub").any()
    changed = testbed.replace(loss=0).replace(shared_battery={"kwh": 13.2, "kw": 3.3})
    assert changed.notes.text[0].endswith("before you replaced loss, shared_battery")
    assert pw.score("pool_hub", [testbed, changed]).set_index("testbed").applies.to_dict() == {
        "luth2018": False,
        "luth2018, changed": True,
    }


def test_zheng_saves_what_the_studys_equilibrium_does(built):
    testbed, scenarios, models = built("zheng2021")
    day = day_table(models["day"], scenarios["benchmark"])
    cost = day[["without", "with_p2p"]].mul(np.where(day.role == "buyer", 1, -1), axis=0).groupby(day.peer).sum()
    bills = pw.compare(testbed, ["grid", "equilibrium"]).bills.pivot(index="member", columns="market", values="bill")
    assert bills.grid.to_dict() == pytest.approx(cost.without.to_dict())
    assert bills.equilibrium.to_dict() == pytest.approx(cost.with_p2p.to_dict())


def test_meinke_has_table_1s_loads_and_table_2s_original_bills(built):
    testbed, scenarios, models = built("meinke2020")
    assert testbed.load.sum().to_dict() == pytest.approx(
        {"CB": 218.2, "AB": 179.8, "RI": 141.1, "RB1": 27.4, "RB2": 24.1}
    )
    unshifted = pw.compare(testbed.replace(members=None), "grid").bills.set_index("member").bill
    assert unshifted.to_dict() == pytest.approx({"CB": 18.24, "AB": 21.25, "RI": 11.91, "RB1": 5.38, "RB2": 5.34})

    parameters = scenarios["scenario2"]
    buildings = community_of(models["profiles"], parameters)
    shifted = settle(buildings.year.on(buildings.typical), grid_prices(parameters, 1), ShiftRules(300, 0.5, 1e-6))
    ours = pw.compare(testbed.replace(rules={"rounds": 300}), "demand_shift").summary.cost[0]
    assert ours == pytest.approx(shifted.bills.sum(), rel=0.01)


def test_hutty_has_the_studys_homes_and_cars(built):
    testbed, _, models = built("hutty2021")
    week, owners = Week.of(models, "summer", 1), assign_ownership(10, 0.8, 0.4, 1)
    idle_kwh = 0.95 * 3 * week.pv_kwh_per_kw[owners.roof(3)] * owners.has_pv[:, None] - week.load_kwh  # Eq. 6
    assert pytest.approx(idle_kwh, abs=1e-9) == (testbed.generation - testbed.load).to_numpy().T
    assert f"{testbed.load.index[0]:%Y-%m-%d %H:%M}" == "2013-06-04 05:30"
    cars = testbed._assembled
    assert [row for row, _ in cars.cars] == list(np.flatnonzero(owners.has_ev))
    assert cars.drive_kwh == pytest.approx(week.drive_kwh[owners.has_ev], abs=1e-9)
    assert cars.at_home == pytest.approx(week.at_home[owners.has_ev], abs=1e-9)
    car = cars.cars[0][1]  # Table 5: 5 to 95 % of 30 kWh.
    assert (car.kwh, car.kw, car.charger) == (pytest.approx(27), 7.2, "V2G")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"name": "luth"}, "'luth' is no testbed. Did you mean 'luth2018'"),
        ({"name": "alvaro2016"}, "is no testbed"),
        ({"name": ["luth2018"]}, "name: is of type list"),
        ({"name": "luth2018", "data": "real"}, "Give 'sample' or 'measured'"),
        ({"name": "luth2018", "data": "measured", "mirror": "nowhere"}, "the mirror is not a folder"),
    ],
)
def test_bad_arguments_are_refused_before_anything_is_written(arguments, message, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    with pytest.raises(pw.InputError, match=message):
        pw.testbed(**arguments)
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_cache_is_used_only_while_it_is_up_to_date(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (here := tmp_path / "here").mkdir()
    monkeypatch.chdir(here)
    first = pw.testbed("zheng2021").load
    assert "Building" in capsys.readouterr().out
    assert pw.testbed("zheng2021").load.equals(first)
    assert not capsys.readouterr().out
    next(cached_models.cache_folder().rglob("homes.parquet")).write_text("damaged")
    assert pw.testbed("zheng2021").load.equals(first)
    assert not list(here.iterdir())
