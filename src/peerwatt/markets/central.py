"""The least-cost schedule of a community's assets, as one sparse LP over the whole period."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.markets.sdr import surplus_and_deficit
from peerwatt.markets.settlement import Tariff
from peerwatt.markets.stores import FRICTION, Store
from peerwatt.solvers.sparse import Programme, Term

_WINDOW_DAYS = 4


@dataclass(frozen=True)
class Shiftable:
    """Load that may move within each day."""

    row: int
    most_down_kwh: Floats
    most_up_kwh: Floats


@dataclass(frozen=True)
class _Flexible:
    """An asset's variables: what it takes at its owner's meter, and what it gives there."""

    row: int
    takes: Ints
    gives: Ints
    most_taken: Floats
    most_given: Floats
    public: Ints | None = None


def _add_store(lp: Programme, store: Store, may_burn: bool) -> _Flexible:
    steps = len(store.charge_limit)
    takes, gives = (
        lp.variables(steps, upper=limit, cost=FRICTION) for limit in (store.charge_limit, store.discharge_limit)
    )
    first, last = np.arange(steps) == 0, np.arange(steps) == steps - 1
    level = lp.variables(steps, store.initial_kwh * last, store.capacity_kwh)
    terms: list[Term] = [
        (1, level),
        (-1.0 * ~first, np.roll(level, 1)),
        (-store.efficiency, takes),
        (1 / store.efficiency, gives),
    ]
    change, public = store.initial_kwh * first, None
    if store.drive_kwh is not None and store.away is not None:
        public = lp.variables(steps, upper=np.where(store.away, np.inf, 0), cost=store.public_price)
        terms, change = [*terms, (-1, public)], change - store.drive_kwh
    lp.constraints(terms, change, change)
    if may_burn:  # At a negative price it pays to do both in one step. A charger can, but only in turns.
        lp.constraints([(1, takes), (1, gives)], upper=np.maximum(store.charge_limit, store.discharge_limit))
    return _Flexible(store.row, takes, gives, store.charge_limit, store.discharge_limit, public)


def _add_shiftable(lp: Programme, load: Shiftable, day_starts: Ints) -> _Flexible:
    steps = len(load.most_up_kwh)
    up, down = (lp.variables(steps, upper=limit, cost=FRICTION) for limit in (load.most_up_kwh, load.most_down_kwh))
    lengths = np.diff(day_starts, append=steps)
    within = np.arange(lengths.max())[:, None]
    cells, real = np.minimum(day_starts + within, steps - 1), 1.0 * (within < lengths)
    lp.constraints([(0, up[day_starts]), (real, up[cells]), (-real, down[cells])], 0, 0, steps=day_starts)
    return _Flexible(load.row, up, down, load.most_up_kwh, load.most_down_kwh)


def _add_meter(
    lp: Programme, net_kwh: Floats, assets: Sequence[_Flexible], tariff: Tariff, trades: Sequence[Term] = ()
) -> None:
    imported, exported = (
        lp.variables(len(net_kwh), cost=tariff.grid.buy),
        lp.variables(len(net_kwh), cost=-tariff.grid.sell),
    )
    flows = [term for asset in assets for term in ((1, asset.takes), (-1, asset.gives))]
    lp.constraints([(1, exported), (-1, imported), *flows, *trades], net_kwh, net_kwh)


def _add_meters_with_losses(lp: Programme, net_kwh: Floats, assets: Sequence[_Flexible], tariff: Tariff) -> None:
    """Give a meter to each member with an asset. The others count only as one surplus and one deficit."""
    rows, steps = sorted({asset.row for asset in assets}), net_kwh.shape[1]
    surplus_kwh, deficit_kwh = surplus_and_deficit(np.delete(net_kwh, rows, axis=0))
    pool: list[Term] = [
        (tariff.kept, lp.variables(steps, upper=surplus_kwh, cost=tariff.grid.sell)),
        (-1, lp.variables(steps, upper=deficit_kwh, cost=-tariff.grid.buy)),
    ]
    for row in rows:
        own = [asset for asset in assets if asset.row == row]
        sold = lp.variables(steps, upper=np.maximum(net_kwh[row] + sum(asset.most_given for asset in own), 0))
        bought = lp.variables(steps, upper=np.maximum(sum(asset.most_taken for asset in own) - net_kwh[row], 0))
        _add_meter(lp, net_kwh[row], own, tariff, [(1, sold), (-1, bought)])
        pool += [(tariff.kept, sold), (-1, bought)]
    lp.constraints(pool, 0, 0)


def _alike(stores: Sequence[Store], lossless: bool) -> list[list[int]]:
    """Group the stores. Without losses, batteries of one efficiency and duration act as one large battery."""
    groups: dict[object, list[int]] = {}
    for index, store in enumerate(stores):
        make = store.efficiency, round(store.charge_limit[0] / store.capacity_kwh, 9)
        groups.setdefault(make if lossless and store.drive_kwh is None else index, []).append(index)
    return list(groups.values())


def least_cost(
    net_kwh: Floats,
    stores: Sequence[Store],
    loads: Sequence[Shiftable],
    tariff: Tariff,
    day_starts: Ints,
    most_charged_kwh: Floats | None = None,
) -> tuple[Floats, Floats]:
    """Return what each store, then each load, adds to its owner's demand in each step; and each store's public kWh.

    `most_charged_kwh` caps the stationary batteries' charging, all together.
    """
    flows, public_kwh = np.zeros((len(stores) + len(loads), net_kwh.shape[1])), np.zeros(len(stores))
    if not len(flows):
        return flows, public_kwh
    lp, groups, assets = Programme(), _alike(stores, tariff.kept == 1), []
    sizes = [np.array([stores[index].capacity_kwh for index in group]) for group in groups]
    for group, kwh in zip(groups, sizes, strict=True):
        one, scale = stores[group[0]], kwh.sum() / kwh[0]
        whole = replace(
            one,
            capacity_kwh=kwh.sum(),
            charge_limit=scale * one.charge_limit,
            discharge_limit=scale * one.discharge_limit,
        )
        assets.append(_add_store(lp, whole, may_burn=bool(tariff.grid.sell.min() < 0)))
    if most_charged_kwh is not None and (charging := [(1, asset.takes) for asset in assets if asset.public is None]):
        lp.constraints(charging, upper=most_charged_kwh)
    assets += [_add_shiftable(lp, load, day_starts) for load in loads]
    if tariff.kept == 1:
        _add_meter(lp, net_kwh.sum(axis=0), assets, tariff)
    else:
        _add_meters_with_losses(lp, net_kwh, assets, tariff)

    values = lp.solve(day_starts[::_WINDOW_DAYS]).values
    for group, kwh, asset in zip(groups, sizes, assets, strict=False):
        flows[group] = np.outer(kwh / kwh.sum(), values[asset.takes] - values[asset.gives])
        public_kwh[group] = 0 if asset.public is None else values[asset.public].sum()
    for index, asset in enumerate(assets[len(groups) :], start=len(stores)):
        flows[index] = values[asset.takes] - values[asset.gives]
    return flows, public_kwh
