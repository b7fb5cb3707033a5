"""A project is a folder with the workflow, the config, the article, the notebooks and the source.

A wheel carries one.
"""

import shutil
from pathlib import Path

from peerwatt.errors import InputError, some
from peerwatt.imports import PACKAGE

_BUNDLED = PACKAGE / "_project"
_FOLDERS = ["workflow", "config", "article", "notebooks", "examples", "docs", "tests", "benchmarks", "tools"]
_FILES = [
    *(".gitignore", "CITATION.cff", "LICENSE", "README.md", "Snakefile", "environment.yml", "pyproject.toml"),
    *("requirements.lock", "requirements-test.lock", "results/README.md", "run"),
]


def own_project() -> Path:
    """Return the project that this package came with."""
    return _BUNDLED if _BUNDLED.is_dir() else PACKAGE.parents[1]


def enclosing_project() -> Path | None:
    here, marks = Path.cwd(), ("workflow/rules/studies.smk", "config/datasets.csv")
    return next((folder for folder in (here, *here.parents) if all((folder / mark).is_file() for mark in marks)), None)


def project_root() -> Path:
    return enclosing_project() or own_project()


def other_source() -> Path | None:
    """Return the `src` folder of the project that we are in, if it has one and Python loaded another source."""
    root = enclosing_project()
    source = root / "src" / "peerwatt" if root else PACKAGE
    return source.parent if source.is_dir() and source.resolve() != PACKAGE else None


def results_home() -> Path:
    return (enclosing_project() or Path.cwd()) / "results"


def project_files(root: Path) -> dict[str, Path]:
    """Return every file of a project, by its place in a copy."""
    source = root / "src" / "peerwatt"
    folders = {name: root / name for name in _FOLDERS} | {"src/peerwatt": source if source.is_dir() else PACKAGE}
    files = {name: root / name for name in _FILES}
    for name, folder in folders.items():
        for file in sorted(folder.rglob("*")):
            inner = file.relative_to(folder)
            if not any(part.startswith(".") or part in ("__pycache__", _BUNDLED.name) for part in inner.parts):
                files[f"{name}/{inner.as_posix()}"] = file
    return {name: file for name, file in files.items() if file.is_file()}


def lay_out(folder: Path) -> None:
    """Copy the package's own project into a folder, unless that would replace anything."""
    files = project_files(own_project())
    taken = [name for name in files if (folder / name).exists() or (folder / name).is_symlink()]
    taken += sorted({str(up) for name in files for up in (folder / name).parents if up.exists() and not up.is_dir()})
    if taken:
        raise InputError(f"{folder}: init would replace {some(taken)}, so it wrote nothing. Name a new folder.")
    try:
        for name, file in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, folder / name)
        (folder / "run").chmod(0o755)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written ({error.strerror}). Name another folder.") from error
