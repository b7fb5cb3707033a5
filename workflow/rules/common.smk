import json
import os
import re
import shlex
import sys
from pathlib import Path

from peerwatt.data.sample.catalogue import GENERATORS
from peerwatt.errors import InputError
from peerwatt.pipeline import paths
from peerwatt.pipeline.dependencies import with_imports
from peerwatt.pipeline.plan import Plan, digest
from peerwatt.pipeline.settings import load_settings, with_absolute_paths
from peerwatt.yaml_file import Layer

ROOT = Path(str(workflow.current_basedir)).resolve().parents[1]
STEP = shlex.quote(sys.executable) + " {input.script:q} {log:q} {params.job:q}"

try:
    PLAN = Plan(load_settings(ROOT, [with_absolute_paths(Layer("config", config), Path.cwd())]))
    PLAN.check()
except InputError as error:
    print(error, file=sys.stderr)
    os._exit(2)  # Snakemake would wrap any exception, even SystemExit, in a traceback.

PAPERS = PLAN.settings.papers


# Named in full, so that a figure, table or notebook that was deleted comes back.
EXHIBITS = [file for chapter in [paths.DATA_CHAPTER, *PAPERS] for file in PLAN.exhibit_files(chapter)]
NOTEBOOKS = [paths.notebook(name, scenario) for name, paper in PAPERS.items() for scenario in paper.scenarios]


def script(name):
    return str(ROOT / "workflow" / "scripts" / f"{name}.py")


def code(name, *more):
    """A script, and all the source that it and `more` import: Snakemake only sees edits to inputs."""
    return with_imports(Path(script(name)), *more)


def told(job):
    """A job's arguments, as a function so that Snakemake reads no braces in them as wildcards."""
    return lambda wildcards: json.dumps(job(wildcards) if callable(job) else job)


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def notebook_source(chapter, name):
    return ROOT / "notebooks" / chapter / f"{name}.ipynb"


def notebook_job(source, target, label, **parameters):
    return {
        "source": str(source.relative_to(ROOT)),
        "target": target,
        "label": label,
        "parameters": {"results": ".", **parameters},
    }


def retrieve_job(wildcards):
    return {"dataset": wildcards.dataset, "digest": digest(PLAN.retrieve(wildcards.dataset))}


def scenario_job(wildcards):
    paper, name = wildcards.paper, wildcards.scenario
    source, target = notebook_source(paper, "scenario"), paths.notebook(paper, name)
    return notebook_job(source, target, f"{paper} {name}", scenario=name, job=PLAN.scenario(paper, name))


def chapter_job(chapter, name):
    source, target = notebook_source(chapter, name), paths.notebook(chapter, name)
    return notebook_job(source, target, f"{chapter} {name}", job=PLAN.chapter(chapter))


def notebook_code(chapter, name):
    schema = [f"peerwatt.studies.{chapter}.config"] if chapter in PAPERS else []
    return with_imports(notebook_source(chapter, name), *schema)


def model_code(wildcards):
    return code("model", f"peerwatt.studies.{wildcards.paper}.{wildcards.model}_model")


def model_data(wildcards):
    return [paths.canonical(name) for name in PAPERS[wildcards.paper].study.models[wildcards.model].datasets]
