"""A community on one time axis: what every market is run on."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.community.description.keys import EvKeys, Member, Setup
from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.tidy import Tables
from peerwatt.scheduling.costs import Prices

_GRIDS = (
    "demand_kwh",
    "generation_kwh",
    "drive_kwh",
    "at_home",
    "both_ways_kwh",
    "shared_generation_kwh",
    "heat_kwh",
    "cop",
    "car_least_kwh",
)


@dataclass(frozen=True)
class AssembledCommunity:
    """Series have a column for each step, and a row for each member; or, for driving, each member with a car."""

    setup: Setup
    names: list[str]
    times: pd.DatetimeIndex
    grid: Prices
    demand_kwh: Floats
    generation_kwh: Floats
    drive_kwh: Floats
    at_home: Floats
    notes: pd.DataFrame
    both_ways_kwh: Floats | None = None
    """What a meter with two registers both imported and exported within a step. It is billed whole, and not shared."""
    shared_generation_kwh: Floats | None = None
    """Of the community's own roof or turbine, in one row."""
    file_prices: Mapping[str, Floats] = field(default_factory=dict)
    """Every other price that comes from a file, by its settings as JSON."""
    heat_kwh: Floats | None = None
    """The heat needed, with a row for each member with a heat pump."""
    cop: Floats | None = None
    """Of each heat pump."""
    car_least_kwh: Floats | None = None
    """The least that each car holds at the end of each step, if any has a charger's log."""

    @property
    def step_h(self) -> float:
        return (self.times[1] - self.times[0]) / pd.Timedelta(hours=1)

    @cached_property
    def members(self) -> list[Member]:
        return [self.setup.members.get(name, Member()) for name in self.names]

    @cached_property
    def cars(self) -> list[tuple[int, EvKeys]]:
        """Each car with its owner's row, in the order of the series of driving."""
        return [(row, member.ev) for row, member in enumerate(self.members) if member.ev]

    @cached_property
    def local_times(self) -> pd.DatetimeIndex:
        return self.times.tz_convert(self.setup.timezone)

    @cached_property
    def day_starts(self) -> Ints:
        return np.flatnonzero(np.diff(self.local_times.day, prepend=-1))

    @cached_property
    def month_starts(self) -> Ints:
        return np.flatnonzero(np.diff(self.local_times.month, prepend=-1))

    @cached_property
    def present(self) -> Bools:
        """Whether each member has joined, and not yet left."""
        return presence(self.members, self.local_times)

    def during(self, steps: slice) -> "AssembledCommunity":
        """Return the same community over some of its steps."""
        series = {name: values[:, steps] for name in _GRIDS if (values := getattr(self, name)) is not None}
        file_prices = {key: prices[steps] for key, prices in self.file_prices.items()}
        return replace(
            self,
            times=self.times[steps],
            file_prices=file_prices,
            grid=Prices(*(each[steps] for each in self.grid)),
            **series,
        )

    def tables(self) -> Tables:
        return {
            "setup": pd.DataFrame(
                {
                    "json": [
                        self.setup.model_dump_json(by_alias=True, include=set(Setup.model_fields), exclude_unset=True)
                    ]
                }
            ),
            "names": pd.DataFrame({"name": self.names}),
            "steps": pd.DataFrame({"time": self.times, **self.grid._asdict()}),
            "file_prices": pd.DataFrame(dict(self.file_prices)),
            "notes": self.notes,
        } | {
            name: pd.DataFrame({"value": values.ravel()})
            for name in _GRIDS
            if (values := getattr(self, name)) is not None
        }

    @classmethod
    def from_tables(cls, tables: Tables) -> "AssembledCommunity":
        steps = tables["steps"]
        return cls(
            setup=Setup.model_validate_json(tables["setup"].json[0]),
            names=list(tables["names"].name),
            times=pd.DatetimeIndex(steps.time),
            grid=Prices(steps.buy.to_numpy(), steps.sell.to_numpy()),
            notes=tables["notes"],
            file_prices={key: prices.to_numpy() for key, prices in tables.get("file_prices", {}).items()},
            **{name: tables[name].value.to_numpy().reshape(-1, len(steps)) for name in _GRIDS if name in tables},
        )


Community = AssembledCommunity
"""The name under which the notebooks of release 1c09e12 import it."""


def presence(members: list[Member], local_times: pd.DatetimeIndex) -> Bools:
    days = local_times.tz_localize(None).to_numpy().astype("datetime64[D]")
    first = np.array([member.joined or dt.date.min for member in members], dtype=days.dtype)
    last = np.array([member.left or dt.date.max for member in members], dtype=days.dtype)
    return (first[:, None] <= days) & (days <= last[:, None])


def notes_table(notes: list[Note]) -> pd.DataFrame:
    return pd.DataFrame(map(asdict, notes), columns=["file", "kind", "text"])
