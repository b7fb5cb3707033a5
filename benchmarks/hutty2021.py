"""The whole paper, then both household engines on problems that the paper's markets really pose.

Usage: .venv/bin/python benchmarks/hutty2021.py [ARGUMENTS OF reproduce]
       .venv/bin/python benchmarks/hutty2021.py household RESULTS [ROUNDS]

`household` compares the engines alone, on the models of a finished run such as results/sample. For each charger it
draws ROUNDS rounds of bidding (12 unless given), and solves ten homes of each. The engines are timed in CPU seconds.
"""

import sys
import time
from dataclasses import fields, replace
from itertools import product
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from measure import cold_run

from peerwatt.markets.ev_dispatch import fast, reference
from peerwatt.pipeline.project import project_root
from peerwatt.pipeline.scenario_notebook import load_models
from peerwatt.pipeline.settings import load_settings
from peerwatt.studies.hutty2021.microgrid import Week, assign_ownership, simulate

ROUNDS, HOMES = 12, 10


def first_homes(problem: Any) -> Any:
    arrays = {field.name: getattr(problem, field.name) for field in fields(problem)}
    return replace(problem, **{name: rows[:HOMES] for name, rows in arrays.items() if isinstance(rows, np.ndarray)})


def cpu_seconds(engine: Any, homes: Any, terms: Any, repeats: int = 1) -> tuple[float, Any]:
    start = time.process_time()
    for _ in range(repeats):
        schedules = engine.schedule(homes, terms)
    return (time.process_time() - start) / repeats, schedules


def household(results: Path, rounds: int = ROUNDS) -> None:
    models = load_models(results, "hutty2021", {"folder": "hutty2021"})
    settings = load_settings(project_root())
    seed, systems = settings.run.seed, settings.papers["hutty2021"].scenarios
    totals = np.zeros(2)
    for name in ("P2P_V1G", "P2P_V2H", "P2P_V2G"):
        with patch.object(fast, "schedule", wraps=fast.schedule) as spy:
            for season, pv in product(("winter", "autumn", "summer"), (0.2, 0.8)):
                simulate(Week.of(models, season, seed), assign_ownership(50, pv, 0.4, seed), systems[name])
        drawn = np.random.default_rng(0).choice(len(spy.call_args_list), rounds, replace=False)
        seconds, worst = np.zeros(2), 0.0
        for homes, terms in (map(first_homes, spy.call_args_list[index].args) for index in drawn):
            fast_s, ours = cpu_seconds(fast, homes, terms, repeats=200)
            reference_s, theirs = cpu_seconds(reference, homes, terms)
            seconds += fast_s, reference_s
            worst = max(worst, np.abs(ours.objective - theirs.objective).max())
        totals += seconds
        fast_s, reference_s = seconds / (rounds * HOMES)
        print(
            f"{name}: {rounds * HOMES} problems, fast {1e6 * fast_s:.1f} µs, reference {1e3 * reference_s:.0f} ms, "
            f"{reference_s / fast_s:,.0f} times; optima at most {worst:.0e} GBP apart"
        )
    print(f"All: {totals[1] / totals[0]:,.0f} times")


match sys.argv[1:]:
    case ["household", folder]:
        household(Path(folder))
    case ["household", folder, count]:
        household(Path(folder), int(count))
    case ["household", *_]:
        sys.exit(__doc__)
    case arguments:
        with cold_run("hutty2021", *arguments) as finished:
            household(finished)
