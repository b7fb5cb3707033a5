"""Merging and checking all configuration, before any job starts.

Later layers win: article/, config/, their `quick_settings`, the user's file, then the command line.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from importlib.util import find_spec
from pathlib import Path
from typing import Any, get_args

from peerwatt.data.cells.options import Files
from peerwatt.data.retrieve import read_register
from peerwatt.errors import InputError, collecting, nearest
from peerwatt.pipeline.article_files import article_layers
from peerwatt.pipeline.config_keys import Claim, ExhibitLists, PaperFile, PaperReport, Run, Surveyed
from peerwatt.pipeline.project import project_files, results_home
from peerwatt.pipeline.variants import Variant, variants_of
from peerwatt.schema import Section
from peerwatt.studies.solving import extension_files
from peerwatt.studies.study import Study, study_of
from peerwatt.yaml_file import Layer, holds, merged, place_of, read_yaml, validated


@dataclass(frozen=True)
class Paper:
    study: Study
    inputs: Section
    scenarios: dict[str, Section]
    analysis: Section
    report: PaperReport
    claims: dict[str, Claim]
    variants: dict[str, Variant]
    """Matched inputs, experiments and the control, each by its folder."""
    variants_left_out: dict[str, str]


@dataclass(frozen=True)
class Settings:
    root: Path
    run: Run
    papers: dict[str, Paper]
    """Those chosen for this run."""
    data_report: ExhibitLists
    request: dict[str, Any]
    """All that the user asked for, with absolute paths. Loading it again gives these settings."""
    out: Path

    @property
    def datasets(self) -> list[str]:
        return list(dict.fromkeys(name for paper in self.papers.values() for name in paper.study.datasets))

    def own_files(self, dataset: str) -> Files | None:
        return getattr(self.run.measured, dataset, None) if self.run.data == "measured" else None


def known_papers(root: Path) -> list[str]:
    """Return the papers that have both a config file and a package. The two on one street count, and come last."""
    names = [path.stem for path in (root / "config").glob("*.yaml") if path.stem.isidentifier()]
    found = [name for name in names if find_spec(f"peerwatt.studies.{name}")]
    return sorted(found, key=lambda name: (name in ("compare", "street"), name))


def with_absolute_paths(layer: Layer, folder: Path) -> Layer:
    """Resolve each path from the folder of the file that names it."""

    def resolved(value: Any, key: str) -> Any:
        if isinstance(value, dict):
            return {
                inner: resolved(item, inner if inner == "file" else f"{key}.{inner}") for inner, item in value.items()
            }
        own_files = key.count(".") == 2 and key.startswith(".measured.") and key.split(".")[2] not in _NOT_FILES
        if isinstance(value, str) and (own_files or key in ("file", ".out", ".mirror")):
            return str((folder / Path(value).expanduser()).resolve())
        return value

    return replace(layer, values=resolved(layer.values, ""))


_NOT_FILES = ("site", "most_homes", "survey_years")


def _merge(layers: Sequence[Layer]) -> dict[str, Any]:
    return reduce(merged, (layer.values for layer in layers), {})


def _quick_layer(layer: Layer) -> Layer:
    lines = {key[1:]: line for key, line in layer.lines.items() if key[:1] == ("quick_settings",)}
    values = layer.values.get("quick_settings")
    return Layer(layer.name, values if isinstance(values, dict) else {}, lines)


def _paper(root: Path, name: str, standard: Sequence[Layer], overrides: Sequence[Layer], explain: bool) -> Paper:
    layers = [*standard, *overrides]
    study, problems = study_of(name), list[str]()
    file = validated(PaperFile, _merge(layers)[name], layers, [(name,)])
    with collecting(problems):
        inputs = validated(study.inputs, file.inputs, layers, [(name, "inputs")])
    with collecting(problems):
        analysis = validated(study.analysis, file.analysis, layers, [(name, "analysis")])
    for number, figure in file.report.paper_figures.items():
        if figure.ours and not any(holds(layer.values, (name, "report", "figures", figure.ours)) for layer in layers):
            place = place_of([(name, "report", "paper_figures", str(number), "ours")], layers)
            problems.append(f"{place}: '{figure.ours}' is no figure. {nearest(figure.ours, file.report.figures)}")
    scenarios: dict[str, Section] = {}
    for scenario, changes in file.scenarios.items():
        if scenario.lower() in ("figures", *map(str.lower, scenarios)):  # Each names a notebook file.
            problems.append(f"{place_of([(name, 'scenarios', scenario)], layers)}: this name is taken. Rename it.")
        with collecting(problems):
            keys = [(name, "scenarios", scenario), (name, "parameters")]
            scenarios[scenario] = validated(study.parameters, merged(file.parameters, changes), layers, keys)
    if not problems:
        for problem in study.check(inputs, scenarios, analysis):
            key, text = problem.split(": ", 1)
            problems.append(f"{place_of([(name, *key.split('.'))], layers)}: {text}")
    if problems:
        raise InputError(*dict.fromkeys(problems))
    variants, left_out = variants_of(name, study, file, standard, overrides) if explain else ({}, {})
    for each in [scenarios, *(variant.scenarios for variant in variants.values())]:
        for scenario, parameters in each.items():
            if (files := extension_files([parameters])) and files[0] not in project_files(root):
                keys = [(name, "scenarios", scenario, "extend"), (name, "parameters", "extend")]
                raise InputError(
                    f"{place_of(keys, layers)}: {files[0]} is not among the files of the project {root}, which go into "
                    "its archives. Put it in config/, and give its path from the project's folder, like "
                    "config/wear.py:add_wear. If you have no project of your own, peerwatt init makes one."
                )
    return Paper(study, inputs, scenarios, analysis, file.report, file.claims, variants, left_out)


def _data_report(root: Path) -> ExhibitLists:
    """Return the exhibits of the chapter on the data. A project may change them in config/data.yaml."""
    files = [root / "article" / "data" / "exhibits.yaml", root / "config" / "data.yaml"]
    layers = [read_yaml(file) for file in [file for file in files if file.is_file()] or files[:1]]
    return validated(ExhibitLists, _merge(layers), layers)


def _generated_surveys(root: Path, run: Run, layers: Sequence[Layer]) -> list[Surveyed]:
    """Return the surveys in whose place a run on measured data generates trips.

    A mirror that has none of a survey's files was made before the register listed them, and must still serve.
    """
    wanted = [name for name in get_args(Surveyed) if not getattr(run.measured, name)]
    if run.generated is None:
        register = read_register(root / "config" / "datasets.csv")
        at_hand = {entry.dataset for entry in register if not run.mirror or (run.mirror / entry.path).exists()}
        return [name for name in wanted if name not in at_hand]
    if both := [name for name in run.generated if name not in wanted]:
        raise InputError(f"{place_of([('generated',)], layers)}: measured.{both[0]} names your own files. Keep one.")
    return run.generated


def _without_idle_experiments(paper: Paper, run: Run) -> Paper:
    """Leave out the experiments that would generate what is generated already."""
    generated = set(get_args(Surveyed) if run.data == "sample" else run.generated or [])
    variants = {
        key: each for key, each in paper.variants.items() if not (each.generated and generated >= {*each.generated})
    }
    return replace(paper, variants=variants)


def load_settings(root: Path, overrides: Sequence[Layer] = ()) -> Settings:
    """Return checked settings, or raise every problem in them together."""
    base = with_absolute_paths(read_yaml(root / "config" / "config.yaml"), root / "config")
    names = known_papers(root)
    quick = str(_merge([base, *overrides]).get("quick")).lower() in ("true", "yes", "on", "1", "y", "t")
    layers = [base, *[_quick_layer(base)] * quick, *overrides]
    values, problems = _merge(layers), list[str]()
    valid = [*Run.model_fields, *names]
    problems += [
        f"{place_of([(key,)], layers)}: unknown key. {nearest(str(key), valid)}" for key in values if key not in valid
    ]
    explain = False
    with collecting(problems):
        run = validated(Run, {key: values[key] for key in values if key in Run.model_fields}, layers)
        explain = run.explain
        problems += [
            f"{place_of([('papers',)], layers)}: '{name}' is not a paper. {nearest(name, names)}"
            for name in run.papers or []
            if name not in names
        ]
    papers = {}
    for name in names:
        with collecting(problems):
            file = read_yaml(root / "config" / f"{name}.yaml")
            standard = [*article_layers(root, name), file, *[_quick_layer(file)] * quick]
            papers[name] = _paper(root, name, [layer.under(name) for layer in standard], overrides, explain)
    with collecting(problems):
        data_report = _data_report(root)
    if problems:
        raise InputError(*problems)
    request = _merge(overrides)
    if run.data == "measured":  # The choice is recorded, so that an archive and its rerun need no mirror to repeat it.
        request["generated"] = _generated_surveys(root, run, layers)
        run = run.model_copy(update={"generated": request["generated"]})
    chosen = {name: _without_idle_experiments(papers[name], run) for name in run.papers or names}
    out = run.out or results_home() / (run.data + "-quick" * run.quick)
    return Settings(root, run, chosen, data_report, request, out)
