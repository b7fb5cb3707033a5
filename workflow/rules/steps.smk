# How a rule runs a job. Both workflows use this. Each defines JOBS, its jobs by id, and RECIPES.
# src/peerwatt/pipeline/recipes.py says what a job's results depend on, and jobs.py lists the jobs.
import os
import sys
from contextlib import contextmanager
from pathlib import Path

from peerwatt.errors import InputError
from peerwatt.files import digest
from peerwatt.pipeline import paths
from peerwatt.pipeline.contents import Contents
from peerwatt.pipeline.job_command import job_command
from peerwatt.pipeline.recipes import Recipes
from peerwatt.pipeline.snakemake_process import chosen_jobs

ROOT = Path(str(workflow.current_basedir)).resolve().parents[1]
CHOSEN = chosen_jobs()


@contextmanager
def clear_errors():
    try:
        yield
    except InputError as error:
        print(error, file=sys.stderr)
        os._exit(2)  # Snakemake would wrap any exception, even SystemExit, in a traceback.


def inputs(job):
    """The results that a job reads. `job` is its id, with the rule's wildcards in it."""

    def of(wildcards):
        found = JOBS[job.format(**wildcards)]
        # A chosen job keeps plain inputs: Snakemake would not force one whose ancient input is being made again.
        is_left_alone = CHOSEN is not None and found.record not in CHOSEN
        return list(map(ancient if is_left_alone else str, found.inputs))

    return of


def told(job):
    """A job's parameters. Snakemake reruns it when `recipe` changes, and ignores a function that takes `input`."""
    return {
        "recipe": lambda wildcards: digest(RECIPES.of(JOBS[job.format(**wildcards)])),
        "title": lambda wildcards, input: JOBS[job.format(**wildcards)].title,
        "command": lambda wildcards, input: job_command(JOBS[job.format(**wildcards)], RECIPES, sys.executable),
    }
