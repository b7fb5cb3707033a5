"""The job that holds a paper's fast engines to their references. Paths are inside the results folder."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from peerwatt.arrays import random_stream
from peerwatt.data.cells.tidy import Tables, load_tables
from peerwatt.errors import InputError
from peerwatt.files import write_json
from peerwatt.pipeline import paths
from peerwatt.schema import Section
from peerwatt.studies.solving import Solving
from peerwatt.studies.study import study_of


def _remedy(paper: str, parameters: Section) -> str:
    if isinstance(parameters, Solving):
        return (
            f"To run on the reference, set `engine: reference` under `parameters` in config/{paper}.yaml, or put "
            f"`{paper}: {{parameters: {{engine: reference}}}}` in a file for --config. It is far slower, so try "
            "--quick first. Or undo the edit, and keep your change as a scenario with `extend` (docs/notebooks.md)."
        )
    return (
        "No setting runs a community on the reference. Undo the edit, or make the same change to the fast engine in "
        "src/peerwatt/scheduling/. To try a changed model without that, give pw.Market an `operate` that calls "
        "homes.model() and homes.solve() (docs/own-market.md)."
    )


def checked(paper: str, models: Mapping[str, Tables], scenarios: Mapping[str, Section], seed: int) -> list[Any]:
    """Return a row for each trial of each scenario that uses a fast engine. Raise at the first that disagrees."""
    trials, rows = import_module(f"peerwatt.studies.{paper}.trials").trials, []
    for name, parameters in scenarios.items():
        if isinstance(parameters, Solving) and parameters.engine_used == "reference":
            continue
        for trial in trials(models, parameters, seed, random_stream(seed, f"{paper} trials {name}")):
            if found := trial.disagreement():
                raise InputError(
                    f"{paper}, scenario {name}: the fast engine disagrees with its reference, {trial.file}. {found}",
                    "The results come from the fast engine, so an edit to the reference does not reach them.",
                    _remedy(paper, parameters),
                    "If you edited neither engine, this is a fault in peerwatt. Please report it.",
                )
            rows.append({"scenario": name, "reference": trial.file, "compared": trial.what})
    return rows


def check_engines(paper: str, scenarios: Mapping[str, Any], seed: int) -> None:
    study = study_of(paper)
    models = {name: load_tables(Path(paths.model(paper, name))) for name in study.models}
    parameters = {name: study.parameters.model_validate(values) for name, values in scenarios.items()}
    write_json(Path(paths.engine_check(paper)), checked(paper, models, parameters, seed))
