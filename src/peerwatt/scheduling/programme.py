"""A problem as one sparse programme over the whole period.

It is linear, but for the squares of shifted load and of any rising grid price. Where a meter or a battery is tempted to
flow both ways at once, it is built in one of three forms:

- relaxed: cuts allow no more than a mixture of the two directions would give, so its optimum is a bound;
- directed: each meter pays for leaving a given direction all that it could gain by that;
- whole: an integer variable chooses each direction.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.scheduling.equipment import FRICTION, Asset, Shiftable, Store, is_battery
from peerwatt.scheduling.one_way import Temptations, can_waste, reach_kwh
from peerwatt.scheduling.pooling import Traded, offers_and_needs, pro_rata, share_of
from peerwatt.scheduling.problem import Problem
from peerwatt.scheduling.twins import fingerprint, identities, rows_by_tariff
from peerwatt.solvers.sparse import Programme, Term

_NUDGE = 2.5 * FRICTION
"""On a kWh of surplus beyond the limit: enough to have it stored for no gain, and too little to have it wasted."""


@dataclass(frozen=True)
class _Added:
    """An asset in the programme."""

    asset: Asset
    takes: Ints
    """For shiftable load this is the shift, which may be negative."""
    gives: Ints | None = None

    @property
    def draws(self) -> list[Term]:
        """What it adds to its owner's demand."""
        return [(1, self.takes)] if self.gives is None else [(1, self.takes), (-1, self.gives)]


class _Meter(NamedTuple):
    """Its variables: those with the grid, and then any with the neighbours."""

    drawn: list[Ints]
    fed_in: list[Ints]


def add_level(
    lp: Programme,
    changes: Sequence[Term],
    capacity_kwh: float,
    floor_kwh: Floats | float = 0.0,
    used_kwh: Floats | float = 0.0,
    retained: float = 1.0,
    initial_kwh: float = 0.0,
) -> Ints:
    """Add and return a store's level at the end of each step: retained * level before + changes - used."""
    steps = changes[0][1].shape[-1]
    level, is_first = lp.variables(steps, floor_kwh, capacity_kwh), np.arange(steps) == 0
    given_kwh = np.where(is_first, retained * initial_kwh, 0) - used_kwh
    before = np.where(is_first, 0, -retained), np.roll(level, 1)
    lp.constraints([(1, level), before, *((-np.asarray(by), index) for by, index in changes)], given_kwh, given_kwh)
    return level


def _by_span(starts: Ints, steps: int) -> tuple[Ints, Floats]:
    """Return the steps of each day or month as a column, and 1 for each entry that is no padding."""
    lengths = np.diff(starts, append=steps)
    place = np.arange(lengths.max())[:, None]
    return np.minimum(starts + place, steps - 1), np.where(place < lengths, 1.0, 0.0)


def _joined(batteries: Sequence[Store]) -> Store:
    return replace(
        batteries[0],
        capacity_kwh=sum(each.capacity_kwh for each in batteries),
        initial_kwh=sum(each.initial_kwh for each in batteries),
        final_kwh=sum(each.least_final_kwh for each in batteries),
        charge_limit=np.sum([each.charge_limit for each in batteries], axis=0),
        discharge_limit=np.sum([each.discharge_limit for each in batteries], axis=0),
    )


def _groups(assets: Sequence[Asset], order: Sequence[int], may_join: bool) -> list[list[int]]:
    """Behind one meter, batteries of one efficiency and duration act as one large battery."""
    groups: dict[object, list[int]] = {}
    for index in order:
        asset, make = assets[index], None
        if may_join and isinstance(asset, Store) and is_battery(asset):
            make = asset.efficiency, fingerprint(asset.charge_limit, asset.discharge_limit, unit=asset.capacity_kwh)
        groups.setdefault(make or index, []).append(index)
    return list(groups.values())


def _ratio(part: Floats, whole: Floats) -> Floats:
    """Rounded, so that a problem that is larger in every amount has the same coefficients."""
    return share_of(part, whole).round(10)


