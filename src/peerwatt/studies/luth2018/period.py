"""The half hours that are optimised."""

import pandas as pd

from peerwatt.studies.luth2018.config import Period

STEP_H = 0.5
NINE_MONTHS_DAYS = 274
"""January to September 2012."""
NIGHT_ENDS_H = 7
"""Night runs from midnight UTC to this hour."""


def step_times(period: Period) -> pd.DatetimeIndex:
    return pd.date_range(period.start, period.end, freq="30min", inclusive="left", tz="UTC")


def months(steps: int) -> float:
    return 9 * steps * STEP_H / 24 / NINE_MONTHS_DAYS
