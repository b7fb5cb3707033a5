"""The command line of a job, for a POSIX shell or for cmd.exe on Windows."""

import json
import os
import shlex
from pathlib import Path
from typing import Any

from peerwatt.files import atomic, digest
from peerwatt.pipeline import paths

ON_WINDOWS = os.name == "nt"


def job_command(python: str, on_windows: bool = ON_WINDOWS) -> str:
    """Return the command as Snakemake's `shell` takes it, with fields in braces."""
    python = python.replace("{", "{{").replace("}", "}}")
    start = "-P -m peerwatt.pipeline.warm_start"
    if on_windows:  # cmd.exe knows only double quotes, which no path there may contain.
        return f'"{python}" {start} "{{input.script}}" "{{log}}" "{{params.job}}"'
    return f"{shlex.quote(python)} {start} {{input.script:q}} {{log:q}} {{params.job:q}}"


def job_argument(job: dict[str, Any], on_windows: bool = ON_WINDOWS) -> str:
    """Return a job's arguments as JSON, or on Windows the path of a file that holds it.

    cmd.exe takes 8,191 characters at most, and reads some of JSON's as its own. The file is named by its contents, so
    Snakemake still sees when the arguments change.
    """
    text = json.dumps(job)
    if not on_windows:
        return text
    file = Path(paths.JOB_ARGUMENTS, f"{digest(text)}.json")
    if not file.is_file():
        with atomic(file) as partial:
            partial.write_text(text, encoding="utf-8")
    return file.as_posix()
