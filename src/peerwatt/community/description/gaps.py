"""Filling a long gap in a member's series from that member's own similar days."""

import numpy as np
import pandas as pd

from peerwatt.data.clock.resample import step_s

WEEKS = 2
"""How many weeks of readings are used on each side of a gap."""


def similar_days(kwh: pd.Series, zone: str) -> pd.Series:
    """Return an estimate for each step that is missing inside a series, or NaN where no similar day has a reading.

    It is the mean at that local time on the nearest days of the same kind, weekday or weekend, that have one.
    """
    whole = kwh.reindex(pd.date_range(kwh.index[0], kwh.index[-1], freq=pd.Timedelta(seconds=step_s(kwh))))
    local, values = whole.index.tz_convert(zone), whole.to_numpy()
    slots = pd.DataFrame({"weekend": local.day_of_week >= 5, "minute": local.hour * 60 + local.minute})
    estimates = np.full(len(values), np.nan)
    for (is_weekend, _), steps in slots.groupby(["weekend", "minute"]).indices.items():
        is_missing = np.isnan(values[steps])
        known, missing = steps[~is_missing], steps[is_missing]
        if len(known) and len(missing):
            days = WEEKS * (2 if is_weekend else 5)
            place = np.searchsorted(known, missing)
            first, last = np.maximum(place - days, 0), np.minimum(place + days, len(known))
            running_kwh = np.append(0, np.cumsum(values[known]))
            estimates[missing] = (running_kwh[last] - running_kwh[first]) / (last - first)
    return pd.Series(estimates, whole.index, name=kwh.name)[np.isnan(values)]
