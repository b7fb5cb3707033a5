"""Write a sample data set into data/raw/."""

import shutil
from importlib import import_module
from pathlib import Path
from typing import Any

from peerwatt.data.sample.catalogue import GENERATORS
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step


def generate(dataset: str, arguments: dict[str, Any], archived: str | None = None) -> None:
    """An archive's rerun copies the files that it has in `archived`."""
    folder = Path(paths.raw(dataset))
    if archived:
        shutil.copytree(archived, folder, dirs_exist_ok=True)
        return
    folder.mkdir(parents=True, exist_ok=True)
    import_module(GENERATORS[paths.stands_for(dataset)].module).write_raw(folder, **arguments)


run_step(generate)
