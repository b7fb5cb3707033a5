"""Settling each sharing key over a quarter-hourly year, with charges, VAT and a charge on peaks.

Two members in five have PV, and all share a roof. Loads are random, and there is no equipment to schedule.

Usage: .venv/bin/python benchmarks/keys.py [MEMBERS]
"""

import sys
import time

import numpy as np
import pandas as pd
from measure import timed

from peerwatt.community.description.community import AssembledCommunity, notes_table
from peerwatt.community.description.keys import Setup, TermKeys
from peerwatt.community.results.comparison import accounts_of
from peerwatt.community.settlement.markets import CATALOGUE, KEYS
from peerwatt.scheduling.costs import Prices

TARIFF = {"import": 0.15, "charges": {"network": {"rate": 0.06, "on_shared": 0.72}}, "vat": 0.2, "per_kw_year": 49.4}


def community(count: int) -> AssembledCommunity:
    rng, times = np.random.default_rng(0), pd.date_range("2025-01-01", periods=365 * 96, freq="15min", tz="UTC")
    daylight = np.maximum(np.sin((times.hour + times.minute / 60 - 6).to_numpy() / 12 * np.pi), 0)
    kwh_per_kw = daylight * rng.uniform(0.1, 0.8, 365).repeat(96) / 4
    shares = 0.999 * rng.dirichlet(np.full(count, 5))
    members = {f"no{place}": {"share": float(shares[place]), "priority": place + 1} for place in range(count)}
    no_cars = np.zeros((0, len(times)))
    return AssembledCommunity(
        Setup(timezone="UTC", tariff=TARIFF, members=members),
        list(members),
        times,
        Prices(np.full(len(times), 0.15), np.full(len(times), 0.05)),
        demand_kwh=rng.exponential(0.1, (count, len(times))),
        generation_kwh=np.outer(np.resize([4, 3, 0, 0, 0], count), kwh_per_kw),
        drive_kwh=no_cars,
        at_home=no_cars,
        notes=notes_table([]),
        shared_generation_kwh=count / 4 * kwh_per_kw[None],
    )


accounts = accounts_of(community(int(sys.argv[1]) if sys.argv[1:] else 500), TermKeys())
start = time.process_time()
for name in ["grid", *KEYS]:
    seconds, cost = timed(lambda design: accounts.outcome(design).bills.sum(), CATALOGUE[name])
    print(f"{name}: {seconds:.1f} s, bills {cost:,.0f}", flush=True)
print(f"all: {time.process_time() - start:.1f} s of processor time")
