"""The least-cost schedule of some equipment, as one sparse programme over the whole period.

It is linear, but for the squares of shifted load and of any rising grid price.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.scheduling.costs import Costs, PeakCharge
from peerwatt.scheduling.equipment import FRICTION, Asset, HeatPump, Reservoir, Shiftable, Store, is_battery
from peerwatt.scheduling.pooling import offers_and_needs
from peerwatt.scheduling.problem import Problem
from peerwatt.solvers.sparse import Programme, Term

_PENALTY = 100
"""On a kWh drawn beyond the limit, as a multiple of the highest price."""
_NUDGE = 2.5 * FRICTION
"""On a kWh of surplus beyond the limit: enough to have it stored for no gain, and too little to have it wasted."""


@dataclass(frozen=True)
class _AtConnection:
    """kWh in each step: a fixed part, and terms of the programme."""

    fixed_kwh: Floats
    terms: Sequence[Term]


@dataclass(frozen=True)
class _Added:
    """An asset in the programme."""

    row: int
    draws: list[Term]
    """What it adds to its owner's demand."""
    most_taken_kwh: Floats
    most_given_kwh: Floats
    change: list[Term]
    """In its stored energy from the meter, or in its load."""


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


def _add_reservoir(lp: Programme, row: int, store: Reservoir) -> _Added:
    takes = lp.variables(len(store.most_kwh), upper=store.most_kwh, cost=FRICTION)
    draws: list[Term] = [(1, takes)]
    change: list[Term] = [(store.gain, takes)]
    if store.least_kwh.any():
        gives = lp.variables(len(takes), upper=-store.least_kwh, cost=FRICTION)
        draws, change = [*draws, (-1, gives)], [*change, (-1 / store.efficiency_out, gives)]
    add_level(lp, change, store.capacity_kwh, store.floor_kwh, store.used_kwh, store.retained, store.initial_kwh)
    return _Added(row, draws, store.most_kwh, -store.least_kwh, change)


def _add_shiftable(lp: Programme, load: Shiftable, day_starts: Ints) -> _Added:
    steps = len(load.most_up_kwh)
    shift = lp.variables(steps, -load.most_down_kwh, load.most_up_kwh, square_cost=load.inconvenience)
    day_lengths = np.diff(day_starts, append=steps)
    step_of_day = np.arange(day_lengths.max())[:, None]
    in_day = np.where(step_of_day < day_lengths, 1, 0)
    by_day = shift[np.minimum(day_starts + step_of_day, steps - 1)]
    lp.constraints([(0, shift[day_starts]), (in_day, by_day)], 0, 0)
    return _Added(load.row, [(1, shift)], load.most_up_kwh, load.most_down_kwh, [(1, shift)])


def _add_peak(lp: Programme, drawn: Sequence[Term], peak: PeakCharge, row: int) -> None:
    """Follow the month's largest draw so far, and charge for it at the month's end."""
    steps = len(drawn[0][1])
    cost, goes_on = np.zeros(steps), np.ones(steps)
    cost[np.roll(peak.month_starts, -1) - 1], goes_on[peak.month_starts] = peak.per_kwh[row], 0
    so_far = lp.variables(steps, lower=peak.least_kwh[row], cost=cost)
    if windows := peak.windows:
        means = [(np.asarray(factor) * windows.weights, index[windows.steps]) for factor, index in drawn]
        lp.constraints([(-1, so_far[windows.steps[-1]]), *means], upper=0)
    else:
        lp.constraints([(-1, so_far), *drawn], upper=0)
    lp.constraints([(-1, so_far), (goes_on, np.roll(so_far, 1))], upper=0)


def _add_meter(
    lp: Programme, net_kwh: Floats, draws: Sequence[Term], costs: Costs, row: int, received: Ints | None = None
) -> tuple[Ints, Ints]:
    """Return the meter's import and export."""
    imported = lp.variables(len(net_kwh), cost=costs.buy[row], square_cost=costs.slope)
    exported = lp.variables(len(net_kwh), cost=-costs.sell[row])
    sources = [imported] if received is None else [imported, received]
    lp.constraints([(1, exported), *((-1, source) for source in sources), *draws], net_kwh, net_kwh)
    if costs.peak and costs.peak.per_kwh[row].any():
        _add_peak(lp, [(1, source) for source in sources], costs.peak, row)
    return imported, exported


def _tariff_fingerprint(costs: Costs, row: int) -> tuple[float, ...]:
    return () if costs.is_one_tariff else _fingerprint(*costs.prices(row), *costs.of_trading(row), unit=1)


def _peak_fingerprint(costs: Costs, row: int, unit: float) -> tuple[float, ...]:
    if costs.peak is None:
        return ()
    return _fingerprint(costs.peak.per_kwh[row], costs.peak.least_kwh[row] / unit, unit=1)


