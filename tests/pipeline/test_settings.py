import pytest

from peerwatt.errors import InputError
from peerwatt.pipeline.plan import Plan
from peerwatt.pipeline.settings import load_settings, with_absolute_paths
from peerwatt.yaml_file import read_yaml


@pytest.fixture
def load(root, write):
    def load(text, encoding="utf-8"):
        path = write("mine/my.yaml", text, encoding)
        return load_settings(root, [with_absolute_paths(read_yaml(path), path.parent)])

    return load


def test_an_override_reaches_every_scenario_but_not_past_its_own_value(load):
    scenarios = (
        load("hutty2021:\n  parameters: {pv_kw: 4, storage: {initial_soc: 0.5}}\n", "utf-16")
        .papers["hutty2021"]
        .scenarios
    )
    assert {each.pv_kw for each in scenarios.values()} == {4}
    assert (scenarios["P2P_CES_500"].storage.kwh, scenarios["P2P_CES_500"].storage.initial_soc) == (500, 0.5)


def test_a_code_page_is_read_and_said_to_be_assumed(load, caplog):
    assert load("hutty2021: {report: {title: Café}}", "cp1252").papers["hutty2021"].report.title == "Café"
    assert "my.yaml: assumed: the text is not UTF-8" in caplog.text


def test_scenarios_can_be_added_and_removed(load):
    scenarios = (
        load("hutty2021:\n  scenarios:\n    P2P_V2G: null\n    NO: {charger: V2H}\n").papers["hutty2021"].scenarios
    )
    assert "P2P_V2G" not in scenarios and scenarios["NO"].charger == "V2H"


def test_the_users_values_win_over_quick_ones(load):
    inputs = load("quick: true\nhutty2021: {inputs: {households: 7, day_start: 04:30}}").papers["hutty2021"].inputs
    assert (inputs.households, inputs.days, inputs.day_start) == (7, 2, "04:30")


def test_paths_are_relative_to_the_file_that_names_them(load, tmp_path):
    run = load("out: here\nmeasured: {load: a.zip, weather: {file: ../w, stamps: start}}").run
    assert (run.out, run.measured.load.file) == (tmp_path / "mine/here", tmp_path / "mine/a.zip")
    assert run.measured.weather.file == tmp_path / "w"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("sead: 1", r"line 1: sead: unknown key. Did you mean 'seed'"),
        ("hutty221: {}", r"Did you mean 'hutty2021'"),
        ("papers: [huty]", r"'huty' is not a paper. Did you mean 'hutty2021'"),
        (
            "hutty2021:\n parameters:\n  car:\n   capacity: 3",
            r"line 4: hutty2021.parameters.car.capacity: .*'capacity_kwh'",
        ),
        ("hutty2021: {scenarios: {x: {charge: V2H}}}", r"scenarios.x.charge: .*'charger'"),
        ("hutty2021: {inputs: {weeks: {winter: {begin: 1}}}}", r"winter.begin: .*Valid here: start"),
        ("hutty2021: {parameters: {pv_kw: -1}}", r"pv_kw: should be greater than 0, not -1"),
        ("hutty2021: {parameters: {pv_kw: true}}", r"pv_kw: expected a number"),
        ("hutty2021: {parameters: {pv_kw: nan}}", r"pv_kw: should be a finite number"),
        ("hutty2021: {parameters: {ev_penetrations: [40]}}", r"ev_penetrations.0: should be less than or equal to 1"),
        ("hutty2021: {parameters: {tariff: {export_price: 0.2}}}", r"tariff: export_price is above"),
        ("hutty2021: {parameters: {car: {capacity_kwh: 10}}}", r"car: initial_kwh must lie"),
        ("hutty2021: {scenarios: {G_V1G: null}}", None),
        ("hutty2021: 3", r"must hold keys and values"),
        ("seed: 1\nseed: 2", r"line 2: 'seed' is also on line 1"),
        ("seed: [1", r"is not YAML"),
        ("- a", r"key: value"),
    ],
)
def test_mistakes_are_named(load, text, said):
    with pytest.raises(InputError, match=rf"my\.yaml.*{said}" if said else "baseline: is no scenario") as caught:
        load(text)
    assert len(caught.value.problems) == 1


def test_all_mistakes_come_together(load):
    with pytest.raises(InputError) as caught:
        load("seed: -1\ndatta: x\nhutty2021: {inputs: {days: 8}, parameters: {market: auction}}")
    assert len(caught.value.problems) == 4


def test_no_job_that_computes_is_told_a_published_value(load):
    def jobs(plan):
        return [plan.chapter("hutty2021", "tables"), plan.scenario("hutty2021", "G_V1G"), plan.model("hutty2021", "pv")]

    assert jobs(Plan(load("hutty2021: {claims: {annual_v1g: {published: 1}}}"))) == jobs(Plan(load("")))


def test_causes_are_given_for_real_claims(settings_with):
    for paper in settings_with().papers.values():
        assert {name for cause in paper.report.causes for name in cause.claims} <= set(paper.claims)


def test_a_folder_with_other_peoples_data_is_not_overwritten(load, write):
    write("mine/data/meters.csv", "precious")
    with pytest.raises(InputError, match="already has data"):
        Plan(load("out: .")).check()
