"""peerwatt: a reproducible research workflow for peer-to-peer electricity trading."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from peerwatt.api import Comparison, compare
    from peerwatt.errors import InputError

__all__ = ["Comparison", "InputError", "compare"]


def __getattr__(name: str) -> Any:
    """Import on first use, so that each step of the workflow loads only what it needs."""
    if name not in __all__:
        raise AttributeError(f"module 'peerwatt' has no attribute '{name}'")
    return getattr(import_module("peerwatt.errors" if name == "InputError" else "peerwatt.api"), name)
