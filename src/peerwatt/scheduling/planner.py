"""The least-cost schedule of a problem's assets, with a proven bound on what it may miss.

Where costs are convex, one sweep or one programme gives the optimum. Elsewhere the relaxed programme gives a bound, and
each further method is tried only while the best schedule so far costs more than that. docs/scheduling.md lists them.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from peerwatt.arrays import Bools, Floats
from peerwatt.scheduling.equipment import FRICTION, Shiftable, flow_limits_kwh, is_battery
from peerwatt.scheduling.exact import Outside, exactly_cheapest
from peerwatt.scheduling.one_way import Temptations, temptations
from peerwatt.scheduling.pooling import Traded, offers_and_needs
from peerwatt.scheduling.problem import Problem
from peerwatt.scheduling.programme import Builder
from peerwatt.scheduling.response import cheapest_flows, respond
from peerwatt.scheduling.twins import identities, rows_by_tariff, twins_alike
from peerwatt.solvers.sparse import NoOptimumError, Solution

_MARGIN = 1e-6
"""The share of a limit, or of all money that flows, that is left for a solver's rounding."""
_MOST_TURNS = 4
_MOST_CHOICES, _MOST_CHOICES_WITH_SQUARES, _MOST_NODES = 400, 100, 1000
_MOST_SEARCHED_STEPS = 1500
"""Of all assets together. The search is limited by counts and not by time, so that every machine finds the same."""
_MOST_METER_STEPS = 100_000
"""Beyond this, a cap on export credit is not planned for, since it needs every meter that exports by itself."""

Effort = Literal["quick", "bounded", "thorough"]
"""Quick is for one of many short plans. Bounded leaves out only the search among directions, which can take seconds."""


@dataclass(frozen=True)
class Solved:
    added_kwh: Floats
    traded: Traded | None = None
    """None means the cheapest trades in each step."""
    missed: float = 0.0
    """No schedule costs less than this one by more."""


def is_exporting(net_kwh: Floats) -> Bools:
    """Whether each flow is a surplus, and not only a solver's rounding."""
    return net_kwh > 1e-6 * np.abs(net_kwh).max()


def _in_turn(problem: Problem, added_kwh: Floats) -> tuple[Floats, float]:
    """Let each store in turn take its exactly cheapest schedule, given all other flows. Return what the last may miss.

    This sees prices per kWh, but no peak, cap, slope or limit.
    """
    costs, added_kwh, keys = problem.costs, added_kwh.copy(), identities(problem)[1]
    net_kwh = problem.net_with(added_kwh)
    tariffs = rows_by_tariff(costs, range(len(net_kwh))) if len(net_kwh) > 1 else []
    tariff_of = {row: place for place, rows in enumerate(tariffs) for row in rows}
    # A delivered kWh can meet a tariff's need, or spare its offer.
    worth, uses_kwh = np.zeros((2, 2, len(tariffs), net_kwh.shape[1]))
    for place, rows in enumerate(tariffs):
        worth[:, place] = np.array(costs.gains_of_trading(rows[0]))[::-1] / [[costs.kept], [1]]
        uses_kwh[:, place] = [kwh.sum(axis=0) for kwh in offers_and_needs(net_kwh[rows])]
    scale, by_use = np.array([costs.kept, 1])[:, None, None], (2 * len(tariffs), net_kwh.shape[1])
    order = np.argsort(-worth.reshape(by_use), axis=0, kind="stable")
    worth = np.take_along_axis(worth.reshape(by_use), order, axis=0).T

    def count_in(row: int, sign: int) -> None:
        if tariffs:
            uses_kwh[:, tariff_of[row]] += sign * np.array(offers_and_needs(net_kwh[row]))

    batteries, first_saved, missed = [is_battery(asset) for asset in problem.assets], 0.0, 0.0
    for turn in range(_MOST_TURNS if problem.assets[1:] else 1):
        all_saved = 0.0
        for index in sorted(range(len(keys)), key=keys.__getitem__):
            if isinstance(asset := problem.assets[index], Shiftable):
                continue
            store, row = asset.reservoir, asset.row
            if batteries[index] and problem.most_charged_kwh is not None:
                others_kwh = np.maximum(added_kwh[batteries], 0).sum(axis=0) - np.maximum(added_kwh[index], 0)
                store = store._replace(most_kwh=np.clip(problem.most_charged_kwh - others_kwh, 0, store.most_kwh))
            count_in(row, -1)
            offered_kwh, without_kwh = costs.kept * uses_kwh[0].sum(axis=0), net_kwh[row] + added_kwh[index]
            wanted_kwh = np.take_along_axis((scale * uses_kwh).reshape(by_use), order, 0).cumsum(0) - offered_kwh
            prices = *costs.prices(row), *costs.of_trading(row)
            outside = Outside(without_kwh, *prices, worth, wanted_kwh.T, offered_kwh, costs.kept)
            flows_kwh, saved, missed = exactly_cheapest(store, outside, added_kwh[index])
            if saved > _rounding(problem) / len(keys) / 10 or len(keys) == 1:
                added_kwh[index], net_kwh[row], all_saved = flows_kwh, without_kwh - flows_kwh, all_saved + saved
            count_in(row, 1)
        first_saved = first_saved if turn else all_saved
        if all_saved <= first_saved / 20:
            break
    return added_kwh, missed


