"""The homes' inflexible load in each week."""

import numpy as np
import pandas as pd

from peerwatt.arrays import random_stream
from peerwatt.data.cells.tidy import stacked
from peerwatt.errors import InputError
from peerwatt.studies.homes import half_hourly_kwh
from peerwatt.studies.hutty2021.config import HomeLoadSettings
from peerwatt.studies.hutty2021.ownership import balanced_order
from peerwatt.studies.hutty2021.weeks import SLOTS_A_DAY, slot_times
from peerwatt.studies.tables import Data, Tables


def build(settings: HomeLoadSettings, data: Data, seed: int) -> Tables:
    """Draw the homes from those that are occupied and complete in every week, and balance them over the classes."""
    load_kwh = half_hourly_kwh(data["load"])
    weeks = {season: load_kwh.reindex(times) for season, times in slot_times(settings).items()}
    together = pd.concat(weeks.values())
    usable = together.columns[together.notna().all() & ((together == 0).mean() <= settings.load.max_zero_share)]
    if len(usable) < settings.households:
        raise InputError(
            f"Only {len(usable)} of the {load_kwh.shape[1]} homes are complete and occupied in all the weeks "
            f"({', '.join(str(week.start) for week in settings.weeks.values())}), and "
            f"hutty2021.inputs.households is {settings.households}. Lower it, change the weeks, or supply "
            "more homes (sample.homes or measured.load)."
        )
    members = random_stream(seed, "hutty2021 homes").permutation(usable.to_numpy())[: settings.households]
    mean_kwh = np.column_stack([week[members].mean() for week in weeks.values()])
    members = members[balanced_order(mean_kwh, len(settings.pv.azimuths_deg), seed)]

    parts = []
    for season, week in weeks.items():
        kwh = week[members].to_numpy().T
        as_read = kwh.mean() * SLOTS_A_DAY
        scale = settings.weeks[season].load_kwh_a_day / as_read if settings.scales(data.is_sample) else 1.0
        home, slot = np.indices(kwh.shape).reshape(2, -1)
        profiles = pd.DataFrame({"season": season, "home": home, "slot": slot, "load_kwh": scale * kwh.ravel()})
        summary = {"season": season, "load_kwh_a_day": scale * as_read, "load_scale": scale}
        parts.append({"profiles": profiles, "weeks": pd.DataFrame([summary])})
    return stacked(parts) | {"homes": pd.DataFrame({"home": range(len(members)), "member": members})}
