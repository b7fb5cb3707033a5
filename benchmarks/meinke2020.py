"""The whole paper, and a year of the fixed point for 50 peers.

Usage: .venv/bin/python benchmarks/meinke2020.py [ARGUMENTS OF reproduce]
"""

import sys

import numpy as np
from measure import cold_run, timed

from peerwatt.markets.demand_shift import fast, reference
from peerwatt.markets.demand_shift.market import settle
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.pipeline.project import project_root
from peerwatt.pipeline.scenario_notebook import load_models
from peerwatt.pipeline.settings import load_settings
from peerwatt.studies.meinke2020.peers import community_of, grid_prices
from peerwatt.studies.meinke2020.scenario import methods

parameters = load_settings(project_root()).papers["meinke2020"].scenarios["scenario2"]
with cold_run("meinke2020", *sys.argv[1:]) as results:
    community = community_of(load_models(results, "meinke2020", {"folder": "meinke2020"})["profiles"], parameters)
five, day, prices = community.year, community.year.on(community.typical), grid_prices(parameters, 1)
fast.shift(day, prices)
fast_s, reference_s = timed(fast.shift, day, prices, repeats=1000)[0], timed(reference.shift, day, prices)[0]
print(f"One peer's day: fast {1e6 * fast_s / 5:.0f} µs, reference {1e3 * reference_s / 5:.0f} ms")

# Ten copies of the five peers, each with its demand a week later than the last.
demand_kwh = np.concatenate([np.roll(five.demand_kwh, 7 * copy, axis=1) for copy in range(10)])
fifty = Peers(demand_kwh, np.tile(five.generation_kwh, (10, 1, 1)), np.tile(five.inconvenience, 10))
seconds, outcome = timed(settle, fifty, grid_prices(parameters, 365), methods(parameters)["fixed point"])
print(f"A year for 50 peers: {seconds:.1f} s; {outcome.converged.sum()} of 365 days converged")
