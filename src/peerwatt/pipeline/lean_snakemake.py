"""Snakemake's own command line, for a run on this machine: without the imports that only other runs need."""

import gc
import os
import pkgutil
import sys
from unittest.mock import patch

_CLUSTER_PLUGINS = "snakemake_executor_plugin_"


def main() -> None:
    sys.modules["highspy"] = None  # type: ignore[assignment]  # The greedy scheduler needs no solver.
    installed = pkgutil.iter_modules
    wanted = [module for module in installed() if not module.name.startswith(_CLUSTER_PLUGINS)]
    if "SNAKEMAKE_PROFILE" in os.environ:  # It may name a cluster.
        wanted = list(installed())
    gc.disable()
    # Snakemake imports every plugin that it finds, and the one for Slurm imports pandas.
    with patch("pkgutil.iter_modules", lambda path=None, prefix="": installed(path, prefix) if path else wanted):
        from snakemake.cli import main as snakemake
    gc.freeze()
    gc.enable()
    snakemake()


if __name__ == "__main__":
    main()
