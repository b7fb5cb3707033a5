"""Every job of a run of the papers: what it is told, what it reads and writes, and which code it runs.

The rules in workflow/rules/ run these jobs, and find each by its id. Each job comes after those that it reads.
"""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from peerwatt.data.sample.catalogue import GENERATORS
from peerwatt.imports import module_file
from peerwatt.pipeline import paths
from peerwatt.pipeline.contents import WORKING_CELLS
from peerwatt.pipeline.plan import Plan
from peerwatt.pipeline.recipes import Job, notebook_settings, templates
from peerwatt.studies.solving import extension_files

ARCHIVED_VARIABLE = "PEERWATT_ARCHIVED_SAMPLE"
"""Names an archive's folder of generated inputs, which its rerun copies and does not generate again."""
CLAIMS = ["claims.csv", "experiments.csv", "experiment_claims.csv", "report/figure_index.csv"]
CLAIMS += [f"report/agreement.{form}" for form in ("png", "pdf", "csv")]


def _notebook(chapter: str, name: str) -> str:
    return f"notebooks/{chapter}/{name}.ipynb"


def _schema(chapter: str) -> list[str]:
    return [] if chapter == paths.DATA_CHAPTER else [f"peerwatt.studies.{chapter}.config"]


def _generate(plan: Plan, dataset: str) -> Job:
    settings, files = plan.generate(dataset), list[Path]()
    if (archive := os.environ.get(ARCHIVED_VARIABLE)) and (folder := Path(archive, dataset)).is_dir():
        settings, files = settings | {"archived": str(folder)}, sorted(filter(Path.is_file, folder.rglob("*")))
    code, raw = [GENERATORS[paths.stands_for(dataset)].module], [paths.raw(dataset)]
    return Job(f"generate-{dataset}", f"write sample {dataset}", "generate", settings, raw, code=code, files=files)


def _data(plan: Plan, dataset: str) -> Iterator[Job]:
    source, raw, own = plan.source(dataset), [paths.raw(dataset)], list[Path]()
    if source == "register":
        yield Job(f"retrieve-{dataset}", f"retrieve {dataset}", "retrieve", plan.retrieve(dataset), raw, is_pinned=True)
    elif source == "sample":
        yield _generate(plan, dataset)
    else:
        raw, own = [], list(map(Path, plan.raw_inputs(dataset)))
    converted = []
    for name, file in plan.slow_files(dataset).items():
        converted.append(folder := paths.converted(dataset, name))
        settings, files = {"path": file, "folder": folder}, [Path(file)] if own else []
        yield Job(f"convert-{dataset}-{name}", f"convert {name}", "convert", settings, [folder], raw, files=files)
    table, settings = [paths.canonical(dataset)], plan.ingest(dataset)
    yield Job(f"ingest-{dataset}", f"ingest {dataset}", "ingest", settings, table, raw + converted, files=own)


def _draw(plan: Plan, paper: str, draw: int) -> Iterator[Job]:
    config, folder = plan.settings.papers[paper], paths.draw(paper, draw)
    for name, model in config.study.models.items():
        yield Job(
            f"{folder}-model-{name}",
            f"{folder}: {name} model",
            "model",
            plan.model(paper, name, draw),
            outputs=[paths.model(folder, name)],
            inputs=list(map(paths.canonical, model.datasets)),
            code=[*_schema(paper), f"peerwatt.studies.{paper}.{name}_model"],
        )
    source = _notebook(paper, "scenario")
    for name in config.scenarios:
        target, told = paths.notebook(folder, name), plan.scenario(paper, name, draw)
        settings = notebook_settings(source, target, f"{folder} {name}", results=".", scenario=name, job=told)
        yield Job(
            f"{folder}-{name}",
            f"{folder}: scenario {name}",
            "notebook",
            settings | {"demonstrate": draw == 1},
            outputs=[paths.scenario(folder, name), target],
            inputs=plan.models(paper, draw),
            code=[source, *_schema(paper), *extension_files([config.scenarios[name]])],
        )
    if draw > 1:
        name, target = plan.tables_notebook(paper), paths.notebook(folder, "figures")
        source, told = _notebook(paper, name), plan.chapter(paper, name, draw)
        yield Job(
            f"{folder}-figures",
            f"{folder}: tables",
            "notebook",
            notebook_settings(source, target, f"{folder} {name}", results=".", job=told),
            outputs=[paths.values(folder), f"{folder}/tables", target],
            inputs=plan.chapter_inputs(paper, draw),
            code=[source, *_schema(paper)],
        )


def _engine_check(plan: Plan, paper: str) -> Iterator[Job]:
    """A paper with two engines has a module of trials. That imports its references, so an edit to one is checked."""
    if module_file(trials := f"peerwatt.studies.{paper}.trials"):
        yield Job(
            f"{paper}/engine-check",
            f"{paper}: check the fast engine",
            "engine_check",
            plan.engine_check(paper),
            outputs=[paths.engine_check(paper)],
            inputs=plan.models(paper),
            code=[*_schema(paper), trials],
        )


