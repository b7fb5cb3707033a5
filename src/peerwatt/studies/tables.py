"""What models and scenarios are given, and the tidy tables that they return."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from peerwatt.data.reading import Reading, read_parquet

Tables = dict[str, pd.DataFrame]


@dataclass(frozen=True)
class Data:
    """The canonical tables that a model asked for."""

    readings: Mapping[str, Reading]
    is_sample: bool

    def __getitem__(self, dataset: str) -> Reading:
        return self.readings[dataset]


def save_tables(tables: Tables, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_parquet(folder / f"{name}.parquet", index=False)


def load_tables(folder: Path, names: str = "*") -> Tables:
    return {path.stem: read_parquet(path) for path in sorted(folder.glob(f"{names}.parquet"))}


def stacked(parts: list[Tables]) -> Tables:
    """Join like-named tables, row under row."""
    names = dict.fromkeys(name for part in parts for name in part)
    return {name: pd.concat([part[name] for part in parts if name in part], ignore_index=True) for name in names}


def by_scenario(scenarios: Mapping[str, Tables], column: str = "scenario") -> Tables:
    """Stack all scenarios' tables, with a first column that names each."""
    parts = [{name: table.copy() for name, table in tables.items()} for tables in scenarios.values()]
    for scenario, tables in zip(scenarios, parts, strict=True):
        for table in tables.values():
            table.insert(0, column, scenario)
    return stacked(parts)
