"""What a scenario notebook opens and saves."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from peerwatt.arrays import seed_global_generators
from peerwatt.data.cells.tidy import Tables, load_tables, save_tables
from peerwatt.errors import InputError
from peerwatt.pipeline import paths
from peerwatt.studies.study import study_of
from peerwatt.yaml_file import Layer, merged, validated


@dataclass(frozen=True)
class ScenarioRun:
    parameters: Any
    """The paper's `Parameters`, with this scenario's changes."""
    models: dict[str, Tables]
    seed: int
    _folder: Path

    def changed(self, **changes: Any) -> Any:
        """Return the parameters with changes laid over them, and checked, as a scenario in the config would be.

        Each of `changes` is a key of the paper's `parameters`. `extend` takes a function, which is given each Pyomo
        model before its solve, and changes it in place.
        """
        if "extend" in changes and "extend" not in type(self.parameters).model_fields:
            raise InputError(
                "run.changed: extend: this chapter solves no Pyomo model. To change a community's central model, give "
                "pw.Market an `operate` that calls homes.model() and homes.solve()."
            )
        values = merged(self.parameters.model_dump(mode="json"), changes)
        return validated(type(self.parameters), values, [Layer("run.changed", changes)])

    def save(self, tables: Tables) -> None:
        """Store the results. By hand they go under by-hand/, where the workflow does not look."""
        save_tables(tables, self._folder)


def load_models(results: Path, paper: str, job: dict[str, Any]) -> dict[str, Tables]:
    """Return the job's models. A variant's job says where each lies, because it shares those that do not change."""
    folders = job.get("model_folders") or {name: paths.model(job["folder"], name) for name in study_of(paper).models}
    return {name: load_tables(results / folder) for name, folder in folders.items()}


def open_scenario(paper: str, scenario: str, results: str, job: dict[str, Any] | None = None) -> ScenarioRun:
    """Return a scenario's settings and inputs. Without a `job`, build any inputs that are missing or stale."""
    folder = saved = Path(results)
    if job is None:
        from peerwatt.pipeline.by_hand import scenario_job

        folder, job = scenario_job(paper, scenario, results)
        saved = folder / "by-hand"
    seed_global_generators(job["seed"], f"{paper} scenario {scenario}")
    parameters = study_of(paper).parameters.model_validate(job["parameters"])
    models = load_models(folder, paper, job)
    return ScenarioRun(parameters, models, job["seed"], saved / paths.scenario(job["folder"], scenario))