def _add_one_meter(
    lp: Programme, net_kwh: Floats, added: Sequence[_Added], costs: Costs, offset: Floats
) -> tuple[_AtConnection, _AtConnection]:
    """Return what is drawn and what is fed in at the connection. `offset` is as in `build`."""
    imported, exported = _add_meter(lp, net_kwh.sum(axis=0), [term for each in added for term in each.draws], costs, 0)
    nothing = np.zeros(net_kwh.shape[1])
    return _AtConnection(nothing, [(1, imported), (-offset, exported)]), _AtConnection(
        nothing, [(-1, imported), (1, exported)]
    )


def _add_trading_meters(
    lp: Programme, net_kwh: Floats, added: Sequence[_Added], costs: Costs, offset: Floats, rows: list[int]
) -> tuple[_AtConnection, _AtConnection]:
    """Give a meter to each of the rows. The others count only as one surplus and one deficit for each tariff."""
    steps, pool = net_kwh.shape[1], list[Term]()
    drawn, fed_in = list[Term](), list[Term]()
    others_drawn_kwh, others_net_kwh = np.zeros((2, steps))

    def traded(most_kwh: Floats, cost: Floats) -> Ints:
        return lp.variables(steps, upper=np.where(costs.may_trade, np.maximum(most_kwh, 0), 0), cost=cost)

    others: dict[tuple[float, ...], list[int]] = {}
    for row in sorted(set(range(len(net_kwh))) - set(rows)):
        others.setdefault(_tariff_fingerprint(costs, row), []).append(row)
    for _, alike in sorted(others.items()):
        (offers_kwh, needs_kwh), gains = offers_and_needs(net_kwh[alike]), costs.gains_of_trading(alike[0])
        given, received = traded(offers_kwh.sum(axis=0), gains.sell), traded(needs_kwh.sum(axis=0), -gains.buy)
        pool += [(costs.kept, given), (-1, received)]
        fed_in += [(-1, given), (1, received)]
        others_drawn_kwh += needs_kwh.sum(axis=0) - offset * offers_kwh.sum(axis=0)
        others_net_kwh += net_kwh[alike].sum(axis=0)
    for row in rows:
        own, outside = [asset for asset in added if asset.row == row], costs.of_trading(row)
        given = traded(net_kwh[row] + sum(asset.most_given_kwh for asset in own), -outside.sell)
        received = traded(sum(asset.most_taken_kwh for asset in own) - net_kwh[row], outside.buy)
        draws = [term for asset in own for term in asset.draws]
        imported, exported = _add_meter(lp, net_kwh[row], [*draws, (1, given)], costs, row, received)
        drawn += [(1, imported), (1, received), (-offset, exported), (-offset, given)]
        fed_in += [(-1, imported), (1, exported)]
        pool += [(costs.kept, given), (-1, received)]
    lp.constraints(pool, 0, 0)
    return _AtConnection(others_drawn_kwh, drawn), _AtConnection(others_net_kwh, fed_in)


def _fingerprint(*parts: Floats | float | None, unit: float) -> tuple[float, ...]:
    """Return numbers that tell series apart, and stay the same when all amounts are scaled."""
    series = [np.atleast_1d(0.0 if part is None else part) / unit for part in parts]
    return tuple(float(f"{each @ np.sqrt(np.arange(2, len(each) + 2)):.8g}") for each in series)


def _asset_fingerprint(asset: Asset, unit: float) -> tuple[float, ...]:
    if isinstance(asset, Shiftable):
        return 1, *_fingerprint(asset.most_down_kwh, asset.most_up_kwh, 1 / asset.inconvenience, unit=unit)
    if isinstance(asset, HeatPump):
        sizes = _fingerprint(asset.heat_kwh, asset.most_kwh, asset.store_kwh, asset.initial_kwh, unit=unit)
        return 2, *sizes, *_fingerprint(asset.cop, asset.retained, unit=1)
    amounts = asset.capacity_kwh, asset.charge_limit, asset.discharge_limit, asset.drive_kwh, asset.initial_kwh
    return 0, asset.efficiency, *_fingerprint(*amounts, asset.least_kwh, unit=unit)


def _joined(batteries: Sequence[Store]) -> Store:
    return replace(
        batteries[0],
        capacity_kwh=sum(each.capacity_kwh for each in batteries),
        initial_kwh=sum(each.initial_kwh for each in batteries),
        final_kwh=sum(each.least_final_kwh for each in batteries),
        charge_limit=np.sum([each.charge_limit for each in batteries], axis=0),
        discharge_limit=np.sum([each.discharge_limit for each in batteries], axis=0),
    )


def _groups(assets: Sequence[Asset], order: Sequence[int], one_meter: bool) -> list[list[int]]:
    """Behind one meter, batteries of one efficiency and duration act as one large battery."""
    groups: dict[object, list[int]] = {}
    for index in order:
        asset, make = assets[index], None
        if one_meter and isinstance(asset, Store) and is_battery(asset):
            make = asset.efficiency, _fingerprint(asset.charge_limit, asset.discharge_limit, unit=asset.capacity_kwh)
        groups.setdefault(make or index, []).append(index)
    return list(groups.values())


