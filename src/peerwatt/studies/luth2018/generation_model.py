"""PV and wind output for each kW installed, the wind speed at 10 m and the spot price, in each half hour."""

import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.assets import pv, wind
from peerwatt.assets.conditions import prices_at, sky_at, weather_at
from peerwatt.studies.luth2018.config import GenerationSettings, Wind
from peerwatt.studies.luth2018.period import STEP_H, step_times
from peerwatt.studies.tables import Data, Tables


def wind_kwh_per_kw(wind_m_s: Floats, turbine: Wind) -> Floats:
    return STEP_H * wind.output_per_kw(wind_m_s, turbine.hub_height_m, turbine.curve or wind.SKYSTREAM_CURVE)


def build(settings: GenerationSettings, data: Data, seed: int) -> Tables:
    weather, times, panel = data["weather"], step_times(settings), settings.pv
    plane_w_m2 = pv.plane_irradiance_w_m2(sky_at(weather, times), panel.tilt_deg, panel.azimuth_deg).to_numpy()
    solar = pv.output_per_kw(plane_w_m2, weather_at(weather, "temp_c", times), panel.power_per_c, panel.losses)
    wind_m_s = weather_at(weather, "wind_m_s", times)
    series = {
        "pv_kwh_per_kw": STEP_H * solar,
        "wind_kwh_per_kw": wind_kwh_per_kw(wind_m_s, settings.wind),
        "spot_price": prices_at(data["prices_gb"], times),
        "wind_m_s": wind_m_s,
    }
    return {"profiles": pd.DataFrame({"time": times, **series})}
