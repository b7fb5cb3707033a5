"""Running one variant of a study, and computing the claims on all of them. Paths are inside the results folder."""

from collections.abc import Mapping
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

from peerwatt.arrays import seed_global_generators
from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.tidy import load_tables, save_tables
from peerwatt.errors import InputError
from peerwatt.files import read_json, write_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.build_model import build_model
from peerwatt.pipeline.notebook_cells import run_working_cells
from peerwatt.reporting.csv_file import save_csv
from peerwatt.studies.fitting import Fit, Unmatched
from peerwatt.studies.study import study_of
from peerwatt.studies.tables import Data
from peerwatt.yaml_file import merged

Told = dict[str, Any]


class _Readings(dict[str, Reading]):
    """Canonical tables, each read when it is first asked for."""

    def __init__(self, stand_ins: Mapping[str, str]) -> None:
        super().__init__()
        self._stand_ins = stand_ins

    def __missing__(self, dataset: str) -> Reading:
        return self.setdefault(dataset, Reading.load(Path(self._stand_ins.get(dataset, paths.canonical(dataset)))))


def _fit(job: Told, model_folders: Mapping[str, str]) -> Fit:
    study = study_of(job["paper"])
    unmatched = Unmatched(
        inputs=study.inputs.model_validate(job["inputs"]),
        scenarios={name: study.parameters.model_validate(values) for name, values in job["scenarios"].items()},
        models={name: load_tables(Path(folder)) for name, folder in model_folders.items()},
        data=Data(_Readings(job["stand_ins"]), job["is_sample"]),
        seed=job["seed"],
    )
    seed_global_generators(job["seed"], f"{job['paper']} fit")
    return import_module(f"peerwatt.studies.{job['paper']}.fit").fit(job["figures"], unmatched)


def _fitted_rows(fit: Fit, figures: Mapping[str, float]) -> list[Told]:
    return [
        asdict(row)
        | {"value": row.value if isinstance(row.value, str) else f"{row.value:.4g}", "published": figures[row.figure]}
        | {key: None if ours is None else float(ours) for key, ours in (("before", row.before), ("after", row.after))}
        for row in fit.fitted
    ]


def _run(job: Told, notebook: Path) -> Told:
    paper, folder = job["paper"], paths.variant_work(job["folder"])
    models = {name: paths.model(paper, name) for name in study_of(paper).models}
    for name, settings in job["changed_models"].items():
        build_model(paper, name, settings, job["seed"], job["is_sample"], folder, job["stand_ins"])
        models[name] = paths.model(folder, name)

    scenarios, fitted = job["scenarios"], []
    if job["figures"] is not None:
        fit = _fit(job, models)
        for name, tables in fit.models.items():
            models[name] = paths.model(folder, name)
            save_tables(tables, Path(models[name]))
        scenarios = {name: merged(values, fit.changes.get(name, {})) for name, values in scenarios.items()}
        fitted = _fitted_rows(fit, job["figures"])

    for name, parameters in scenarios.items():
        told = {"parameters": parameters, "seed": job["seed"], "folder": folder, "model_folders": models}
        run_working_cells(notebook, scenario=name, results=".", job=told)
    return {"left_out": "", "model_folders": models, "scenarios": scenarios, "fitted": fitted}


def run_variant(job: Told, notebook: Path) -> None:
    """Build the models that change, fit them if the inputs are matched, and run the scenarios."""
    try:
        outcome = _run(job, notebook)
    except InputError as error:  # The data or settings of this run do not allow it. The study itself stands.
        outcome = {"left_out": str(error), "fitted": []}
        print(f"  {job['folder']} is left out: {error}", flush=True)
    if job["prints_fit"]:
        for row in outcome["fitted"]:
            print(f"  {job['folder']}: {row['parameter']} = {row['value']}, from {row['figure']}", flush=True)
    write_json(Path(paths.variant_outcome(job["folder"])), outcome)


def _values_of(variant: Told, described: Told, notebook: Path) -> Told:
    """Run the claims' notebook on a variant's results. A scenario that it did not run keeps those of its base."""
    job = described | {key: variant[key] for key in ("folder", "inputs", "analysis", "stand_ins")}
    job["scenario_folders"] = {name: paths.scenario(described["folder"], name) for name in job["scenarios"]}
    for folder in variant["built_on"]:
        outcome = read_json(Path(paths.variant_outcome(folder)))
        if outcome["left_out"]:
            return {"left_out": outcome["left_out"], "values": {}, "fitted": []}
        job["model_folders"] = outcome["model_folders"]
        job["scenarios"] = job["scenarios"] | outcome["scenarios"]
        job["scenario_folders"] |= {
            name: paths.scenario(paths.variant_work(folder), name) for name in outcome["scenarios"]
        }
    run_working_cells(notebook, results=".", job=job)
    return {"left_out": "", "values": read_json(Path(paths.values(variant["folder"]))), "fitted": outcome["fitted"]}


def judge_variants(paper: str, variants: Mapping[str, Told], described: Told, notebook: Path) -> None:
    """Write each variant's tables, and our side of the claims under all of them."""
    found = {name: _values_of(variant, described, notebook) for name, variant in variants.items()}
    for name, variant in variants.items():
        tables = Path(variant["folder"], "tables")
        tables.mkdir(exist_ok=True)
        if found[name]["fitted"]:
            columns = ["parameter", "value", "figure", "published", "before", "after"]
            save_csv(pd.DataFrame(found[name]["fitted"])[columns], tables / "fit.csv")
    write_json(Path(paths.variant_values(paper)), found)
