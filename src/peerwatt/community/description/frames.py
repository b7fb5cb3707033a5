"""Reading a DataFrame or Series that stands in place of a file, with the checks and repairs that a file gets.

Each function takes what `Described.resolved` returns, and passes a real file on to its reader.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.community.description.read_file import Described, Frame
from peerwatt.data import read
from peerwatt.data.cells.canonical import Note, Reading, Site
from peerwatt.data.cells.options import Options
from peerwatt.data.clock.resample import seconds
from peerwatt.data.clock.series import Rows, regular
from peerwatt.data.readers.limits import GHI_W_M2, TEMP_C, WIND_M_S
from peerwatt.data.readers.metering.meaning import meaning_of
from peerwatt.data.readers.metering.registers import Register, Wanted, directed, has_both_sides, listed
from peerwatt.errors import InputError, collecting, nearest, some

_Check = Callable[[str, pd.Series, Floats], None]
"""Given the argument, a column and its numbers, it refuses values that cannot be."""
_WEATHER_LIMITS = {"ghi_w_m2": GHI_W_M2, "temp_c": TEMP_C, "wind_m_s": WIND_M_S}
_ONE_HOME = "home"
_FOR_FILES = ("time_column", "member_column", "columns_are_members", "where", "running_total", "encoding")
_OTHER_UNIT = re.compile(r"[(\[](kw|w|wh|mw|mwh)[)\]]|(^|[_ ])(kw|wh|mw|mwh)$", re.IGNORECASE)


def _columns(argument: str, frame: Frame, options: Options) -> list[tuple[str, pd.Series]]:
    """Return each named series of a wide table, or of a long one as `peerwatt.read` returns it."""
    if options.unit or options.dayfirst is not None:
        raise InputError(f"{argument}: unit and dayfirst apply only to files. Convert the values, and delete the key.")
    if for_files := [key for key in _FOR_FILES if getattr(options, key) is not None]:
        raise InputError(f"{argument}: {for_files[0]} applies only to files. Do that in pandas, and delete the key.")
    if frame.empty:
        raise InputError(f"{argument}: is empty. Give it a row for each step.")
    if isinstance(frame, pd.Series):
        return [(argument if frame.name is None else str(frame.name), frame)]
    if isinstance(frame.columns, pd.MultiIndex):
        raise InputError(f"{argument}: its columns have several levels. Keep one, as with droplevel.")
    table = frame.rename(columns=str)
    if table.columns.has_duplicates:
        raise InputError(f"{argument}: has two columns '{table.columns[table.columns.duplicated()][0]}'. Rename one.")
    if "time" in table:
        table = table.set_index("time")
    if set(table.columns) == {"member", "kwh"}:
        if table.member.isna().any():
            raise InputError(f"{argument}: row {table.member.isna().argmax()} has no member. Name it, or drop the row.")
        return [(str(name), kwh) for name, kwh in table.kwh.groupby(table.member.astype(str).to_numpy())]
    if options.column:
        if options.column not in table:
            raise InputError(f"{argument}: has no column '{options.column}'. {nearest(options.column, table.columns)}")
        return [(options.column, table[options.column])]
    return list(table.items())


def _times(argument: str, index: pd.Index, options: Options, notes: list[Note]) -> pd.DatetimeIndex:
    """Return the index with a zone. A time that the clocks skip is NaT."""
    if not isinstance(index, pd.DatetimeIndex):
        raise InputError(
            f"{argument}: its index holds {index.inferred_type} values, not times. "
            "Give it a DatetimeIndex, as with set_index and pandas.to_datetime."
        )
    if index.hasnans:
        raise InputError(f"{argument}: row {index.isna().argmax()} has no time. Give it one, or drop the row.")
    if index.tz is not None:
        return index
    zone = options.timezone
    notes.append(Note(argument, "assumed", f"stamps without an offset are local time in {zone}"))
    is_first_pass = ~index.duplicated(keep="last" if index[0] > index[-1] else "first")
    times = index.tz_localize(zone, ambiguous=is_first_pass, nonexistent="NaT")
    if options.stamps == "end":  # An interval may end at the very moment when the clocks go forward.
        second = pd.Timedelta(seconds=1)
        just_before = (index - second).tz_localize(zone, ambiguous=is_first_pass, nonexistent="NaT")
        times = times.where(times.notna(), just_before + second)
    if index.tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward").hasnans:
        notes.append(Note(argument, "assumed", "where the clocks go back, the first of two like stamps is summer time"))
    return times


def _refuse(wrong: Bools, argument: str, column: pd.Series, problem: str) -> None:
    if wrong.any():
        row, more = wrong.argmax(), f" (and {wrong.sum() - 1:,} more)" if wrong.sum() > 1 else ""
        raise InputError(f"{argument}: '{column.name}' has {column.iloc[row]} at {column.index[row]}{more}, {problem}")


def _numbers(argument: str, column: pd.Series) -> Floats:
    if column.dtype.kind not in "iuf":
        parsed = pd.to_numeric(column.astype(str), errors="coerce")
        is_text = parsed.isna().to_numpy() & column.notna().to_numpy()
        _refuse(is_text, argument, column, "which is no number. Keep only numbers, with NaN for a missing one.")
        column = parsed
    values = column.to_numpy(dtype=float, na_value=np.nan)
    _refuse(np.isinf(values), argument, column, "which is infinite. Use NaN for a missing value.")
    return values


def _step_s(argument: str, time_s: Ints) -> int:
    steps_s, counts = np.unique(np.diff(np.unique(time_s)), return_counts=True)
    if not len(steps_s):
        raise InputError(f"{argument}: has one time, so its step is unknown. Give a longer span.")
    if (step_s := int(steps_s[counts.argmax()])) > 3600 or step_s % 60:
        raise InputError(
            f"{argument}: rows are {step_s / 60:g} minutes apart; the step must be whole minutes, up to 60. Resample "
            f"it."
        )
    return step_s


def _rows(argument: str, column: pd.Series, options: Options, notes: list[Note]) -> Rows:
    times, values = _times(argument, column.index, options, notes), _numbers(argument, column)
    _refuse(
        times.isna() & ~np.isnan(values),
        argument,
        column,
        f"a time that never happens in {options.timezone}. If the index ignores summer time, use tz_localize('UTC').",
    )
    rows = np.flatnonzero(times.notna())
    time_s = seconds(times[rows].tz_convert("UTC")).round().astype(np.int64)
    step_s = _step_s(argument, time_s)
    start_s = time_s - step_s if options.stamps == "end" else time_s
    return Rows(str(column.name), start_s, values[rows], rows, argument, step_s)


def _by_row(text: str) -> str:
    """A file has lines, and a DataFrame has rows."""
    return re.sub(r"\bline (?=\d)", "row ", text)


def _series(
    argument: str, columns: list[tuple[str, pd.Series]], options: Options, check: _Check | None = None
) -> read.Series:
    found, problems = read.Series(), list[str]()
    for name, column in sorted(columns, key=lambda named: named[0]):
        with collecting(problems):
            column = column.rename(name)
            rows = _rows(argument, column, options, found.notes)
            if check:
                check(argument, column, _numbers(argument, column))
            if len(values := regular([rows], found.notes)):
                found.values.add(name, values)
            else:
                found.notes.append(Note(argument, "warning", f"'{name}' has no values at all, and is left out"))
    if not found.values.names and not problems:
        problems.append(f"{argument}: every value is missing. Check how it was made.")
    if problems:
        raise InputError(*dict.fromkeys(map(_by_row, problems)))
    found.notes = [replace(note, text=_by_row(note.text)) for note in dict.fromkeys(found.notes)]
    return found


def _refuse_impossible_energy(argument: str, column: pd.Series, kwh: Floats) -> None:
    if _OTHER_UNIT.search(str(column.name)):
        raise InputError(f"{argument}: '{column.name}' names a unit other than kWh. Convert it to kWh, and rename it.")
    remedy = "Give load and generation as separate tables of zero or more, with NaN for a missing value."
    _refuse(kwh < 0, argument, column, f"which is negative. {remedy}")


def _refuse_impossible_weather(argument: str, column: pd.Series, values: Floats) -> None:
    lowest, highest = _WEATHER_LIMITS[str(column.name)]
    problem = f"which is outside {lowest} to {highest}. Check the unit, and use NaN for a missing value."
    _refuse((values < lowest) | (values > highest), argument, column, problem)


def _as_one_meter(argument: str, columns: list[tuple[str, pd.Series]], wanted: Wanted) -> list[Register]:
    """Return the column to read, if the headings are one meter's registers and name no member."""
    registers = [Register(name, name, meaning_of(name)) for name, _ in columns]
    if not has_both_sides(registers) or not all(register.meaning.is_quantity for register in registers):
        return []
    chosen = directed(registers, wanted)
    if len(chosen) != 1 or len(registers) != 2:
        raise InputError(
            f"{argument}: {listed(registers)} are one home's quantities, and no members. "
            "Keep two: import and export, or consumption and production."
        )
    return chosen


