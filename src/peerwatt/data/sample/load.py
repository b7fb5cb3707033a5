"""Generated household load, half-hourly, as diverse and as peaky as the London homes.

    kWh = home's level * season * hourly shape * home's habit * day's luck * half hour's luck

The last three are log-normal with a mean of 1. `tools/fit_sample_load.py` prints the constants.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from scipy.ndimage import gaussian_filter1d
from scipy.special import ndtri

from peerwatt.arrays import Floats, random_stream
from peerwatt.data.sample.households import member_name
from peerwatt.data.sample.load_statistics import LOCAL_ZONE

MEAN_KWH_A_DAY = 10.9
HOME_SD = 0.58
SEASON_AMPLITUDE, SEASON_PEAK_DAY = 0.26, 26
# fmt: off
HOURLY_SHAPE = [
    0.91, 0.80, 0.67, 0.59, 0.56, 0.57, 0.62, 0.75, 0.97, 1.05, 1.03, 1.03,
    1.06, 1.06, 1.05, 1.06, 1.12, 1.25, 1.42, 1.44, 1.39, 1.34, 1.25, 1.01,
]
# fmt: on
HABIT_SD = 0.28
DAY_SD = 0.30
SLOT_SD, SLOT_MEMORY = 0.60, 0.43
_SUPPLY_LIMIT_KWH = 11.5  # A 100 A fuse at 230 V, for half an hour.


def _unit_mean(normal: Floats, sd: float) -> Floats:
    return np.exp(sd * normal - sd**2 / 2)


def generate(homes: int, first_year: int, last_year: int, seed: int) -> pd.DataFrame:
    """Return kWh in each half hour (UTC), with one column for each home."""
    rng = random_stream(seed, "sample load")
    times = pd.date_range(str(first_year), str(last_year + 1), freq="30min", inclusive="left", tz="UTC")
    local = times.tz_convert(LOCAL_ZONE)
    # Evenly spaced quantiles give even a few homes the whole range of sizes.
    levels = rng.permutation(_unit_mean(ndtri((np.arange(homes) + 0.5) / homes), HOME_SD))
    levels *= MEAN_KWH_A_DAY / 48 / levels.mean()
    season = 1 + SEASON_AMPLITUDE * np.cos(2 * np.pi * (local.day_of_year.to_numpy() - SEASON_PEAK_DAY) / 365)
    fading = np.sqrt(1 - SLOT_MEMORY**2) * SLOT_MEMORY ** np.arange(48)  # Makes AR(1) noise of unit variance.
    columns = {}
    for home, level in enumerate(levels):
        habit = gaussian_filter1d(rng.standard_normal(24), 1.5, mode="wrap")
        shape = HOURLY_SHAPE * np.exp(HABIT_SD * habit / habit.std())
        days = _unit_mean(rng.standard_normal(len(times) // 48), DAY_SD).repeat(48)
        slots = np.convolve(rng.standard_normal(len(times)), fading)[: len(times)]
        kwh = level * season * (shape / shape.mean())[local.hour] * days * _unit_mean(slots, SLOT_SD)
        columns[member_name(home)] = np.minimum(kwh, _SUPPLY_LIMIT_KWH).round(3)
    return pd.DataFrame(columns, index=times)


def write_raw(folder: Path, homes: int, years: tuple[int, int], seed: int) -> None:
    """Write the homes in the layout of the Low Carbon London release."""
    load_kwh = generate(homes, *years, seed)
    stamps = pa.array(load_kwh.index.strftime("%Y-%m-%d %H:%M:%S"))
    tables = (
        pa.table(
            {
                "LCLid": pa.repeat(home, len(kwh)),
                "stdorToU": pa.repeat("Std", len(kwh)),
                "DateTime": stamps,
                "KWH/hh (per half hour) ": kwh.to_numpy(),
            }
        )
        for home, kwh in load_kwh.items()
    )
    unquoted = pa.csv.WriteOptions(quoting_style="none")
    pa.csv.write_csv(pa.concat_tables(tables), folder / "generated-homes.csv", unquoted)
