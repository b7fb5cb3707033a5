"""What a notebook needs when a person runs it, and the workflow has not handed it a job."""

import tempfile
import warnings
from pathlib import Path

from peerwatt.errors import InputError, nearest
from peerwatt.files import read_json
from peerwatt.imports import PACKAGE
from peerwatt.pipeline import paths
from peerwatt.pipeline.launch import run_workflow
from peerwatt.pipeline.live_source import follow_edits
from peerwatt.pipeline.own_source import run_with_source
from peerwatt.pipeline.plan import Plan, Told
from peerwatt.pipeline.project import other_source, project_root
from peerwatt.pipeline.settings import load_settings
from peerwatt.yaml_file import Layer

_STANDARD = {
    data + "-quick" * quick: {"data": data, "quick": quick}
    for data in ("sample", "measured")
    for quick in (False, True)
}


_ASK_THE_PROJECT = """
import json, pathlib, sys
from peerwatt.errors import InputError
from peerwatt.pipeline import by_hand
answer, function, *arguments = sys.argv[1:]
try:
    out, job = getattr(by_hand, function)(*arguments)
except InputError as error:
    print(error, file=sys.stderr)
    sys.exit(2)
pathlib.Path(answer).write_text(json.dumps([str(out), job]))
"""


def _from_own_source(source: Path, function: str, *arguments: str) -> tuple[Path, Told]:
    """Have the project's own source bring the inputs up to date, as the command does. The kernel cannot use it."""
    warnings.warn(
        f"Edits in {source} count for the inputs, but not for this notebook's own cells: Python loaded {PACKAGE}. "
        "Start JupyterLab with peerwatt lab.",
        stacklevel=4,
    )
    with tempfile.TemporaryDirectory() as folder:
        run_with_source(source, "-c", _ASK_THE_PROJECT, f"{folder}/job.json", function, *arguments)
        out, job = read_json(Path(folder, "job.json"))
    return Path(out), job


def _plan(results: str, chapter: str) -> Plan:
    """Plan with today's config, and whatever the last run into this folder asked for on top of it."""
    follow_edits()
    root = project_root()
    out = root / results
    if (out / paths.REQUEST).exists():
        request = read_json(out / paths.REQUEST)
    elif out.name in _STANDARD:
        request = dict(_STANDARD[out.name])
    else:
        raise InputError(f"{out}: holds no results. Set `results` to results/sample, or to a folder given to --out.")
    if request.get("papers") and chapter != paths.DATA_CHAPTER and chapter not in request["papers"]:
        request["papers"].append(chapter)
    if request.get("mirror") and not Path(request["mirror"]).is_dir():
        raise InputError(f"{request['mirror']}: the mirror of {out} is gone. Run peerwatt reproduce with a new one.")
    return Plan(load_settings(root, [Layer(str(out / paths.REQUEST), request | {"out": str(out)})]))


def scenario_job(paper: str, scenario: str, results: str) -> tuple[Path, Told]:
    """Bring the scenario's inputs up to date, and return the results folder and the job."""
    if source := other_source():
        return _from_own_source(source, "scenario_job", paper, scenario, str(results))
    plan = _plan(results, paper)
    scenarios = plan.settings.papers[paper].scenarios
    if scenario not in scenarios:
        raise InputError(f"'{scenario}' is not a scenario of {paper}. {nearest(scenario, scenarios)}")
    run_workflow(plan, targets=plan.models(paper))
    return plan.settings.out, plan.scenario(paper, scenario)


def chapter_job(chapter: str, results: str) -> tuple[Path, Told]:
    """The same, for a notebook that draws figures."""
    if source := other_source():
        return _from_own_source(source, "chapter_job", chapter, str(results))
    plan = _plan(results, chapter)
    run_workflow(plan, targets=plan.chapter_inputs(chapter))
    return plan.settings.out, plan.chapter(chapter)
