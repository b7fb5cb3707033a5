"""What a set of results was made from."""

import platform
import subprocess
from collections.abc import Mapping
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

FORMAT_VERSION = 1


def _git(root: Path, *arguments: str) -> str | None:
    if not (root / ".git").exists():
        return None
    try:
        done = subprocess.run(
            ["git", "-C", root, *arguments], capture_output=True, encoding="utf-8", errors="replace", check=True
        )
    except (OSError, subprocess.CalledProcessError):
        return None
    return done.stdout.strip()


def environment() -> dict[str, Any]:
    """Return all that is installed. Of two packages with one name, Python imports the first."""
    packages = dict(sorted({package.name.lower(): package.version for package in [*distributions()][::-1]}.items()))
    return {"python": platform.python_version(), "packages": packages}


def _raw_files(snapshot: Mapping[str, Any], records: Mapping[str, Any], dataset: str) -> dict[str, str]:
    """Return the hash of each raw file as it was when it was read."""
    read, raw = records[f"ingest-{dataset}"], tuple(f"{folder}/" for folder in snapshot["raw"][dataset])
    own = {Path(file).as_posix(): found for file, found in read["files"].items()}
    return own | {file: found for file, found in read["inputs"].items() if file.startswith(raw)}


def describe_run(snapshot: Mapping[str, Any], records: Mapping[str, Any], root: Path) -> dict[str, Any]:
    """`records` has what each job wrote down as it made its results, by the job's id."""

    def joined(part: str) -> dict[str, str]:
        return dict(sorted(item for record in records.values() for item in record[part].items()))

    changes = _git(root, "status", "--porcelain", "--untracked-files=no")
    return {
        "format_version": FORMAT_VERSION,
        "commit": _git(root, "rev-parse", "HEAD"),
        "uncommitted_changes": None if changes is None else bool(changes),
        "seeds": [snapshot["config"]["seed"] + draw for draw in range(snapshot["config"]["replicates"])],
        "inputs": {dataset: _raw_files(snapshot, records, dataset) for dataset in snapshot["raw"]},
        "config": snapshot["config"],
        "libraries": joined("libraries"),
        "code": joined("code"),
        "results": {job: record["outputs"] for job, record in records.items()},
    } | environment()
