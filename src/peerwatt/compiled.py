"""Compiling a function with numba, and keeping the machine code for as long as all the source behind it is the same.

numba's own cache looks only at the date of the function's file. It would keep a constant, a helper or a tuple's layout
from another file after that had changed.
"""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from peerwatt.files import sha256
from peerwatt.imports import Imports
from peerwatt.source_loader import IMPORTED

Function = TypeVar("Function", bound=Callable[..., Any])
_IMPORTS = Imports()


@cache
def _version(file: Path, _: str | None) -> str:
    """Return a hash of a file and of all ours that it imports, as they were when this process imported them."""
    imported = {Path(path).resolve(): found for path, found in IMPORTED.items()}
    hashes = sorted(imported.get(each) or sha256(each) for each in _IMPORTS.followed([file])[0] if each.is_file())
    return hashlib.sha256("".join(hashes).encode()).hexdigest()[:12]


def compiled(**options: Any) -> Callable[[Function], Function]:
    """Return a decorator to use in place of `numba.njit(cache=True, **options)`."""

    def decorate(function: Function) -> Function:
        path = inspect.getfile(function)
        # numba names its cache files after the function, so each version of the source has files of its own.
        function.__qualname__ += f"_{_version(Path(path).resolve(), IMPORTED.get(path))}"
        return cast(Function, numba.njit(cache=True, **options)(function))  # noqa: TID251

    return decorate