@dataclass(frozen=True)
class Built:
    """A problem's programme, with no limit on the connection yet."""

    problem: Problem
    lp: Programme
    groups: list[list[int]]
    added: list[_Added]
    """One for each group of assets."""
    identities: Sequence[object]
    """One for each asset. Twins have the same."""
    drawn: _AtConnection
    fed_in: _AtConnection

    def add_limit(self, most_excess_kwh: float) -> Ints:
        """Hold both flows to the limit, and return the excess of the draw. A surplus beyond the limit earns nothing."""
        lp, costs, limit_kwh = self.lp, self.problem.costs, self.problem.limit_kwh
        assert limit_kwh is not None
        steps, highest_price = len(self.drawn.fixed_kwh), float(np.abs(costs.buy).max()) or 1.0
        excess = lp.variables(steps, upper=most_excess_kwh, cost=_PENALTY * highest_price)
        lp.constraints([(-1, excess), *self.drawn.terms], upper=limit_kwh - self.drawn.fixed_kwh)
        if self.problem.feeds_in:
            beyond = lp.variables(steps, cost=np.maximum(costs.sell.max(axis=0), 0) + _NUDGE)
            lp.constraints([(-1, beyond), *self.fed_in.terms], upper=limit_kwh - self.fed_in.fixed_kwh)
        return excess

    def add_largest_draw(self) -> int:
        """Make the largest draw the programme's only cost, and return its variable.

        It is followed from step to step, since one variable in every step's row would slow the solver.
        """
        lp, steps = self.lp, len(self.drawn.fixed_kwh)
        lp.forget_costs()
        so_far = lp.variables(steps, cost=np.where(np.arange(steps) == steps - 1, 1, 0))
        lp.constraints([(-1, so_far), *self.drawn.terms], upper=-self.drawn.fixed_kwh)
        lp.constraints([(-1, so_far[1:]), (1, so_far[:-1])], upper=0)
        return int(so_far[-1])

    def flows_kwh(self, values: Floats) -> Floats:
        """Return each asset's flows. Twins get the mean of theirs, so that neither names nor order decide."""
        assets, identities = self.problem.assets, self.identities
        changes_kwh = np.zeros((len(assets), len(self.drawn.fixed_kwh)))
        for group, each in zip(self.groups, self.added, strict=True):
            sizes = np.array([getattr(assets[index], "capacity_kwh", 1.0) for index in group])
            change_kwh = np.sum([np.asarray(factor) * values[index] for factor, index in each.change], axis=0)
            changes_kwh[group] = np.outer(sizes / sizes.sum(), change_kwh)
        for identity in set(identities):
            twins = [index for index, its in enumerate(identities) if its == identity]
            changes_kwh[twins] = changes_kwh[twins].mean(axis=0)
        for asset, change_kwh in zip(assets, changes_kwh, strict=True):
            if not isinstance(asset, Shiftable):  # If the programme charges and discharges at once, the rest is kept.
                change_kwh[:] = asset.reservoir.flows_for(change_kwh)
        return changes_kwh


def build(problem: Problem) -> Built:
    """Many schedules cost the same. So that order does not choose among them, members enter sorted by their data."""
    net_kwh, assets, costs = problem.idle_kwh, problem.assets, problem.costs
    unit = float(np.abs(net_kwh).mean()) or next((each.capacity_kwh for each in assets if isinstance(each, Store)), 1.0)
    own = [_asset_fingerprint(asset, unit) for asset in assets]
    metered = range(len(net_kwh)) if costs.slope else {asset.row for asset in assets}
    members = {
        row: (
            _fingerprint(net_kwh[row], unit=unit)
            + _tariff_fingerprint(costs, row)
            + _peak_fingerprint(costs, row, unit),
            *sorted(its for its, asset in zip(own, assets, strict=True) if asset.row == row),
        )
        for row in metered
    }
    identities = [(members[asset.row], its) for asset, its in zip(assets, own, strict=True)]
    one_meter = len(net_kwh) == 1 or costs.trades_freely
    groups = _groups(assets, sorted(range(len(assets)), key=identities.__getitem__), one_meter)

    lp, added, charging = Programme(unit), list[_Added](), list[Term]()
    for group in groups:
        first = assets[group[0]]
        if isinstance(first, Shiftable):
            added.append(_add_shiftable(lp, first, problem.day_starts))
            continue
        stores = [store for index in group if isinstance(store := assets[index], Store)]
        added.append(_add_reservoir(lp, first.row, (_joined(stores) if stores[1:] else first).reservoir))
        if is_battery(first):
            charging.append(added[-1].draws[0])
    if problem.most_charged_kwh is not None and charging:
        lp.constraints(charging, upper=problem.most_charged_kwh)
    # By how much a kWh of surplus lowers the draw at the connection, once all trades are made.
    offset = np.where(costs.may_trade, costs.kept, 1.0 if problem.feeds_in else 0.0)
    if one_meter:
        flows = _add_one_meter(lp, net_kwh, added, costs, offset)
    else:
        flows = _add_trading_meters(lp, net_kwh, added, costs, offset, sorted(metered, key=members.__getitem__))
    return Built(problem, lp, groups, added, identities, *flows)
