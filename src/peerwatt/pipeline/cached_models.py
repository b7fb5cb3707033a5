"""Papers' models outside any project. The workflow builds them in the user's cache folder, and renews them there."""

import os
import sys
from pathlib import Path

from peerwatt.data.cells.tidy import Tables, load_tables
from peerwatt.pipeline import paths
from peerwatt.pipeline.contents import Contents
from peerwatt.pipeline.jobs import jobs_of
from peerwatt.pipeline.launch import exclusive, run_workflow
from peerwatt.pipeline.plan import Plan
from peerwatt.pipeline.recipes import needed_for, stale_jobs


def cache_folder() -> Path:
    """Return peerwatt's part of the user's cache folder. `XDG_CACHE_HOME` names that folder on any system."""
    if named := os.environ.get("XDG_CACHE_HOME"):
        return Path(named).expanduser().absolute() / "peerwatt"
    usual = {"darwin": "Library/Caches", "win32": "AppData/Local"}.get(sys.platform, ".cache")
    return Path.home() / usual / "peerwatt"


def _if_up_to_date(plan: Plan, targets: list[str]) -> dict[str, dict[str, Tables]] | None:
    """The folder is held from the check to the last file read, since another installation may share it."""
    settings = plan.settings
    with exclusive(settings.out):
        contents = Contents(settings.root, settings.out)
        if stale_jobs(needed_for(jobs_of(plan), targets), contents):
            return None
        contents.keep_hashes()
        return {
            name: {model: load_tables(settings.out / paths.model(name, model)) for model in paper.study.models}
            for name, paper in settings.papers.items()
        }


def built_models(plan: Plan) -> dict[str, dict[str, Tables]]:
    """Return the models of a plan's papers. Snakemake is started only if one of them is missing or stale."""
    plan.check()
    targets = [target for paper in plan.settings.papers for target in plan.models(paper)]
    while (models := _if_up_to_date(plan, targets)) is None:
        print(f"Building the inputs of {', '.join(plan.settings.papers)} in {plan.settings.out}", flush=True)
        run_workflow(plan, targets=targets)
        plan = plan.again()
    return models
