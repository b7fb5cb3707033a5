"""Finding the folder that holds the workflow, the config and the notebooks."""

from pathlib import Path

from peerwatt.errors import InputError

PACKAGE = Path(__file__).resolve().parents[1]


def _is_project(folder: Path) -> bool:
    return all((folder / name).is_file() for name in ("workflow/rules/studies.smk", "config/datasets.csv"))


def project_root() -> Path:
    """Return the project that the current folder is in, or else the one that the package came with."""
    here = Path.cwd()
    for folder in (here, *here.parents, PACKAGE.parents[1]):
        if _is_project(folder):
            return folder
    raise InputError(f"{here}: is not inside a peerwatt project. Change to a clone of it.")
