"""The matched inputs: a day and the CHP units' running hours that give Table III's exchange without trading."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from peerwatt.errors import InputError
from peerwatt.studies.fitting import Fit, Fitted, Unmatched
from peerwatt.studies.meinke2020.config import Parameters
from peerwatt.studies.meinke2020.peers import community_of, one_day
from peerwatt.studies.tables import Tables

_LEAST_SUN = 0.5
"""Of the year's mean. A darker day gives the original bills only with implausibly large PV."""


def original_exchange_kwh(model: Tables, day: int, parameters: Parameters) -> float:
    """Return imports plus exports at the peers' own meters, with the equipment sized to that day."""
    peers = community_of(one_day(model, day), parameters).year
    return float(np.abs(peers.generation_kwh - peers.demand_kwh).sum())


def _nearest(model: Tables, candidates: Mapping[int, tuple[int, Parameters]], target_kwh: float) -> tuple[int, float]:
    """Return the key of the day and parameters whose exchange is nearest the target, and that exchange."""
    exchange_kwh = {}
    for key, (day, parameters) in candidates.items():
        with suppress(InputError):  # A home is away, or no size of generation gives a bill.
            exchange_kwh[key] = original_exchange_kwh(model, day, parameters)
    if not exchange_kwh:
        raise InputError("No weekday of these data gives the peers' original bills, so Table III cannot be matched.")
    return min(exchange_kwh.items(), key=lambda found: abs(found[1] - target_kwh))


def _candidate_days(model: Tables) -> list[int]:
    days, sun = model["days"], model["shapes"].pv.to_numpy().reshape(-1, 24).sum(axis=1)
    return list(days.index[(days.date.dt.day_of_week < 5) & (sun >= _LEAST_SUN * sun.mean())])


def fit(figures: Mapping[str, float], unmatched: Unmatched) -> Fit:
    """Scenario 1 has only PV, so it fixes the day. Scenario 2, on that day, fixes the running hours."""
    if missing := [name for name in ("scenario1", "scenario2") if name not in unmatched.scenarios]:
        raise InputError(f"The fit needs both of the paper's scenarios, and this run lacks {missing[0]}.")
    if missing := [name for name in ("exchange1", "exchange2") if name not in figures]:
        raise InputError(f"The fit needs {missing[0]} under matched.figures. Put it back.")
    model, first, second = unmatched.models["profiles"], *(unmatched.scenarios[f"scenario{n}"] for n in (1, 2))
    days = model["days"]
    typical = int(days.typical.idxmax())

    day, first_kwh = _nearest(model, {day: (day, first) for day in _candidate_days(model)}, figures["exchange1"])
    running = {hours: (day, second.model_copy(update={"chp_hours": hours})) for hours in range(24, 0, -1)}
    hours, second_kwh = _nearest(model, running, figures["exchange2"])

    first_before_kwh, second_before_kwh = (original_exchange_kwh(model, typical, each) for each in (first, second))
    return Fit(
        fitted=[
            Fitted("The typical day", f"{days.date[day]:%Y-%m-%d}", "exchange1", first_before_kwh, first_kwh),
            Fitted("Hours a day that the CHP units run", hours, "exchange2", second_before_kwh, second_kwh),
        ],
        models={"profiles": model | {"days": days.assign(typical=days.index == day)}},
        changes={"scenario2": {"chp_hours": hours}},
    )
