"""Write a sample data set into data/raw/."""

from importlib import import_module
from pathlib import Path
from typing import Any

from peerwatt.data.sample.catalogue import GENERATORS
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step


def generate(dataset: str, arguments: dict[str, Any]) -> None:
    folder = Path(paths.raw(dataset))
    folder.mkdir(parents=True, exist_ok=True)
    import_module(GENERATORS[paths.stands_for(dataset)].module).write_raw(folder, **arguments)


run_step(generate)
