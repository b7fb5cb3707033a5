"""Telling members apart by their data alone, so that no name or order chooses among schedules of equal cost."""

from collections.abc import Iterable, Sequence

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.scheduling.costs import Costs
from peerwatt.scheduling.equipment import Asset, HeatPump, Shiftable
from peerwatt.scheduling.problem import Problem

Fingerprint = tuple[float, ...]


def fingerprint(*parts: Floats | float | None, unit: float) -> Fingerprint:
    """Return numbers that tell series apart, and stay the same when all amounts are scaled."""
    series = [np.atleast_1d(0.0 if part is None else part) / unit for part in parts]
    return tuple(float(f"{each @ np.sqrt(np.arange(2, len(each) + 2)):.8g}") for each in series)


def _asset_fingerprint(asset: Asset, unit: float) -> Fingerprint:
    if isinstance(asset, Shiftable):
        return 1, *fingerprint(asset.most_down_kwh, asset.most_up_kwh, 1 / asset.inconvenience, unit=unit)
    if isinstance(asset, HeatPump):
        sizes = fingerprint(asset.heat_kwh, asset.most_kwh, asset.store_kwh, asset.initial_kwh, unit=unit)
        return 2, *sizes, *fingerprint(asset.cop, asset.retained, unit=1)
    amounts = asset.capacity_kwh, asset.charge_limit, asset.discharge_limit, asset.drive_kwh, asset.initial_kwh
    return 0, asset.efficiency, *fingerprint(*amounts, asset.least_kwh, unit=unit)


def _tariff_fingerprint(costs: Costs, row: int) -> Fingerprint:
    return () if costs.is_one_tariff else fingerprint(*costs.prices(row), *costs.of_trading(row), unit=1)


def rows_by_tariff(costs: Costs, rows: Iterable[int]) -> list[list[int]]:
    """Group the meters that have the same prices per kWh."""
    groups: dict[Fingerprint, list[int]] = {}
    for row in rows:
        groups.setdefault(_tariff_fingerprint(costs, row), []).append(row)
    return [alike for _, alike in sorted(groups.items())]


def identities(problem: Problem) -> tuple[dict[int, Fingerprint], list[Fingerprint]]:
    """Return a key to sort by for each row that is `metered`, and one for each asset. Twins have the same."""
    costs, unit = problem.costs, problem.unit_kwh
    own = [_asset_fingerprint(asset, unit) for asset in problem.assets]

    def of_meter(row: int) -> Fingerprint:
        parts = [fingerprint(problem.idle_kwh[row], unit=unit), _tariff_fingerprint(costs, row)]
        if costs.peak:
            parts.append(fingerprint(costs.peak.per_kwh[row], costs.peak.least_kwh[row] / unit, unit=1))
        if costs.cap:
            parts.append(fingerprint(costs.cap.amount[row] / unit, costs.cap.per_kwh_supplied[row], unit=1))
        if costs.both_ways_kwh is not None:
            parts.append(fingerprint(costs.both_ways_kwh[row], unit=unit))
        parts += sorted(its for its, asset in zip(own, problem.assets, strict=True) if asset.row == row)
        return tuple(number for part in parts for number in part)

    meters = {row: of_meter(row) for row in problem.metered}
    return meters, [meters[asset.row] + its for asset, its in zip(problem.assets, own, strict=True)]


def twins_alike(assets: Sequence[Asset], keys: Sequence[Fingerprint], added_kwh: Floats) -> Floats:
    """Give twins the mean of their schedules. It is feasible, and no dearer where costs are convex."""
    alike_kwh = added_kwh.copy()
    for key in {key for key in keys if keys.count(key) > 1}:
        twins = [index for index, its in enumerate(keys) if its == key]
        if isinstance(asset := assets[twins[0]], Shiftable):
            alike_kwh[twins] = added_kwh[twins].mean(axis=0)
        else:
            alike_kwh[twins] = asset.reservoir.flows_for(asset.reservoir.stored_by(added_kwh[twins]).mean(axis=0))
    return alike_kwh