def energy_series(described: Described, kind: str, path: Path, options: Options, optional: bool = False) -> read.Series:
    """`optional` looks in the load for the generation that goes with it, and may find nothing."""
    if path not in described.frames:
        return read.energy_series(kind, [path], options, optional=optional)
    argument, about = str(path), described.frames[path].attrs
    columns = _columns(argument, described.frames[path], options)
    if register := _as_one_meter(argument, columns, Wanted(kind, optional)):
        heading = register[0].key
        _refuse_impossible_energy(argument, dict(columns)[heading], _numbers(argument, dict(columns)[heading]))
        columns = [(_ONE_HOME, dict(columns)[heading])]
        about = {"exported": [_ONE_HOME] if register[0].meaning.direction == "export" else [], "may_generate": True}
    elif optional:
        text = "its file may hold export or production too, which is billed only if it is given as `generation`"
        return read.Series(notes=[Note(argument, "warning", text)])
    found = _series(argument, columns, options, _refuse_impossible_energy)
    read.refuse_running_totals(found, argument)
    found.exported, found.unpaired = set(about.get("exported", ())), set(about.get("unpaired", ()))
    found.may_generate = about.get("may_generate", False)
    return found


def price_series(described: Described, side: str, path: Path, options: Options) -> read.Series:
    if path not in described.frames:
        return read.price_series([path], options, side)
    columns = _columns(str(path), described.frames[path], options)
    if len(columns) != 1:
        raise InputError(f"{path}: has the columns {some([name for name, _ in columns])}. Give one of them.")
    return _series(str(path), [("price", columns[0][1])], options)


