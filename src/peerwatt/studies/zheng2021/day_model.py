"""The shapes of the 24-hour case: homes' load, PV output and the price, hour by hour."""

import numpy as np
import pandas as pd

from peerwatt.arrays import random_stream
from peerwatt.assets import pv
from peerwatt.assets.conditions import prices_at, sky_at, weather_at
from peerwatt.studies.homes import occupied_homes
from peerwatt.studies.tables import Data, Tables
from peerwatt.studies.zheng2021.config import Inputs


def build(settings: Inputs, data: Data, seed: int) -> Tables:
    """`homes` has a column for each usable home, in seeded order. A scenario takes as many as it has buyers."""
    hours = pd.date_range(settings.day, periods=24, freq="h", tz="UTC")
    homes = occupied_homes(data["load"], pd.date_range(hours[0], periods=48, freq="30min"), 1).resample("h").sum()
    homes = homes.iloc[:, random_stream(seed, "zheng2021 homes").permutation(homes.shape[1])]
    plane_w_m2 = pv.plane_irradiance_w_m2(sky_at(data["weather"], hours), settings.tilt_deg, settings.azimuth_deg)
    solar = pv.output_per_kw(plane_w_m2.to_numpy(), weather_at(data["weather"], "temp_c", hours))
    price = prices_at(data["prices_ie"], pd.date_range(settings.price_day, periods=24, freq="h", tz="UTC"))
    return {
        "homes": homes.reset_index(drop=True),
        "hours": pd.DataFrame({"hour": np.arange(24), "pv": solar, "price": price}),
    }
