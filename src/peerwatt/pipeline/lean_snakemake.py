"""Snakemake's own command line, for a run on this machine: without the imports that only other runs need."""

import gc
import os
import pkgutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any


@contextmanager
def _without_cluster_plugins() -> Iterator[None]:
    """Snakemake imports every plugin that it finds, and the one for Slurm imports pandas."""
    installed = pkgutil.iter_modules

    def others(*arguments: Any, **options: Any) -> Iterator[pkgutil.ModuleInfo]:
        modules = installed(*arguments, **options)
        return (module for module in modules if not module.name.startswith("snakemake_executor_plugin_"))

    if "SNAKEMAKE_PROFILE" not in os.environ:  # That may name a cluster.
        pkgutil.iter_modules = others
    yield
    pkgutil.iter_modules = installed


@contextmanager
def _without_highs() -> Iterator[None]:
    """Snakemake looks for a solver to schedule with, though the greedy scheduler needs none."""
    sys.modules["highspy"] = None  # type: ignore[assignment]
    yield
    del sys.modules["highspy"]


def _record_parameters_without_pandas() -> None:
    """Snakemake imports pandas to ask whether a rule's parameter is a table. Unless pandas is loaded, none is."""
    records: Any = getattr(import_module("snakemake.persistence"), "PersistenceBase", None)
    if with_pandas := getattr(records, "_serialize_param_pandas", None):
        records._serialize_param_pandas = lambda self, value: (
            with_pandas(self, value) if "pandas" in sys.modules else self._serialize_param_builtin(value)
        )


if __name__ == "__main__":
    gc.disable()
    with _without_cluster_plugins(), _without_highs():
        snakemake = import_module("snakemake.cli")
    _record_parameters_without_pandas()
    gc.freeze()
    gc.enable()
    snakemake.main()
