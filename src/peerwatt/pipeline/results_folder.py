"""Looking at a results folder before a run writes to it."""

from pathlib import Path

from peerwatt.errors import InputError
from peerwatt.pipeline import paths


def check_results_folder(out: Path, written: list[str]) -> None:
    """Refuse a folder in which a run would replace somebody else's files."""
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: is a file, and results need a folder. Check --out.")
    if not (out / paths.REQUEST).parent.exists() and (taken := [name for name in written if (out / name).exists()]):
        raise InputError(
            f"{out}: already has {', '.join(taken)}, which peerwatt did not write and would replace. "
            "Choose another folder with --out."
        )
