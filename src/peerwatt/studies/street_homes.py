"""The homes of the street that the chapters `compare` and `street` share, and who owns what."""

import datetime as dt
from collections.abc import Mapping

import pandas as pd

from peerwatt.arrays import random_stream
from peerwatt.data.cells.canonical import Reading
from peerwatt.errors import InputError
from peerwatt.studies.homes import occupied_homes

_COMPLETENESS = 0.99


def drawn_homes(load: Reading, homes: int, start: dt.date, days: int, seed: int, chapter: str) -> pd.DataFrame:
    """Return kWh by half hour and home."""
    times = pd.date_range(start, periods=48 * days, freq="30min", tz="UTC")
    complete = occupied_homes(load, times, _COMPLETENESS)
    if complete.shape[1] < homes:
        raise InputError(
            f"Only {complete.shape[1]} homes are {_COMPLETENESS:.0%} complete over those days, "
            f"and {chapter}.inputs.homes is {homes}. Lower it, or change the dates."
        )
    names = sorted(random_stream(seed, "compare homes").permutation(complete.columns.to_numpy())[:homes])
    return complete[names].set_axis(times)


def ownership(names: list[str], shares: Mapping[str, float], seed: int) -> pd.DataFrame:
    """Return whether each home has each kind of equipment. Batteries go to homes with PV first."""
    rng = random_stream(seed, "compare ownership")
    ranks = {kind: rng.permutation(len(names)) for kind in ("pv", "ev", "shiftable", "heat_pump")}
    ranks["battery"] = ranks["pv"]
    return pd.DataFrame({kind: ranks[kind] < round(share * len(names)) for kind, share in shares.items()}, names)
