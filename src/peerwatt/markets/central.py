"""The least-cost schedule of some equipment, as one sparse programme over the whole period.

It is linear, but for the squares of shifted load and of any rising grid price.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.markets.connection import Flow, Limit, add_largest_draw, add_limit, offsetting_share
from peerwatt.markets.costs import Costs, PeakCharge
from peerwatt.markets.heat_store.problem import HeatPump
from peerwatt.markets.settlement import offers_and_needs
from peerwatt.markets.stores import FRICTION, Store
from peerwatt.solvers.sparse import Programme, Term

_MARGIN = 1e-6
"""The share of a limit that is left for a solver's rounding."""


@dataclass(frozen=True)
class Shiftable:
    """Load that may move within each day."""

    row: int
    most_down_kwh: Floats
    most_up_kwh: Floats
    inconvenience: float
    """Money for each kWh squared by which a step's load moves (Eq. 12 of Meinke et al. 2020)."""


Asset = Store | Shiftable | HeatPump


@dataclass(frozen=True)
class _Added:
    """An asset in the programme."""

    row: int
    draws: list[Term]
    """What it adds to its owner's demand."""
    most_taken_kwh: Floats
    most_given_kwh: Floats
    change: list[tuple[float, Ints]]
    """In its stored energy from the meter, or in its load."""


def _add_store(lp: Programme, store: Store) -> _Added:
    steps = len(store.charge_limit)
    takes = lp.variables(steps, upper=store.charge_limit, cost=FRICTION)
    gives = lp.variables(steps, upper=store.discharge_limit, cost=FRICTION)
    is_first, level = np.arange(steps) == 0, lp.variables(steps, store.floor_kwh, store.capacity_kwh)
    change = [(store.efficiency, takes), (-1 / store.efficiency, gives)]
    balance: list[Term] = [(-1, level), (np.where(is_first, 0, 1), np.roll(level, 1)), *change]
    used_kwh = np.where(is_first, -store.initial_kwh, 0.0) + (0 if store.drive_kwh is None else store.drive_kwh)
    lp.constraints(balance, used_kwh, used_kwh)
    return _Added(store.row, [(1, takes), (-1, gives)], store.charge_limit, store.discharge_limit, change)


def _add_shiftable(lp: Programme, load: Shiftable, day_starts: Ints) -> _Added:
    steps = len(load.most_up_kwh)
    shift = lp.variables(steps, -load.most_down_kwh, load.most_up_kwh, square_cost=load.inconvenience)
    day_lengths = np.diff(day_starts, append=steps)
    step_of_day = np.arange(day_lengths.max())[:, None]
    in_day = np.where(step_of_day < day_lengths, 1, 0)
    by_day = shift[np.minimum(day_starts + step_of_day, steps - 1)]
    lp.constraints([(0, shift[day_starts]), (in_day, by_day)], 0, 0)
    return _Added(load.row, [(1, shift)], load.most_up_kwh, load.most_down_kwh, [(1, shift)])


def _add_heat_pump(lp: Programme, pump: HeatPump) -> _Added:
    steps = len(pump.heat_kwh)
    drawn = lp.variables(steps, upper=pump.most_kwh, cost=FRICTION)
    level, is_first = lp.variables(steps, upper=pump.store_kwh), np.arange(steps) == 0
    needed_kwh = pump.heat_kwh - np.where(is_first, pump.retained * pump.initial_kwh, 0)
    left_over = np.where(is_first, 0, pump.retained), np.roll(level, 1)
    lp.constraints([(-1, level), left_over, (pump.cop, drawn)], needed_kwh, needed_kwh)
    return _Added(pump.row, [(1, drawn)], pump.most_kwh, np.zeros(steps), [(1, drawn)])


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
) -> tuple[Flow, Flow]:
    """Return what is drawn and what is fed in at the connection. `offset` is the `offsetting_share`."""
    imported, exported = _add_meter(lp, net_kwh.sum(axis=0), [term for each in added for term in each.draws], costs, 0)
    nothing = np.zeros(net_kwh.shape[1])
    return Flow(nothing, [(1, imported), (-offset, exported)]), Flow(nothing, [(-1, imported), (1, exported)])


def _add_trading_meters(
    lp: Programme, net_kwh: Floats, added: Sequence[_Added], costs: Costs, offset: Floats, rows: list[int]
) -> tuple[Flow, Flow]:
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
    return Flow(others_drawn_kwh, drawn), Flow(others_net_kwh, fed_in)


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
        if one_meter and isinstance(asset, Store) and asset.drive_kwh is None:
            make = asset.efficiency, _fingerprint(asset.charge_limit, asset.discharge_limit, unit=asset.capacity_kwh)
        groups.setdefault(make or index, []).append(index)
    return list(groups.values())


