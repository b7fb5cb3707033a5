"""The street as plain tables: each home's load and PV output, who owns what, and the air's temperature."""

import pandas as pd

from peerwatt.community.description.equipment import modelled_generation_kwh
from peerwatt.community.description.keys import Member
from peerwatt.studies.street.config import Inputs
from peerwatt.studies.street_homes import drawn_homes, ownership
from peerwatt.studies.tables import Data, Tables


def build(settings: Inputs, data: Data, seed: int) -> Tables:
    load_kwh = drawn_homes(data["load"], settings.homes, settings.start, settings.days, seed, "street")
    owns, times = (
        ownership(list(load_kwh.columns), settings.shares.model_dump(), seed),
        pd.DatetimeIndex(load_kwh.index),
    )
    roofs = [Member(pv=settings.pv if has_pv else None) for has_pv in owns.pv]
    generation_kwh = pd.DataFrame(modelled_generation_kwh(roofs, data["weather"], times).T, times, owns.index)
    return {
        "load_kwh": load_kwh.rename_axis(index="time", columns=None).reset_index(),
        "generation_kwh": generation_kwh.rename_axis("time").reset_index(),
        "owns": owns.rename_axis("home").reset_index(),
        "weather": data["weather"].table[["time", "temp_c"]],
    }
