"""The command line of a job, for a POSIX shell or for cmd.exe on Windows."""

import os
import shlex
from pathlib import Path

from peerwatt.files import write_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.recipes import Job, Recipes


def command_line(python: str, *arguments: object, on_windows: bool = os.name == "nt") -> str:
    words = [python, "-P", "-m", "peerwatt.pipeline.warm_start", *map(str, arguments)]
    # cmd.exe knows only double quotes, which no path there may contain.
    return " ".join(f'"{word}"' for word in words) if on_windows else shlex.join(words)


def job_command(job: Job, recipes: Recipes, python: str) -> str:
    """Describe the job in a file of the results folder, and return the command that runs it there."""
    told = {"recipe": recipes.of(job), "inputs": job.inputs, "outputs": job.outputs, "record": job.record}
    write_json(recipes.contents.out / paths.told(job.id), told)
    script = Path(recipes.contents.root, "workflow", "scripts", f"{job.script}.py")
    return command_line(python, script, paths.log(job.id), paths.told(job.id))
