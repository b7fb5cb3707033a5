"""Generated wholesale prices, each market in its publisher's layout.

    price = the hour's mean * day's luck * step's luck

The hourly means, per MWh, and the two log-normal spreads are those of the measured series.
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
    "prices_gb": _Market("37 36 35 33 33 35 38 44 46 50 52 52 52 48 47 47 51 60 59 52 50 46 44 40", 0.11, 0.12)
}


def generate(dataset: str, clock: pd.DatetimeIndex, seed: int) -> pd.Series:
    """Return prices per MWh at these local times."""
    market, rng = _MARKETS[dataset], random_stream(seed, f"sample {dataset}")
    day = pd.factorize(clock.date)[0]
    luck = market.day_sd * rng.standard_normal(day.max() + 1)[day] + market.step_sd * rng.standard_normal(len(day))
    mean = np.array(market.hourly_mean.split(), dtype=float)[clock.hour]
    return pd.Series(mean * np.exp(luck - (market.day_sd**2 + market.step_sd**2) / 2), clock).round(2)


def write_raw(folder: Path, dataset: str, years: tuple[int, int], seed: int) -> None:
    clock = pd.date_range(str(years[0]), str(years[1] + 1), freq="30min", inclusive="left", tz="Europe/London")
    table = pd.DataFrame({"local_datetime": clock, "day_ahead_price": generate(dataset, clock, seed).to_numpy()})
    table.to_csv(folder / "generated-prices.csv", index=False, lineterminator="\n")
