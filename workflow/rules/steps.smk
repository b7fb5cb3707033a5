# How a rule runs a script. Both workflows use this.
import os
import sys
from contextlib import contextmanager
from pathlib import Path

from peerwatt.errors import InputError
from peerwatt.files import digest
from peerwatt.pipeline import paths
from peerwatt.pipeline.dependencies import with_imports
from peerwatt.pipeline.job_command import job_argument, job_command

ROOT = Path(str(workflow.current_basedir)).resolve().parents[1]
STEP = job_command(sys.executable)
TEMPLATES = sorted(map(str, (ROOT / "workflow" / "report").iterdir()))


@contextmanager
def clear_errors():
    try:
        yield
    except InputError as error:
        print(error, file=sys.stderr)
        os._exit(2)  # Snakemake would wrap any exception, even SystemExit, in a traceback.


def stamps(files):
    """Stand in for a user's files as a parameter. As inputs, braces in their names would be read as wildcards."""
    return digest([(str(file), file.stat().st_size, file.stat().st_mtime_ns) for file in map(Path, files)])


def script(name):
    return str(ROOT / "workflow" / "scripts" / f"{name}.py")


def code(name, *more):
    """A script, and all the source that it and `more` import: Snakemake only sees edits to inputs."""
    return with_imports(Path(script(name)), *more)


def told(job):
    """A job's arguments, as a function so that Snakemake reads no braces in them as wildcards."""
    return lambda wildcards: job_argument(job(wildcards) if callable(job) else job)


def notebook_source(chapter, name):
    return ROOT / "notebooks" / chapter / f"{name}.ipynb"


def notebook_job(source, target, label, **parameters):
    return {
        "source": source.relative_to(ROOT).as_posix(),
        "target": target,
        "label": label,
        "parameters": parameters,
    }
