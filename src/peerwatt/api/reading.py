"""`peerwatt read`, from Python."""

import warnings
from collections.abc import Sequence
from dataclasses import asdict
from os import PathLike
from typing import Any

import pandas as pd

from peerwatt.api.arguments import as_path, given
from peerwatt.data import read as readers
from peerwatt.data.cells.options import Options
from peerwatt.errors import InputError, nearest, some
from peerwatt.yaml_file import Layer, validated

_KINDS = ("load", "generation", "weather", "prices", "trips", "charger_log")
File = str | PathLike[str]


def read(kind: str, files: File | Sequence[File], *more_files: File, **options: Any) -> pd.DataFrame:
    """Return files, folders, zips or globs as the table that `peerwatt read` prints. Times are starts, in UTC.

    `kind` is load, generation, weather, prices, trips or charger_log. The options are `timezone`, `unit`, `stamps`,
    `dayfirst`, `column`, `time_column`, `member_column`, `columns_are_members`, `where`, `running_total` and
    `encoding`, as in docs/data.md. The table's `attrs["notes"]` lists what was assumed or repaired. Gaps and doubts
    are also warned of.
    """
    if kind not in _KINDS:
        raise InputError(f"kind: '{kind}' is no kind of file. {nearest(str(kind), _KINDS)}")
    named = (
        [*files, *more_files] if isinstance(files, Sequence) and not isinstance(files, str) else [files, *more_files]
    )
    paths = [as_path(file, "files") for file in named]
    if not paths:
        raise InputError("files: the list is empty. Name at least one file.")
    checked = validated(Options, given(**options), [Layer("read", options)])

    if kind in ("load", "generation"):
        found = readers.energy_series(kind, paths, checked)
        if kind == "generation":
            found.notes += readers.night_warnings(iter(found.values), checked.timezone or "UTC", str(paths[0]))
        members = [pd.DataFrame({"time": kwh.index, "member": kwh.name, "kwh": kwh.to_numpy()}) for kwh in found.values]
        table, notes = pd.concat(members, ignore_index=True), found.notes
        about: dict[str, Any] = {"exported": sorted(found.exported), "unpaired": sorted(found.unpaired)}
        about["may_generate"] = kind == "load" and found.may_generate
    else:
        if kind == "trips":
            reading = readers.read_trips(paths, options=checked)
        else:
            reading = getattr(readers, f"read_{kind}")(paths, checked)
        table, notes = reading.table, reading.notes
        about = {"site": reading.site and asdict(reading.site), "typical_year": reading.typical_year}
    if doubts := [note for note in notes if note.kind in ("gap", "warning")]:
        warnings.warn(some(doubts), stacklevel=2)
    table.attrs = {"notes": [str(note) for note in notes]}
    table.attrs |= {key: value for key, value in about.items() if value}  # So that a community reads it as the file.
    return table