class Builder:
    """The programme of a problem, with no limit on the connection until one is added.

    `exporting` makes it directed, and has a row for each meter.
    """

    def __init__(
        self, problem: Problem, tempted: Temptations, exporting: Bools | None = None, is_whole: bool = False
    ) -> None:
        self.problem, self._tempted, self._exporting, self._is_whole = problem, tempted, exporting, is_whole
        costs, (meters, self._steps), self._unit = problem.costs, problem.idle_kwh.shape, problem.unit_kwh
        self.lp, self._meters = Programme(self._unit), dict[int, _Meter]()
        self._pooled: list[tuple[list[int], Ints, Ints]] = []  # Some rows, and what they receive and give together.
        self._is_one_meter = meters == 1 or costs.trades_freely
        meter_keys, self.keys = identities(problem)
        order = sorted(range(len(problem.assets)), key=self.keys.__getitem__)
        self._groups = _groups(problem.assets, order, self._is_one_meter and not is_whole)
        self._added = [self._add_assets([problem.assets[index] for index in group]) for group in self._groups]
        charging: list[Term] = [(1, each.takes) for each in self._added if is_battery(each.asset)]
        if problem.most_charged_kwh is not None and charging:
            self.lp.constraints(charging, upper=problem.most_charged_kwh)

        # At the connection, as a fixed part and terms. `offset` is by how much a kWh of surplus lowers the draw there.
        self._drawn_kwh, self._fed_in_kwh = np.zeros((2, self._steps))
        self._drawn, self._fed_in = list[Term](), list[Term]()
        self._offset = np.where(costs.may_trade, costs.kept, 1.0 if problem.feeds_in else 0.0)
        if self._is_one_meter:
            self._add_meter(0, problem.idle_kwh.sum(axis=0), self._added)
        else:
            self._add_trading_meters(sorted(meter_keys, key=meter_keys.__getitem__))
        for row in self._meters:
            self._add_peak(row)
            self._add_cap(row)

    def _add_switches(
        self, steps: Ints, one: Sequence[Ints], other: Sequence[Ints], most_kwh: Sequence[Floats]
    ) -> None:
        """Let only one of two sums of flows be positive in these steps."""
        switch = self.lp.variables(len(steps), upper=self._unit, integer=True)
        one_most, other_most = (_ratio(kwh[steps], np.array(self._unit)) + 1e-9 for kwh in most_kwh)
        self.lp.constraints([(-one_most, switch), *((1, flow[steps]) for flow in one)], upper=0)
        self.lp.constraints(
            [(other_most, switch), *((1, flow[steps]) for flow in other)], upper=other_most * self._unit
        )

    def _add_mixture(self, steps: Ints, one: Sequence[Ints], other: Sequence[Ints], most_kwh: Sequence[Floats]) -> None:
        """Let two sums of flows share each of these steps: their parts of their limits add up to no more than 1."""
        factor = _ratio(most_kwh[0][steps], most_kwh[1][steps])
        terms: list[Term] = [*((1, flow[steps]) for flow in one), *((factor, flow[steps]) for flow in other)]
        self.lp.constraints(terms, upper=most_kwh[0][steps])

    def _add_assets(self, alike: Sequence[Asset]) -> _Added:
        lp, asset, never = self.lp, alike[0], np.zeros(self._steps, dtype=bool)
        if isinstance(asset, Shiftable):
            shift = lp.variables(self._steps, -asset.most_down_kwh, asset.most_up_kwh, square_cost=asset.inconvenience)
            steps, in_day = _by_span(self.problem.day_starts, self._steps)
            lp.constraints([(0, shift[steps[0]]), (in_day, shift[steps])], 0, 0)
            return _Added(asset, shift)
        asset = _joined([each for each in alike if isinstance(each, Store)]) if alike[1:] else asset
        store = asset.reservoir
        takes = lp.variables(self._steps, upper=store.most_kwh, cost=FRICTION)
        gives = lp.variables(self._steps, upper=-store.least_kwh, cost=FRICTION) if store.least_kwh.any() else None
        changes: list[Term] = [(store.gain, takes)] + ([] if gives is None else [(-1 / store.efficiency_out, gives)])
        add_level(lp, changes, store.capacity_kwh, store.floor_kwh, store.used_kwh, store.retained, store.initial_kwh)
        if isinstance(asset, Store) and gives is not None:
            wastes = self._tempted.to_waste.get(asset.row, never) & can_waste(asset)
            passes = (self._tempted.gain.get(asset.row, never) > 0) & (store.most_kwh * store.least_kwh < 0)
            flows = [takes], [gives], (store.most_kwh, -store.least_kwh)
            self._add_mixture(np.flatnonzero(wastes | (passes & (self._exporting is None))), *flows)
            if self._is_whole:
                self._add_switches(np.flatnonzero(wastes), *flows)
        return _Added(asset, takes, gives)

    def _add_cuts(self, row: int, steps: Ints, own: Sequence[_Added], reach: Sequence[Floats]) -> None:
        """Hold each direction below the straight line from its flow with idle stores to its flow at full power."""
        meter, idle_kwh = self._meters[row], self.problem.idle_kwh[row]
        loads = [each.asset for each in own if isinstance(each.asset, Shiftable)]
        stores = [(each, each.asset.reservoir) for each in own if not isinstance(each.asset, Shiftable)]
        drawn_kwh = np.maximum(sum(load.most_up_kwh for load in loads) - idle_kwh, 0)
        fed_in_kwh = np.maximum(sum(load.most_down_kwh for load in loads) + idle_kwh, 0)
        taking = [(each.takes, store.most_kwh) for each, store in stores]
        giving = [(each.gives, -store.least_kwh) for each, store in stores if each.gives is not None]
        sides = (meter.drawn, drawn_kwh, taking, idle_kwh > 0), (meter.fed_in, fed_in_kwh, giving, idle_kwh <= 0)
        for (flows, at_rest_kwh, movers, is_needed), most_kwh in zip(sides, reach, strict=True):
            cut = steps if own[1:] else steps[is_needed[steps]]  # With one asset, either cut implies the other.
            slope = _ratio(most_kwh - at_rest_kwh, sum((kwh for _, kwh in movers), np.zeros(self._steps)))[cut]
            terms: list[Term] = [*((1, flow[cut]) for flow in flows), *((-slope, mover[cut]) for mover, _ in movers)]
            self.lp.constraints(terms, upper=at_rest_kwh[cut])
        if own[1:]:
            self._add_mixture(steps, *meter, reach)

    def _add_meter(self, row: int, net_kwh: Floats, own: Sequence[_Added], may_trade: Bools | None = None) -> _Meter:
        lp, costs, reach = self.lp, self.problem.costs, reach_kwh(self.problem, row)
        gain, outside = self._tempted.gain.get(row, np.zeros(self._steps)), costs.of_trading(row)
        on_drawn, on_fed_in = (
            (0, 0) if self._exporting is None else gain * [self._exporting[row], ~self._exporting[row]]
        )
        meter = self._meters[row] = _Meter([], [])
        if may_trade is not None:
            meter.fed_in.append(lp.variables(self._steps, upper=may_trade * reach[1], cost=on_fed_in - outside.sell))
            meter.drawn.append(lp.variables(self._steps, upper=may_trade * reach[0], cost=on_drawn + outside.buy))
        most_drawn, most_fed_in = (np.where((gain > 0) & (kwh == 0), 0, np.inf) for kwh in reach)
        buy = costs.buy[row] + on_drawn + 2 * costs.slope * self._both_ways_kwh(row)
        meter.drawn.insert(0, lp.variables(self._steps, upper=most_drawn, cost=buy, square_cost=costs.slope))
        meter.fed_in.insert(0, lp.variables(self._steps, upper=most_fed_in, cost=on_fed_in - costs.sell[row]))
        flows: list[Term] = [*((1, flow) for flow in meter.fed_in), *((-1, flow) for flow in meter.drawn)]
        lp.constraints([*flows, *(term for each in own for term in each.draws)], net_kwh, net_kwh)
        if pull := self.problem.pull:
            away = lp.variables(self._steps, lower=-np.inf, square_cost=pull.weight / 2)
            lp.constraints([(-1, away), *flows], pull.near_kwh[row], pull.near_kwh[row])
        self._drawn += [*((1, flow) for flow in meter.drawn), *((-self._offset, flow) for flow in meter.fed_in)]
        self._fed_in += [(-1, meter.drawn[0]), (1, meter.fed_in[0])]
        if self._exporting is None and len(either_way := np.flatnonzero(np.all([gain, *reach], axis=0))):
            self._add_cuts(row, either_way, own, reach)
            if self._is_whole:
                self._add_switches(either_way, *meter, reach)
        return meter

    def _add_trading_meters(self, rows: list[int]) -> None:
        """Give a meter to each of the rows. The others count only as one surplus and one deficit for each tariff."""
        lp, costs, net_kwh, pool = self.lp, self.problem.costs, self.problem.idle_kwh, list[Term]()
        may_trade = costs.may_trade | self.problem.plans_its_trades
        for alike in rows_by_tariff(costs, sorted(set(range(len(net_kwh))) - set(rows))):
            offers_kwh, needs_kwh = (kwh.sum(axis=0) for kwh in offers_and_needs(net_kwh[alike]))
            gains = costs.gains_of_trading(alike[0])
            given = lp.variables(self._steps, upper=may_trade * offers_kwh, cost=gains.sell)
            received = lp.variables(self._steps, upper=may_trade * needs_kwh, cost=-gains.buy)
            self._pooled.append((alike, received, given))
            pool += [(costs.kept, given), (-1, received)]
            self._fed_in += [(-1, given), (1, received)]
            self._drawn_kwh += needs_kwh - self._offset * offers_kwh
            self._fed_in_kwh += offers_kwh - needs_kwh
        for row in rows:
            meter = self._add_meter(
                row, net_kwh[row], [each for each in self._added if each.asset.row == row], may_trade
            )
            self._pooled.append(([row], meter.drawn[1], meter.fed_in[1]))
            pool += [(costs.kept, meter.fed_in[1]), (-1, meter.drawn[1])]
        lp.constraints(pool, 0, 0)

    def _both_ways_kwh(self, row: int) -> Floats:
        kwh = self.problem.costs.both_ways_kwh
        return np.zeros(self._steps) if kwh is None else kwh[row]

    def _add_peak(self, row: int) -> None:
        """Follow the month's largest draw so far, and charge for it at the month's end."""
        if not (peak := self.problem.costs.peak) or not peak.per_kwh[row].any():
            return
        lp, drawn, both_ways_kwh = self.lp, self._meters[row].drawn, self._both_ways_kwh(row)
        cost, goes_on = np.zeros(self._steps), np.ones(self._steps)
        cost[np.roll(peak.month_starts, -1) - 1], goes_on[peak.month_starts] = peak.per_kwh[row], 0
        so_far = lp.variables(self._steps, lower=peak.least_kwh[row], cost=cost)
        if windows := peak.windows:
            means = [(windows.weights, flow[windows.steps]) for flow in drawn]
            lp.constraints([(-1, so_far[windows.steps[-1]]), *means], upper=-windows.means(both_ways_kwh))
        else:
            lp.constraints([(-1, so_far), *((1, flow) for flow in drawn)], upper=-both_ways_kwh)
        lp.constraints([(-1, so_far), (goes_on, np.roll(so_far, 1))], upper=0)

    def _add_cap(self, row: int) -> None:
        """Follow what the month's credit is above its cap so far, and charge for any at the month's end.

        A negative price of energy is taken as zero here, which can only raise the cap.
        """
        costs, meter, last = self.problem.costs, self._meters[row], len(self.problem.idle_kwh) - 1
        if not (cap := costs.cap) or cap.amount[row] == np.inf:
            return
        lifted = np.maximum(cap.per_kwh_supplied[row], 0)
        terms: list[Term] = [(-lifted, meter.drawn[0])]
        if costs.passed_on is None or row != last:
            terms.append((costs.sell[row], meter.fed_in[0]))
        if costs.passed_on is not None:
            terms.append((costs.sell[row] * costs.passed_on[row], self._meters[last].fed_in[0]))
        if costs.on_given is not None:
            terms += [(costs.on_given[row], meter.fed_in[1]), (-lifted, meter.drawn[1])]
        goes_on, ends = np.ones(self._steps), np.zeros(self._steps, dtype=bool)
        goes_on[cap.month_starts], ends[np.roll(cap.month_starts, -1) - 1] = 0, True
        so_far = self.lp.variables(self._steps, np.where(ends, 0, -np.inf), cost=ends)
        unused = self.lp.variables(self._steps, upper=np.where(ends, np.inf, 0))
        allowed = cap.amount[row] * ends - (costs.sell[row] - lifted) * self._both_ways_kwh(row)
        self.lp.constraints([(-1, so_far), (goes_on, np.roll(so_far, 1)), (1, unused), *terms], allowed, allowed)

    def add_limit(self, most_excess_kwh: float) -> Ints:
        """Hold both flows to the limit, and return the excess of the draw. A surplus beyond the limit earns nothing."""
        lp, problem = self.lp, self.problem
        assert problem.limit_kwh is not None
        excess = lp.variables(self._steps, upper=most_excess_kwh, cost=problem.penalty)
        lp.constraints([(-1, excess), *self._drawn], upper=problem.limit_kwh - self._drawn_kwh)
        if problem.feeds_in:
            beyond = lp.variables(self._steps, cost=np.maximum(problem.costs.sell.min(axis=0), 0) + _NUDGE)
            lp.constraints([(-1, beyond), *self._fed_in], upper=problem.limit_kwh - self._fed_in_kwh)
        return excess

    def add_largest_draw(self) -> int:
        """Make the largest draw the programme's only cost, and return its variable.

        It is followed from step to step, since one variable in every step's row would slow the solver.
        """
        self.lp.forget_costs()
        so_far = self.lp.variables(self._steps, cost=np.arange(self._steps) == self._steps - 1)
        self.lp.constraints([(-1, so_far), *self._drawn], upper=-self._drawn_kwh)
        self.lp.constraints([(-1, so_far[1:]), (1, so_far[:-1])], upper=0)
        return int(so_far[-1])

    def constant_cost(self) -> float:
        """Return the part of the problem's cost that the objective leaves out."""
        costs, idle_kwh = self.problem.costs, self.problem.idle_kwh
        metered = list(range(len(idle_kwh))) if self._is_one_meter else list(self._meters)
        total = costs.fixed
        if len(metered) < len(idle_kwh):
            nothing = np.broadcast_to(0.0, idle_kwh.shape)
            total += np.delete(costs.of_meters(idle_kwh, Traded(nothing, nothing)), metered).sum()
        if costs.both_ways_kwh is not None:
            total += (costs.of_energy(costs.both_ways_kwh) - costs.income(costs.both_ways_kwh))[metered].sum()
        return float(total)

    def flows_kwh(self, values: Floats) -> Floats:
        """Return each asset's flows. If the programme charges and discharges one at once, it gets the difference."""
        assets = self.problem.assets
        flows_kwh = np.zeros((len(assets), self._steps))
        for group, each in zip(self._groups, self._added, strict=True):
            kwh = values[each.takes]
            if each.gives is not None and isinstance(each.asset, Store):
                store = each.asset.reservoir
                kwh = store.flows_for(store.gain * kwh - values[each.gives] / store.efficiency_out)
            sizes = np.array([getattr(assets[index], "capacity_kwh", 1.0) for index in group])
            flows_kwh[group] = np.outer(sizes / sizes.sum(), kwh)
        return flows_kwh

    def traded(self, values: Floats, net_kwh: Floats) -> Traded:
        """Return the programme's trades, cut to what these net flows allow."""
        kept, (offers_kwh, needs_kwh) = self.problem.costs.kept, offers_and_needs(net_kwh)
        received_kwh, given_kwh = np.zeros((2, *net_kwh.shape))
        for rows, received, given in self._pooled:
            received_kwh[rows] = np.clip(pro_rata(needs_kwh[rows], values[received]), 0, needs_kwh[rows])
            given_kwh[rows] = np.clip(pro_rata(offers_kwh[rows], values[given]), 0, offers_kwh[rows])
        delivered_kwh = np.minimum(received_kwh.sum(axis=0), kept * given_kwh.sum(axis=0))
        return Traded(pro_rata(received_kwh, delivered_kwh), pro_rata(given_kwh, delivered_kwh / kept))
