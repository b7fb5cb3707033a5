"""A house's demand for heat and hot water, by the BDEW profile in demandlib."""

import warnings

import pandas as pd

_HOUSE = {"shlp_type": "EFH", "building_class": 11, "wind_class": 0}
_PROFILE_RANGE_C = (-20, 39)
_DAYS_REMEMBERED = 3
_LEAST_HOURS_A_DAY = 12
_LEAST_DAYS_A_YEAR = 330


def hourly_weights(temp_c: pd.Series) -> pd.Series:
    """Return the heat needed in each hour, on a scale that does not depend on the span of the weather.

    Both series are on the local clock, with no zone. The days before the first are taken to be like it.
    """
    from demandlib.bdew import HeatBuilding

    daily_c = temp_c.resample("D").mean().interpolate(limit_direction="both").clip(*_PROFILE_RANGE_C)
    first, last = daily_c.index[[0, -1]]
    hours = pd.date_range(first - pd.Timedelta(days=_DAYS_REMEMBERED), last + pd.Timedelta(hours=23), freq="h")
    with warnings.catch_warnings(action="ignore"):
        house = HeatBuilding(hours, temperature=daily_c.reindex(hours.floor("D")).bfill(), **_HOUSE)
        shares = house.get_normalized_bdew_profile()
    # demandlib divides by the sum of the days' weights, as if its input were always one year. That is undone.
    a, b, c, d = house.get_sigmoid_parameters()
    day_weights = a / (1 + (b / (house.df.temperature_geo - 40)) ** c) + d
    return pd.Series(shares.to_numpy() * day_weights.sum() / 24, hours)[first:]


def weight_of_a_year(weights: pd.Series, temp_c: pd.Series) -> float | None:
    """Return the sum of the weights over a mean year of 365 days, or None if the weather misses too many dates."""
    is_known = temp_c.resample("D").count() >= _LEAST_HOURS_A_DAY
    days = weights.resample("D").sum().where(is_known)
    dates = pd.date_range("2023-01-01", "2023-12-31").strftime("%m-%d")
    by_date = days.groupby(days.index.strftime("%m-%d")).mean().reindex(dates)
    if by_date.count() < _LEAST_DAYS_A_YEAR:
        return None
    return float(by_date.interpolate(limit_direction="both").sum())
