"""The matched inputs: the day that gives Table III's exchange without trading."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from peerwatt.errors import InputError
from peerwatt.studies.fitting import Fit, Fitted, Unmatched
from peerwatt.studies.meinke2020.config import Parameters
from peerwatt.studies.meinke2020.peers import bright_weekdays, community_of, one_day
from peerwatt.studies.tables import Tables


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


def fit(figures: Mapping[str, float], unmatched: Unmatched) -> Fit:
    """Choose the day by `exchange1`, the exchange in scenario 1, which has only PV.

    The standard config gives no more. With `exchange2` too, scenario 2's CHP units run at their rating for as many
    hours of that day as bring its exchange nearest.
    """
    if "exchange1" not in figures:
        raise InputError("The fit needs exchange1 under matched.figures. Put it back.")
    needed = ["scenario1", "scenario2"] if "exchange2" in figures else ["scenario1"]
    if missing := [name for name in needed if name not in unmatched.scenarios]:
        raise InputError(f"The fit needs {' and '.join(needed)}, and this run lacks {missing[0]}.")
    model, first = unmatched.models["profiles"], unmatched.scenarios["scenario1"]
    days = model["days"]
    typical = int(days.typical.idxmax())

    day, first_kwh = _nearest(model, {day: (day, first) for day in bright_weekdays(model)}, figures["exchange1"])
    before_kwh = original_exchange_kwh(model, typical, first)
    chosen = Fitted("The typical day", f"{days.date[day]:%Y-%m-%d}", "exchange1", before_kwh, first_kwh)
    models = {"profiles": model | {"days": days.assign(typical=days.index == day)}}
    if "exchange2" not in figures:
        return Fit([chosen], models)

    second = unmatched.scenarios["scenario2"]
    running = {hours: (day, second.model_copy(update={"chp_hours": hours})) for hours in range(24, 0, -1)}
    hours, second_kwh = _nearest(model, running, figures["exchange2"])
    before_kwh = original_exchange_kwh(model, typical, second)
    on_off = Fitted("Hours a day that the CHP units run", hours, "exchange2", before_kwh, second_kwh)
    return Fit([chosen, on_off], models, changes={"scenario2": {"chp_hours": hours}})
