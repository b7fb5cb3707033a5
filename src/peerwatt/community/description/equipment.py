"""The series of members' modelled equipment: PV and wind."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.assets import pv, wind
from peerwatt.assets.conditions import sky_at, weather_at
from peerwatt.community.description.keys import Member, SharedGeneration
from peerwatt.data.cells.canonical import Reading
from peerwatt.data.clock.resample import on_steps


def modelled_generation_kwh(
    members: Sequence[Member | SharedGeneration], weather: Reading, times: pd.DatetimeIndex
) -> Floats:
    """Return each member's PV and wind output. It is modelled half-hourly whatever the step, so bills do not vary."""
    halves = pd.date_range(times[0].floor("30min"), times[-1] + times.freq, freq="30min", inclusive="left")

    def kwh(per_kw: Floats) -> Floats:
        return on_steps(pd.Series(per_kw / 2, halves), times)

    sky = cache(lambda: (sky_at(weather, halves), weather_at(weather, "temp_c", halves)))

    @cache
    def solar(tilt: float, azimuth: float) -> Floats:
        return kwh(pv.output_per_kw(pv.plane_irradiance_w_m2(sky()[0], tilt, azimuth).to_numpy(), sky()[1], losses=0))

    @cache
    def blown(height_m: float) -> Floats:
        return kwh(wind.output_per_kw(weather_at(weather, "wind_m_s", halves), height_m))

    generation_kwh = np.zeros((len(members), len(times)))
    for row, member in zip(generation_kwh, members, strict=True):
        if member.pv:
            row += member.pv.kw * (1 - member.pv.losses) * solar(member.pv.tilt, member.pv.azimuth)
        if member.wind:
            row += member.wind.kw * blown(member.wind.hub_height_m)
    return generation_kwh
