"""Taking the hours that a study needs from the canonical weather table."""

import pandas as pd

from peerwatt.data.reading import Reading, Site
from peerwatt.errors import InputError

_BRIDGED_HOURS = 12


def site_of(weather: Reading) -> Site:
    if weather.site is None:
        raise InputError(
            "The weather files do not say where they were observed. "
            "Set measured.site: {latitude: ..., longitude: ...} in the config."
        )
    return weather.site


def hourly(weather: Reading, quantity: str, start: pd.Timestamp, end: pd.Timestamp, whole: bool = True) -> pd.Series:
    """Return a quantity for every hour that touches `start` to `end`; with `whole`, refuse gaps.

    Temperature and wind are bridged by a straight line over gaps of up to 12 hours. Irradiance is not.
    """
    series = weather.table.set_index("time")[quantity].resample("h").mean()
    if quantity != "ghi_w_m2":
        missing = series.isna()
        gap_hours = missing.groupby((~missing).cumsum()).transform("sum")
        series = series.interpolate(limit_area="inside").where(~missing | (gap_hours <= _BRIDGED_HOURS))
    series = series.reindex(pd.date_range(start.floor("h"), end, freq="h", inclusive="left"))
    if whole and series.isna().any():
        raise InputError(
            f"The weather lacks {quantity} for {series.isna().sum():,} hours between {start:%Y-%m-%d} and "
            f"{end:%Y-%m-%d}, first at {series.isna().idxmax():%Y-%m-%d %H:%M} UTC. Name files that cover "
            "those dates under measured.weather, or change the dates in the paper's inputs."
        )
    return series


def at_times(hours: pd.Series, times: pd.DatetimeIndex) -> pd.Series:
    """Hold each hour's value over the shorter steps in it."""
    return hours.reindex(times.floor("h")).set_axis(times)