def _refuse_impossible_driving(argument: str, column: pd.Series, values: Floats) -> None:
    _refuse(np.isnan(values), argument, column, "which is missing. Give a number in every step.")
    _refuse(values < 0, argument, column, "which is negative. Give zero or more.")
    if column.name == "at_home":
        _refuse(values > 1, argument, column, "which is above 1. Give the share of the step that is spent at home.")


def car_profile(described: Described, path: Path, options: Options) -> read.Series:
    """Return a car's `at_home` and `drive_kwh`, in that order."""
    argument, columns = str(path), _columns(str(path), described.frames[path], options)
    if sorted(names := [name for name, _ in columns]) != ["at_home", "drive_kwh"]:
        raise InputError(f"{argument}: has the columns {some(names)}. Give it drive_kwh and at_home, and no others.")
    columns = [(name, column.astype(float) if column.dtype == bool else column) for name, column in columns]
    return _series(argument, columns, options, _refuse_impossible_driving)


def weather(described: Described, path: Path, options: Options) -> Reading:
    if path not in described.frames:
        return read.read_weather([path], options)
    argument, columns = str(path), _columns(str(path), described.frames[path], options)
    if unknown := [name for name, _ in columns if name not in _WEATHER_LIMITS]:
        raise InputError(
            f"{argument}: '{unknown[0]}' is no quantity of weather. {nearest(unknown[0], _WEATHER_LIMITS)}"
        )
    given = [(name, column) for name, column in columns if column.notna().any()]
    found = _series(argument, given, options, _refuse_impossible_weather)
    table = pd.concat(list(found.values), axis=1, sort=True).reindex(columns=read.WEATHER_COLUMNS)
    if (table.ghi_w_m2 < 0).any():
        found.notes.append(Note(argument, "repaired", "set slightly negative irradiance to zero"))
    table = table.assign(ghi_w_m2=table.ghi_w_m2.clip(lower=0)).rename_axis("time").reset_index()
    about = described.frames[path].attrs
    site = Site(**about["site"]) if "site" in about else None
    return Reading(table, found.notes, site, typical_year=about.get("typical_year", False))