@dataclass(frozen=True)
class _Built:
    """The programme, with no limit on the connection yet."""

    lp: Programme
    groups: list[list[int]]
    added: list[_Added]
    """One for each group of assets."""
    identities: Sequence[object]
    """One for each asset. Twins have the same."""
    drawn: Flow
    fed_in: Flow


def _build(
    net_kwh: Floats,
    assets: Sequence[Asset],
    costs: Costs,
    day_starts: Ints,
    most_charged_kwh: Floats | None,
    feeds_in: bool,
) -> _Built:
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
            added.append(_add_shiftable(lp, first, day_starts))
            continue
        if isinstance(first, HeatPump):
            added.append(_add_heat_pump(lp, first))
            continue
        stores = [store for index in group if isinstance(store := assets[index], Store)]
        added.append(_add_store(lp, _joined(stores)))
        if first.drive_kwh is None:
            charging.append(added[-1].draws[0])
    if most_charged_kwh is not None and charging:
        lp.constraints(charging, upper=most_charged_kwh)
    offset = offsetting_share(costs, feeds_in)
    if one_meter:
        flows = _add_one_meter(lp, net_kwh, added, costs, offset)
    else:
        flows = _add_trading_meters(lp, net_kwh, added, costs, offset, sorted(metered, key=members.__getitem__))
    return _Built(lp, groups, added, identities, *flows)


def _schedule(built: _Built, assets: Sequence[Asset], values: Floats) -> Floats:
    groups, added, identities = built.groups, built.added, built.identities
    changes_kwh = np.zeros((len(assets), len(built.drawn.fixed_kwh)))
    for group, each in zip(groups, added, strict=True):
        sizes = np.array([getattr(assets[index], "capacity_kwh", 1.0) for index in group])
        changes_kwh[group] = np.outer(
            sizes / sizes.sum(), np.sum([np.asarray(factor) * values[index] for factor, index in each.change], axis=0)
        )
    for identity in set(identities):
        twins = [index for index, its in enumerate(identities) if its == identity]
        changes_kwh[twins] = changes_kwh[twins].mean(axis=0)
    # At a negative price the programme may charge and discharge at once. A battery is given only the difference.
    flows_kwh = [
        asset.flows_for(change) if isinstance(asset, Store) else change
        for asset, change in zip(assets, changes_kwh, strict=True)
    ]
    return np.array(flows_kwh)


def least_cost(
    net_kwh: Floats,
    assets: Sequence[Asset],
    costs: Costs,
    day_starts: Ints,
    most_charged_kwh: Floats | None = None,
    limit: Limit | None = None,
    one_of_many: bool = False,
) -> Floats:
    """Return what each asset adds to its owner's demand in each step.

    `net_kwh` is without these assets, and `costs` must be convex. `most_charged_kwh` caps the stationary batteries'
    charging, all together. Many schedules cost the same. So that neither names nor order choose among them, members
    enter the programme sorted by their data, and twins get the mean of their schedules.

    A surplus beyond the `limit` is left for the caller to curtail. A draw that cannot be kept within it raises
    NoOptimumError. `one_of_many` is for the choice of solver.
    """
    built = _build(net_kwh, assets, costs, day_starts, most_charged_kwh, limit is None or limit.feeds_in)
    if limit:
        add_limit(built.lp, limit, built.drawn, built.fed_in, costs)
    return _schedule(built, assets, built.lp.solve(one_of_many).values)


def least_draw_kwh(
    net_kwh: Floats,
    assets: Sequence[Asset],
    costs: Costs,
    day_starts: Ints,
    most_charged_kwh: Floats | None = None,
    feeds_in: bool = True,
) -> float:
    """Return the least limit within which the assets can keep every step's draw, at any cost."""
    built = _build(net_kwh, assets, costs, day_starts, most_charged_kwh, feeds_in)
    largest = add_largest_draw(built.lp, built.drawn)
    return float(built.lp.solve().values[largest])


def nearest_the_limit(
    net_kwh: Floats,
    assets: Sequence[Asset],
    costs: Costs,
    day_starts: Ints,
    most_charged_kwh: Floats | None,
    limit: Limit,
) -> Floats:
    """Return `least_cost` within the limit. If there is none, pass it by the least power, and then by little energy.

    A first try puts only a penalty on any excess, because solvers are slow to prove that there is no schedule.
    """
    problem = net_kwh, assets, costs, day_starts, most_charged_kwh
    built = _build(*problem, limit.feeds_in)
    excess = add_limit(built.lp, replace(limit, most_excess_kwh=np.inf), built.drawn, built.fed_in, costs)
    values = built.lp.solve().values
    if values[excess].max() <= _MARGIN * limit.kwh:
        return _schedule(built, assets, values)
    least_kwh = (1 + _MARGIN) * least_draw_kwh(*problem, limit.feeds_in)
    if values[excess].max() <= least_kwh - limit.kwh:
        return _schedule(built, assets, values)
    return least_cost(*problem, replace(limit, most_excess_kwh=max(least_kwh - limit.kwh, 0)))
