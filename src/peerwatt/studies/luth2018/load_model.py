"""The communities' demand."""

import numpy as np
import pandas as pd

from peerwatt.arrays import random_stream
from peerwatt.data.cells.tidy import stacked
from peerwatt.errors import InputError
from peerwatt.studies.homes import occupied_homes
from peerwatt.studies.luth2018.config import LoadSettings
from peerwatt.studies.luth2018.period import NIGHT_ENDS_H, months, step_times
from peerwatt.studies.tables import Data, Tables


def build(settings: LoadSettings, data: Data, seed: int) -> Tables:
    """Draw homes from the heaviest eligible ones. The heaviest drawn form the first community; the rest are dealt.

    The paper's homes pay a flat rate. One that draws most of its energy at night runs as if on a night rate, whatever
    its label says, and so is not eligible.
    """
    load, times = settings.load, step_times(settings)
    kwh, traits = occupied_homes(data["load"], times, load.completeness), data["households"].table
    for trait, wanted in {"tariff": load.tariff, "group": load.group}.items():
        if wanted:
            kwh = kwh.loc[:, kwh.columns.isin(traits.member[traits[trait].str.lower() == wanted.lower()])]
    kwh = kwh.loc[:, kwh[times.hour < NIGHT_ENDS_H].sum() <= load.most_at_night * kwh.sum()]
    size, monthly = len(load.kwh_a_month), kwh.sum() / months(len(times))
    if len(monthly) < size * load.communities:
        raise InputError(
            f"Only {len(monthly)} homes are {load.completeness:.0%} complete from {settings.start} to {settings.end} "
            f"with tariff {load.tariff} and group {load.group}, and use at most {load.most_at_night:.0%} of their "
            f"energy at night; luth2018 needs {size * load.communities}. Under luth2018.inputs.load, lower "
            "communities, raise most_at_night, or set tariff and group to null; or supply more homes."
        )
    pool = monthly.nlargest(load.pool)
    drawn = pool.iloc[np.sort(random_stream(seed, "luth2018 homes").permutation(len(pool))[: size * load.communities])]
    others = load.communities - 1
    groups = [drawn.iloc[:size], *(drawn.iloc[size + k :: others] for k in range(others))]
    rank = np.argsort(np.argsort(-np.array(load.kwh_a_month), kind="stable"))

    parts = []
    for community, group in enumerate(groups, start=1):
        scaled = load.scale == "all" or (load.scale == "first" and community == 1)
        places = size - 1 - rank if load.reverse_others and community > 1 else rank
        for house, (member, as_read) in enumerate(group.iloc[places].items(), start=1):
            scale = load.kwh_a_month[house - 1] / as_read if scaled else 1.0
            key = {"community": community, "house": house}
            home = key | {"member": member, "kwh_a_month": scale * as_read, "scale": scale}
            parts.append(
                {"homes": pd.DataFrame([home]), "profiles": pd.DataFrame(key | {"kwh": scale * kwh[member].to_numpy()})}
            )
    return stacked(parts)
