"""Which source files a script or a notebook runs, so that Snakemake sees an edit to any of them."""

import ast
import json
import re
from functools import cache
from pathlib import Path

from peerwatt.pipeline.project import PACKAGE

# A notebook uses this module only when it is run by hand. It leads to every paper and to the whole workflow.
_NOT_FOLLOWED = {"peerwatt.pipeline.by_hand"}
# Parsing every file would take longer than the rest of a run with nothing to do. A match too many does no harm.
_IMPORT = re.compile(
    r"""(?:from \s+ (?P<package>[\w.]+) \s+)? import \b [ \t]*
        (?P<names> \( (?:\#.*+|[^)\#])* \) | (?:\\\n|[^\n;\#])* )""",
    re.VERBOSE,
)


@cache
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
    code, names = "\n".join(_code(path)), set[str]()
    for found in _IMPORT.finditer(code):
        for name, alias in re.findall(r"([\w.]+)(?:\s+as\s+(\w+))?", found["names"]):
            names |= {found["package"], f"{found['package']}.{name}"} if found["package"] else {name}
            if name == "peerwatt":
                names |= {f"peerwatt.{used}" for used in re.findall(rf"\b{alias or name}\.(\w+)", code)}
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
