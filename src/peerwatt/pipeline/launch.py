"""Bringing a results folder up to date: choosing the jobs by contents, and having Snakemake run them."""

import os
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock, Timeout

from peerwatt.community.results.files import CSV_FILES
from peerwatt.errors import InputError, some
from peerwatt.files import write_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.contents import Contents
from peerwatt.pipeline.recipes import Job, needed_for, record_of, stale_jobs
from peerwatt.pipeline.results_folder import check_results_folder
from peerwatt.pipeline.snakemake_process import run_snakemake
from peerwatt.pipeline.step import StepError
from peerwatt.pipeline.warm_process import warm_process

if TYPE_CHECKING:
    from peerwatt.pipeline.plan import Plan

_MOST_ROUNDS = 4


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


def _profile(root: Path, name: str) -> str:
    """Return the folder of a Snakemake profile: one of the project's, or the user's own."""
    folder = next((each for each in (root / "workflow" / "profiles" / name, Path(name)) if each.is_dir()), None)
    if folder is None:
        raise InputError(f"{name}: is no profile. Give --profile slurm, or a folder that holds a config.yaml.")
    if name == "slurm" and not (shutil.which("sbatch") and find_spec("snakemake_executor_plugin_slurm")):
        raise InputError("--profile slurm needs sbatch, and the package snakemake-executor-plugin-slurm. Install them.")
    return str(folder.resolve())


def _remove_what_is_no_longer_made(stale: Sequence[Job], jobs: Sequence[Job], out: Path) -> None:
    """A figure or table that was taken off a notebook's list would stay, and pass for a result of this run."""
    listed = {Path(output) for job in jobs for output in job.outputs}
    for job in stale:
        for file in map(Path, (record_of(out, job) or {}).get("outputs", ())):
            if listed.isdisjoint([file, *file.parents]) and (out / file).resolve().is_relative_to(out.resolve()):
                (out / file).unlink(missing_ok=True)


def _bring_up_to_date(
    root: Path,
    snakefile: str,
    out: Path,
    planned: Callable[[], Sequence[Job]],
    arguments: Sequence[object],
    targets: Sequence[str] = (),
    has_profile: bool = False,
) -> int:
    """Run the stale jobs in a folder that is held, until none is left. Return how many ran.

    `planned` lists the jobs from the settings as they are then. So a file that is saved during the run is taken up.
    """
    done = 0
    for round_number in range(_MOST_ROUNDS + 1):
        jobs, contents = planned(), Contents(root, out)
        stale = stale_jobs(needed_for(jobs, targets), contents)
        contents.keep_hashes()
        if round_number and not stale:
            return done
        if round_number == _MOST_ROUNDS:
            break
        if round_number:
            print(f"The project changed during the run. {stale[0][0].title}: {stale[0][1]}.", flush=True)
        _remove_what_is_no_longer_made([job for job, _ in stale], jobs, out)
        forced = [job.record for job, _ in stale]
        with nullcontext() if has_profile else warm_process(bool(stale), snakefile == "Snakefile") as warm:
            count, failures = run_snakemake(root, snakefile, out, [*targets, *arguments], forced, warm)
        done += count
        if errors := [failure for failure in failures if not failure["changed"]]:
            messages = list(dict.fromkeys(failure["message"] for failure in errors))
            raise InputError(*messages) if all(each["mistake"] for each in errors) else StepError("\n".join(messages))
        if not stale and not count:
            return done
    left = some([f"{job.title} ({why})" for job, why in stale], 2)
    raise StepError(
        f"The results are still out of date after {_MOST_ROUNDS} tries: {left}. "
        "Stop editing until the run ends, and check that no job writes to a file that it does not make."
    )


def run_workflow(
    plan: "Plan", cores: int | None = None, targets: Sequence[str] = (), profile: str | None = None
) -> int:
    """Bring the results folder, or some targets in it, up to date. Return how many jobs that took."""
    from peerwatt.pipeline.jobs import jobs_of

    plan.check()
    root, out, plans = plan.settings.root, plan.settings.out, [plan]
    where = ["--profile", _profile(root, profile)] if profile else []
    has_profile = bool(profile or os.environ.get("SNAKEMAKE_PROFILE"))
    where += ["--cores", str(cores or usable_cores())] if cores or not profile else []

    def planned() -> list[Job]:
        current = plans.pop() if plans else plan.again()
        current.record()
        return jobs_of(current)

    with exclusive(out):
        arguments = ["--configfile", out / paths.REQUEST, *where]
        return _bring_up_to_date(root, "Snakefile", out, planned, arguments, targets, has_profile)


def jobs_of_comparison(root: Path, community_file: Path) -> list[Job]:
    from peerwatt.community.description.read_file import read_community_file
    from peerwatt.pipeline.comparison_jobs import comparison_jobs

    return comparison_jobs(root, read_community_file(community_file.absolute()))


def run_comparison(root: Path, community_file: Path, out: Path) -> int:
    from peerwatt.community.description.read_file import read_community_file

    read_community_file(community_file)  # Its mistakes are named by the path as the user gave it.
    check_results_folder(out, ["index.html", *CSV_FILES, "comparison.ipynb", "logs"])
    with exclusive(out):
        write_json(out / paths.COMPARISON, {"community": str(community_file.absolute())})
        arguments = ["--configfile", paths.COMPARISON, "--cores", 1]
        return _bring_up_to_date(root, "compare.smk", out, lambda: jobs_of_comparison(root, community_file), arguments)
