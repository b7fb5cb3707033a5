"""The community's planner against its reference, for the two chapters on one street.

The reference has an integer for each direction of each flow, so it is given a few meters and at most a day.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pyomo.environ as pyo

from peerwatt.arrays import Floats
from peerwatt.community.operation.plant import Plant
from peerwatt.scheduling import reference
from peerwatt.scheduling.equipment import Asset, Shiftable
from peerwatt.scheduling.planner import least_cost
from peerwatt.scheduling.problem import Problem
from peerwatt.studies.trial import EngineTrial

_SHIFTED_STEPS = 6
"""The reference solves again and again to meet each square, so shiftable load gets only these."""


def sunny_day(generation_kwh: Floats, step_h: float, rng: np.random.Generator) -> slice:
    """Draw one of the sunnier half of the days, when there is something to store and to trade."""
    steps = round(24 / step_h)
    daily_kwh = (
        generation_kwh[: max(len(generation_kwh) // steps, 1) * steps]
        .reshape(-1, min(steps, len(generation_kwh)))
        .sum(axis=1)
    )
    first = steps * int(rng.choice(np.flatnonzero(daily_kwh >= np.median(daily_kwh))))
    return slice(first, first + steps)


def _part(plant: Plant, assets: Sequence[Asset], steps: slice) -> Problem:
    """Return the problem of these assets' meters, and of the one with most to spare. A month's charges are left out."""
    rows = sorted({*(asset.row for asset in assets), int(plant.idle_kwh[:, steps].max(axis=1).argmax())})
    whole = replace(plant.costs, peak=None, cap=None, passed_on=None, fixed=0.0, may_trade=plant.costs.may_trade[steps])
    series = {name: each[rows, steps] for name, each in vars(whole).items() if np.ndim(each) == 2}
    return Problem(
        plant.idle_kwh[rows, steps],
        plant.generation_kwh[rows, steps],
        [replace(asset, row=rows.index(asset.row)) for asset in assets],
        replace(whole, **series),
        np.array([0]),
        plant.grid_charging,
        feeds_in=plant.feeds_in,
    )


def _trial(problem: Problem, what: str) -> EngineTrial:
    solved = least_cost(problem)
    return EngineTrial(
        reference,
        f"the least cost of {len(problem.idle_kwh)} meters with {what}",
        problem.cost(solved.added_kwh, solved.traded),
        lambda: pyo.value(reference.solved_model(problem).cost),
        tolerance=2e-4,  # The planner also counts a little friction on each kWh that it cycles.
        missed=solved.missed,
    )


def plant_trials(day: Plant, rng: np.random.Generator) -> Iterator[EngineTrial]:
    """Yield trials on one asset of each kind, from a plant of one day."""
    drawn = {kind: day.assets[rng.choice(day.of_kind(kind))] for kind in dict.fromkeys(day.kinds)}
    load = drawn.pop("load", None)
    yield _trial(
        _part(day, list(drawn.values()), slice(None)), f"their equipment ({', '.join(drawn) or 'none'}) for a day"
    )
    if "battery" in drawn and "shared" in drawn:  # Beside a large battery, a small one's limits seldom matter.
        yield _trial(_part(day, [drawn["battery"]], slice(None)), "one battery for a day")
    if isinstance(load, Shiftable):
        # Load is worth moving where a surplus ends.
        has_surplus = np.flatnonzero(day.idle_kwh[[load.row, day.idle_kwh.max(axis=1).argmax()]].sum(axis=0) > 0)
        first = max(int(has_surplus.max(initial=0)) - _SHIFTED_STEPS // 2, 0)
        steps = slice(first, first + _SHIFTED_STEPS)
        short = replace(load, most_down_kwh=load.most_down_kwh[steps], most_up_kwh=load.most_up_kwh[steps])
        yield _trial(_part(day, [short], steps), f"shiftable load for {_SHIFTED_STEPS} steps")
