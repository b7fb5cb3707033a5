"""Named tidy tables, as one step of the workflow hands them to the next."""

from pathlib import Path

import pandas as pd

from peerwatt.data.cells.canonical import read_parquet

Tables = dict[str, pd.DataFrame]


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
