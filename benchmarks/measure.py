"""What the benchmarks share: timing a call, and timing a cold run of the workflow."""

import ctypes
import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil


def timed(call: Callable[..., Any], *arguments: Any, repeats: int = 1) -> tuple[float, Any]:
    """Return the mean seconds of a call, and its result."""
    start = time.perf_counter()
    for _ in range(repeats):
        result = call(*arguments)
    return (time.perf_counter() - start) / repeats, result


class Cost(NamedTuple):
    wall_s: float
    cpu_s: float


def cost_of(command: list[str], folder: Path, environment: dict[str, str]) -> Cost:
    """Time a command, with the CPU of all its descendants, even those that outlive their parents. Linux only."""
    adopt_orphans = 36  # PR_SET_CHILD_SUBREAPER
    ctypes.CDLL(None).prctl(adopt_orphans, 1, 0, 0, 0)
    before, start = os.times(), time.perf_counter()
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    wall_s = time.perf_counter() - start
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    with suppress(ChildProcessError):
        while True:
            os.wait()
    after = os.times()
    return Cost(wall_s, after.children_user + after.children_system - before.children_user - before.children_system)


def watch(label: str, *command: object) -> None:
    """Run a command, and print its wall time and the peak memory of its largest process."""
    start, peak = time.perf_counter(), 0
    with psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, *(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
            time.sleep(0.1)
    if process.returncode:
        sys.exit(f"{label} failed")
    print(f"{label}: {time.perf_counter() - start:.0f} s, largest process {peak / 1e9:.2f} GB", flush=True)


@contextmanager
def cold_run(*arguments: str) -> Iterator[Path]:
    """Time `peerwatt reproduce` into an empty folder on two cores, and yield the folder."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "peerwatt", "reproduce", *arguments, "--cores", "2", "--out", folder]
        watch(f"reproduce {' '.join(arguments)}", *command)
        yield Path(folder)


def _measured(call: Callable[..., Any], *arguments: Any) -> tuple[float, Any, int]:
    return *timed(call, *arguments), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def in_own_process(label: str, call: Callable[..., Any], *arguments: Any) -> None:
    """Print a call's time, its result and the peak memory of a fresh process that makes it. Linux only."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        seconds, result, peak_kib = pool.submit(_measured, call, *arguments).result()
    print(f"{label}: {seconds:.1f} s, {peak_kib * 1024 / 1e9:.2f} GB; {result}", flush=True)
