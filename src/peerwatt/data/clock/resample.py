"""Moving a series onto other steps."""

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats


def seconds(times: pd.DatetimeIndex) -> Floats:
    return (times - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy()


def step_s(series: pd.Series) -> float:
    return float(series.attrs.get("step_s") or np.diff(seconds(series.index)).min())


def on_steps(series: pd.Series, times: pd.DatetimeIndex, mean: bool = False) -> Floats:
    """Return the sum, or the mean, in each of evenly spaced steps; NaN where the series does not cover one.

    Each value is spread evenly over its own interval, so energy is kept whatever the two steps are.
    """
    own_s, length_s, starts_s = step_s(series), pd.Timedelta(times.freq).total_seconds(), seconds(series.index)
    edges_s = np.append(seconds(times), seconds(times)[-1] + length_s)
    knots_s = np.column_stack([starts_s, starts_s + own_s]).ravel()

    def per_step(amounts: Floats) -> Floats:
        running = np.cumsum(amounts)
        return np.diff(np.interp(edges_s, knots_s, np.column_stack([np.append(0, running[:-1]), running]).ravel()))

    values = per_step(series.to_numpy()).round(10) * (own_s / length_s if mean else 1)
    return np.where(per_step(np.full(len(series), own_s)) > length_s - 0.5, values, np.nan)
