"""PyPSA's side of against_pypsa.py, which runs this in an environment that has PyPSA and no peerwatt.

Usage: python pypsa_model.py PROBLEM.npz ANSWER.json
"""

import json
import logging
import sys
import time
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import pypsa


@dataclass(frozen=True)
class Problem:
    net_kw: pd.DataFrame
    """By step and member. A surplus is positive."""
    batteries: pd.DataFrame
    """`kwh`, `kw` and `round_trip`, by owner."""
    step_h: float
    buy: float
    sell: float
    loss: float

    @classmethod
    def read(cls, file: Path) -> "Problem":
        stored = np.load(file)
        batteries = pd.DataFrame(stored["batteries"], stored["owners"], ["kwh", "kw", "round_trip"])
        numbers = {name: float(stored[name]) for name in ("step_h", "buy", "sell", "loss")}
        return cls(pd.DataFrame(stored["net_kw"], columns=stored["members"]), batteries, **numbers)


def add_meters(network: pypsa.Network, problem: Problem, net_kw: pd.DataFrame) -> None:
    """Add a bus for each column, with its net load and its connection to the grid."""
    buses = net_kw.columns
    network.add("Bus", buses)
    network.add("Load", buses, bus=buses, p_set=-net_kw)
    network.add("Generator", buses + " import", bus=buses, p_nom=np.inf, marginal_cost=problem.buy)
    network.add("Generator", buses + " export", bus=buses, p_nom=np.inf, sign=-1, marginal_cost=-problem.sell)


def add_batteries(network: pypsa.Network, batteries: pd.DataFrame, buses: str | pd.Index) -> None:
    network.add(
        "StorageUnit",
        batteries.index,
        bus=buses,
        p_nom=batteries.kw,
        max_hours=batteries.kwh / batteries.kw,
        efficiency_store=batteries.round_trip**0.5,
        efficiency_dispatch=batteries.round_trip**0.5,
    )


def add_pool(network: pypsa.Network, problem: Problem) -> float:
    """Join the owners to a pool, in which all others are one surplus and one deficit.

    Return the others' bills without trading. The objective holds only what trading changes of them.
    """
    owners, kept = problem.batteries.index, 1 - problem.loss
    others_kw = problem.net_kw.drop(columns=owners)
    surplus_kw, deficit_kw = others_kw.clip(lower=0).sum(axis=1), -others_kw.clip(upper=0).sum(axis=1)
    network.add("Bus", "pool")
    network.add("Link", owners + " gives", bus0=owners, bus1="pool", p_nom=np.inf, efficiency=kept)
    network.add("Link", owners + " receives", bus0="pool", bus1=owners, p_nom=np.inf)
    network.add(
        "Generator", "surplus", bus="pool", p_nom=1, p_max_pu=kept * surplus_kw, marginal_cost=problem.sell / kept
    )
    network.add("Generator", "deficit", bus="pool", p_nom=1, p_max_pu=deficit_kw, sign=-1, marginal_cost=-problem.buy)
    return problem.step_h * (problem.buy * deficit_kw.sum() - problem.sell * surplus_kw.sum())


def least_cost(problem: Problem) -> float:
    network = pypsa.Network()
    network.set_snapshots(problem.net_kw.index)
    network.snapshot_weightings = pd.Series(problem.step_h, network.snapshots)
    if problem.loss:
        add_meters(network, problem, problem.net_kw[problem.batteries.index])
        add_batteries(network, problem.batteries, problem.batteries.index)
        fixed_cost = add_pool(network, problem)
    else:
        add_meters(network, problem, problem.net_kw.sum(axis=1).to_frame("street"))
        add_batteries(network, problem.batteries, "street")
        fixed_cost = 0.0
    _, condition = network.optimize(
        solver_name="highs", io_api="direct", include_objective_constant=False, threads=1, output_flag=False
    )
    if condition != "optimal":
        sys.exit(f"PyPSA ended with: {condition}")
    return float(network.objective + fixed_cost)


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    pypsa.options.api.legacy_string_dtype = False
    problem = Problem.read(Path(sys.argv[1]))
    least_cost(replace(problem, net_kw=problem.net_kw.head(4)))  # PyPSA imports some libraries only on first use.
    start = time.process_time()
    cost = least_cost(problem)
    seconds = time.process_time() - start
    versions = f"PyPSA {version('pypsa')} with HiGHS {version('highspy')}"
    Path(sys.argv[2]).write_text(json.dumps({"seconds": seconds, "cost": cost, "versions": versions}))
