"""How diverse and how peaky a set of homes is: the figures on which generated homes are judged."""

import pandas as pd

LOCAL_ZONE = "Europe/London"
LONDON_2013 = {
    "mean use (kWh a day)": 10.86,
    "10th percentile of homes (kWh a day)": 4.09,
    "90th percentile of homes (kWh a day)": 20.37,
    "daily peak over mean, median home": 3.81,
    "highest half hour, median home (kW)": 4.45,
    "correlation of one half hour with the next, median home": 0.64,
    "daily peak of the group over the sum of peaks": 0.39,
    "January over July": 1.64,
}
"""`describe` for the 71 usable London homes in 2013, from `tools/fit_sample_load.py`."""


def wide(load: pd.DataFrame) -> pd.DataFrame:
    """Turn `time, member, kwh` into one column for each member."""
    series = {str(name): rows.set_index("time").kwh for name, rows in load.groupby("member", observed=True)}
    return pd.concat(series, axis=1, sort=True)


def usable_year(load_kwh: pd.DataFrame, year: int) -> pd.DataFrame:
    """Return one year of the homes that cover 95 % of it and are not mostly zero."""
    load_kwh = load_kwh[load_kwh.index.year == year]
    return load_kwh.loc[:, (load_kwh.notna().mean() >= 0.95) & ((load_kwh == 0).mean() < 0.5)]


def describe(load_kwh: pd.DataFrame) -> pd.Series:
    """Summarise half-hourly load, given as one column for each home."""
    daily_kwh = load_kwh.mean() * 48
    peaks = load_kwh.resample("D").max()
    mean_home = load_kwh.mean(axis=1)
    by_month = mean_home.groupby(mean_home.index.month).mean()
    return pd.Series(
        {
            "mean use (kWh a day)": daily_kwh.mean(),
            "10th percentile of homes (kWh a day)": daily_kwh.quantile(0.1),
            "90th percentile of homes (kWh a day)": daily_kwh.quantile(0.9),
            "daily peak over mean, median home": (peaks.mean() / load_kwh.mean()).median(),
            "highest half hour, median home (kW)": 2 * load_kwh.max().median(),
            "correlation of one half hour with the next, median home": load_kwh.corrwith(load_kwh.shift()).median(),
            "daily peak of the group over the sum of peaks": (
                mean_home.resample("D").max() / peaks.mean(axis=1)
            ).mean(),
            "January over July": by_month.get(1) / by_month.get(7),
        }
    )
