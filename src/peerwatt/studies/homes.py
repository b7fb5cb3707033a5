"""Taking homes from the canonical load table."""

import numpy as np
import pandas as pd

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.clock.resample import on_steps
from peerwatt.data.sample.load_statistics import wide


def half_hourly_kwh(load: Reading) -> pd.DataFrame:
    """Return kWh in each half hour, with one column for each member and NaN in gaps."""
    kwh = wide(load.table)
    if kwh.index.diff().min() == pd.Timedelta(minutes=30) and (kwh.notna() & kwh.shift().notna()).any().all():
        return kwh  # All are half-hourly already.
    times = pd.date_range(kwh.index[0].ceil("30min"), kwh.index[-1], freq="30min")
    return pd.DataFrame({name: on_steps(series.dropna(), times) for name, series in kwh.items()}, times)


def occupied_homes(load: Reading, times: pd.DatetimeIndex, completeness: float) -> pd.DataFrame:
    """Return the homes that cover this share of the half hours and are not mostly zero, with gaps filled.

    A gap takes the home's mean for that half hour of the week.
    """
    kwh = half_hourly_kwh(load).reindex(times)
    kwh = kwh.loc[:, (kwh.notna().mean() >= completeness) & ((kwh == 0).mean() < 0.5)]
    return kwh.fillna(kwh.groupby(np.arange(len(times)) % (7 * 48)).transform("mean")).dropna(axis=1)
