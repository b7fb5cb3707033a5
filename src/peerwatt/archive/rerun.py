"""Recomputing an unpacked archive with its own source and inputs, and comparing the tables."""

import csv
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from itertools import zip_longest
from pathlib import Path

from peerwatt.archive.comparison import COMMUNITY_FILE
from peerwatt.archive.verify import Manifest, unpack
from peerwatt.errors import InputError, some
from peerwatt.files import write_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.jobs import ARCHIVED_VARIABLE
from peerwatt.pipeline.step import StepError
from peerwatt.reporting.manifest import environment

RELATIVE, ABSOLUTE = 1e-4, 1e-5
RECOMPUTED = "rerun"
_NOT_REPEATABLE = "timings.csv"
_NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")


def _other_packages(manifest: Manifest) -> list[str]:
    here = environment()["packages"]
    return [f"{name} {here[name]} (was {was})" for name, was in manifest.packages.items() if here.get(name, was) != was]


def _place_inputs(manifest: Manifest, folder: Path) -> None:
    """Put the archived inputs where the workflow finds them already fetched or generated.

    The source of an archive with records would not take files that no job made, and is told of them instead.
    """
    for each in manifest.inputs:
        for packed, place in {"inputs/register/": paths.DOWNLOADS, "inputs/sample/": paths.raw("")}.items():
            if each.included and each.path.startswith(packed):
                target = folder / RECOMPUTED / place / each.path.removeprefix(packed)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(folder / each.path, target)
    (folder / RECOMPUTED / paths.REQUEST).parent.mkdir(parents=True, exist_ok=True)


def _check_rerunnable(archive: Path, manifest: Manifest) -> None:
    if private := [each.path for each in manifest.inputs if each.path.startswith("inputs/own/") and not each.included]:
        raise InputError(
            f"{archive}: cannot be rerun, because it leaves out {some(private)}. "
            "Ask its maker for an archive made with --include-private."
        )


def _recompute(manifest: Manifest, folder: Path, mirror: Path | None) -> None:
    _place_inputs(manifest, folder)
    if manifest.kind == "comparison":
        arguments = ["compare", COMMUNITY_FILE]
    else:
        write_json(folder / "rerun.json", manifest.request | {"mirror": mirror and str(mirror.resolve())})
        arguments = ["reproduce", "--config", "rerun.json"]
    command = [sys.executable, "-m", "peerwatt", *arguments, "--out", RECOMPUTED]
    told = {"PYTHONPATH": str(folder / "src"), ARCHIVED_VARIABLE: str(folder / "inputs" / "sample")}
    if subprocess.call(command, cwd=folder, env=os.environ | told):
        raise StepError("The rerun stopped, for the reason above. With --into DIR its logs are kept.")


def _same_cell(first: str, second: str) -> bool:
    """Numbers agree within the tolerance, also inside a sentence. A file is the same wherever it lies."""
    a, b = (_NUMBER.split(re.sub(r"(^|(?<=, ))(/|[A-Z]:\\)[^,]*[/\\]", "", cell)) for cell in (first, second))
    numbers = zip(map(float, a[1::2]), map(float, b[1::2]), strict=False)
    return a[::2] == b[::2] and all(math.isclose(x, y, rel_tol=RELATIVE, abs_tol=ABSOLUTE) for x, y in numbers)


def table_difference(archived: Path, recomputed: Path) -> str | None:
    """Say where two CSV files first differ."""
    if not recomputed.is_file():
        return "was not made"
    with archived.open(encoding="utf-8", newline="") as one, recomputed.open(encoding="utf-8", newline="") as other:
        rows = zip_longest(csv.reader(one), csv.reader(other), fillvalue=list[str]())
        for line, (old, new) in enumerate(rows, start=1):
            if len(old) != len(new):
                return f"row {line} has {len(new)} cells, and had {len(old)}"
            for column, (was, now) in enumerate(zip(old, new, strict=True), start=1):
                if was != now and not _same_cell(was, now):
                    return f"row {line}, column {column} is {now}, and was {was}"
    return None


def _compare_tables(manifest: Manifest, folder: Path) -> dict[str, str | None]:
    tables = [name for name in manifest.files if re.fullmatch(r"results/(?!report/data/).*\.csv", name)]
    return {
        name: table_difference(folder / name, folder / RECOMPUTED / name.removeprefix("results/"))
        for name in tables
        if Path(name).name != _NOT_REPEATABLE
    }


def rerun_archive(archive: Path, manifest: Manifest, mirror: Path | None, into: Path | None) -> str:
    """Return a sentence on the tables that agree, or raise one on each that does not."""
    _check_rerunnable(archive, manifest)
    if into and into.exists() and (not into.is_dir() or any(into.iterdir())):
        raise InputError(f"{into}: is not empty. Give --into a new folder.")
    if others := _other_packages(manifest):
        print(f"Note: other versions are installed, which may move results: {some(others)}.", file=sys.stderr)
    with tempfile.TemporaryDirectory(prefix="peerwatt-") as scratch:
        folder = (into or Path(scratch)).resolve()
        unpack(archive, manifest, folder)
        _recompute(manifest, folder, mirror)
        tables = _compare_tables(manifest, folder)
    tolerance = f"within {RELATIVE:g} of each value, or {ABSOLUTE:g}"
    if differing := [f"{name}: {difference}" for name, difference in tables.items() if difference]:
        raise StepError("\n  ".join([f"{len(differing)} of {len(tables)} tables are not {tolerance}.", *differing]))
    return f"All {len(tables)} tables agree, {tolerance}."
