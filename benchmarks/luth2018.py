"""The whole paper, one nine-month case on both engines, and the fast engine at 4 and 40 houses.

Usage: .venv/bin/python benchmarks/luth2018.py [ARGUMENTS OF reproduce]
"""

import sys
from pathlib import Path

import numpy as np
from measure import cold_run, in_own_process

from peerwatt.markets.local_storage import fast, reference
from peerwatt.pipeline.project import project_root
from peerwatt.pipeline.scenario_notebook import load_models
from peerwatt.pipeline.settings import load_settings
from peerwatt.studies.luth2018.scenario import Street


def solve(results: Path, engine: str, storage: str, copies: int) -> str:
    """More houses are copies of the first community's, each a day later than the last."""
    models, parameters = (
        load_models(results, "luth2018", {"folder": "luth2018"}),
        load_settings(project_root()).papers["luth2018"].scenarios["as_described"],
    )
    demand = models["load"]["profiles"].query("community == 1").kwh.to_numpy().reshape(4, -1)
    demand = np.vstack([np.roll(demand, 48 * copy, axis=1) for copy in range(copies)])
    parameters = parameters.model_copy(update={"houses": parameters.houses * copies})
    community = Street.of(demand, models["generation"]["profiles"], parameters).case(storage, trade=True)
    return f"{(fast if engine == 'fast' else reference).optimise(community).cost:.2f} GBP"


if __name__ == "__main__":
    with cold_run("luth2018", *sys.argv[1:]) as results:
        for engine, storage, copies in [
            ("fast", "private", 1),
            ("fast", "central", 1),
            ("reference", "private", 1),
            ("fast", "private", 10),
            ("fast", "central", 10),
        ]:
            in_own_process(f"{engine}, {storage} storage, {4 * copies} houses", solve, results, engine, storage, copies)