def _rounding(problem: Problem) -> float:
    """Return the difference in cost that a solver's last digits can make."""
    return _MARGIN * problem.typical_price * problem.unit_kwh * problem.idle_kwh.size


def _is_small(problem: Problem, tempted: Temptations) -> bool:
    has_squares = problem.costs.slope or problem.pull or any(isinstance(asset, Shiftable) for asset in problem.assets)
    is_short = max(len(problem.assets), len(problem.metered)) * problem.idle_kwh.shape[1] <= _MOST_SEARCHED_STEPS
    return is_short and tempted.choices <= (_MOST_CHOICES_WITH_SQUARES if has_squares else _MOST_CHOICES)


def can_be_searched(problem: Problem) -> bool:
    """Whether a thorough solve would do more than a bounded one."""
    return _is_small(problem, temptations(problem))


@dataclass
class _Search:
    """The best schedule so far, and the bound. Costs include friction and any penalty, as the programme's do."""

    problem: Problem
    tempted: Temptations
    effort: Effort
    most_excess_kwh: float | None = None
    """How far the draw may pass the limit. None ignores the limit."""
    best: Solved | None = None
    cost: float = np.inf
    bound: float = -np.inf

    @property
    def is_open(self) -> bool:
        return self.cost - self.bound > _rounding(self.problem)

    def consider(self, added_kwh: Floats, traded: Traded | None = None) -> None:
        problem = self.problem
        cycled = [not isinstance(asset, Shiftable) for asset in problem.assets]
        cost = problem.cost(added_kwh, traded) + FRICTION * np.abs(added_kwh[cycled]).sum()
        if problem.limit_kwh is not None:
            cost += problem.penalty * np.maximum(problem.drawn_kwh(added_kwh) - problem.limit_kwh, 0).sum()
        if cost < self.cost - _rounding(problem) / 10:
            self.best, self.cost = Solved(added_kwh, traded), cost

    def builder(self, exporting: Bools | None = None, is_whole: bool = False) -> Builder:
        builder = Builder(self.problem, self.tempted, exporting, is_whole)
        if self.most_excess_kwh is not None:
            builder.add_limit(self.most_excess_kwh)
        return builder

    def take(self, builder: Builder, solution: Solution, is_bound: bool) -> Floats:
        self.consider(added_kwh := builder.flows_kwh(solution.values))
        if self.problem.plans_its_trades and self.problem.limit_kwh is None:
            self.consider(added_kwh, builder.traded(solution.values, self.problem.net_with(added_kwh)))
        if is_bound:
            self.bound = max(self.bound, solution.bound + builder.constant_cost())
        return added_kwh

    def improve(self, builder: Builder, relaxed: Solution, start_kwh: Floats | None) -> None:
        problem, costs = self.problem, self.problem.costs
        added_kwh, near = self.take(builder, relaxed, is_bound=True), builder.lp.squared_values(relaxed.values)
        is_limited = problem.limit_kwh is not None
        if start_kwh is not None and problem.keeps_the_limit(start_kwh):
            self.consider(start_kwh)
        if self.is_open and self.tempted.choices:
            added_kwh = _in_turn(problem, added_kwh)[0]
            if problem.keeps_the_limit(added_kwh):
                self.consider(added_kwh)
        sees_too_little = costs.peak or costs.cap or costs.slope or is_limited or len(problem.idle_kwh) == 1
        is_small = _is_small(problem, self.tempted)
        if self.is_open and self.tempted.gain and (sees_too_little or (is_small and self.effort != "quick")):
            builder = self.builder(is_exporting(problem.net_with(added_kwh)))
            self.take(builder, builder.lp.solve(self.effort == "quick"), is_bound=False)
        if self.is_open and self.tempted.choices and is_small and self.effort == "thorough":
            builder = self.builder(is_whole=True)
            try:
                self.take(builder, builder.lp.search(_MOST_NODES, near), is_bound=True)
            except NoOptimumError:  # The search ended before its first solution, and the schedule so far stands.
                return

    def solved(self) -> Solved:
        assert self.best
        return replace(self.best, missed=self.cost - self.bound if self.is_open else 0.0)


