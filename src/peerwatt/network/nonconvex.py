"""The unrelaxed problem, solved locally with SciPy's SLSQP, as a check that shares nothing with the cone model.

It is written in complex bus voltages, not branch flows.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from peerwatt.arrays import Floats
from peerwatt.network.problem import Dispatch, DispatchProblem
from peerwatt.solvers.sparse import NoOptimumError


def optimal_flow(problem: DispatchProblem) -> Dispatch:
    feeder, units, count = problem.feeder, problem.units, len(problem.feeder.buses)
    splits, impedance = np.cumsum([count, count - 1, len(units)]), feeder.r + 1j * feeder.x

    def flows(x: Floats) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
        """Return the power that enters each line, and that leaves it."""
        magnitude, angle, *_ = np.split(x, splits)
        voltage = magnitude * np.exp(1j * np.append(0, angle))
        current = (voltage[feeder.parent] - voltage[1:]) / impedance
        return voltage[feeder.parent] * current.conj(), voltage[1:] * current.conj()

    def imbalance(x: Floats) -> Floats:
        *_, p, q = np.split(x, splits)
        (sent, received), power = flows(x), -(problem.p_demand + 1j * problem.q_demand)
        np.add.at(power, [unit.bus for unit in units], p + 1j * q)
        np.add.at(power, feeder.parent, -sent)
        power[1:] += received
        return np.append(power.real, power.imag)

    limits = (problem.v_min, problem.v_max)
    bounds = [limits if problem.root_voltage is None else (problem.root_voltage,) * 2, *[limits] * (count - 1)]
    bounds += [(-1.5, 1.5)] * (count - 1) + [(u.p_min, u.p_max) for u in units] + [(u.q_min, u.q_max) for u in units]
    result = minimize(
        lambda x: problem.cost(np.split(x, splits)[2]),
        np.clip(np.append(np.ones(count), np.zeros(len(bounds) - count)), *np.transpose(bounds)),
        method="SLSQP",
        bounds=bounds,
        constraints=[
            {"type": "eq", "fun": imbalance},
            {"type": "ineq", "fun": lambda x: np.minimum(feeder.limit, 1e4) ** 2 - np.abs(flows(x)[0]) ** 2},
        ],
        options={"ftol": 1e-10, "maxiter": 500},
    )
    if np.abs(imbalance(result.x)).max() > 1e-6:
        raise NoOptimumError(result.message)
    voltage, _, p, q = np.split(result.x, splits)
    return Dispatch(problem.cost(p), p, q, voltage, float(p.sum() - problem.p_demand.sum()))
