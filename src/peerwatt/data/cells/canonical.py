"""What a reader returns, and how that is stored."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Literal

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from peerwatt.files import atomic

Origin = Literal["measured", "generated"]


def read_parquet(path: Path) -> pd.DataFrame:
    """Let Arrow open the file. Given a Python file, as by pandas, its threads can abort a process that is ending."""
    with pq.ParquetFile(str(path)) as file:
        return file.read(use_pandas_metadata=True).to_pandas()


@dataclass(frozen=True)
class Note:
    file: str
    kind: Literal["assumed", "repaired", "gap", "warning"]
    text: str
    rows: int = 0
    span_s: Sequence[int] = field(default=(), compare=False)
    """For a gap: its start and end, in seconds since 1970."""

    def __str__(self) -> str:
        return f"{self.file}: {self.kind}: {self.text}"


@dataclass(frozen=True)
class Site:
    latitude: float
    longitude: float
    sun_offset_h: float = 0.0
    """How long after the middle of its interval an irradiance value is centred."""


@dataclass(frozen=True)
class Reading:
    """A canonical table, with all that was assumed or repaired on the way to it."""

    table: pd.DataFrame
    notes: list[Note] = field(default_factory=list)
    site: Site | None = None
    """Where weather was observed."""
    typical_year: bool = False
    """Whether the weather stands for any year."""
    diary_days: int | None = None
    """How long each car's diary is, for trips."""
    zones: dict[str, list[Any]] | None = None
    """For trips: by column, each zone's name, and its place if it is generated or else whether it was surveyed."""
    origin: Origin = "measured"
    credit: str = ""

    def save(self, path: Path) -> None:
        """Write one Parquet file, with everything but the table in its metadata."""
        about = {
            "notes": [asdict(note) for note in self.notes],
            "site": self.site and asdict(self.site),
            "diary_days": self.diary_days,
            "typical_year": self.typical_year,
            "zones": self.zones,
            "origin": self.origin,
            "credit": self.credit,
        }
        table = pa.Table.from_pandas(self.table, preserve_index=False)
        table = table.replace_schema_metadata(table.schema.metadata | {b"peerwatt": json.dumps(about)})
        with atomic(path) as partial:
            pq.write_table(table, partial)

    @classmethod
    def load(cls, path: Path, rows: bool = True) -> "Reading":
        """Read what `save` wrote. Without `rows`, the table is left empty."""
        about = json.loads(pq.read_schema(path).metadata[b"peerwatt"])
        about["notes"] = [Note(**note) for note in about["notes"]]
        about["site"] = about["site"] and Site(**about["site"])
        return cls(read_parquet(path) if rows else pd.DataFrame(), **about)
