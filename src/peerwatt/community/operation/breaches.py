"""Checking a plan that we did not make against the limits of each piece of equipment."""

from collections.abc import Iterator

import numpy as np
from scipy.signal import lfilter

from peerwatt.arrays import Floats
from peerwatt.community.operation.labels import MarketLabels
from peerwatt.community.operation.plant import Plant
from peerwatt.scheduling.equipment import Asset, HeatPump, Reservoir, Shiftable, flow_limits_kwh

ROUNDING = 1e-5
"""The share of an asset's size, or of a kWh if that is more, by which a solver's last digits may pass a limit."""
_KINDS = {"battery": "battery", "car": "car", "load": "shiftable load", "heat": "heat pump"}
_Limit = tuple[Floats, Floats, str]
"""An amount in each step, the most that it may be, and words for a breach with places for the two."""


def levels_kwh(store: Reservoir, flows_kwh: Floats) -> Floats:
    """Return what a store holds at the end of each step."""
    changes_kwh = store.stored_by(flows_kwh) - store.used_kwh
    changes_kwh[0] += store.retained * store.initial_kwh
    return np.asarray(lfilter([1], [1, -store.retained], changes_kwh))


def _limits(plant: Plant, asset: Asset, flows_kwh: Floats) -> Iterator[_Limit]:
    least_kwh, most_kwh = flow_limits_kwh(asset)
    yield flows_kwh, most_kwh, "would take {:.4g} kWh, and can take at most {:.4g} in that step"
    yield -flows_kwh, -least_kwh, "would give {:.4g} kWh, and can give at most {:.4g} in that step"
    if isinstance(asset, Shiftable):
        moved_kwh = np.zeros(len(flows_kwh))
        moved_kwh[np.roll(plant.day_starts, -1) - 1] = np.abs(np.add.reduceat(flows_kwh, plant.day_starts))
        yield moved_kwh, 0 * moved_kwh, "would end the day with its total changed by {:.4g} kWh, and must keep it"
        return
    store, of = asset.reservoir, " of heat" * isinstance(asset, HeatPump)
    held_kwh = levels_kwh(store, flows_kwh)
    yield held_kwh, 0 * held_kwh + store.capacity_kwh, f"would hold {{:.4g}} kWh{of}, and can hold at most {{:.4g}}"
    yield store.floor_kwh, held_kwh, f"would hold {{1:.4g}} kWh{of}, and must hold at least {{0:.4g}} then"


def refuse_breaches(plant: Plant, added_kwh: Floats, labels: MarketLabels) -> None:
    """Name the earliest breach of each asset that has one."""
    problems = []
    for asset, kind, flows_kwh in zip(plant.assets, plant.kinds, added_kwh, strict=True):
        size_kwh = 1.0 if isinstance(asset, Shiftable) else max(asset.reservoir.capacity_kwh, 1)
        found = [
            (int(steps[0]), order, words.format(amount[steps[0]] + 0.0, most[steps[0]] + 0.0))
            for order, (amount, most, words) in enumerate(_limits(plant, asset, flows_kwh))
            if len(steps := np.flatnonzero(~(amount <= most + ROUNDING * size_kwh)))
        ]
        if found:
            step, _, words = min(found)
            whose = "the shared battery" if kind == "shared" else f"the {_KINDS[kind]} of '{labels.members[asset.row]}'"
            problems.append(f"At {labels.when(step)}, {whose} {words}.")
    if plant.most_charged_kwh is not None:
        charged_kwh = np.maximum(added_kwh[plant.of_kind("battery", "shared")], 0).sum(axis=0)
        for step in np.flatnonzero(charged_kwh > plant.most_charged_kwh + ROUNDING * len(plant.assets))[:1]:
            problems.append(
                f"At {labels.when(step)}, the batteries would take {charged_kwh[step]:.4g} kWh, and without "
                f"grid_charging may take at most the {plant.most_charged_kwh[step]:.4g} that is generated."
            )
    if problems:
        more = f" {len(problems) - 3} more have a breach." * (len(problems) > 3)
        raise labels.error(
            f"its plan cannot be carried out. {' '.join(problems[:3])}{more} To get the nearest plan that can, use "
            "homes.respond(0, 0, near=plan, weight=1)."
        )
