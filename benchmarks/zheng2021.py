"""The whole paper; both engines at its six peers; the MILP until it takes a minute; the fast engine at 100,000.

Usage: .venv/bin/python benchmarks/zheng2021.py [ARGUMENTS OF reproduce]
"""

import sys

import numpy as np
from measure import cold_run, timed

from peerwatt.markets.equilibrium import fast, reference
from peerwatt.markets.equilibrium.problem import MarketHour
from peerwatt.solvers.sparse import NoOptimumError


def market(peers: int) -> MarketHour:
    """A third of the peers sell, as in the paper."""
    kwh = np.random.default_rng(0).uniform(50, 100, peers)
    return MarketHour(kwh[: peers // 3], kwh[peers // 3 :], 0.5, 0.001, 0.4, 0.01)


with cold_run("zheng2021", *sys.argv[1:]):
    pass
paper = MarketHour(np.array([50.0, 100]), np.array([50.0, 100, 80, 70]), 0.5, 0.001, 0.4, 0.01)
fast_s, reference_s = timed(fast.solve, paper, repeats=1000)[0], timed(reference.solve, paper, repeats=5)[0]
print(f"The paper's 6 peers: fast {1e6 * fast_s:.0f} µs, MILP {1e3 * reference_s:.0f} ms")
print(f"100,000 peers: fast {1e3 * timed(fast.solve, market(100_000), repeats=20)[0]:.1f} ms")
for peers in (12, 24, 48, 96, 192):
    try:
        print(f"{peers} peers: MILP {timed(reference.solve, market(peers), None, 60)[0]:.1f} s", flush=True)
    except NoOptimumError:
        print(f"{peers} peers: the MILP finds no equilibrium in a minute")
        break