def topic_jobs(plan: Plan, chapter: str) -> Iterator[Job]:
    """Yield the jobs of a chapter's notebooks of figures and tables."""
    for name in plan.topic_notebooks(chapter):
        source, target = _notebook(chapter, name), paths.topic_notebook(chapter, name)
        has_claims = chapter != paths.DATA_CHAPTER and name == plan.tables_notebook(chapter)
        yield Job(
            f"{chapter}.{name}",
            f"{chapter}: {name} notebook",
            "notebook",
            notebook_settings(source, target, f"{chapter} {name}", results=".", job=plan.chapter(chapter, name)),
            outputs=[*plan.saved_by(chapter, name), *[paths.values(chapter)] * has_claims, target],
            inputs=plan.chapter_inputs(chapter),
            code=[source, *_schema(chapter)],
        )


def _variants(plan: Plan, paper: str) -> Iterator[Job]:
    """Of a notebook, only the working cells count. An edit to its text or its demonstrations reruns no variant."""
    names, source = list(plan.settings.papers[paper].variants), _notebook(paper, "scenario")
    for name in names:
        told = plan.variant(paper, name)
        modules = [f"{model}_model" for model in told["changed_models"]] + ["fit"] * (told["figures"] is not None)
        yield Job(
            f"{paper}/{name}",
            f"{paper}: {name}",
            "variant",
            {"job": told, "source": source},
            outputs=[paths.variant_work(f"{paper}/{name}")],
            inputs=[
                *plan.models(paper),
                *map(paths.canonical, plan.chapter_datasets(paper)),
                *told["stand_ins"].values(),
            ],
            code=[
                source + WORKING_CELLS,
                *_schema(paper),
                *(f"peerwatt.studies.{paper}.{each}" for each in modules),
                *extension_files(plan.settings.papers[paper].variants[name].scenarios.values()),
            ],
        )
    if names:
        source = _notebook(paper, plan.tables_notebook(paper))
        yield Job(
            f"{paper}/variant-claims",
            f"{paper}: claims under each variant",
            "variant_claims",
            {"paper": paper, "source": source} | plan.variant_claims(paper),
            outputs=[paths.variant_values(paper), *(f"{paper}/{name}/tables" for name in names)],
            inputs=[*plan.chapter_inputs(paper), *(paths.variant_work(f"{paper}/{name}") for name in names)],
            code=[source + WORKING_CELLS, *_schema(paper)],
        )


def interval_files(plan: Plan) -> list[str]:
    figures = [
        f"{paper}/figures/intervals.{form}" for paper in plan.interval_papers() for form in ("png", "pdf", "csv")
    ]
    return ["draws.csv", "intervals.csv", *figures]


def _last(plan: Plan, earlier: Sequence[Job]) -> Iterator[Job]:
    """No earlier job that computes a result is told the published values. These are."""
    snapshot, chapters = {"snapshot": plan.snapshot}, [paths.DATA_CHAPTER, *plan.settings.papers]
    values = [file for paper in plan.snapshot["papers"].values() for file in paper["values"]]
    values += map(paths.variant_values, plan.varied_papers())
    tables = list(plan.snapshot["canonical"].values())
    judging = [Job("claims", "judge the claims", "claims", snapshot, CLAIMS, values)]
    if plan.settings.run.replicates > 1:
        judging.append(
            Job("intervals", "intervals over the draws", "intervals", snapshot, interval_files(plan), values + tables)
        )
    yield from judging
    records = {job.id: job.record for job in [*earlier, *judging]}
    yield Job(
        "manifest",
        "write the manifest",
        "manifest",
        snapshot | {"records": records},
        ["manifest.json"],
        [*records.values()],
    )
    shown = [
        file
        for chapter in chapters
        for file in [*plan.exhibit_files(chapter), *plan.executed_notebooks(chapter).values()]
    ]
    yield Job(
        "report",
        "assemble the report",
        "report",
        snapshot,
        outputs=["report/index.html", "report/report.pdf", "report/data", "report/notebooks"],
        inputs=[*shown, *values, *tables, *(file for job in judging for file in job.outputs), "manifest.json"],
        code=templates(plan.settings.root),
    )


def jobs_of(plan: Plan) -> list[Job]:
    papers = plan.settings.papers
    generated = [name for paper in papers.values() for variant in paper.variants.values() for name in variant.generated]
    datasets = dict.fromkeys([*plan.settings.datasets, *map(paths.stand_in, generated)])
    jobs = [job for dataset in datasets for job in _data(plan, dataset)]
    jobs += topic_jobs(plan, paths.DATA_CHAPTER)
    for paper in papers:
        jobs += [job for draw in plan.draws(paper) for job in _draw(plan, paper, draw)]
        jobs += [*_engine_check(plan, paper), *topic_jobs(plan, paper), *_variants(plan, paper)]
    return [*jobs, *_last(plan, jobs)]
