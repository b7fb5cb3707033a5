"""PV output for each orientation, per kW installed, on the DC side of the inverter."""

import pandas as pd

from peerwatt.assets import pv
from peerwatt.assets.conditions import hourly, site_of, sky_at
from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.tidy import stacked
from peerwatt.errors import InputError
from peerwatt.studies.hutty2021.config import PvSettings
from peerwatt.studies.hutty2021.weeks import STEP, STEP_H, slot_times
from peerwatt.studies.tables import Data, Tables

_SOUTH_DEG = 180
_LEAST_COVERAGE = 0.95


def _calibrated_ratio(settings: PvSettings, weather: Reading) -> tuple[float, float]:
    """Return the performance ratio, and the capacity factor that it gives."""
    year = next(iter(settings.weeks.values())).start.year
    start, end = (pd.Timestamp(str(limit), tz="UTC") for limit in (year, year + 1))
    ghi_w_m2 = hourly(weather, "ghi_w_m2", start, end, whole=False)
    if ghi_w_m2.notna().mean() < _LEAST_COVERAGE:
        raise InputError(
            f"The weather has irradiance for {ghi_w_m2.notna().mean():.0%} of {year}. Calibrating PV to an "
            f"annual capacity factor needs {_LEAST_COVERAGE:.0%}. Name a whole year under measured.weather."
        )
    sky = pv.sky(ghi_w_m2, site_of(weather), STEP)
    south_w_m2 = pv.plane_irradiance_w_m2(sky, settings.pv.calibration_tilt_deg, _SOUTH_DEG)
    ratio = pv.performance_ratio(south_w_m2, settings.pv.capacity_factor)
    return ratio, ratio * south_w_m2.mean() / pv.STANDARD_W_M2


def build(settings: PvSettings, data: Data, seed: int) -> Tables:
    weather = data["weather"]
    ratio, capacity_factor = _calibrated_ratio(settings, weather)
    parts = []
    for season, times in slot_times(settings).items():
        sky = sky_at(weather, times)
        as_read = sky.ghi.mean()
        scale = settings.weeks[season].irradiance_w_m2 / as_read if settings.scales(data.is_sample) else 1.0
        for orientation, azimuth_deg in settings.pv.azimuths_deg.items():
            plane_w_m2 = pv.plane_irradiance_w_m2(sky, settings.pv.tilt_deg, azimuth_deg).to_numpy()
            kwh_per_kw = scale * ratio * plane_w_m2 / pv.STANDARD_W_M2 * STEP_H
            profile = {"season": season, "orientation": orientation, "slot": range(len(times))}
            parts.append({"profiles": pd.DataFrame(profile | {"kwh_per_kw": kwh_per_kw})})
        summary = {"season": season, "irradiance_w_m2": scale * as_read, "pv_scale": scale}
        parts.append({"weeks": pd.DataFrame([summary])})
    calibration = pd.DataFrame([{"performance_ratio": ratio, "capacity_factor": capacity_factor}])
    return stacked(parts) | {"calibration": calibration}
