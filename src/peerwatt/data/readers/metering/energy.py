"""From a column's numbers to kWh in each step, for each member and register."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, Ints
from peerwatt.data.cells.number_columns import numbers, without_cell_units
from peerwatt.data.cells.table import Table
from peerwatt.data.cells.units import EnergyUnit, split_energy_unit
from peerwatt.data.clock.series import Rows, at_shortest_step, rows_by_name, rows_of_intervals
from peerwatt.data.clock.steps import common_step_s
from peerwatt.data.clock.timing import Timing
from peerwatt.data.readers.metering import running_totals
from peerwatt.data.readers.metering.day_rows import Periods, unfolded
from peerwatt.data.readers.metering.meaning import Direction
from peerwatt.data.readers.metering.providers import Provider
from peerwatt.data.readers.metering.registers import Register
from peerwatt.data.readers.metering.stated_units import unit_of

_STILL_KWH, _STILL_EXPORT_KWH = 500, 10
"""A value that stands still above this is more likely an idle register's total than a step's energy."""


@dataclass(frozen=True)
class Piece:
    """What one register counted for one member."""

    rows: Rows
    column: Register
    label: Register
    direction: Direction | None

    @property
    def text(self) -> str:
        return f"{self.column.text} {self.label.text}".strip()


@dataclass(frozen=True)
class Meter:
    """The rows to read, with their times, members and registers."""

    timing: Timing
    provider: Provider
    members: pd.Categorical
    labels: Sequence[Register]
    label_codes: Ints
    has_totals: bool
    """Whether any register of the file, wanted or not, is plainly a running total."""
    rows_say: bool
    """Whether the rows' labels give the direction, whatever the column's heading says."""

    @property
    def table(self) -> Table:
        return self.timing.table

    @cached_property
    def _series(self) -> tuple[pd.Categorical, Ints]:
        """Number each pair of a member and a register. Return each row's number, and what each stands for."""
        codes, pairs = pd.factorize(self.members.codes.astype(np.int64) * len(self.labels) + self.label_codes)
        return pd.Categorical.from_codes(codes, [str(number) for number in range(len(pairs))]), pairs

    def _piece(self, rows: Rows, column: Register) -> Piece:
        member, label = divmod(int(self._series[1][int(rows.name)]), len(self.labels))
        direction = (self.labels[label] if self.rows_say else column).meaning.direction
        return Piece(replace(rows, name=self.members.categories[member]), column, self.labels[label], direction)

    def _unit(self, piece: Piece) -> EnergyUnit:
        return unit_of(self.table, piece.column.text, piece.label.text, self.timing.options.unit, self.provider)

    def _in_kwh(self, piece: Piece) -> Piece:
        rows, unit = piece.rows, self._unit(piece)
        hours = (rows.step_s if rows.lengths_s is None else rows.lengths_s) / 3600
        kwh = replace(rows, values=rows.values * unit.kilo * (hours if unit.is_power else 1))
        return replace(piece, rows=at_shortest_step([kwh], self.table.notes, is_energy=True)[0])

    def _is_total(self, piece: Piece) -> bool:
        told, unit = self.timing.options.running_total, self._unit(piece)
        if told and unit.is_power:
            raise self.table.error(f"'{piece.text}' is power, which has no running total. Check its unit.")
        if told is not None or unit.is_power:
            return bool(told)
        readings = running_totals.in_order(piece.rows)
        if len(readings.values) < 2 or not readings.values.any():
            return bool(len(readings.values) > 1 and self.has_totals)
        pattern = running_totals.pattern_of(readings)
        if pattern != "energy" and (piece.column.meaning.is_cumulative or piece.label.meaning.is_cumulative):
            return True
        if pattern in ("still", "unclear") and self.has_totals:
            return True
        most_kwh = _STILL_EXPORT_KWH if piece.direction == "export" else _STILL_KWH
        is_idle = pattern == "still" and np.ptp(readings.values) == 0 and readings.values[0] * unit.kilo > most_kwh
        if pattern == "unclear" or is_idle:
            raise self.table.error(
                f"'{piece.text}' of '{piece.rows.name}' may be a meter's running total, or the energy in each step. "
                "Say which with --running-total or --no-running-total."
            )
        return pattern == "total"

    def _from_total(self, piece: Piece, shift_s: int = 0) -> Piece:
        self.table.assume(
            f"'{piece.text}' is a running total, so energy is the rise between readings (see --no-running-total)"
        )
        readings = replace(piece.rows, time_s=piece.rows.time_s + shift_s)
        return replace(piece, rows=running_totals.differences(self.table, readings, piece.text))

    def _totals(self, column: Register, values: Floats) -> dict[str, Piece]:
        """Return the energy of those series that are running totals, by their numbers."""
        timing, series, told = self.timing, self._series[0], self.timing.options.running_total
        if told is False or not (told or any(map(running_totals.may_be_total, by_series(values, series.codes)))):
            return {}
        marks_s, found = timing.marks_s(values, series.codes.astype(int), self.provider.every_day_alike), {}
        for rows in rows_by_name(self.table, series, marks_s, values, 0):
            if self._is_total(piece := self._piece(rows, column)):
                # A row that states its interval holds the reading at the end of it.
                stated_s = 0 if timing.ends else timing.step_s or 0
                if self.provider.totals_at_end:
                    stated_s = common_step_s(self.table, rows.time_s.astype(float)) or 0
                found[rows.name] = self._from_total(piece, stated_s)
        return found

    def _intervals(self, values: Floats) -> list[Rows]:
        timing, series, alike = self.timing, self._series[0], self.provider.every_day_alike
        start_s, lengths_s = timing.intervals_s(values, series.codes.astype(int), alike)
        return rows_of_intervals(self.table, series, start_s, values, lengths_s)

    def read(self, column: Register) -> list[Piece]:
        table, scale, unit = without_cell_units(self.table, column.key)
        if unit:
            column = replace(column, text=f"{split_energy_unit(column.text)[0]} ({unit})")
        values = numbers(table, column.key) * scale
        pieces = self._totals(column, values)
        if len(pieces) < len(self._series[1]):
            pieces = {rows.name: self._piece(rows, column) for rows in self._intervals(values)} | pieces
        return [self._in_kwh(piece) for piece in pieces.values()]

    def read_days(self, periods: Periods, column: Register) -> list[Piece]:
        values = np.column_stack([numbers(self.table, role) for role in periods.roles])
        pieces = [self._piece(rows, column) for rows in unfolded(self.timing, periods, self._series[0], values)]
        return [self._in_kwh(self._from_total(piece) if self._is_total(piece) else piece) for piece in pieces]


def by_series(values: Floats, codes: Ints) -> list[Floats]:
    order = np.argsort(codes, kind="stable")
    return np.split(values[order], np.flatnonzero(np.diff(codes[order])) + 1)
