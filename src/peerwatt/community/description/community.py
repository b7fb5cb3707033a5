"""A community on one time axis: what every market is run on."""

from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, Ints
from peerwatt.community.description.keys import Member, Setup
from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.tidy import Tables
from peerwatt.markets.sdr import Prices

_GRIDS = ("demand_kwh", "generation_kwh", "drive_kwh", "at_home")


@dataclass(frozen=True)
class Community:
    """Series have a column for each step, and a row for each member; or, for the last two, each member with a car."""

    setup: Setup
    names: list[str]
    times: pd.DatetimeIndex
    grid: Prices
    demand_kwh: Floats
    generation_kwh: Floats
    drive_kwh: Floats
    at_home: Floats
    notes: pd.DataFrame

    @property
    def step_h(self) -> float:
        return (self.times[1] - self.times[0]) / pd.Timedelta(hours=1)

    @cached_property
    def members(self) -> list[Member]:
        return [self.setup.members.get(name, Member()) for name in self.names]

    @cached_property
    def local_times(self) -> pd.DatetimeIndex:
        return self.times.tz_convert(self.setup.timezone)

    @cached_property
    def day_starts(self) -> Ints:
        return np.flatnonzero(np.diff(self.local_times.day, prepend=-1))

    def tables(self) -> Tables:
        return {
            "setup": pd.DataFrame(
                {"json": [self.setup.model_dump_json(by_alias=True, include=set(Setup.model_fields))]}
            ),
            "names": pd.DataFrame({"name": self.names}),
            "steps": pd.DataFrame({"time": self.times, **self.grid._asdict()}),
            "notes": self.notes,
        } | {name: pd.DataFrame({"value": getattr(self, name).ravel()}) for name in _GRIDS}

    @classmethod
    def from_tables(cls, tables: Tables) -> "Community":
        steps = tables["steps"]
        demand, generation, drive, at_home = (tables[name].value.to_numpy().reshape(-1, len(steps)) for name in _GRIDS)
        setup, grid = (
            Setup.model_validate_json(tables["setup"].json[0]),
            Prices(steps.buy.to_numpy(), steps.sell.to_numpy()),
        )
        return cls(
            setup,
            list(tables["names"].name),
            pd.DatetimeIndex(steps.time),
            grid,
            demand,
            generation,
            drive,
            at_home,
            tables["notes"],
        )


def notes_table(notes: list[Note]) -> pd.DataFrame:
    return pd.DataFrame(map(asdict, notes), columns=["file", "kind", "text"])