def _by_one_sweep(problem: Problem) -> Floats:
    """A lone asset behind what is billed as one meter."""
    (asset,), prices, net_kwh = problem.assets, problem.costs.prices(0), problem.idle_kwh.sum(axis=0)
    if not is_battery(asset) or isinstance(asset, Shiftable) or problem.most_charged_kwh is None:
        return respond(problem, asset, net_kwh, prices)[None]
    store = asset.reservoir._replace(most_kwh=np.minimum(asset.reservoir.most_kwh, problem.most_charged_kwh))
    return cheapest_flows(store, net_kwh, prices)[None]


def _with_no_limit(problem: Problem, start_kwh: Floats | None, effort: Effort) -> Solved:
    costs, assets, tempted = problem.costs, problem.assets, temptations(problem)
    idle_kwh, is_alone = np.zeros((len(assets), problem.idle_kwh.shape[1])), len(problem.idle_kwh) == 1
    if not assets and not problem.plans_its_trades:
        return Solved(idle_kwh)
    if len(assets) == 1 and not (costs.slope or costs.peak or costs.cap or problem.pull):
        if tempted.choices and not isinstance(assets[0], Shiftable):
            added_kwh, missed = _in_turn(problem, idle_kwh)
            return Solved(added_kwh, missed=missed if missed > _rounding(problem) else 0.0)
        if not tempted.gain and (is_alone or (effort == "quick" and costs.trades_freely)):
            return Solved(_by_one_sweep(problem))
    if effort == "quick" and start_kwh is not None and tempted.gain and costs.is_one_tariff and not is_alone:
        builder = Builder(problem, tempted, is_exporting(problem.net_with(start_kwh)))
        added_kwh = builder.flows_kwh(builder.lp.solve(effort == "quick").values)
        return Solved(twins_alike(assets, builder.keys, added_kwh), missed=np.inf)
    builder = Builder(problem, tempted)
    relaxed = builder.lp.solve(effort == "quick")
    if not (tempted.choices or costs.cap or problem.plans_its_trades):
        return Solved(twins_alike(assets, builder.keys, builder.flows_kwh(relaxed.values)))
    search = _Search(problem, tempted, effort)
    search.improve(builder, relaxed, None if effort == "quick" else start_kwh)
    return search.solved()


