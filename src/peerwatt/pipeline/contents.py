"""The hashes of a project's code, notebooks and data, and of the files in a results folder, as they are now."""

import time
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from peerwatt.files import digest, read_json, sha256, write_json
from peerwatt.imports import PACKAGE
from peerwatt.pipeline import paths
from peerwatt.pipeline.notebook_cells import all_cells, notebook_text, working_cells

MISSING = "missing"
WORKING_CELLS = " (the cells that compute)"
"""After a notebook's name, this stands for the cells that a variant runs, without its text and demonstrations."""
_SOURCE = "src/peerwatt/"
_ALWAYS_READ_BYTES = 2**20
_SETTLED_NS = 2 * 10**9


def stamp(file: Path) -> list[int]:
    """Return what any write to a file changes. A program can set the first time back, but not the second."""
    try:
        found = file.stat()
    except OSError:
        return []
    return [found.st_size, found.st_ino, found.st_mtime_ns, found.st_ctime_ns]


class Contents:
    """Each file is looked at once, so make a new one after any change.

    A large file's hash is kept between runs, and used again only while the file's `stamp` is the same.
    """

    def __init__(self, root: Path, out: Path) -> None:
        self.root, self.out = root, out
        self._hashes: dict[Path, str] = {}
        self._code: dict[str, str] = {}
        self._notebooks: dict[Path, str] = {}

    @cached_property
    def _kept(self) -> dict[str, list[object]]:
        try:
            return dict(read_json(self.out / paths.HASHES))
        except (OSError, ValueError, TypeError):
            return {}

    def keep_hashes(self) -> None:
        with suppress(OSError):
            write_json(self.out / paths.HASHES, {file: its for file, its in self._kept.items() if Path(file).exists()})

    def _read(self, file: Path) -> str:
        if not (before := stamp(file)):
            return MISSING
        kept = self._kept.get(str(file)) if before[0] > _ALWAYS_READ_BYTES else None
        if kept and kept[:-1] == before:
            return str(kept[-1])
        try:
            found = sha256(file)
        except OSError:
            return MISSING
        # A file that was only just written could be written again within the same tick of the disk's clock.
        if before[0] > _ALWAYS_READ_BYTES and time.time_ns() - max(before[2:]) > _SETTLED_NS:
            self._kept[str(file)] = [*before, found]
        return found

    def of_file(self, file: Path) -> str:
        if file not in self._hashes:
            self._hashes[file] = self._read(file)
        return self._hashes[file]

    def of_results(self, names: Iterable[str]) -> dict[str, str]:
        """Return the hash of each of these files of the results folder, and of each file in any that is a folder."""
        files = []
        for path in (self.out / name for name in names):
            inside = (file for file in sorted(path.rglob("*")) if file.is_file())
            # Snakemake, JupyterLab and file managers leave hidden files of their own.
            shown = [file for file in inside if not any(p.startswith(".") for p in file.relative_to(path).parts)]
            files += shown if path.is_dir() else [path]
        return {file.relative_to(self.out).as_posix(): self.of_file(file) for file in files}

    def name_of(self, file: Path) -> str:
        """Return a file of code by its place in a project, wherever the package is installed."""
        if file.is_relative_to(self.root) and (self.root.is_relative_to(PACKAGE) or not file.is_relative_to(PACKAGE)):
            return file.relative_to(self.root).as_posix()
        return _SOURCE + file.relative_to(PACKAGE).as_posix()

    def file_of(self, name: str) -> Path:
        name = name.removesuffix(WORKING_CELLS)
        return PACKAGE / name.removeprefix(_SOURCE) if name.startswith(_SOURCE) else self.root / name

    def notebook(self, file: Path) -> str:
        if file not in self._notebooks:
            self._notebooks[file] = notebook_text(file)
        return self._notebooks[file]

    def of_code(self, name: str) -> str:
        """A notebook's hash is that of its cells' text and tags. Its outputs and its kernel's name do not count."""
        if name not in self._code:
            file, cells = self.file_of(name), working_cells if name.endswith(WORKING_CELLS) else all_cells
            self._code[name] = digest(cells(self.notebook(file))) if file.suffix == ".ipynb" else self.of_file(file)
        return self._code[name]
