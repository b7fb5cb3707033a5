"""The CPU time and memory of `optimum` with a loss on trades, which gives each battery a meter of its own.

Two members in five have PV and one in five a battery, no two alike. Steps are half hours. Periods shorter than a year
lie around its middle. Each size runs in a fresh process, and the fastest of the repeats counts.

Usage: .venv/bin/python benchmarks/loss.py [MEMBERS ...] [--days DAYS] [--repeats REPEATS]
"""

import argparse
import multiprocessing
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from streets import equipped_members, street_of

import peerwatt as pw
from peerwatt.data.sample import weather


def street(folder: Path, count: int, days: int) -> pw.Community:
    weather.write_raw(folder)
    return street_of(equipped_members(count), folder, days, tariff={"import": 0.15, "export": 0.05}, loss=0.05)


def measure(count: int, days: int, repeats: int) -> tuple[float, float, float]:
    """Return the CPU seconds, the process's peak memory in GB and the community's cost. Linux only."""
    with tempfile.TemporaryDirectory() as scratch:
        pw.compare(street(Path(scratch), 20, 28), ["optimum"])  # Load the compiled code before timing.
        community, seconds = street(Path(scratch), count, days), []
        for _ in range(repeats):
            start = time.process_time()
            cost = pw.compare(community, ["optimum"]).summary.set_index("market").cost["optimum"]
            seconds.append(time.process_time() - start)
    return min(seconds), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9, cost


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("members", type=int, nargs="*", default=[50, 500])
    parser.add_argument("--days", type=int, default=28)
    parser.add_argument("--repeats", type=int, default=1)
    arguments, times = parser.parse_args(), []
    for count in arguments.members:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            seconds, peak_gb, cost = pool.submit(measure, count, arguments.days, arguments.repeats).result()
        times.append(seconds)
        print(
            f"{count} members, {arguments.days} days: {seconds:.2f} s, {peak_gb:.2f} GB, cost {cost:.4f}, "
            f"{seconds / times[0]:.1f} times the first",
            flush=True,
        )