def _with_the_cap(problem: Problem, start_kwh: Floats | None, effort: Effort) -> Solved:
    """A cap only ever adds to a bill. So the optimum without it is a bound, and stands if it loses no credit."""
    uncapped = replace(problem, costs=replace(problem.costs, cap=None))
    found = _with_no_limit(uncapped, start_kwh, effort)
    if not problem.costs.cap:
        return found
    cost = problem.cost(found.added_kwh, found.traded)
    if (lost := cost - uncapped.cost(found.added_kwh, found.traded)) <= _rounding(problem):
        return found
    if len(problem.metered) * problem.idle_kwh.shape[1] > _MOST_METER_STEPS:
        return replace(found, missed=found.missed + lost)
    return _with_no_limit(problem, found.added_kwh, effort)


def least_draw_kwh(problem: Problem) -> float:
    """Return the least limit within which the assets can keep every step's draw, at any cost."""
    if not problem.assets:
        return max(float(problem.drawn_kwh(np.zeros((0, 0))).max()), 0)
    builder = Builder(replace(problem, costs=replace(problem.costs, cap=None)), Temptations({}, {}, 0))
    largest = builder.add_largest_draw()
    return float(builder.lp.solve().values[largest])


def _within_the_limit(problem: Problem, unlimited: Solved, effort: Effort) -> Solved:
    """Keep the limit. If no schedule does, pass it by the least power, and then by little energy.

    A first try puts only a penalty on any excess, because solvers are slow to prove that there is no schedule.
    """
    assert problem.limit_kwh is not None
    costs, uncapped = problem.costs, replace(problem, costs=replace(problem.costs, cap=None))
    search = _Search(uncapped, tempted := temptations(uncapped), effort, np.inf)
    builder = Builder(uncapped, tempted)
    excess, relaxed = builder.add_limit(np.inf), builder.lp.solve()
    search.most_excess_kwh = 0.0
    if (most_kwh := relaxed.values[excess].max()) > _MARGIN * problem.limit_kwh:
        search.most_excess_kwh = max((1 + _MARGIN) * least_draw_kwh(problem) - problem.limit_kwh, 0)
        if most_kwh > search.most_excess_kwh:
            relaxed = (builder := search.builder()).lp.solve()
    is_plain = costs.is_one_tariff and costs.sell.min() >= 0 and not (costs.cap or problem.plans_its_trades)
    if is_plain and not tempted.choices:
        return Solved(twins_alike(problem.assets, builder.keys, builder.flows_kwh(relaxed.values)))
    search.improve(builder, relaxed, None)
    if is_plain:
        return search.solved()
    # Here the programme's flow at the connection is not exact, so only the optimum without a limit is a sure bound.
    added_kwh, free = search.solved().added_kwh, replace(problem, limit_kwh=None)
    most_fed_in_kwh = problem.idle_kwh.sum(axis=0) - sum(flow_limits_kwh(asset)[0] for asset in problem.assets)
    gained_by_curtailing = np.maximum(-costs.sell.min(axis=0), 0) @ np.maximum(most_fed_in_kwh - problem.limit_kwh, 0)
    bound = free.cost(unlimited.added_kwh, unlimited.traded) - unlimited.missed - gained_by_curtailing
    missed = problem.cost(added_kwh) - bound
    return Solved(added_kwh, missed=missed if missed > _rounding(problem) else 0.0)


def least_cost(problem: Problem, start_kwh: Floats | None = None, effort: Effort = "thorough") -> Solved:
    """Return the schedule of least cost. It keeps any limit as far as it can, and leaves a surplus to be curtailed.

    Without a limit it is no dearer than `start_kwh`. A quick solve takes only that schedule's directions, and so it
    need not be feasible.
    """
    found = _with_the_cap(replace(problem, limit_kwh=None) if problem.limit_kwh else problem, start_kwh, effort)
    if problem.keeps_the_limit(found.added_kwh):
        return found
    return _within_the_limit(problem, found, effort) if problem.assets else Solved(found.added_kwh)
