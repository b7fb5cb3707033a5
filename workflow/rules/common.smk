import re

from peerwatt.data.sample.catalogue import GENERATORS
from peerwatt.pipeline.plan import Plan
from peerwatt.pipeline.settings import load_settings
from peerwatt.pipeline.settings import with_absolute_paths
from peerwatt.pipeline.working_cells import working_cells
from peerwatt.yaml_file import Layer


include: "steps.smk"


with clear_errors():
    PLAN = Plan(load_settings(ROOT, [with_absolute_paths(Layer("config", config), Path.cwd())]))
    PLAN.check()

PAPERS = PLAN.settings.papers
CHAPTERS = [paths.DATA_CHAPTER, *PAPERS]
OWN = {dataset: PLAN.raw_inputs(dataset) for dataset in PLAN.datasets_from("own")}


# Named in full, so that a figure, table or notebook that was deleted comes back.
EXHIBITS = [file for chapter in CHAPTERS for file in PLAN.exhibit_files(chapter)]
VALUES = [file for paper in PLAN.snapshot["papers"].values() for file in paper["values"]]
VALUES += [paths.variant_values(paper) for paper in PLAN.varied_papers()]
CLAIMS = ["claims.csv", "experiments.csv", "experiment_claims.csv", *expand("report/agreement.{form}", form=["png", "pdf", "csv"])]
INTERVALS = ["draws.csv", "intervals.csv", *expand("{paper}/figures/intervals.{form}", paper=PLAN.interval_papers(), form=["png", "pdf"])]
SPREAD = INTERVALS * (PLAN.settings.run.replicates > 1)
NOTEBOOKS = [file for chapter in CHAPTERS for file in PLAN.executed_notebooks(chapter).values()]


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def draw_of(wildcards):
    return int(wildcards.draw.rpartition("/")[2] or 1)


def retrieve_job(wildcards):
    return {"dataset": wildcards.dataset, "digest": digest(PLAN.retrieve(wildcards.dataset))}


def scenario_job(wildcards):
    folder, name = wildcards.paper + wildcards.draw, wildcards.scenario
    source, target = notebook_source(wildcards.paper, "scenario"), paths.notebook(folder, name)
    job = PLAN.scenario(wildcards.paper, name, draw_of(wildcards))
    told_notebook = notebook_job(source, target, f"{folder} {name}", results=".", scenario=name, job=job)
    return told_notebook | {"demonstrate": draw_of(wildcards) == 1}


def chapter_job(chapter, name, draw=1):
    folder = paths.draw(chapter, draw)
    target = paths.topic_notebook(chapter, name) if draw == 1 else paths.notebook(folder, "figures")
    job = PLAN.chapter(chapter, name, draw)
    return notebook_job(notebook_source(chapter, name), target, f"{folder} {name}", results=".", job=job)


def notebook_code(chapter, name):
    schema = [f"peerwatt.studies.{chapter}.config"] if chapter in PAPERS else []
    return with_imports(notebook_source(chapter, name), *schema)


def model_code(wildcards):
    return code("model", f"peerwatt.studies.{wildcards.paper}.{wildcards.model}_model")


def model_data(wildcards):
    return [paths.canonical(name) for name in PAPERS[wildcards.paper].study.models[wildcards.model].datasets]


def variant_job(wildcards):
    source = notebook_source(wildcards.paper, "scenario")
    job = PLAN.variant(wildcards.paper, wildcards.variant)
    return {"job": job, "source": source.relative_to(ROOT).as_posix(), "digest": digest(working_cells(source))}


def variant_code(wildcards):
    """The notebook is no input, so that an edit to its text or its demonstrations reruns no variant."""
    paper, job = wildcards.paper, PLAN.variant(wildcards.paper, wildcards.variant)
    modules = [f"{name}_model" for name in job["changed_models"]] + (["fit"] if job["figures"] is not None else [])
    files = code("variant", *(f"peerwatt.studies.{paper}.{name}" for name in modules)) + notebook_code(paper, "scenario")
    return sorted(file for file in set(files) if not file.endswith(".ipynb"))
