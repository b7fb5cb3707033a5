"""From a charger's log to a car that must take each session's energy before it is unplugged.

A log does not say how full the battery was. The car is taken to leave full, and so to arrive lacking what it then
took, less the charger's loss. Any schedule then draws the logged energy at the wall, within the logged times.
"""

import math

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.description.driving import minutes_since_1970, spread
from peerwatt.community.description.keys import EvKeys
from peerwatt.data.readers.charger_log import ROUNDING_S
from peerwatt.errors import InputError

_ROUNDING_KWH = 0.05


def _refuse_impossible(sessions: pd.DataFrame, car: EvKeys, place: str) -> None:
    hours, problems = (sessions.end_min - sessions.start_min) / 60, []
    remedy = "correct the row, and check the log's unit"
    needed_kw = (sessions.kwh - _ROUNDING_KWH) / (hours + ROUNDING_S / 3600)
    if count := int((needed_kw > car.kw).sum()):
        worst = needed_kw.idxmax()
        enough_kw = math.ceil(10 * sessions.kwh[worst] / max(hours[worst], ROUNDING_S / 3600) - 1e-9) / 10
        problems.append(
            f"{sessions.line[worst]}: {sessions.kwh[worst]:,g} kWh in {hours[worst]:,.2f} hours is more than a "
            f"charger of {car.kw:g} kW can give{f', as in {count - 1:,} more sessions' * (count > 1)}. "
            f"Set `kw` to at least {enough_kw:g} in {place}; or {remedy}."
        )
    stored_kwh = sessions.kwh * car.round_trip**0.5
    if count := int((stored_kwh > car.kwh + 1e-9).sum()):
        worst = stored_kwh.idxmax()
        problems.append(
            f"{sessions.line[worst]}: {sessions.kwh[worst]:,g} kWh is more than a battery of {car.kwh:g} kWh can take"
            f"{f', as in {count - 1:,} more sessions' * (count > 1)}. "
            f"Set `kwh` to at least {math.ceil(stored_kwh[worst])} in {place}; or {remedy}."
        )
    if problems:
        raise InputError(*problems)


def billed_sessions(log: pd.DataFrame, car: EvKeys, billed_min: Floats, place: str) -> pd.DataFrame:
    """Return the parts of the sessions between two times, and refuse any session there that is impossible.

    The columns are `start_min` and `end_min` since 1970, `kwh`, the power `kw`, and the `share` of the session's time
    and energy that is kept. The power is the charger's, or a little more where the log's rounding asks for it.
    """
    first_min, last_min = billed_min
    start_min, end_min = minutes_since_1970(log.plugged_in), minutes_since_1970(log.unplugged)
    sessions = log.assign(start_min=start_min, end_min=np.maximum(end_min, start_min + 1 / 60))
    sessions = sessions[(sessions.end_min > first_min) & (sessions.start_min < last_min)]
    _refuse_impossible(sessions, car, place)
    minutes = sessions.end_min - sessions.start_min
    kept = sessions[["start_min", "end_min"]].clip(first_min, last_min)
    share = (kept.end_min - kept.start_min) / minutes
    return kept.assign(kwh=sessions.kwh * share, kw=np.maximum(60 * sessions.kwh / minutes, car.kw), share=share)


def in_steps(sessions: pd.DataFrame, car: EvKeys, edges_min: Floats) -> tuple[Floats, Floats, Floats]:
    """Return by step the kWh that the car lacks on arriving, the share of time plugged in, and the least it holds."""
    start_min, end_min, kwh, kw = (sessions[name].to_numpy(float) for name in ("start_min", "end_min", "kwh", "kw"))
    efficiency, steps = car.round_trip**0.5, len(edges_min) - 1
    first_steps = np.searchsorted(edges_min, start_min, side="right") - 1
    lacking_kwh = np.bincount(first_steps, efficiency * kwh, steps).astype(float)
    plugged_in = spread((end_min - start_min) * kw / car.kw, start_min, end_min, edges_min) / np.diff(edges_min)
    least_kwh = np.full(steps, float(car.kwh))
    for first, until_min, power_kw in zip(first_steps, end_min, kw, strict=True):
        step_ends_min = edges_min[first + 1 : np.searchsorted(edges_min, until_min)]
        least_kwh[first : first + len(step_ends_min)] -= efficiency * power_kw * (until_min - step_ends_min) / 60
    return lacking_kwh, plugged_in, least_kwh.clip(min=0)
