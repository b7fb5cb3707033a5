"""The CPU time of a comparison of all markets under each kind of tariff, and what `optimum` finds and may miss.

Two members in five have PV and one in five a battery, no two alike. Steps are half hours, around midsummer. It uses
only public names, so with PYTHONPATH set to the `src` of a release it measures that release.

Usage: .venv/bin/python benchmarks/tariffs.py [CASE ...] [--members N] [--days DAYS] [--cars] [--repeats N]
"""

import argparse
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from streets import equipped_members, street_of

import peerwatt as pw
from peerwatt.data.sample import weather

FLAT = {"import": 0.28, "export": 0.15}
NIGHT = FLAT | {"import": {"by_time": {"00:00": 0.07, "05:00": 0.28}}}
NEGATIVE = {"flat": 0.05, "periods": [{"price": -0.02, "days": "sun", "from": "11:00", "to": "15:00"}]}
CASES: dict[str, dict[str, Any]] = {
    "plain": {"tariff": FLAT},
    "loss": {"tariff": FLAT, "loss": 0.05},
    "peak": {"tariff": FLAT | {"per_kw_year": 50}},
    "forecasts": {"tariff": FLAT, "rules": {"foresight": "yesterday"}},
    "cheap_night": {"tariff": NIGHT},
    "cheap_night_forecasts": {"tariff": NIGHT, "rules": {"foresight": "yesterday"}},
    "negative": {"tariff": FLAT | {"export": NEGATIVE}},
    "own_tariffs": {"tariff": FLAT},
    "cap": {"tariff": FLAT | {"credit_cap": "energy_cost"}},
    "slope": {"tariff": FLAT, "rules": {"grid_price_slope": 0.01}},
}
CAR = {"kwh": 50, "kw": 7, "trips": [{"days": "weekdays", "leave": "08:00", "back": "17:30", "km": 40}]}


def street(folder: Path, case: str, count: int, days: int, cars: bool) -> pw.Community:
    members = equipped_members(count)
    for place, keys in enumerate(members):
        if place % 10 == 0 and cars:
            keys["ev"] = CAR
        if place % 2 and case == "own_tariffs":
            keys["tariff"] = {"import": 0.36}
    return street_of(members, folder, days, **CASES[case])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", default=list(CASES), help=", ".join(CASES))
    for name, default in {"--members": 50, "--days": 28, "--repeats": 2}.items():
        parser.add_argument(name, type=int, default=default)
    parser.add_argument("--cars", action="store_true", help="Give every other home with a battery a car too.")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        weather.write_raw(Path(scratch))
        for case in asked.cases:
            community, seconds = street(Path(scratch), case, asked.members, asked.days, asked.cars), []
            for _ in range(asked.repeats):  # The first may load compiled code.
                start, result = time.process_time(), pw.compare(community)
                seconds.append(time.process_time() - start)
            cost, about = result.summary.set_index("market").cost, result.tables["about"].iloc[0]
            missed = {name: about.get(f"{name}_may_miss", np.nan) for name in ("grid", "optimum")}
            costs = ", ".join(f"{name} {cost[name]:.2f} (may miss {most:.2f})" for name, most in missed.items())
            print(f"{case}: {min(seconds):.2f} s; {costs}", flush=True)
