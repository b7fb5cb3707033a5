"""PV and wind output for each kW installed, and the spot price, in each half hour."""

import pandas as pd

from peerwatt.assets import pv, wind
from peerwatt.assets.conditions import prices_at, sky_at, weather_at
from peerwatt.studies.luth2018.config import GenerationSettings
from peerwatt.studies.luth2018.period import STEP_H, step_times
from peerwatt.studies.tables import Data, Tables


def build(settings: GenerationSettings, data: Data, seed: int) -> Tables:
    weather, times, panel, turbine = data["weather"], step_times(settings), settings.pv, settings.wind
    plane_w_m2 = pv.plane_irradiance_w_m2(sky_at(weather, times), panel.tilt_deg, panel.azimuth_deg).to_numpy()
    solar = pv.output_per_kw(plane_w_m2, weather_at(weather, "temp_c", times), panel.power_per_c, panel.losses)
    curve = turbine.curve or wind.SKYSTREAM_CURVE
    blown = wind.output_per_kw(weather_at(weather, "wind_m_s", times), turbine.hub_height_m, curve)
    series = {"pv_kwh_per_kw": STEP_H * solar, "wind_kwh_per_kw": STEP_H * blown}
    return {"profiles": pd.DataFrame({"time": times, **series, "spot_price": prices_at(data["prices_gb"], times)})}
