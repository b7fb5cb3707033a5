"""The days that stand for a longer period."""

import pandas as pd


def spread_spells(local_times: pd.DatetimeIndex, count: int | None, days: int) -> list[slice]:
    """Return the steps of `count` spells of whole days, each in the middle of an equal part of the period.

    Without a count, or if the spells would fill the period, it is returned whole.
    """
    midnights = [step for step, is_midnight in enumerate(local_times == local_times.normalize()) if is_midnight]
    whole_days = len(midnights) - 1
    if count is None or count * days >= whole_days:
        return [slice(0, len(local_times))]
    first_days = [int((part + 0.5) * whole_days / count - days / 2) for part in range(count)]
    return [slice(midnights[first], midnights[first + days]) for first in first_days]
