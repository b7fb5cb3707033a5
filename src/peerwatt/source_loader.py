"""Importing peerwatt's own modules by their contents, and noting which contents were imported.

Python reuses a module's bytecode while its source has the same size and the same time, to the second. An edit that
keeps both, or an older copy that is put back with its time, would then run the other version's code.
"""

import hashlib
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from typing import Any

LOG_VARIABLE = "PEERWATT_IMPORT_LOG"
"""Names a file to which each import adds a line, so that a job learns what its notebook's kernel imported."""
IMPORTED: dict[str, str] = {}
"""The SHA-256 of each source file as this process imported it, by its path."""


class _ByContents(SourceFileLoader):
    _source: bytes | None = None

    def get_data(self, path: str) -> bytes:
        """Read the source only once, so that the bytes that are hashed are those that are compiled."""
        if path != self.path:
            return super().get_data(path)
        if self._source is None:
            self._source = super().get_data(path)
        return self._source

    def path_stats(self, path: str) -> Any:
        """Give part of the hash where Python asks for the time, which it only stores and compares."""
        source = self.get_data(path)
        IMPORTED[path] = found = hashlib.sha256(source).hexdigest()
        if log := os.environ.get(LOG_VARIABLE):
            with open(log, "a", encoding="utf-8") as stream:  # noqa: PTH123 (pathlib is slow to import)
                stream.write(f"{found} {path}\n")
        if not os.access(path, os.W_OK):  # Nobody edits it here, and its bytecode could not be stored again.
            return super().path_stats(path)
        return {"mtime": int(found[:8], 16), "size": len(source)}


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None = None, target: Any = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target) if name.startswith("peerwatt.") else None
        if spec and type(spec.loader) is SourceFileLoader:
            spec.loader = _ByContents(name, spec.loader.path)
        return spec


def import_by_contents() -> None:
    """A notebook that follows edits imports the package again, and so replaces the earlier finder."""
    others = [finder for finder in sys.meta_path if getattr(finder, "__module__", "") != __name__]
    sys.meta_path[:] = [_Finder, *others]
