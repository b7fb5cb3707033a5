"""Which source files a script or a notebook runs, so that Snakemake sees an edit to any of them."""

import ast
import json
import re
from functools import cache
from pathlib import Path

from peerwatt.pipeline.project import PACKAGE

# A notebook uses this module only when it is run by hand. It leads to every paper and to the whole workflow.
_NOT_FOLLOWED = {"peerwatt.pipeline.by_hand"}


def module_file(name: str) -> Path | None:
    path = PACKAGE.joinpath(*name.split(".")[1:])
    return next((file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()), None)


def _code(path: Path) -> list[str]:
    try:
        text = path.read_text(encoding="utf-8")
        if path.suffix != ".ipynb":
            return [text]
        cells = ["".join(cell["source"]) for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    except (OSError, ValueError, KeyError):
        return []  # The job that runs the file reports what is wrong with it.
    return [re.sub(r"(?m)^\s*[%!].*$", "", cell) for cell in cells]


@cache
def _public_modules() -> dict[str, str]:
    """Return the module behind each name of the package itself, such as `peerwatt.compare`."""
    nodes = ast.walk(ast.parse((PACKAGE / "__init__.py").read_text(encoding="utf-8")))
    imports = [node for node in nodes if isinstance(node, ast.ImportFrom)]
    return {f"peerwatt.{alias.name}": node.module for node in imports if node.module for alias in node.names}


@cache
def _imported(path: Path) -> set[Path]:
    names, package_aliases, attributes = set(), set(), set()
    for code in _code(path):
        try:
            nodes = list(ast.walk(ast.parse(code)))
        except SyntaxError:
            continue
        for node in nodes:
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
                package_aliases |= {alias.asname or alias.name for alias in node.names if alias.name == "peerwatt"}
            elif isinstance(node, ast.ImportFrom) and node.module:
                names |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
            elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
                attributes.add((node.value.id, node.attr))
    names |= {f"peerwatt.{attribute}" for owner, attribute in attributes if owner in package_aliases}
    names = {_public_modules().get(name, name) for name in names}
    ours = (name for name in names - _NOT_FOLLOWED if name.startswith("peerwatt."))
    return {file for name in ours if (file := module_file(name))}


def with_imports(*starts: Path | str) -> list[str]:
    """Return the files or named modules, and every peerwatt module that they import, however indirectly."""
    found: set[Path] = set()
    waiting = [start if isinstance(start, Path) else module_file(start) for start in starts]
    while waiting:
        if (path := waiting.pop()) and path not in found:
            found.add(path)
            waiting += _imported(path)
    return sorted(map(str, found))
