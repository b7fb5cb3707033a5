"""This checkout against the released commit, side by side on two cores. Linux only.

Usage: .venv/bin/python benchmarks/against_release.py [NAME ...] [--repeats N] [--quick] [--papers PAPER ...]

Both run from temporary copies, in this environment, and take turns. Each time is the least of the repeats. Python's
and numba's caches are filled first, except for the cold runs, where numba compiles as it does after an install.
"""

import argparse
import compileall
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import Cost, cost_of

RELEASE = "5535197"
ROOT = Path(__file__).resolve().parents[1]
PARTS = ["src", "workflow", "config", "notebooks", "examples"]
RELEASED_PAPERS = ["alvaro2016", "hutty2021", "luth2018", "meinke2020", "zheng2021", "compare"]


@dataclass(frozen=True)
class Checkout:
    folder: Path
    is_release: bool
    papers: list[str]
    flags: list[str]

    def peerwatt(self, *arguments: object) -> Cost:
        environment = os.environ | {"PYTHONPATH": str(self.folder / "src")}
        return cost_of([sys.executable, "-m", "peerwatt", *map(str, arguments)], self.folder, environment)

    def reproduce(self, *arguments: object) -> Cost:
        return self.peerwatt("reproduce", *arguments, *self.flags, "--cores", 2)

    def released_scenarios(self) -> Cost:
        settings = self.folder / "released.yaml"
        settings.write_text("" if self.is_release else "explain: false\n", encoding="utf-8")
        return self.reproduce(*(self.papers or RELEASED_PAPERS), "--config", settings)

    def make_cold(self) -> None:
        shutil.rmtree(self.folder / "results", ignore_errors=True)
        for compiled in self.folder.rglob("*.nb[ic]"):
            compiled.unlink()


def nothing_to_do(checkout: Checkout) -> Cost:
    checkout.released_scenarios()
    return checkout.released_scenarios()


def changed_figure(checkout: Checkout) -> Cost:
    checkout.released_scenarios()
    notebook = checkout.folder / "notebooks" / (checkout.papers or ["hutty2021"])[0] / "figures.ipynb"
    before, call, after = notebook.read_text(encoding="utf-8").rpartition(".figure(")
    notebook.write_text(f"{before}{call} {after}", encoding="utf-8")
    return checkout.released_scenarios()


def comparison(checkout: Checkout) -> Cost:
    out = checkout.folder / "results" / "comparison"
    command = ["compare", "examples/street/community.yaml", "--out", out]
    if not out.exists():
        checkout.peerwatt(*command)
    shutil.rmtree(out)
    return checkout.peerwatt(*command)


def released_cold(checkout: Checkout) -> Cost:
    checkout.make_cold()
    return checkout.released_scenarios()


def default_cold(checkout: Checkout) -> Cost:
    checkout.make_cold()
    return checkout.reproduce(*checkout.papers)


WORK: dict[str, Callable[[Checkout], Cost]] = {
    work.__name__: work for work in (released_cold, nothing_to_do, changed_figure, comparison, default_cold)
}


def lay_out(released: Path, current: Path) -> None:
    packed = subprocess.run(["git", "-C", ROOT, "archive", RELEASE, *PARTS], stdout=subprocess.PIPE, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        archive.extractall(released, filter="data")
    for part in [*PARTS, "article"]:
        shutil.copytree(ROOT / part, current / part, ignore=shutil.ignore_patterns("__pycache__"))
    for folder in (released, current):
        compileall.compile_dir(folder / "src", quiet=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"Any of {', '.join(WORK)}. Default: all.")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--quick", action="store_true", help="Run a small part of each study.")
    parser.add_argument("--papers", nargs="+", default=[], help="Run only these. The first one's figure is changed.")
    asked = parser.parse_args()
    if unknown := set(asked.names) - set(WORK):
        parser.error(f"{', '.join(sorted(unknown))}: choose from {', '.join(WORK)}")
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    with tempfile.TemporaryDirectory() as scratch:
        flags = ["--quick"] if asked.quick else []
        released = Checkout(Path(scratch, "released"), True, asked.papers, flags)
        current = Checkout(Path(scratch, "current"), False, asked.papers, flags)
        lay_out(released.folder, current.folder)
        for name in asked.names or WORK:
            turns = [(WORK[name](released), WORK[name](current)) for _ in range(asked.repeats)]
            for clock in ("wall", "cpu"):
                then, here = (min(getattr(cost, f"{clock}_s") for cost in side) for side in zip(*turns, strict=True))
                print(f"{name}, {clock}: {RELEASE} {then:.1f} s, here {here:.1f} s, {then / here:.2f} times as fast")


if __name__ == "__main__":
    main()
