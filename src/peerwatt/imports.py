"""What a piece of code imports, however indirectly: which of peerwatt's own files, and which other packages."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from peerwatt.public_names import MODULES

PACKAGE = Path(__file__).resolve().parent

# A notebook uses this module only when it is run by hand. It leads to every paper and to the whole workflow.
_NOT_FOLLOWED = {"peerwatt.pipeline.by_hand"}
# Parsing every file would take longer than the rest of a run with nothing to do. A match too many does no harm.
_IMPORT = re.compile(
    r"""(?:^|[;:]) [ \t]* (?:from \b [ \t]* (?P<package>[\w.]+?) (?:[ \t]|\\\n)* )? \b import \b [ \t]*
        (?P<names> \( (?:\#.*+|[^)\#])* \) | (?:\\\n|[^\n;\#])* )""",
    re.VERBOSE | re.MULTILINE,
)


def module_file(name: str) -> Path | None:
    path = PACKAGE.joinpath(*name.split(".")[1:])
    return next((file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()), None)


def _named_in(code: str, package: str) -> set[str]:
    """Return the full name of all that may be a module. `package` is the one from which relative imports start."""
    names = set[str]()
    for found in _IMPORT.finditer(code):
        origin = found["package"] or ""
        if dots := len(origin) - len(origin.lstrip(".")):
            origin = ".".join(filter(None, [package.rsplit(".", dots - 1)[0], origin[dots:]]))
        names |= {origin}
        for name, alias in re.findall(r"([\w.]+)(?:\s+as\s+(\w+))?", found["names"]):
            names.add(f"{origin}.{name}" if origin else name)
            if name == "peerwatt":
                names |= {f"peerwatt.{used}" for used in re.findall(rf"\b{alias or name}\.(\w+)", code)}
    return names - {""}


@dataclass
class Imports:
    """Follows imports through the files as they are now. Each is read once, so make a new one after any edit."""

    _direct: dict[Path, tuple[set[Path], set[str]]] = field(default_factory=dict)
    _files: dict[str, list[Path]] = field(default_factory=dict)

    def files_of(self, name: str) -> list[Path]:
        """Return the files that importing a name runs: its module's, and those of the packages that hold it."""
        if name not in self._files:
            parts = name.split(".")
            if public := MODULES.get(parts[-1] if len(parts) == 2 else ""):  # Such as `peerwatt.compare`.
                parts = ["peerwatt", *public.split(".")]
            modules = [".".join(parts[:count]) for count in range(1, len(parts) + 1)]
            found = (module_file(module) for module in modules if module not in _NOT_FOLLOWED)
            self._files[name] = [file for file in found if file]
        return self._files[name]

    def of_code(self, code: str, package: str = "") -> tuple[set[Path], set[str]]:
        """Return the files of ours, and the other packages, that the code itself imports."""
        names = _named_in(code, package)
        ours = {name for name in names if name.partition(".")[0] == "peerwatt"}
        return {file for name in ours for file in self.files_of(name)}, {
            name.partition(".")[0] for name in names - ours
        }

    def _of_file(self, file: Path) -> tuple[set[Path], set[str]]:
        if file not in self._direct:
            try:
                code = file.read_text(encoding="utf-8", errors="replace")
            except OSError:
                code = ""  # The job that runs the file reports what is wrong with it.
            if file == PACKAGE / "__init__.py":  # It imports the public names only when they are first used.
                code = code.partition("if TYPE_CHECKING:")[0]
            inside = file.parent.relative_to(PACKAGE).parts if file.is_relative_to(PACKAGE) else ()
            self._direct[file] = self.of_code(code, ".".join(["peerwatt", *inside]))
        return self._direct[file]

    def followed(self, files: Iterable[Path]) -> tuple[set[Path], set[str]]:
        """Return these files with all of ours that they lead to, and the other packages that any of them imports."""
        found, packages, waiting = set[Path](), set[str](), list(files)
        while waiting:
            if (file := waiting.pop()) not in found:
                found.add(file)
                ours, others = self._of_file(file)
                waiting += ours
                packages |= others
        return found, packages
