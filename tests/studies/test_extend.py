"""A function that changes a paper's Pyomo models. Expected values are worked by hand."""

from pathlib import Path

import numpy as np
import pyomo.environ as pyo
import pytest

from peerwatt.assets.battery import Battery
from peerwatt.errors import InputError
from peerwatt.markets import parked_cars, parked_cars_reference
from peerwatt.markets.equilibrium import reference as equilibrium
from peerwatt.markets.equilibrium.problem import MarketHour
from peerwatt.markets.local_storage import reference
from peerwatt.markets.local_storage.problem import Neighbourhood, pairwise
from peerwatt.pipeline.contents import Contents
from peerwatt.pipeline.jobs import jobs_of
from peerwatt.pipeline.plan import Plan
from peerwatt.pipeline.project import lay_out, project_files
from peerwatt.pipeline.recipes import Recipes
from peerwatt.pipeline.scenario_notebook import ScenarioRun
from peerwatt.pipeline.settings import load_settings
from peerwatt.studies.solving import Solving
from peerwatt.yaml_file import Layer

# One spare kWh in the first hour can be stored, to save 0.30 in the second.
HOUSE = Neighbourhood(
    np.array([[0.0, 2]]), np.array([[1.0, 0]]), np.array([0.3, 0.3]), 1, 0, False, {0: Battery(5, 5, 5, 1, 1)}
)


def extension(function):
    return ScenarioRun(Solving(engine="fast"), {}, 0, Path()).changed(extend=function).extend


@pytest.mark.parametrize(("wear", "discharge_kwh", "cost"), [(0.1, 1, 0.3), (0.4, 0, 0.6)])
def test_wear_moves_the_schedule_and_is_not_in_the_cost(wear, discharge_kwh, cost):
    def add_wear(model):
        model.objective.expr += wear * sum(model.discharge.values())

    flows = reference.optimise(HOUSE, extension(add_wear))
    assert (flows.discharge_kwh.sum(), flows.cost) == pytest.approx((discharge_kwh, cost), abs=1e-6)


def test_a_ban_on_one_pair_shows_in_the_trades():
    street = Neighbourhood(np.array([[0.0], [0], [1], [1]]), np.array([[1.0], [1], [0], [0]]), np.ones(1), 1, 0, True)
    flows = reference.optimise(street, extension(lambda model: model.sale[0, 2, 0].fix(0)))
    np.testing.assert_allclose(pairwise(flows)[:2, 2:], [[0, 1], [1, 0]], atol=1e-6)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda model: model.clone(), "returned a ConcreteModel"),
        (lambda model: model.wear, "AttributeError.*'community', which has .*discharge"),
        (lambda model: model.add_component("more", pyo.Objective(expr=model.grid[0, 0])), "2 active objectives"),
        (lambda model: model.add_component("low", pyo.Constraint(expr=model.grid[0, 1] <= 0.5)), "has no optimum"),
    ],
)
def test_a_function_that_cannot_count_is_refused(function, words):
    with pytest.raises(InputError, match=words):
        reference.optimise(HOUSE, extension(function))


def test_an_extension_takes_the_reference_and_must_see_a_model():
    parameters = Solving(engine="fast", extend=lambda model: None)
    assert parameters.engine_used == "reference"
    with parameters.extending("nothing is solved"):
        reference.optimise(HOUSE, parameters.extend)
    with pytest.raises(InputError, match="would change nothing"), parameters.extending("nothing is solved"):
        reference.optimise(HOUSE)
    with pytest.warns(UserWarning, match="10 min"):
        parameters.warn_if_slow(600, "use --quick")


def test_a_sellers_cost_raises_the_price_but_a_cost_in_the_objective_is_warned_of():
    def add_wear(model):
        model.seller_cost[0].expr += 0.05

    def misplace_wear(model):
        model.eq19.expr += 0.05 * model.trade[0, 0]

    hour = MarketHour(np.array([10.0]), np.array([4.0]), grid_price=0.5, slope=0.01, feed_in=0.2, trade_cost=0.01)
    assert equilibrium.solve(hour, extend=extension(add_wear)).price == pytest.approx(0.26)
    with pytest.warns(UserWarning, match="seller_cost"):
        assert equilibrium.solve(hour, extend=extension(misplace_wear)).price == pytest.approx(0.21)


def test_zones_clear_on_the_reference_as_on_the_fast_engine():
    """The zones have enough on offer, too little, no demand, and no seller."""
    slot = np.array([0, 0, 0, 1, 2]), np.array([0.5, 2, 9, 0.3, 4]), 0.8, np.array([1.5, 1, 0, 1]), 27, 47
    ours, theirs = parked_cars.clear(*slot), parked_cars_reference.clear(*slot)
    for name, values in vars(ours).items():
        np.testing.assert_allclose(getattr(theirs, name), values, atol=1e-4, err_msg=name)


def test_a_kept_function_is_run_archived_and_part_of_its_scenarios_recipe(tmp_path, monkeypatch):
    lay_out(tmp_path)
    monkeypatch.chdir(tmp_path / "notebooks")
    request = {"papers": ["luth2018"], "luth2018": {"scenarios": {"worn": {"extend": "config/wear.py:add_wear"}}}}
    with pytest.raises(InputError, match=r"scenarios.worn.extend: config/wear.py is not among"):
        load_settings(tmp_path, [Layer("mine", request)])

    (file := tmp_path / "config" / "wear.py").write_text("def add_wear(model):\n    model.discharge.fix(0)\n")
    settings = load_settings(tmp_path, [Layer("mine", request)])
    assert reference.optimise(HOUSE, settings.papers["luth2018"].scenarios["worn"].extend).cost == pytest.approx(0.6)
    assert "config/wear.py" in project_files(tmp_path)

    def recipes():
        now = Recipes(Contents(tmp_path, tmp_path / "out"))
        return {job.id: now.of(job) for job in jobs_of(Plan(settings)) if job.id.startswith("luth2018")}

    before = recipes()
    file.write_text("def add_wear(model):\n    pass\n")
    assert [name for name, recipe in recipes().items() if recipe != before[name]] == ["luth2018-worn"]
