"""`optimum` against PyPSA 1.4 with HiGHS: 50 members, 20 with PV, and 10 unlike batteries, in half hours.

Each side goes from series in memory to the schedule and its cost, on one thread. Times are CPU seconds, without imports
or Numba's compiling. PyPSA is installed in an environment of its own, and its model is in pypsa_model.py.

Usage: .venv/bin/python benchmarks/against_pypsa.py [--days 365] [--loss 0 0.05] [--environment FOLDER]
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
import venv
from importlib.metadata import version
from pathlib import Path
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Read when NumPy loads. Idle threads would count as CPU time.

import numpy as np

import peerwatt as pw
from peerwatt.community.operation.plant import plant_of
from peerwatt.community.operation.ways import Ways
from peerwatt.community.settlement.markets import CATALOGUE
from peerwatt.data.sample import load, weather

MEMBERS, STEP_H, BUY, SELL = 50, 0.5, 0.15, 0.05
BATTERIES = [
    {"kwh": 4.0 + each, "kw": 2.5 + 0.25 * each, "round_trip": 0.85 + 0.01 * each} for each in range(MEMBERS // 5)
]
"""No two have one efficiency or duration, so none can be merged."""
WARM_UP_DAYS = 14
"""Long enough to go to the interior-point method, and so to compile it."""


def pypsa_python(environment: Path) -> Path:
    """Return the Python of an environment with PyPSA and our own version of HiGHS. Make it if it is not there."""
    python = environment / "bin" / "python"
    if not python.exists():
        venv.create(environment, with_pip=True)
        packages = ["pypsa==1.4.*", f"highspy=={version('highspy')}"]
        subprocess.run([python, "-m", "pip", "install", "--quiet", "--no-compile", *packages], check=True)
    return python


def street(days: int, scratch: Path) -> pw.Community:
    load_kwh = load.generate(MEMBERS, 2013, 2013, seed=1).head(round(days * 24 / STEP_H))
    (scratch / "weather").mkdir(exist_ok=True)
    weather.write_raw(scratch / "weather")
    members: dict[str, Any] = {name: {"pv": {"kw": 3}} for name in load_kwh.columns[1::5]}
    for name, battery in zip(load_kwh.columns[::5], BATTERIES, strict=True):
        members[name] = {"pv": {"kw": 4}, "battery": battery}
    tariff = {"import": BUY, "export": SELL}
    return pw.Community(timezone="UTC", load=load_kwh, weather=scratch / "weather", tariff=tariff, members=members)


def by_peerwatt(community: pw.Community) -> tuple[float, float]:
    """Return the CPU seconds and the cost."""
    start = time.process_time()
    plant = plant_of(community._assembled, community._terms)
    cost = plant.cost(Ways(plant).of(CATALOGUE["optimum"].way).added_kwh)
    return time.process_time() - start, cost


def by_pypsa(community: pw.Community, loss: float, python: Path, scratch: Path) -> dict[str, Any]:
    """Return `seconds`, `cost` and `versions`."""
    net_kw = (community.generation - community.load) / STEP_H
    members = zip(net_kw.columns, community._assembled.members, strict=True)
    batteries = {name: member.battery for name, member in members if member.battery}
    problem, answer = scratch / "problem.npz", scratch / "answer.json"
    np.savez(
        problem,
        net_kw=net_kw.to_numpy(),
        members=list(net_kw.columns),
        owners=list(batteries),
        batteries=[(each.kwh, each.kw, each.round_trip) for each in batteries.values()],
        step_h=STEP_H,
        buy=BUY,
        sell=SELL,
        loss=loss,
    )
    subprocess.run([python, Path(__file__).with_name("pypsa_model.py"), problem, answer], check=True)
    return dict(json.loads(answer.read_text()))


def main() -> None:
    parser = argparse.ArgumentParser(description="Time `optimum` against PyPSA.")
    parser.add_argument("--days", type=int, default=365, help="up to 365")
    parser.add_argument("--loss", type=float, nargs="+", default=[0, 0.05], help="shares of a traded kWh")
    parser.add_argument("--environment", type=Path, help="where to keep PyPSA for another run")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        python = pypsa_python(options.environment or scratch / "environment")
        by_peerwatt(street(WARM_UP_DAYS, scratch))
        without_loss = street(options.days, scratch)
        for loss in options.loss:
            community = without_loss.replace(loss=loss)
            seconds, cost = by_peerwatt(community)
            theirs = by_pypsa(community, loss, python, scratch)
            print(f"{options.days} days, {loss:.0%} loss")
            print(f"  peerwatt: {seconds:.2f} s, cost {cost:.4f}")
            print(f"  {theirs['versions']}: {theirs['seconds']:.2f} s, cost {theirs['cost']:.4f}")
            if not math.isclose(cost, theirs["cost"], rel_tol=1e-6):
                sys.exit("The costs differ, so the times cannot be compared.")
            print(f"  {theirs['seconds'] / seconds:.1f} times as fast", flush=True)


if __name__ == "__main__":
    main()
