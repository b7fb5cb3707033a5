"""Each member runs all that it owns at its own least cost, counting inconvenience, with no one to trade with."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.markets import central
from peerwatt.markets.central import Asset, Shiftable
from peerwatt.markets.costs import Costs
from peerwatt.markets.demand_shift.fast import shift
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.markets.heat_store.fast import cheapest_heating
from peerwatt.markets.heat_store.problem import HeatPump
from peerwatt.markets.sdr import Prices
from peerwatt.markets.settlement import offers_and_needs
from peerwatt.markets.stores import cheapest_flows

_DIRECTION_ROUNDS = 3


def _cheapest_shifts(load: Shiftable, net_kwh: Floats, prices: Prices, day_starts: Ints) -> Floats:
    """Solve each day as Meinke et al. do. Short days are padded with steps in which nothing can move."""
    day_lengths = np.diff(day_starts, append=len(net_kwh))
    is_real = np.arange(day_lengths.max()) < day_lengths[:, None]

    def by_day(series: Floats) -> Floats:
        padded = np.zeros(is_real.shape)
        padded[is_real] = series
        return padded

    movable_kwh = by_day(load.most_down_kwh)[None]
    limits_kwh = np.array([np.zeros_like(movable_kwh), movable_kwh + by_day(load.most_up_kwh)])
    peer = Peers(movable_kwh, movable_kwh + by_day(net_kwh), np.array([load.inconvenience]), limits_kwh)
    return (shift(peer, Prices(by_day(prices.buy), by_day(prices.sell))) - movable_kwh)[0, is_real]


def best_answer(
    plant: Plant, asset: Asset, net_kwh: Floats, prices: Prices, within_kwh: tuple[Floats, Floats] | None = None
) -> Floats:
    """Return what one asset best adds to its owner's demand at these prices.

    `net_kwh` is the owner's without this asset. `within_kwh` narrows its flows; for a load, only how far it may rise.
    """
    if isinstance(asset, HeatPump):
        return cheapest_heating(asset, net_kwh, prices, within_kwh)
    if isinstance(asset, Shiftable):
        if within_kwh:
            asset = replace(asset, most_up_kwh=np.clip(within_kwh[1], -asset.most_down_kwh, asset.most_up_kwh))
        return _cheapest_shifts(asset, net_kwh, prices, plant.day_starts)
    least_kwh, most_kwh = -asset.discharge_limit, asset.charge_limit
    if asset.drive_kwh is None and not plant.rules.grid_charging:
        most_kwh = np.clip(plant.generation_kwh[asset.row], 0, most_kwh)
    if within_kwh:
        least_kwh, most_kwh = np.maximum(least_kwh, within_kwh[0]), np.minimum(most_kwh, within_kwh[1])
    return cheapest_flows(asset, net_kwh, prices, least_kwh, most_kwh)


def _at_convex_costs(plant: Plant, assets: Sequence[Asset], costs: Costs) -> Floats:
    row = assets[0].row
    if len(assets) == 1 and not (costs.slope or costs.peak):
        return best_answer(plant, assets[0], plant.idle_kwh[row], costs.prices(0))[None]
    most_charged_kwh = None if plant.rules.grid_charging else np.maximum(plant.generation_kwh[row], 0)
    behind_one_meter = [replace(asset, row=0) for asset in assets]
    problem = plant.idle_kwh[[row]], behind_one_meter, costs, plant.day_starts, most_charged_kwh
    return central.least_cost(*problem, one_of_many=not plant.knows_the_future)


def _own_cost(assets: Sequence[Asset], idle_kwh: Floats, costs: Costs, added_kwh: Floats) -> float:
    export_kwh, import_kwh = offers_and_needs(idle_kwh - added_kwh.sum(axis=0))
    inconvenience = [
        asset.inconvenience * (added**2).sum()
        for asset, added in zip(assets, added_kwh, strict=True)
        if isinstance(asset, Shiftable)
    ]
    peak_cost = costs.peak.of_meters(import_kwh).sum() if costs.peak else 0
    return float(costs.of_meters(import_kwh, export_kwh).sum() + peak_cost + sum(inconvenience))


def _one_member(plant: Plant, assets: Sequence[Asset]) -> Floats:
    """Where exporting pays more than importing costs, guess the meter's direction, solve, and correct the guess."""
    costs, idle_kwh = plant.costs.of(assets[0].row), plant.idle_kwh[[assets[0].row]]
    if costs.is_convex:
        return _at_convex_costs(plant, assets, costs)
    tried = []
    for exporting in (idle_kwh > 0, np.ones_like(idle_kwh, dtype=bool)):
        for _ in range(_DIRECTION_ROUNDS):
            tried.append(_at_convex_costs(plant, assets, costs.in_directions(exporting)))
            resulting = is_exporting(idle_kwh - tried[-1].sum(axis=0))
            if np.array_equal(resulting, exporting):
                break
            exporting = resulting
    own_costs = np.array([_own_cost(assets, idle_kwh, costs, each) for each in tried])
    return tried[int(np.argmax(own_costs <= own_costs.min() + 1e-7 * np.abs(own_costs).max()))]


def is_exporting(net_kwh: Floats) -> Bools:
    """Whether each flow is a surplus, and not only a solver's rounding."""
    return net_kwh > 1e-6 * np.abs(net_kwh).max()


def each_alone(plant: Plant) -> Schedule:
    """The shared battery stands idle."""
    schedule, owned = plant.idle(), dict[int, list[int]]()
    for index, asset in enumerate(plant.assets):
        if asset.row != plant.own_meter:
            owned.setdefault(asset.row, []).append(index)
    for own in owned.values():
        schedule.added_kwh[own] = _one_member(plant, [plant.assets[index] for index in own])
    return schedule
