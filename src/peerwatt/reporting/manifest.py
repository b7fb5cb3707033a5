"""What a set of results was made from."""

import platform
import subprocess
from collections.abc import Mapping
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

from peerwatt.data.cells.sources import files_named
from peerwatt.files import sha256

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
    packages = dict(sorted((package.name.lower(), package.version) for package in distributions()))
    return {"python": platform.python_version(), "packages": packages}


def describe_run(snapshot: Mapping[str, Any], root: Path) -> dict[str, Any]:
    changes = _git(root, "status", "--porcelain", "--untracked-files=no")
    return {
        "format_version": FORMAT_VERSION,
        "commit": _git(root, "rev-parse", "HEAD"),
        "uncommitted_changes": None if changes is None else bool(changes),
        "seeds": [snapshot["config"]["seed"] + draw for draw in range(snapshot["config"]["replicates"])],
        "inputs": {
            dataset: {file.as_posix(): sha256(file) for path in paths for file in files_named(Path(path))}
            for dataset, paths in snapshot["raw"].items()
        },
        "config": snapshot["config"],
    } | environment()
