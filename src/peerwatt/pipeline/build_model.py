"""Building one of a paper's models from the canonical tables in the current folder."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from peerwatt.arrays import seed_global_generators
from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.tidy import save_tables
from peerwatt.pipeline import paths
from peerwatt.studies.study import study_of
from peerwatt.studies.tables import Data


def build_model(
    paper: str,
    model: str,
    settings: dict[str, Any],
    seed: int,
    is_sample: bool,
    folder: str,
    stand_ins: Mapping[str, str] | None = None,
) -> None:
    """`stand_ins` gives the canonical table to read in place of a data set's own."""
    declared = study_of(paper).models[model]
    files = {name: (stand_ins or {}).get(name, paths.canonical(name)) for name in declared.datasets}
    data = Data({name: Reading.load(Path(file)) for name, file in files.items()}, is_sample)
    module = import_module(f"peerwatt.studies.{paper}.{model}_model")
    seed_global_generators(seed, f"{paper} model {model}")
    save_tables(module.build(declared.settings.model_validate(settings), data, seed), Path(paths.model(folder, model)))
