"""Which installed libraries compute a job's numbers, and their versions."""

import platform
import re
from collections.abc import Iterable
from functools import cached_property
from importlib.metadata import Distribution, distributions

# These start, fetch or carry a job's work, and compute none of it. Upgrading them reruns nothing.
_NO_NUMBERS = {
    *("papermill", "nbclient", "nbformat", "jupyter-client", "ipykernel", "ipython", "traitlets", "snakemake"),
    *("pooch", "requests", "filelock", "psutil", "typer", "peerwatt"),
}


def _plain(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


class Libraries:
    """The installed libraries as they are now. importlib's own parsing would add half a second to every job."""

    @cached_property
    def _installed(self) -> dict[str, tuple[Distribution, str]]:
        """Each library with the head of its metadata. Of two with one name, Python imports the first."""
        found: dict[str, tuple[Distribution, str]] = {}
        for library in distributions():
            head = (library.read_text("METADATA") or library.read_text("PKG-INFO") or "").partition("\n\n")[0]
            if name := re.search(r"(?m)^Name: *(\S+)", head):
                found.setdefault(_plain(name[1]), (library, head))
        return found

    @cached_property
    def _by_package(self) -> dict[str, set[str]]:
        """The libraries behind each name that can be imported."""
        found: dict[str, set[str]] = {}
        for name, (library, _) in self._installed.items():
            listed = library.read_text("top_level.txt") or library.read_text("RECORD") or ""
            for package in {name.replace("-", "_"), *re.findall(r"(?m)^\w+", listed)}:
                found.setdefault(package, set()).add(name)
        return found

    @cached_property
    def _needs(self) -> dict[str, set[str]]:
        """What each library needs, without its optional extras."""
        requirement = re.compile(r"(?m)^Requires-Dist: *([\w.-]+)(?!.*\bextra\b)")
        return {name: set(map(_plain, requirement.findall(head))) for name, (_, head) in self._installed.items()}

    def version(self, name: str) -> str:
        if name == "python":
            return platform.python_version()
        found = re.search(r"(?m)^Version: *(\S+)", self._installed[name][1]) if name in self._installed else None
        return found[1] if found else "none"

    def behind(self, packages: Iterable[str]) -> dict[str, str]:
        """Return the version of Python, of the libraries that provide these imports, and of all that those need."""
        found, waiting = {"python"}, [name for package in packages for name in self._by_package.get(package, ())]
        while waiting:
            if (name := waiting.pop()) in self._installed and name not in found | _NO_NUMBERS:
                found.add(name)
                waiting += self._needs[name]
        return {name: self.version(name) for name in sorted(found)}
