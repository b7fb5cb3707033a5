"""The check that holds the fast engines to their references. The quick run of the workflow passes it unedited."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from peerwatt.errors import InputError
from peerwatt.imports import PACKAGE
from peerwatt.markets.local_storage import reference
from peerwatt.pipeline.contents import Contents
from peerwatt.pipeline.engine_check import checked
from peerwatt.pipeline.jobs import jobs_of
from peerwatt.pipeline.plan import Plan
from peerwatt.pipeline.recipes import Recipes
from peerwatt.pipeline.settings import load_settings
from peerwatt.studies.trial import EngineTrial

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def settings():
    return load_settings(ROOT)


def test_an_edit_to_luths_model_stops_the_run_unless_it_runs_on_that_model(settings, monkeypatch):
    sun = np.tile([0.5, 0], (6, 1)).T.ravel()
    series = pd.DataFrame({"pv_kwh_per_kw": sun, "wind_kwh_per_kw": 0.0, "spot_price": 0.05})
    load = pd.DataFrame({"community": 1, "kwh": np.full(4 * len(sun), 0.5)})
    models = {"generation": {"profiles": series}, "load": {"profiles": load}}
    parameters, build = settings.papers["luth2018"].scenarios["as_described"], reference.build
    assert len(checked("luth2018", models, {"one": parameters}, 1)) == 5  # Flat prices leave many equal optima.

    def edited(community):
        model = build(community)
        model.objective.expr += 0.01 * sum(model.discharge.values())
        return model

    monkeypatch.setattr(reference, "build", edited)
    with pytest.raises(InputError, match=r"(?s)markets/local_storage/reference.py.*`engine: reference`"):
        checked("luth2018", models, {"one": parameters}, 1)
    assert checked("luth2018", models, {"one": parameters.model_copy(update={"engine": "reference"})}, 1) == []


def test_every_reference_is_code_of_a_check(settings, tmp_path):
    recipes = Recipes(Contents(ROOT, tmp_path))
    checks = [job for job in jobs_of(Plan(settings)) if job.script == "engine_check"]
    references = {f"src/peerwatt/{file.relative_to(PACKAGE).as_posix()}" for file in PACKAGE.rglob("*reference.py")}
    assert len(checks) == len(settings.papers)
    assert references <= {name for job in checks for name in recipes.of(job)["code"]}


@pytest.mark.parametrize(("found", "agrees"), [(10, True), (9.5, True), (8.9, False), (10.1, False), (np.nan, False)])
def test_the_reference_may_be_cheaper_only_by_what_the_fast_engine_may_miss(found, agrees):
    assert (not EngineTrial(reference, "the cost", 10, lambda: found, missed=1).disagreement()) == agrees
