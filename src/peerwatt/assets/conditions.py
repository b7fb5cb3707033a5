"""Taking the steps that a study needs from canonical weather and prices."""

import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.assets import pv
from peerwatt.data.cells.canonical import Reading, Site
from peerwatt.errors import InputError

_BRIDGED = pd.Timedelta(hours=12)
_HOUR = pd.Timedelta(hours=1)
_REMEDY = "Name files that cover those dates under `measured` in the config, or change the paper's dates."


class CoverageError(InputError):
    def __init__(self, problem: str) -> None:
        self.problem = problem
        super().__init__(f"{problem} {_REMEDY}")


def site_of(weather: Reading) -> Site:
    if weather.site is None:
        raise InputError(
            "The weather files do not say where they were observed. "
            "Set measured.site: {latitude: ..., longitude: ...} in the config."
        )
    return weather.site


def _covering(series: pd.Series, step: pd.Timedelta, start: pd.Timestamp, end: pd.Timestamp, bridge: bool) -> pd.Series:
    series = series.resample(step).mean()
    if bridge:
        missing = series.isna()
        gap = missing.groupby((~missing).cumsum()).transform("sum") * step
        series = series.interpolate(limit_area="inside").where(~missing | (gap <= _BRIDGED))
    return series.reindex(pd.date_range(start.floor(step), end, freq=step, inclusive="left"))


def _whole(series: pd.Series, what: str) -> pd.Series:
    if series.isna().any():
        span = f"between {series.index[0]:%Y-%m-%d} and {series.index[-1]:%Y-%m-%d}"
        first = f"{series.isna().idxmax():%Y-%m-%d %H:%M} UTC"
        raise CoverageError(f"There is no {what} for {series.isna().sum():,} of the steps {span}, first at {first}.")
    return series


def hourly(weather: Reading, quantity: str, start: pd.Timestamp, end: pd.Timestamp, whole: bool = True) -> pd.Series:
    """Return a quantity for every hour that touches `start` to `end`; with `whole`, refuse gaps.

    Temperature and wind are bridged by a straight line over gaps of up to 12 hours. Irradiance is not.
    """
    series = _covering(weather.table.set_index("time")[quantity], _HOUR, start, end, quantity != "ghi_w_m2")
    return _whole(series, f"{quantity} in the weather") if whole else series


def weather_at(weather: Reading, quantity: str, times: pd.DatetimeIndex) -> Floats:
    """Hold each hour's value over the shorter steps in it."""
    return hourly(weather, quantity, times[0], times[-1] + times.freq).reindex(times.floor("h")).to_numpy()


def sky_at(weather: Reading, times: pd.DatetimeIndex) -> pd.DataFrame:
    """Return `pv.sky` at evenly spaced times. Irradiance that is missing at night is zero."""
    ghi_w_m2 = hourly(weather, "ghi_w_m2", times[0], times[-1] + times.freq, whole=False)
    gaps = ghi_w_m2.index[ghi_w_m2.isna()]
    ghi_w_m2[gaps[pv.is_dark(gaps, site_of(weather)) & pv.is_dark(gaps + _HOUR, site_of(weather))]] = 0
    return pv.sky(_whole(ghi_w_m2, "irradiance in the weather"), site_of(weather), pd.Timedelta(times.freq)).reindex(
        times, method="nearest"
    )


def prices_at(prices: Reading, times: pd.DatetimeIndex) -> Floats:
    """Return the mean price in each step, bridging gaps of up to 12 hours by a straight line."""
    series = prices.table.set_index("time").price
    step = max(series.index.diff().min(), pd.Timedelta(times.freq))
    covered = _covering(series, step, times[0], times[-1] + times.freq, bridge=True)
    return _whole(covered, "price").reindex(times.floor(step)).to_numpy()
