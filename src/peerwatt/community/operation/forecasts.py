"""Load and generation as they are expected, from their past alone."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats
from peerwatt.community.operation.plant import Plant
from peerwatt.errors import InputError

SHARED = "shared_generation"
"""The column of the community's own generation."""


def as_yesterday(past_kwh: Floats, steps: int, steps_a_day: int) -> Floats:
    """Repeat the last 24 hours. What has not been seen yet is taken as nothing."""
    last_day_kwh, seen_kwh = np.zeros((len(past_kwh), steps_a_day)), past_kwh[:, -steps_a_day:]
    last_day_kwh[:, steps_a_day - seen_kwh.shape[1] :] = seen_kwh
    return last_day_kwh[:, np.arange(steps) % steps_a_day]


def _checked(given: Any, what: str, past: pd.DataFrame, times: pd.DatetimeIndex) -> Floats:
    """Return kWh by meter and step. A DataFrame is read by its labels, and an array by position."""

    def refused(problem: str) -> InputError:
        return InputError(f"rules.foresight: the forecast of {what} made at {times[0]:%Y-%m-%d %H:%M} {problem}.")

    if isinstance(given, pd.DataFrame):
        if not given.columns.is_unique or set(given.columns) != set(past.columns):
            raise refused(f"has other columns than the past {what}. Give each of those once")
        if not isinstance(given.index, pd.DatetimeIndex) or given.index.tz is None:
            raise refused("is not indexed by times with a zone. Use the times that the function is given")
        if not given.index.tz_convert(times.tz).as_unit(times.unit).equals(times):
            raise refused("is for other times than were asked for. Use the times that the function is given")
        given = given if given.columns.equals(past.columns) else given[past.columns]
    try:
        kwh = np.asarray(given)
    except ValueError as error:
        raise refused("is no table. Give a row for each time and a column for each member") from error
    if kwh.shape != (shape := (len(times), past.shape[1])):
        raise refused(f"has the shape {kwh.shape}. Give {shape}: a row for each time and a column for each member")
    if kwh.dtype.kind not in "iufO" or (kwh.dtype.kind == "O" and not all(map(pd.api.types.is_number, kwh.flat))):
        raise refused("holds something other than numbers. Give kWh in each step")
    kwh = kwh.astype(float)
    if (is_bad := ~np.isfinite(kwh)).any() or (is_bad := (kwh < 0) & _never_negative(past, kwh)).any():
        step, column = np.argwhere(is_bad)[0]
        place = f"for '{past.columns[column]}' at {times[step]:%Y-%m-%d %H:%M}"
        raise refused(f"is {kwh[step, column]:g} {place}. Give a finite number of kWh, zero or more")
    return kwh.T


def _never_negative(past: pd.DataFrame, kwh: Floats) -> Bools:
    """A meter that has read below zero, as an idle inverter's does, may be forecast to."""
    is_suspect = np.array((kwh < 0).any(axis=0))
    is_suspect[is_suspect] = (past.to_numpy()[:, is_suspect] >= 0).all(axis=0)
    return is_suspect


def _by_function(function: Callable[..., Any], plant: Plant, horizon: slice) -> tuple[Floats, Floats]:
    community = plant.rates.community
    past_times, times = (community.local_times[steps].rename("time") for steps in (slice(horizon.start), horizon))

    def past(kwh: Floats, names: list[str]) -> pd.DataFrame:
        seen_kwh = kwh[: len(names), : horizon.start].T
        seen_kwh.flags.writeable = False
        return pd.DataFrame(seen_kwh, past_times, pd.Index(names, name="member"), copy=False)

    generators = community.names if community.shared_generation_kwh is None else [*community.names, SHARED]
    load, generation = past(community.demand_kwh, community.names), past(plant.generation_kwh, generators)
    given = function(load.copy(deep=False), generation.copy(deep=False), times)
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError(
            f"rules.foresight: the function returned a {type(given).__name__}. Return two tables: load, generation."
        )
    return _checked(given[0], "load", load, times), _checked(given[1], "generation", generation, times)


def forecast(plant: Plant, horizon: slice) -> tuple[Floats, Floats]:
    """Return the demand and the generation expected at each meter. A member who is not in has none."""
    community, foresight = plant.rates.community, plant.rules.foresight
    steps, steps_a_day = horizon.stop - horizon.start, round(24 / community.step_h)
    if callable(foresight) and horizon.start >= steps_a_day:
        demand, generation = _by_function(foresight, plant, horizon)
    else:
        demand, generation = (
            as_yesterday(kwh[:, : horizon.start], steps, steps_a_day)
            for kwh in (community.demand_kwh, plant.generation_kwh)
        )
    expected_kwh = np.zeros((2, len(plant.idle_kwh), steps))
    expected_kwh[0, : len(demand)], expected_kwh[1, : len(generation)] = demand, generation
    expected_kwh[:, plant.members] *= community.present[:, horizon]
    return expected_kwh[0], expected_kwh[1]
