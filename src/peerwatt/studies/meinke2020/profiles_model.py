"""A year of hourly shapes for load, PV and CHP, and the typical day."""

import warnings
from unittest.mock import patch

import pandas as pd
from demandlib import bdew

from peerwatt.arrays import random_stream
from peerwatt.assets import chp, pv
from peerwatt.assets.conditions import sky_at, weather_at
from peerwatt.data.sample.load_statistics import LOCAL_ZONE
from peerwatt.studies.homes import occupied_homes
from peerwatt.studies.meinke2020.config import Inputs
from peerwatt.studies.tables import Data, Tables

_BDEW_LOAD = {"commercial": "g0", "apartment": "h0_dyn", "research": "g1"}
_BDEW_HEAT = {"commercial": ("GHD", 0), "apartment": ("MFH", 7), "research": ("GKO", 0), "home": ("EFH", 7)}
"""The profile and the building class."""
_COMPLETENESS = 0.99


def _typical_day(sun: pd.Series, temp_c: pd.Series) -> int:
    days = pd.concat([sun, temp_c], axis=1).resample("D").mean()
    distance = (((days - days.mean()) / days.std()) ** 2).sum(axis=1)
    return int(distance[days.index.day_of_week < 5].idxmin().day_of_year) - 1


def standard_loads(year: int) -> pd.DataFrame:
    """Return each hour's share of the year's load, by BDEW profile."""
    # demandlib turns every warning into an error, for good, and then calls what newer pandas warns of.
    with warnings.catch_warnings(action="ignore"), patch.object(warnings, "simplefilter"):
        return bdew.ElecSlp(year).get_profiles(*_BDEW_LOAD.values()).resample("h").sum()


def build(settings: Inputs, data: Data, seed: int) -> Tables:
    """Days run from midnight UTC. The standard load profiles follow the local clock, as the homes do."""
    span = {"start": str(settings.year), "end": str(settings.year + 1), "inclusive": "left", "tz": "UTC"}
    hours, weather = pd.date_range(**span, freq="h"), data["weather"]
    sky, temp_c = sky_at(weather, hours), pd.Series(weather_at(weather, "temp_c", hours), hours)
    plane_w_m2 = pv.plane_irradiance_w_m2(sky, settings.tilt_deg, settings.azimuth_deg).to_numpy()
    shapes = {"pv": pv.output_per_kw(plane_w_m2, temp_c.to_numpy())}
    standard = standard_loads(settings.year).reindex(hours.tz_convert(LOCAL_ZONE).tz_localize(None))
    shapes |= {kind: standard[profile].to_numpy() for kind, profile in _BDEW_LOAD.items()}
    for kind, (profile, age) in _BDEW_HEAT.items():
        building = {"shlp_type": profile, "building_class": age, "wind_class": 0, "annual_heat_demand": 1}
        outside = temp_c.clip(-19, 39).tz_localize(None)  # The profiles' tables end there.
        heat = bdew.HeatBuilding(outside.index, temperature=outside, **building).get_bdew_profile()
        shapes[f"chp_{kind}"] = chp.output_per_kw(heat.to_numpy(), settings.chp_share_of_peak)

    homes = occupied_homes(data["load"], pd.date_range(**span, freq="30min"), _COMPLETENESS).resample("h").sum()
    heaviest = homes.sum().nlargest(settings.home_pool).index.to_numpy()
    day = settings.day.timetuple().tm_yday - 1 if settings.day else _typical_day(sky.ghi, temp_c)
    return {
        "shapes": pd.DataFrame(shapes),
        "homes": homes[random_stream(seed, "meinke2020 homes").permutation(heaviest)].reset_index(drop=True),
        "days": pd.DataFrame({"date": hours[::24].tz_localize(None)}).assign(typical=lambda rows: rows.index == day),
    }
