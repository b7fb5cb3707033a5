"""Running Snakemake on checked settings, and reporting how it goes in a few plain lines."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

import psutil
from filelock import FileLock, Timeout

from peerwatt.community.results.files import CSV_FILES
from peerwatt.errors import InputError
from peerwatt.files import read_json, write_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.project import PACKAGE
from peerwatt.pipeline.results_folder import check_results_folder, looks_stale
from peerwatt.pipeline.step import FAILURE_SUFFIX, StepError
from peerwatt.pipeline.warm_process import warm_process

if TYPE_CHECKING:
    from peerwatt.pipeline.plan import Plan

_JOB = re.compile(r"Job (\d+): (.*)")
_FINISHED = re.compile(r"Finished jobid: (\d+)")
_COUNT = re.compile(r"(\d+) of (\d+) steps")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def exclusive(out: Path) -> Iterator[None]:
    """Hold a results folder. Unlike Snakemake's own lock, this one ends with the process that holds it."""
    lock = FileLock(out / paths.LOCK)
    try:
        (out / paths.LOCK).parent.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0)
    except Timeout:
        print(f"Waiting for another run in {out} to end.", flush=True)
        lock.acquire()
    except OSError as error:
        raise InputError(f"{out}: cannot be written ({error.strerror}). Choose another folder with --out.") from error
    try:
        yield
    finally:
        lock.release()


def _follow(lines: Iterable[str], log: Path) -> int:
    """Copy Snakemake's output to the log, print a line for each finished job, and return their number."""
    names: dict[str, str] = {}
    finished, done = "", 0
    with log.open("w", encoding="utf-8", buffering=1) as stream:
        for line in lines:
            stream.write(line)
            if found := _JOB.match(line):
                names[found[1]] = found[2]
            elif found := _FINISHED.match(line):
                finished = names.get(found[1], "")
            elif (found := _COUNT.match(line)) and finished:
                done += 1
                print(f"[{found[1]:>{len(found[2])}}/{found[2]}] {finished}", flush=True)
    return done


def _failure(logs: Path) -> Exception:
    failures = [read_json(path) for path in sorted(logs.rglob(f"*{FAILURE_SUFFIX}"))]
    messages = list(dict.fromkeys(failure["message"] for failure in failures))
    if failures and all(failure["mistake"] for failure in failures):
        return InputError(*messages)
    return StepError("\n".join(messages) or f"The workflow stopped. Its log is {logs / 'snakemake.log'}")


def _command(root: Path, snakefile: str, *arguments: object, is_local: bool = True) -> list[str]:
    command = [
        *(sys.executable, "-P", "-m", "peerwatt.pipeline.lean_snakemake" if is_local else "snakemake", *arguments),
        *("--snakefile", root / "workflow" / snakefile),
        *("--workflow-profile", root / "workflow" / "profiles" / "local"),
        *("--nolock", "--nocolor"),
    ]
    return list(map(str, command))


def _environment(warm: dict[str, str] | None = None) -> dict[str, str]:
    """Return Snakemake's environment. On Windows, Python would write to pipes in a code page and not in UTF-8."""
    return (warm or dict(os.environ)) | ({"PYTHONUTF8": "1"} if os.name == "nt" else {})


def _snakemake(root: Path, snakefile: str, out: Path, *arguments: object, warm: dict[str, str] | None) -> int:
    """Run a workflow in a results folder that is held, and return how many jobs that took.

    `warm` is the environment of the warm process. A run on a cluster has none.
    """
    logs = out / "logs"
    logs.mkdir(exist_ok=True)
    for stale in logs.rglob(f"*{FAILURE_SUFFIX}"):
        stale.unlink()
    command = _command(root, snakefile, *arguments, is_local=warm is not None)
    with subprocess.Popen(
        command, cwd=out, env=_environment(warm), stderr=subprocess.PIPE, encoding="utf-8", errors="replace"
    ) as snakemake:
        assert snakemake.stderr is not None
        try:
            done = _follow(snakemake.stderr, logs / "snakemake.log")
        except BaseException:
            _stop(snakemake.pid)
            raise
    if snakemake.returncode:
        raise _failure(logs)
    return done


def _profile(root: Path, name: str) -> str:
    """Return the folder of a Snakemake profile: one of the project's, or the user's own."""
    folder = next((each for each in (root / "workflow" / "profiles" / name, Path(name)) if each.is_dir()), None)
    if folder is None:
        raise InputError(f"{name}: is no profile. Give --profile slurm, or a folder that holds a config.yaml.")
    if name == "slurm" and not (shutil.which("sbatch") and find_spec("snakemake_executor_plugin_slurm")):
        raise InputError("--profile slurm needs sbatch, and the package snakemake-executor-plugin-slurm. Install them.")
    return str(folder.resolve())


def run_workflow(
    plan: "Plan", cores: int | None = None, targets: Sequence[str] = (), profile: str | None = None
) -> int:
    """Bring the results folder, or some targets in it, up to date. Return how many jobs that took."""
    plan.check()
    root, out = plan.settings.root, plan.settings.out
    where = ["--profile", _profile(root, profile)] if profile else []
    where += ["--cores", str(cores or usable_cores())] if cores or not profile else []
    sources = [*root.glob("notebooks/*/*.ipynb"), *root.glob("config/*.yaml"), *PACKAGE.rglob("*.py")]
    expects_jobs = looks_stale(out / "logs" / "snakemake.log", sources)
    with exclusive(out), nullcontext() if profile else warm_process(expects_jobs, for_papers=True) as warm:
        plan.record()
        return _snakemake(root, "Snakefile", out, *targets, "--configfile", out / paths.REQUEST, *where, warm=warm)


def pending_jobs(root: Path, snakefile: str, out: Path, config: dict[str, Any]) -> list[str]:
    """Return the jobs that a run into a held folder would have to do."""
    write_json(out / paths.DRY_RUN, config)
    command = _command(root, snakefile, "--configfile", paths.DRY_RUN, "--cores", 1, "--dry-run")
    done = subprocess.run(command, cwd=out, env=_environment(), capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise InputError(done.stderr.strip()) if done.returncode == 2 else StepError(done.stdout + done.stderr)
    return [found[2] for found in map(_JOB.match, (done.stdout + done.stderr).splitlines()) if found]


def run_comparison(root: Path, community_file: Path, out: Path) -> int:
    with warm_process(looks_stale(out / "index.html", [community_file]), for_papers=False) as warm:
        from peerwatt.community.description.read_file import read_community_file  # While the warm process starts.

        read_community_file(community_file)
        check_results_folder(out, ["index.html", *CSV_FILES, "comparison.ipynb", "logs"])
        with exclusive(out):
            write_json(out / paths.COMPARISON, {"community": str(community_file.absolute())})
            return _snakemake(root, "compare.smk", out, "--configfile", paths.COMPARISON, "--cores", 1, warm=warm)


def _stop(pid: int) -> None:
    """End Snakemake and its jobs. What they had not finished is marked incomplete, and is redone next time."""
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        for process in [parent, *parent.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
