"""Running Snakemake once, here or on a cluster, and reporting how it goes in a few plain lines."""

import os
import re
import signal
import subprocess
import sys
import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TextIO

import psutil

from peerwatt.files import read_json, write_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import FAILURE_SUFFIX
from peerwatt.yaml_file import read_yaml

_PROFILE_VARIABLE = "PEERWATT_CHOSEN_JOBS"
_JOB = re.compile(r"Job (\d+): (.*)")
_FINISHED = re.compile(r"Finished jobid: (\d+)")
_COUNT = re.compile(r"(\d+) of (\d+) steps")
_TIME_TO_CANCEL_S = 120


def chosen_jobs() -> set[str] | None:
    """Tell the rules which jobs were chosen by contents, so that no file's date adds one. None is plain Snakemake."""
    profile = os.environ.get(_PROFILE_VARIABLE)
    return set(read_json(Path(profile)).get("forcerun", ())) if profile else None


def _follow(lines: Iterable[str], log: TextIO) -> int:
    """Copy Snakemake's output to the log, print a line for each finished job, and return their number."""
    names: dict[str, str] = {}
    finished, done = "", 0
    for line in lines:
        log.write(line)
        if found := _JOB.match(line):
            names[found[1]] = found[2]
        elif found := _FINISHED.match(line):
            finished = names.get(found[1], "")
        elif (found := _COUNT.match(line)) and finished:
            done += 1
            print(f"[{found[1]:>{len(found[2])}}/{found[2]}] {finished}", flush=True)
    return done


def _kill(pid: int) -> None:
    """End Snakemake and its jobs on this machine. What they had not finished has no record, and is redone."""
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        for process in [parent, *parent.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                process.kill()


def _let_it_cancel(snakemake: "subprocess.Popen[str]", log: TextIO) -> None:
    """Interrupt Snakemake once, on which it cancels its jobs on the cluster, and wait for that."""
    with suppress(OSError):  # The terminal may be gone.
        print("Cancelling the jobs on the cluster. Interrupt again to leave them running.", file=sys.stderr, flush=True)
    snakemake.send_signal(signal.SIGINT)
    (deadline := threading.Timer(_TIME_TO_CANCEL_S, _kill, [snakemake.pid])).start()
    try:
        log.writelines(snakemake.stderr or ())
        snakemake.wait()
    finally:
        deadline.cancel()


def _heed_interrupts() -> None:
    """A shell has commands in the background ignore them, and Snakemake would inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def run_snakemake(
    root: Path,
    snakefile: str,
    out: Path,
    arguments: Sequence[object],
    forced: Sequence[str],
    warm: dict[str, str] | None,
) -> tuple[int, list[dict[str, Any]]]:
    """Run a workflow in a results folder that is held. Return how many jobs finished, and the failures.

    `forced` names an output of each job to run. `warm` is the environment of the warm process. A run under a profile
    has none, and takes none of the settings for this machine, which would override the profile's own.
    """
    logs = out / "logs"
    logs.mkdir(exist_ok=True)
    for earlier in logs.rglob(f"*{FAILURE_SUFFIX}"):
        earlier.unlink()
    # The jobs go into a profile, because a command line on Windows is too short for them.
    local = read_yaml(root / "workflow" / "profiles" / "local" / "config.yaml").values if warm else {}
    write_json(
        profile := (out / paths.PROFILE / "config.yaml").absolute(),
        local | ({"forcerun": list(forced)} if forced else {}) | {"rerun-incomplete": True},
    )
    module = "peerwatt.pipeline.local_snakemake" if warm else "snakemake"
    command = [sys.executable, "-P", "-m", module, *arguments, "--snakefile", root / "workflow" / snakefile]
    command += ["--workflow-profile", out / paths.PROFILE, "--nolock", "--nocolor"]
    # On Windows, Python would write to pipes in a code page and not in UTF-8.
    environment = (
        (warm or dict(os.environ))
        | {_PROFILE_VARIABLE: str(profile)}
        | ({"PYTHONUTF8": "1"} if os.name == "nt" else {})
    )
    # In a session of its own, Snakemake gets one interrupt, from here. A second, from the terminal, would cut it short.
    may_cancel = warm is None and os.name == "posix"
    apart: dict[str, Any] = {"start_new_session": True, "preexec_fn": _heed_interrupts} if may_cancel else {}
    text: dict[str, Any] = {"stderr": subprocess.PIPE, "encoding": "utf-8", "errors": "replace"}
    with (
        (logs / "snakemake.log").open("w", encoding="utf-8", buffering=1) as log,
        subprocess.Popen(list(map(str, command)), cwd=out, env=environment, **text, **apart) as snakemake,
    ):
        try:
            done = _follow(snakemake.stderr or (), log)
        except BaseException:
            try:
                if may_cancel:
                    _let_it_cancel(snakemake, log)
            finally:
                _kill(snakemake.pid)
            raise
    if not snakemake.returncode:
        return done, []
    unexplained = {"mistake": False, "changed": False, "message": f"The workflow stopped. Its log is {log.name}"}
    return done, [read_json(path) for path in sorted(logs.rglob(f"*{FAILURE_SUFFIX}"))] or [unexplained]
