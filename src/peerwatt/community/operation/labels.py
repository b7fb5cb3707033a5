"""Reading what a user's function returns, by its labels of time and member and never by position."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.operation.plant import Plant
from peerwatt.errors import InputError, some

GENERATION = "shared generation"
"""The column of the community's own meter, if it generates."""


@dataclass(frozen=True)
class MarketLabels:
    """The rows and columns of the tables that a user's market sees. Arrays have a row for each column."""

    market: str
    times: pd.DatetimeIndex
    members: pd.Index

    @classmethod
    def of(cls, market: str, plant: Plant) -> "MarketLabels":
        community, steps = plant.rates.community, slice(plant.first_step, plant.first_step + plant.idle_kwh.shape[1])
        columns = list(community.names) + [GENERATION] * (community.shared_generation_kwh is not None)
        return cls(market, community.local_times[steps].rename("time"), pd.Index(columns, name="member"))

    def frame(self, kwh: Floats) -> pd.DataFrame:
        """Return a copy that the user may change."""
        return pd.DataFrame(
            kwh[: len(self.members)].T, self.times.copy(deep=True), self.members.copy(deep=True), copy=True
        )

    def tariff(self, plant: Plant) -> pd.DataFrame:
        grid = {"import": plant.tariff.grid.buy, "export": plant.tariff.grid.sell}
        tariff = pd.DataFrame(grid, self.times.copy(deep=True), copy=True)
        tariff.attrs.update(loss=1 - plant.tariff.kept, slope=plant.tariff.slope)
        return tariff

    def error(self, text: str) -> InputError:
        return InputError(f"Market '{self.market}': {text}")

    def when(self, step: int) -> str:
        return f"{self.times[step]:%Y-%m-%d %H:%M %Z}"

    def numbers(self, values: Any, what: str) -> Floats:
        table = pd.DataFrame(values).infer_objects()
        if not all(dtype.kind in "iuf" for dtype in table.dtypes):
            raise self.error(f"{what} must hold numbers only. Convert it with astype(float).")
        return table.to_numpy(dtype=float, na_value=np.nan, copy=True).reshape(np.shape(values))

    def order(self, labels: pd.Index, wanted: pd.Index, what: str, remedy: str) -> Any:
        """Return where each wanted label stands. Values are matched by label, never by their place."""
        if isinstance(labels, pd.DatetimeIndex) and labels.tz is None:
            raise self.error(f"the times of {what} have no time zone. {remedy}")
        if labels.has_duplicates:
            raise self.error(f"{what} has {labels[labels.duplicated()][0]} twice. {remedy}")
        order = labels.get_indexer(wanted)
        if (order < 0).any():
            raise self.error(f"{what} has nothing for {some(list(wanted[order < 0]), 3)}. {remedy}")
        return order

    def member_order(self, labels: pd.Index, what: str) -> Any:
        remedy = "Label it with net_kwh.columns."
        order = self.order(labels, self.members, what, remedy)
        if strangers := [label for label in labels if label not in self.members]:
            raise self.error(f"{what} names {some(strangers, 3)}, who is no member. {remedy}")
        return order

    def price(self, price: Any, what: str) -> Floats:
        if isinstance(price, Real) and not isinstance(price, bool):
            values = np.full(len(self.times), float(price))
        elif isinstance(price, pd.Series):
            order = self.order(price.index, self.times, what, "Give it the index of net_kwh.")
            values = self.numbers(price, what)[order]
        else:
            raise self.error(f"{what} is of type {type(price).__name__}. Give a number, or a Series by time.")
        if len(steps := np.flatnonzero(~np.isfinite(values))):
            raise self.error(
                f"{what} is {values[steps[0]]} at {self.when(steps[0])}. Give a number in every step, even one "
                "without trade: look for a division by zero, or use fillna."
            )
        return values

    def table(self, table: Any, what: str) -> Floats:
        if not isinstance(table, pd.DataFrame):
            raise self.error(f"{what} is of type {type(table).__name__}. Give a DataFrame labelled like net_kwh.")
        steps = self.order(table.index, self.times, what, "Give it the index of net_kwh.")
        return self.numbers(table, what)[np.ix_(steps, self.member_order(table.columns, what))].T

    def finite_table(self, table: Any, what: str) -> Floats:
        if not np.isfinite(values := self.table(table, what)).all():
            step, row = np.argwhere(~np.isfinite(values).T)[0]
            place = f"for '{self.members[row]}' at {self.when(step)}"
            raise self.error(f"{what} is {values[row, step]} {place}. Give a number everywhere, as with fillna.")
        return values
