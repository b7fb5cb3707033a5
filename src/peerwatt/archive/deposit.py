"""What goes into an archive, and what is only named there. docs/archiving.md gives the layout."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat

from peerwatt.files import sha256

FORMAT_VERSION = 1
MANIFEST, CRATE = "manifest.json", "ro-crate-metadata.json"


@dataclass(frozen=True)
class Input:
    dataset: str
    path: str
    """Where it lies in the archive, or would lie if it were included."""
    sha256: str
    credit: str
    licence: str = ""
    url: str = ""
    included: bool = True


@dataclass
class Deposit:
    kind: str
    """`reproduction` or `comparison`."""
    title: str
    files: dict[str, Path] = field(default_factory=dict)
    inputs: list[Input] = field(default_factory=list)
    withheld: list[str] = field(default_factory=list)
    """Results that describe single households."""
    request: dict[str, Any] = field(default_factory=dict)
    """The settings for a rerun, with paths inside the archive."""

    def add_input(self, file: Path, described: Input) -> None:
        self.inputs.append(described)
        if described.included:
            self.files[described.path] = file

    def add_own(self, dataset: str, named: Path, files: Sequence[Path], included: bool) -> str:
        """Add the files that a user named by one path, and return the path that names them in the archive."""
        folder, common = f"inputs/own/{dataset}", Path(os.path.commonpath([file.parent for file in files]))
        for file in files:
            path = f"{folder}/{file.relative_to(common).as_posix()}"
            self.add_input(file, Input(dataset, path, sha256(file), "The depositor's own files", included=included))
        return f"{folder}/{named.name}" if named.is_file() else folder

    def clear_outputs(self, name: str, scratch: Path) -> None:
        """Replace an executed notebook by one without its outputs."""
        notebook, cleared = nbformat.read(self.files[name], as_version=4), scratch / name
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.outputs = []
        cleared.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, cleared)
        self.files[name] = cleared
