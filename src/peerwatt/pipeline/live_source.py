"""Making a notebook that is run by hand follow edits to the source, without a restart.

IPython's autoreload patches functions in place. It leaves a constant or a numba kernel as it was in every module that
imported it, so a result could mix old code and new. Here the whole package is imported afresh instead.
"""

import ast
import sys
from contextlib import suppress
from importlib import invalidate_caches
from pathlib import Path
from typing import Any

from peerwatt.imports import PACKAGE
from peerwatt.pipeline.contents import stamp

_MISSING = object()


def _source_stamps() -> dict[Path, list[int]]:
    return {file: stamp(file) for file in PACKAGE.rglob("*.py")}


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] == "peerwatt"


def _our_imports(cells: list[str]) -> list[str]:
    """Return the cells' imports from peerwatt, as one statement for each name."""
    statements = []
    for cell in cells:
        with suppress(SyntaxError):
            for node in ast.parse(cell).body:
                if isinstance(node, ast.Import):
                    statements += [f"import {ast.unparse(name)}" for name in node.names if _is_ours(name.name)]
                elif isinstance(node, ast.ImportFrom) and _is_ours(node.module or ""):
                    statements += [f"from {node.module} import {ast.unparse(name)}" for name in node.names]
    return list(dict.fromkeys(statements))


def _imported_by(statement: str) -> dict[str, Any]:
    """Return the names that an import gives now. One that the source no longer has gives none."""
    names: dict[str, Any] = {}
    with suppress(ImportError):
        exec(statement, {}, names)
    return names


class _Follower:
    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._stamps = _source_stamps()
        self._outdated: list[tuple[str, str]] = []
        """Each of the notebook's names that still holds old code, with the statement that imports it."""

    def before_cell(self, _: object) -> None:
        stamps = _source_stamps()
        if stamps != self._stamps:
            self._stamps = stamps
            self._forget_package()
        while self._outdated:  # If the edit is broken, this shows its error before each cell until it is mended.
            name, statement = self._outdated[0]
            self._shell.user_ns.pop(name, None)
            self._shell.user_ns.update(_imported_by(statement))
            del self._outdated[0]

    def _forget_package(self) -> None:
        if not self._outdated:
            self._outdated = [
                (name, statement)
                for statement in _our_imports(self._shell.user_ns["In"])
                for name, value in _imported_by(statement).items()
                if self._shell.user_ns.get(name, _MISSING) is value  # Else the notebook has defined its own.
            ]
        for module in list(filter(_is_ours, sys.modules)):
            del sys.modules[module]
        invalidate_caches()
        print("The source has changed and is loaded again. Rerun the cells whose results it affects.", file=sys.stderr)


def follow_edits() -> None:
    """In IPython, check the source before each cell from now on. Elsewhere, do nothing."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell and not hasattr(shell, "peerwatt_follower"):
        shell.peerwatt_follower = _Follower(shell)
        shell.events.register("pre_run_cell", shell.peerwatt_follower.before_cell)
