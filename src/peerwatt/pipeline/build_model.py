"""Building one of a paper's models from the canonical tables in the current folder."""

from importlib import import_module
from pathlib import Path
from typing import Any

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.tidy import save_tables
from peerwatt.pipeline import paths
from peerwatt.studies.study import study_of
from peerwatt.studies.tables import Data


def build_model(paper: str, model: str, settings: dict[str, Any], seed: int, is_sample: bool, folder: str) -> None:
    declared = study_of(paper).models[model]
    data = Data({name: Reading.load(Path(paths.canonical(name))) for name in declared.datasets}, is_sample)
    module = import_module(f"peerwatt.studies.{paper}.{model}_model")
    save_tables(module.build(declared.settings.model_validate(settings), data, seed), Path(paths.model(folder, model)))
