"""The network's part of a scenario: optimal power flow with the trades as injections."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from time import perf_counter

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, random_stream
from peerwatt.network import branch_flow, nonconvex
from peerwatt.network.feeder import Feeder
from peerwatt.network.problem import Dispatch, DispatchProblem, Unit
from peerwatt.studies.tables import Tables
from peerwatt.studies.zheng2021.config import Network, Parameters


def problem_of(network: Network) -> DispatchProblem:
    feeder = Feeder.from_lines(network.lines, network.root)
    demand = np.zeros((len(feeder.buses), 2))
    for bus, load in network.loads.items():
        demand[feeder.index(bus, "A load")] = load
    units = [Unit(feeder.index(u.bus, f"Unit {name}"), u.a, u.b, *u.p, *u.q) for name, u in network.units.items()]
    return DispatchProblem(
        feeder, demand[:, 0], demand[:, 1], units, network.v_min, network.v_max, network.root_voltage
    )


def with_trades(problem: DispatchProblem, buses: Sequence[str], drawn_pu: Floats) -> DispatchProblem:
    """Add what each peer takes from the market to its bus's demand. A seller's is negative."""
    places = [problem.feeder.index(bus, "A peer") for bus in buses]
    return replace(problem, p_demand=problem.p_demand + np.bincount(places, drawn_pu, len(problem.p_demand)))


def dispatch_tables(problem: DispatchProblem, dispatch: Dispatch) -> Tables:
    """Return `buses` and `lines` at a dispatch that obeys Eq. 24. A line's power is what enters it at `from_bus`."""
    feeder = problem.feeder
    demand, generated = problem.p_demand + 1j * problem.q_demand, np.zeros(len(feeder.buses), complex)
    np.add.at(generated, [unit.bus for unit in problem.units], dispatch.p_units + 1j * dispatch.q_units)
    arriving, lost = demand - generated, np.zeros(len(feeder.parent), complex)
    for line in reversed(range(len(feeder.parent))):  # Eqs. 21 and 22, from the ends of the feeder to its root.
        lost[line] = (feeder.r[line] + 1j * feeder.x[line]) * abs(arriving[line + 1] / dispatch.voltage[line + 1]) ** 2
        arriving[feeder.parent[line]] += arriving[line + 1] + lost[line]
    sent = arriving[1:] + lost
    buses = {
        "bus": feeder.buses,
        "voltage_pu": dispatch.voltage,
        "p_generated_pu": generated.real,
        "q_generated_pu": generated.imag,
        "p_demand_pu": demand.real,
        "q_demand_pu": demand.imag,
    }
    lines = {
        "from_bus": [feeder.buses[bus] for bus in feeder.parent],
        "to_bus": feeder.buses[1:],
        "p_pu": sent.real,
        "q_pu": sent.imag,
        "p_lost_pu": lost.real,
        "q_lost_pu": lost.imag,
    }
    return {"buses": pd.DataFrame(buses), "lines": pd.DataFrame(lines)}


def _row(case: str, method: str, solve: Callable[[], Dispatch], tolerance: float = np.nan) -> dict[str, object]:
    start, found = perf_counter(), solve()
    seconds = perf_counter() - start
    key = {"case": case, "method": method, "tolerance": tolerance}
    return key | {
        "cost": found.cost,
        "losses": found.losses,
        "gap": found.gap,
        "iterations": found.iterations,
        "seconds": seconds,
    }


def flow_tables(peers: pd.DataFrame, parameters: Parameters, seed: int) -> Tables:
    """Return `flows` (Table 6, and a case whose relaxation is inexact), `voltages` and `placements`.

    `buses` and `lines` hold the optimum with the trades.
    """
    before, tolerances = problem_of(parameters.network), sorted(parameters.recovery.tolerances)
    buses = [peer.bus for peer in (*parameters.sellers.values(), *parameters.buyers.values())]
    drawn_pu = np.where(peers.role == "buyer", peers.p2p_kwh, -peers.p2p_kwh) / parameters.network.base_kva
    after = with_trades(before, buses, drawn_pu)
    # Paid to generate, the relaxation invents losses to use up more power.
    paid = replace(after, units=[replace(unit, b=-abs(unit.b)) for unit in after.units])
    optimal_flow = partial(branch_flow.optimal_flow, precision=parameters.solver_precision)

    def recovered(problem: DispatchProblem, tolerance: float = tolerances[-1]) -> Dispatch:
        recovery = branch_flow.Recovery(tolerance, **parameters.recovery.model_dump(exclude={"tolerances"}))
        return optimal_flow(problem, recovery)

    rows = []
    for case, problem in {"without trades": before, "with trades": after, "paid to generate": paid}.items():
        rows.append(_row(case, "relaxation", partial(optimal_flow, problem)))
        for tolerance in tolerances if problem is after else tolerances[-1:]:
            rows.append(_row(case, "recovery", partial(recovered, problem, tolerance), tolerance))
        rows.append(_row(case, "non-convex", partial(nonconvex.optimal_flow, problem)))
    rng = random_stream(seed, "zheng2021 placements")
    shuffled = [with_trades(before, rng.permutation(buses).tolist(), drawn_pu) for _ in range(parameters.placements)]
    optimum = recovered(after)
    voltages = {"bus": before.feeder.buses, "without_trades": recovered(before).voltage, "with_trades": optimum.voltage}
    return {
        **dispatch_tables(after, optimum),
        "flows": pd.DataFrame(rows),
        "voltages": pd.DataFrame(voltages),
        "placements": pd.DataFrame({"cost": [recovered(problem).cost for problem in shuffled]}, dtype=float),
    }
