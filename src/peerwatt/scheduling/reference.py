"""The problem in Pyomo: every meter and asset by itself, and all that a bill can hold.

The fast engine is held to its optimum. docs/scheduling.md gives the equations, and docs/own-market.md the names.
"""

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pyomo.environ as pyo

from peerwatt.arrays import Floats
from peerwatt.scheduling.equipment import FRICTION, HeatPump, Shiftable, Store, is_battery
from peerwatt.scheduling.one_way import Temptations, reach_kwh
from peerwatt.scheduling.problem import Problem
from peerwatt.solvers.libraries import NoOptimumError
from peerwatt.solvers.pyomo_squares import solve_with_squares
from peerwatt.solvers.reference import solve

_SQUARES_TOLERANCE = 1e-6
"""Of money."""
_BOTH_WAYS_KWH = 1e-6
_TIME_LIMIT_S, _MOST_TANGENTS = 120, 60


class Reference:
    """A problem's Pyomo `model`. Variables are indexed by an asset's or a meter's name, and then by the step.

    An integer variable chooses each direction. Given `tempted`, there is one only where flowing both ways would pay.
    """

    def __init__(
        self,
        problem: Problem,
        asset_names: Sequence[tuple[Hashable, ...]] = (),
        meter_names: Sequence[Hashable] = (),
        tempted: Temptations | None = None,
    ) -> None:
        self._problem, self._tempted, (meters, steps) = problem, tempted, problem.idle_kwh.shape
        self._assets = dict(zip(asset_names or [(a,) for a in range(len(problem.assets))], problem.assets, strict=True))
        self._meters = list(meter_names or range(meters))
        self.model = m = pyo.ConcreteModel()
        m.steps, m.meters = pyo.RangeSet(0, steps - 1), pyo.Set(initialize=self._meters)
        m.directions, m.one_way = pyo.VarList(domain=pyo.Binary), pyo.ConstraintList()
        self._add_stores()
        self._add_heat_pumps()
        self._add_loads()
        m.assets = self._names_of(object)
        m.added_kwh = pyo.Expression(m.assets, m.steps, rule=lambda m, *index: self._added(index[:-1], index[-1]))
        self._add_meters()
        self._add_bills()
        m.squares = pyo.Expression(expr=sum(price * kwh**2 for price, kwh in self._squared()))
        m.cost = pyo.Objective(expr=problem.costs.fixed + sum(m.bill.values()) + m.squares)

    def _names_of(self, kind: type) -> pyo.Set:
        names = [name for name, asset in self._assets.items() if isinstance(asset, kind)]
        return pyo.Set(initialize=names, dimen=len(next(iter(self._assets), "ab")))

    def _one_way(self, one: Any, most_one: float, other: Any, most_other: float) -> None:
        is_one = self.model.directions.add()
        self.model.one_way.add(one <= most_one * is_one)
        self.model.one_way.add(other <= most_other * (1 - is_one))

    def _add_stores(self) -> None:
        m, problem = self.model, self._problem
        m.stores, m.storage = self._names_of(Store), pyo.ConstraintList()
        for name in ("charge_kwh", "discharge_kwh", "level_kwh"):
            m.add_component(name, pyo.Var(m.stores, m.steps, within=pyo.NonNegativeReals))
        for a, store in self._assets.items():
            if not isinstance(store, Store):
                continue
            for t in m.steps:
                charge, discharge, level = m.charge_kwh[*a, t], m.discharge_kwh[*a, t], m.level_kwh[*a, t]
                charge.setub(store.charge_limit[t])
                discharge.setub(store.discharge_limit[t])
                level.bounds = 0 if store.least_kwh is None else store.least_kwh[t], store.capacity_kwh
                before = m.level_kwh[*a, t - 1] if t else store.initial_kwh
                driven = 0 if store.drive_kwh is None else store.drive_kwh[t]
                m.storage.add(level == before + store.efficiency * charge - discharge / store.efficiency - driven)
                if self._tempted is None:
                    self._one_way(charge, charge.ub, discharge, discharge.ub)
            m.storage.add(m.level_kwh[*a, m.steps.last()] >= store.least_final_kwh)
        batteries = [a for a, asset in self._assets.items() if is_battery(asset)]
        if batteries and problem.most_charged_kwh is not None:
            for t in m.steps:
                m.storage.add(sum(m.charge_kwh[*a, t] for a in batteries) <= problem.most_charged_kwh[t])

    def _add_heat_pumps(self) -> None:
        m = self.model
        m.heat_pumps, m.heating = self._names_of(HeatPump), pyo.ConstraintList()
        for name in ("pump_kwh", "heat_stored_kwh"):
            m.add_component(name, pyo.Var(m.heat_pumps, m.steps, within=pyo.NonNegativeReals))
        for a, pump in self._assets.items():
            if isinstance(pump, HeatPump):
                for t in m.steps:
                    drawn, level = m.pump_kwh[*a, t], m.heat_stored_kwh[*a, t]
                    drawn.setub(pump.most_kwh[t])
                    level.setub(pump.store_kwh)
                    before = m.heat_stored_kwh[*a, t - 1] if t else pump.initial_kwh
                    m.heating.add(level == pump.retained * before + pump.cop[t] * drawn - pump.heat_kwh[t])

    def _add_loads(self) -> None:
        m = self.model
        m.loads, m.shifting = self._names_of(Shiftable), pyo.ConstraintList()
        m.shift_kwh = pyo.Var(m.loads, m.steps)
        for a, load in self._assets.items():
            if isinstance(load, Shiftable):
                for t in m.steps:
                    m.shift_kwh[*a, t].bounds = -load.most_down_kwh[t], load.most_up_kwh[t]
                for first, end in pairwise([*self._problem.day_starts, len(m.steps)]):
                    m.shifting.add(sum(m.shift_kwh[*a, t] for t in range(first, end)) == 0)

    def _added(self, a: tuple[Hashable, ...], t: int) -> Any:
        m, asset = self.model, self._assets[a]
        if isinstance(asset, Store):
            return m.charge_kwh[*a, t] - m.discharge_kwh[*a, t]
        return m.pump_kwh[*a, t] if isinstance(asset, HeatPump) else m.shift_kwh[*a, t]

    def _add_meters(self) -> None:
        """Generation may be curtailed only in a step in which the connection feeds in all that it may."""
        m, problem, limit = self.model, self._problem, self._problem.limit_kwh
        for name in ("import_kwh", "export_kwh", "received_kwh", "given_kwh", "curtailed_kwh"):
            m.add_component(name, pyo.Var(m.meters, m.steps, within=pyo.NonNegativeReals))
        m.metering, reach = pyo.ConstraintList(), [reach_kwh(problem, row) for row in range(len(self._meters))]
        may_pass = limit is not None and problem.feeds_in and sum(fed_in for _, fed_in in reach) > limit
        may_cut_kwh = np.maximum(problem.generation_kwh, 0) * may_pass
        for row, i in enumerate(self._meters):
            own = [a for a, asset in self._assets.items() if asset.row == row]
            gain = (
                np.ones(len(m.steps)) if self._tempted is None else self._tempted.gain.get(row, np.zeros(len(m.steps)))
            )
            for t in m.steps:
                drawn, fed_in = (m.import_kwh[i, t], m.received_kwh[i, t]), (m.export_kwh[i, t], m.given_kwh[i, t])
                most_drawn, most_fed_in = reach[row][0][t] + may_cut_kwh[row, t], reach[row][1][t]
                for variable, most in zip(
                    (*drawn, *fed_in), (most_drawn, most_drawn, most_fed_in, most_fed_in), strict=True
                ):
                    variable.setub(most)
                m.curtailed_kwh[i, t].setub(may_cut_kwh[row, t])
                added = sum(m.added_kwh[*a, t] for a in own)
                m.metering.add(sum(fed_in) - sum(drawn) == problem.idle_kwh[row, t] - m.curtailed_kwh[i, t] - added)
                if gain[t] and most_drawn and most_fed_in:
                    self._one_way(sum(drawn), most_drawn, sum(fed_in), most_fed_in)
        for t in m.steps:
            received, given, imported, exported, curtailed = (
                sum(each[i, t] for i in self._meters)
                for each in (m.received_kwh, m.given_kwh, m.import_kwh, m.export_kwh, m.curtailed_kwh)
            )
            m.metering.add(received == problem.costs.kept * given)
            if limit is not None:
                at_connection = imported - exported if problem.feeds_in else imported
                m.metering.add((-limit, at_connection, limit))
                if may_cut_kwh[:, t].any() and (self._tempted is None or self._tempted.to_waste or self._tempted.gain):
                    self._one_way(curtailed, may_cut_kwh[:, t].sum(), at_connection + limit, 2 * limit)

    def _billed_kwh(self, row: int, t: int) -> Any:
        both_ways_kwh = self._problem.costs.both_ways_kwh
        return self.model.import_kwh[self._meters[row], t] + (0 if both_ways_kwh is None else both_ways_kwh[row, t])

    def _credit(self, row: int) -> Any:
        m, costs, i, last = self.model, self._problem.costs, self._meters[row], self._meters[-1]
        credited = [
            m.export_kwh[i, t] + (0 if costs.both_ways_kwh is None else costs.both_ways_kwh[row, t]) for t in m.steps
        ]
        if costs.passed_on is not None:
            share = np.broadcast_to(costs.passed_on[row], len(m.steps))
            credited = [(0 if i == last else credited[t]) + share[t] * m.export_kwh[last, t] for t in m.steps]
        on_given = costs.of_trading(row).sell
        earned = [costs.sell[row, t] * credited[t] + on_given[t] * m.given_kwh[i, t] for t in m.steps]
        if not (cap := costs.cap) or cap.amount[row] == np.inf:
            return sum(earned)
        months, price, is_virtual = [], cap.per_kwh_supplied[row], int(costs.on_given is not None)
        for first, end in pairwise([*cap.month_starts, len(m.steps)]):
            steps = range(first, end)
            energy_cost = sum(price[t] * (self._billed_kwh(row, t) + is_virtual * m.received_kwh[i, t]) for t in steps)
            months.append(credit := m.monthly.add())
            m.billing.add(credit <= sum(earned[first:end]))
            if price.min() >= 0:
                m.billing.add(credit <= cap.amount[row] + energy_cost)
            else:  # A month's cost of energy may be negative, and then counts as zero.
                largest = sum(abs(price[t]) * (2 * m.import_kwh[i, t].ub + 1) for t in steps)
                self._one_way(credit - cap.amount[row], largest, credit - cap.amount[row] - energy_cost, largest)
        return sum(months)

    def _peak_charge(self, row: int) -> Any:
        m, peak, i = self.model, self._problem.costs.peak, self._meters[row]
        if not peak or not peak.per_kwh[row].any():
            return 0
        peaks = [m.monthly.add() for _ in peak.month_starts]
        spans = (
            zip(peak.windows.steps.T, peak.windows.weights.T, strict=True)
            if peak.windows
            else (([t], [1]) for t in m.steps)
        )
        for steps, weights in spans:
            mean = sum(
                w * (self._billed_kwh(row, t) + m.received_kwh[i, t]) for t, w in zip(steps, weights, strict=True)
            )
            m.billing.add(peaks[np.searchsorted(peak.month_starts, steps[-1], side="right") - 1] >= mean)
        for month in peaks:
            month.setlb(peak.least_kwh[row])
        return sum(price * month for price, month in zip(peak.per_kwh[row], peaks, strict=True))

    def _add_bills(self) -> None:
        m, costs = self.model, self._problem.costs
        m.monthly, m.billing, bills = pyo.VarList(), pyo.ConstraintList(), {}
        for row, i in enumerate(self._meters):
            buy, on_received = costs.buy[row], costs.of_trading(row).buy
            energy = sum(buy[t] * self._billed_kwh(row, t) + on_received[t] * m.received_kwh[i, t] for t in m.steps)
            bills[i] = energy + self._peak_charge(row) - self._credit(row)
        m.bill = pyo.Expression(m.meters, initialize=bills)

    def _squared(self) -> list[tuple[float, Any]]:
        """Return each amount whose square is a cost, with its price."""
        m, problem = self.model, self._problem
        loads = {a: asset for a, asset in self._assets.items() if isinstance(asset, Shiftable)}
        squared = [(load.inconvenience, m.shift_kwh[*a, t]) for a, load in loads.items() for t in m.steps]
        for row, i in enumerate(self._meters):
            if problem.costs.slope:
                squared += [(problem.costs.slope, self._billed_kwh(row, t)) for t in m.steps]
            if problem.pull:
                net = [
                    m.export_kwh[i, t] + m.given_kwh[i, t] - m.import_kwh[i, t] - m.received_kwh[i, t] for t in m.steps
                ]
                squared += [(problem.pull.weight / 2, net[t] - problem.pull.near_kwh[row, t]) for t in m.steps]
        return squared

    def _solve_once(self) -> None:
        """HiGHS takes no squares beside integers. So tangents stand for each square, until they meet it."""
        m, squared = self.model, self._squared()
        has_integers = any(each.is_integer() and not each.fixed for each in m.component_data_objects(pyo.Var))
        if not has_integers and m.cost.expr.polynomial_degree() not in (0, 1):
            return solve_with_squares(m)
        exact, m.square, m.tangents = (
            m.squares.expr,
            pyo.Var(range(len(squared)), bounds=(0, None)),
            pyo.ConstraintList(),
        )
        m.squares.expr = sum(price * m.square[k] for k, (price, _) in enumerate(squared))
        tolerance = _SQUARES_TOLERANCE * max(1, len(squared) / 100)
        try:
            if m.cost.expr.polynomial_degree() not in (0, 1):
                raise ValueError("The model has integer variables, so what is added to its cost must be linear.")
            solve(m, time_limit=_TIME_LIMIT_S)
            for _ in range(_MOST_TANGENTS):
                if (
                    sum(
                        price * (pyo.value(kwh) ** 2 - (m.square[k].value or 0))
                        for k, (price, kwh) in enumerate(squared)
                    )
                    <= tolerance
                ):
                    return None
                for k, (_, kwh) in enumerate(squared):
                    m.tangents.add(m.square[k] >= 2 * pyo.value(kwh) * kwh - pyo.value(kwh) ** 2)
                solve(m, time_limit=_TIME_LIMIT_S)
            raise NoOptimumError("the tangents did not meet the squares")
        finally:
            m.squares.expr = exact
            m.del_component(m.tangents)
            m.del_component(m.square)

    def solve(self) -> Floats:
        """Solve the model as it now stands, and return what each asset adds to its owner's demand.

        If a battery then charges and discharges at once, that step gets an integer variable, and it is solved again.
        """
        m, cost = self.model, self.model.cost.expr
        pairs = list(zip(m.charge_kwh.values(), m.discharge_kwh.values(), strict=True))
        if self._tempted is not None:
            m.cost.expr = cost + FRICTION * sum(charge + discharge for charge, discharge in pairs)
        try:
            self._solve_once()
            while both := [
                pair
                for pair in pairs
                if min(pair[0].value, pair[1].value) > _BOTH_WAYS_KWH and None not in (pair[0].ub, pair[1].ub)
            ]:
                for charge, discharge in both:
                    self._one_way(charge, charge.ub, discharge, discharge.ub)
                pairs = [pair for pair in pairs if min(pair[0].value, pair[1].value) <= _BOTH_WAYS_KWH]
                self._solve_once()
        finally:
            m.cost.expr = cost
        return np.reshape([pyo.value(kwh) for kwh in m.added_kwh.values()], (len(self._assets), len(m.steps)))


def solved_model(problem: Problem) -> pyo.ConcreteModel:
    reference = Reference(problem)
    reference.solve()
    return reference.model
