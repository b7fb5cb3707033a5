"""Generated wholesale prices, each market in its publisher's layout.

    price = the hour's mean * day's luck * step's luck

The hourly means, per MWh, and the two log-normal spreads are those of the measured series, except for Belgium.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from peerwatt.arrays import random_stream


@dataclass(frozen=True)
class _Market:
    hourly_mean: str
    day_sd: float
    step_sd: float


_MARKETS = {
    # 2012
    "prices_gb": _Market("37 36 35 33 33 35 38 44 46 50 52 52 52 48 47 47 51 60 59 52 50 46 44 40", 0.11, 0.12),
    # As Alvaro-Hermana et al. (2016) describe their day: low until 08:00, dips at noon and 15:00, a peak at 18:00.
    "prices_be": _Market("30 26 22 16 16 26 38 45 54 55 54 52 50 52 52 47 50 58 68 61 56 49 49 45", 0.05, 0.005),
    # 2009
    "prices_ie": _Market("32 30 29 28 29 30 29 34 40 48 50 51 52 48 46 45 51 78 65 57 52 47 39 36", 0.21, 0.24),
}


def generate(dataset: str, clock: pd.DatetimeIndex, seed: int) -> pd.Series:
    """Return prices per MWh at these local times."""
    market, rng = _MARKETS[dataset], random_stream(seed, f"sample {dataset}")
    day = pd.factorize(clock.date)[0]
    luck = market.day_sd * rng.standard_normal(day.max() + 1)[day] + market.step_sd * rng.standard_normal(len(day))
    mean = np.array(market.hourly_mean.split(), dtype=float)[clock.hour]
    return pd.Series(mean * np.exp(luck - (market.day_sd**2 + market.step_sd**2) / 2), clock).round(2)


def _british(years: tuple[int, int], seed: int) -> pd.DataFrame:
    clock = pd.date_range(str(years[0]), str(years[1] + 1), freq="30min", inclusive="left", tz="Europe/London")
    return pd.DataFrame({"local_datetime": clock, "day_ahead_price": generate("prices_gb", clock, seed).to_numpy()})


def _belgian(years: tuple[int, int], seed: int) -> pd.DataFrame:
    clock = pd.date_range("2013", "2015", freq="h", inclusive="left")
    return pd.DataFrame({"date": clock, "System load forecast": 0, "OT": generate("prices_be", clock, seed).to_numpy()})


def _irish(years: tuple[int, int], seed: int) -> pd.DataFrame:
    clock = pd.date_range("2009", "2010", freq="30min", inclusive="left")
    when = {"DELIVERY_DATE": clock.date, "DELIVERY_HOUR": clock.hour + 1, "DELIVERY_INTERVAL": clock.minute // 30 + 1}
    return pd.DataFrame(when | {"SMP": generate("prices_ie", clock, seed).to_numpy()})


def write_raw(folder: Path, dataset: str, seed: int, years: tuple[int, int] = (2012, 2013)) -> None:
    """British prices cover `years`. The others cover the years of their papers."""
    table = {"prices_gb": _british, "prices_be": _belgian, "prices_ie": _irish}[dataset](years, seed)
    table.to_csv(folder / "generated-prices.csv", index=False, lineterminator="\n")
