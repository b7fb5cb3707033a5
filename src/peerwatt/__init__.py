"""peerwatt: a reproducible research workflow for peer-to-peer electricity trading. docs/api.md explains these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from peerwatt.cache_folders import provide_cache_folders
from peerwatt.public_names import MODULES
from peerwatt.source_loader import import_by_contents

if TYPE_CHECKING:
    from peerwatt.api.community import Community
    from peerwatt.api.comparison import Comparison, compare
    from peerwatt.api.reading import read
    from peerwatt.api.scoring import score, score_figure
    from peerwatt.api.studies import Results, reproduce
    from peerwatt.api.testbeds import testbed
    from peerwatt.community.settlement.own_market import Market, Trades
    from peerwatt.errors import InputError

__all__ = [
    "Community",
    "Comparison",
    "InputError",
    "Market",
    "Results",
    "Trades",
    "compare",
    "read",
    "reproduce",
    "score",
    "score_figure",
    "testbed",
]

provide_cache_folders()
import_by_contents()


def __getattr__(name: str) -> Any:
    """Import on first use, so that each step of the workflow loads only what it needs."""
    if name not in MODULES:
        raise AttributeError(f"module 'peerwatt' has no attribute '{name}'")
    return getattr(import_module(f"peerwatt.{MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
