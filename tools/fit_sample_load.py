"""Print the constants of the sample load generator, fitted by moments to the London homes in 2013.

Usage: .venv/bin/python tools/fit_sample_load.py MIRROR/load/lcl
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from peerwatt.data.cells.options import Options
from peerwatt.data.read import read_load
from peerwatt.data.sample.load_statistics import LOCAL_ZONE, describe, usable_year, wide

load = usable_year(wide(read_load([Path(sys.argv[1])], Options()).table), 2013)
print(f"# {load.shape[1]} homes\nLONDON_2013 = {describe(load).round(2).to_dict()}")

local = load.index.tz_convert(LOCAL_ZONE)
relative = load / load.mean()
by_day = load.mean(axis=1).groupby(local.day_of_year).mean() / load.mean().mean()
wave = 2 * np.mean(by_day * np.exp(2j * np.pi * by_day.index / 365))
shapes = relative.groupby(local.hour).mean()
habits = np.log(shapes.div(shapes.mean(axis=1), axis=0))
residual = relative / shapes.to_numpy()[local.hour]
days = residual.groupby(local.date).transform("mean")
season = 1 + abs(wave) * np.cos(2 * np.pi * local.day_of_year.to_numpy() / 365 - np.angle(wave))
within_day = residual / days


def lognormal_sd(ratios: pd.DataFrame) -> float:
    """Return the sigma of the log-normal that has the median home's coefficient of variation."""
    return float(np.sqrt(np.log1p((ratios.std() / ratios.mean()).median() ** 2)))


slot_sd = lognormal_sd(within_day)
memory = np.log1p(within_day.corrwith(within_day.shift()).median() * np.expm1(slot_sd**2)) / slot_sd**2
print(f"MEAN_KWH_A_DAY = {48 * load.mean().mean():.1f}")
print(f"HOME_SD = {np.sqrt(np.log1p((load.mean().std() / load.mean().mean()) ** 2)):.2f}")
print(f"SEASON_AMPLITUDE, SEASON_PEAK_DAY = {abs(wave):.2f}, {np.angle(wave) * 365 / (2 * np.pi):.0f}")
print(f"HOURLY_SHAPE = {shapes.mean(axis=1).round(2).tolist()}")
print(f"HABIT_SD = {habits.std().median():.2f}")
print(f"DAY_SD = {lognormal_sd(days.div(season, axis=0)):.2f}")
print(f"SLOT_SD, SLOT_MEMORY = {slot_sd:.2f}, {memory:.2f}")
