"""The street that the benchmarks of tariffs and of the loss share. It uses only public names."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import peerwatt as pw
from peerwatt.data.sample import load


def equipped_members(count: int) -> list[dict[str, Any]]:
    """Return each member's keys: two in five have PV and one in five a battery, no two alike."""
    rng = np.random.default_rng(1)
    members: list[dict[str, Any]] = [{} for _ in range(count)]
    for place, keys in enumerate(members):
        if place % 5 < 2:
            keys["pv"] = {"kw": rng.uniform(2, 6)}
        if place % 5 == 0:
            keys["battery"] = {"kwh": rng.uniform(3, 12), "kw": rng.uniform(2, 5)}
    return members


def street_of(members: list[dict[str, Any]], weather_folder: Path, days: int, **terms: Any) -> pw.Community:
    """Return these members with sample load, over so many days around the middle of a year."""
    kwh = load.generate(len(members), 2013, 2013, seed=1)
    first = pd.Timestamp("2013-01-01") + pd.Timedelta(days=(365 - days) // 2)
    return pw.Community(
        timezone="Europe/London",
        load=kwh,
        weather=weather_folder,
        period={"start": first.date(), "end": (first + pd.Timedelta(days=days - 1)).date()},
        members=dict(zip(kwh, members, strict=True)),
        **terms,
    )
