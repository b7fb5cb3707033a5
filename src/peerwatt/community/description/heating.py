"""The series of members' heat pumps, and whether each is large enough."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from peerwatt.assets import heat_demand, heat_pump
from peerwatt.assets.conditions import hourly, weather_at
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.data.cells.canonical import Reading
from peerwatt.scheduling.equipment import HeatPump

ESSEN_YEAR_WEIGHT = 324.9
"""`weight_of_a_year` for the German weather service's reference year in Essen, which demandlib ships."""
SHORT_WEATHER = (
    "the weather covers less than a year, so heat_kwh_a_year is taken as each home's need in a reference year in "
    "Essen, Germany. Give a whole year of weather to scale it to your own climate"
)


def local_temp_c(weather: Reading, timezone: str) -> pd.Series:
    """Return every hour of the weather on the local clock, with no zone."""
    start, end = weather.table.time.min(), weather.table.time.max() + pd.Timedelta(seconds=1)
    return hourly(weather, "temp_c", start, end, whole=False).tz_convert(timezone).tz_localize(None).sort_index()


def with_heat(community: AssembledCommunity, weather: Reading) -> tuple[AssembledCommunity, bool]:
    """Return the community with its heat demand and COP, and whether the weather had a whole year to scale it by."""
    air_c = weather_at(weather, "temp_c", community.times)
    temp_c = local_temp_c(weather, community.setup.timezone)
    weights = heat_demand.hourly_weights(temp_c)
    of_a_year = heat_demand.weight_of_a_year(weights, temp_c)
    hours = community.local_times.tz_localize(None).floor("h")
    share_of_year = weights.reindex(hours, method="nearest").to_numpy() * community.step_h
    share_of_year /= of_a_year or ESSEN_YEAR_WEIGHT
    owners = [(row, member.heat_pump) for row, member in enumerate(community.members) if member.heat_pump]
    heat_kwh = [np.where(community.present[row], pump.heat_kwh_a_year * share_of_year, 0) for row, pump in owners]
    cop = [heat_pump.cop(air_c, pump.flow_c) for _, pump in owners]
    return replace(community, heat_kwh=np.array(heat_kwh), cop=np.array(cop)), of_a_year is not None


def heat_pumps(community: AssembledCommunity) -> list[HeatPump]:
    """Each store starts empty."""
    if community.heat_kwh is None or community.cop is None:
        return []
    owners = [(row, member.heat_pump) for row, member in enumerate(community.members) if member.heat_pump]
    step_h, retained = community.step_h, heat_pump.retained(community.step_h)
    return [
        HeatPump(row, heat_kwh, cop, np.where(community.present[row], pump.kw * step_h, 0), pump.store_kwh, retained)
        for (row, pump), heat_kwh, cop in zip(owners, community.heat_kwh, community.cop, strict=True)
    ]


def too_small(community: AssembledCommunity) -> Iterator[tuple[str, float]]:
    """Yield each member whose home would go cold, with the least kW that would do, rounded up to 0.01."""
    for pump in heat_pumps(community):
        if not pump.keeps_comfort():
            yield community.names[pump.row], math.ceil(100 * pump.least_size_kwh() / community.step_h) / 100
