"""The branch-flow model with its cone relaxation (Eqs. 20-29), and Algorithm 1, in Clarabel."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import clarabel
import numpy as np
from scipy import sparse

from peerwatt.arrays import Floats
from peerwatt.errors import InputError, some
from peerwatt.network.problem import Dispatch, DispatchProblem
from peerwatt.solvers.libraries import NoOptimumError, by_clarabel

Affine = tuple[sparse.csr_array, Floats | float]
"""A matrix and a constant: one expression in the variables for each row."""


@dataclass(frozen=True)
class Recovery:
    """The settings of Algorithm 1."""

    tolerance: float = 1e-6
    first_penalty: float = 1e-4
    growth: float = 2
    most_penalty: float = 10
    most_iterations: int = 50


def _scaled(factors: Floats, rows: sparse.csr_array) -> sparse.csr_array:
    return sparse.diags_array(factors) @ rows


class _Model:
    """Each variable is a matrix that picks it out of the solver's vector, so constraints read as equations."""

    def __init__(self, problem: DispatchProblem, precision: float) -> None:
        self.problem, self.precision, feeder = problem, precision, problem.feeder
        lines, buses, units = len(feeder.parent), len(feeder.buses), len(problem.units)
        sizes = [lines, lines, lines, buses, units, units, lines, buses]
        everything = sparse.eye_array(sum(sizes), format="csr")
        picks = (everything[end - size : end] for size, end in zip(sizes, accumulate(sizes), strict=True))
        # Voltage and current are squared. The excesses are zero, except in recovery and in diagnosis.
        self.p, self.q, self.current, self.v, self.p_units, self.q_units, self.line_excess, self.bus_excess = picks
        self.v_head = self.v[feeder.parent]

    def _of_units(self, field: str) -> Floats:
        return np.array([getattr(unit, field) for unit in self.problem.units], dtype=float)

    def _equalities(self) -> list[Affine]:
        problem, feeder = self.problem, self.problem.feeder
        at_bus = sparse.eye_array(len(feeder.buses), format="csc")
        arrives, leaves, feeds = (
            at_bus[:, 1:],
            at_bus[:, feeder.parent],
            at_bus[:, [unit.bus for unit in problem.units]],
        )
        drop = 2 * (_scaled(feeder.r, self.p) + _scaled(feeder.x, self.q)) - _scaled(
            feeder.r**2 + feeder.x**2, self.current
        )
        rows: list[Affine] = [
            (
                arrives @ (self.p - _scaled(feeder.r, self.current)) + feeds @ self.p_units - leaves @ self.p,
                -problem.p_demand,
            ),  # Eq. 21
            (
                arrives @ (self.q - _scaled(feeder.x, self.current)) + feeds @ self.q_units - leaves @ self.q,
                -problem.q_demand,
            ),  # Eq. 22
            (self.v_head - drop - self.v[1:], 0),  # Eq. 23
        ]
        return rows if problem.root_voltage is None else [*rows, (self.v[:1], -(problem.root_voltage**2))]

    def solve(self, cost: Floats, diagnose: bool = False, cones: Sequence[list[Affine]] = ()) -> Floats | None:
        """Return the optimal vector, or None. With `diagnose`, the excesses loosen Eqs. 27 and 28."""
        problem, give = self.problem, float(diagnose)
        equal = self._equalities()
        positive: list[Affine] = [
            (self.p_units, -self._of_units("p_min")),  # Eq. 25
            (-self.p_units, self._of_units("p_max")),
            (self.q_units, -self._of_units("q_min")),  # Eq. 26
            (-self.q_units, self._of_units("q_max")),
            (self.v + give * self.bus_excess, -(problem.v_min**2)),  # Eq. 27
            (give * self.bus_excess - self.v, problem.v_max**2),
            (self.line_excess, 0),
            (self.bus_excess, 0),
        ]
        cones = [
            [(give * self.line_excess, np.minimum(problem.feeder.limit, 1e4)), (self.p, 0), (self.q, 0)],  # Eq. 28
            [
                (self.current + self.v_head, 0),
                (2 * self.p, 0),
                (2 * self.q, 0),
                (self.current - self.v_head, 0),
            ],  # Eq. 29
            *cones,
        ]
        blocks, kinds = [], []
        for kind, parts in [
            (clarabel.ZeroConeT, equal),
            (clarabel.NonnegativeConeT, positive),
            *((None, cone) for cone in cones),
        ]:
            matrix = sparse.vstack([rows for rows, _ in parts], format="csr")
            constant = np.concatenate([np.broadcast_to(value, rows.shape[0]) for rows, value in parts])
            by_line = np.arange(len(constant)) if kind else np.arange(len(constant)).reshape(len(parts), -1).T.ravel()
            blocks.append((matrix[by_line], constant[by_line]))
            kinds += (
                [kind(len(constant))]
                if kind
                else [clarabel.SecondOrderConeT(len(parts))] * (len(constant) // len(parts))
            )
        curvature = self.p_units.T @ _scaled(2 * (1 - give) * self._of_units("a"), self.p_units)  # Eq. 20
        matrix, constant = -sparse.vstack([rows for rows, _ in blocks]), np.concatenate([value for _, value in blocks])
        try:
            return by_clarabel(curvature, cost, matrix, constant, kinds, self.precision)
        except NoOptimumError as error:
            if error.is_infeasible:
                return None
            raise

    def cost(self, penalty: float = 1.0) -> Floats:
        return self._of_units("b") @ self.p_units + penalty * (
            self.line_excess.sum(axis=0) + self.bus_excess.sum(axis=0)
        )

    def tangent_cone(self, at: Floats) -> list[Affine]:
        """Return Algorithm 1's cut: V * I <= P**2 + Q**2 + s, with its concave part linearised at a point.

        V * I is not convex, as the paper has it, but (V + I)**2 / 4 - (V - I)**2 / 4 is a difference of convex terms.
        """
        parts = [self.p, self.q, (self.v_head - self.current) / 2]
        tangent = self.line_excess + sum(_scaled(2 * (part @ at), part) for part in parts)
        constant = -sum((part @ at) ** 2 for part in parts)
        return [(tangent, constant + 1), (tangent, constant - 1), (self.v_head + self.current, 0)]

    def dispatch(self, at: Floats, iterations: int = 0) -> Dispatch:
        gaps = (self.v_head @ at) * (self.current @ at) - (self.p @ at) ** 2 - (self.q @ at) ** 2
        p_units, losses = self.p_units @ at, self.problem.feeder.r @ (self.current @ at)
        found = p_units, self.q_units @ at, np.sqrt(self.v @ at), float(losses), float(np.abs(gaps).sum())
        return Dispatch(self.problem.cost(p_units), *found, iterations)

    def why_infeasible(self) -> InputError:
        """Loosen the voltage and line limits as little as will do, and name those that had to give."""
        problem, feeder = self.problem, self.problem.feeder
        at = self.solve(self.line_excess.sum(axis=0) + self.bus_excess.sum(axis=0), diagnose=True)
        if at is None:
            loaded = [bus for bus, p in zip(feeder.buses, problem.p_demand, strict=True) if p]
            return InputError(
                f"The network is infeasible at any voltage: buses {some(loaded, 10)} need "
                f"{problem.p_demand.sum():g} and {problem.q_demand.sum():g} p.u. of real and reactive power plus "
                f"losses, and the units give at most {self._of_units('p_max').sum():g} and "
                f"{self._of_units('q_max').sum():g}. Add generation, or lower demand."
            )
        lines = [f"line {feeder.line_name(int(k))} is overloaded" for k in np.flatnonzero(self.line_excess @ at > 1e-6)]
        buses = [
            f"bus {feeder.buses[k]} is outside its voltage limits" for k in np.flatnonzero(self.bus_excess @ at > 1e-6)
        ]
        return InputError(
            f"The network is infeasible: at best, {some(lines + buses, 10)}. Raise those limits, or lower demand."
        )


def optimal_flow(problem: DispatchProblem, recovery: Recovery | None = None, precision: float = 1e-10) -> Dispatch:
    """Solve the relaxation. With `recovery`, follow Algorithm 1 while the gap exceeds its tolerance.

    The result's `gap` says whether that succeeded. `precision` is the solver's own tolerance, on feasibility and on
    the duality gap.
    """
    model = _Model(problem, precision)
    at = model.solve(model.cost())
    if at is None:
        raise model.why_infeasible()
    dispatch = model.dispatch(at)
    while recovery and dispatch.gap > recovery.tolerance and dispatch.iterations < recovery.most_iterations:
        penalty = min(recovery.first_penalty * recovery.growth**dispatch.iterations, recovery.most_penalty)
        try:
            at = model.solve(model.cost(penalty), cones=[model.tangent_cone(at)])
        except NoOptimumError:  # The last dispatch stands, and its gap says that recovery fell short.
            break
        if at is None:
            break
        dispatch = model.dispatch(at, dispatch.iterations + 1)
    return dispatch
