"""Reading any files of one kind into its canonical table."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from peerwatt.data.delimited import read_table
from peerwatt.data.layout import Layout
from peerwatt.data.options import Options
from peerwatt.data.readers import dwd, ecn, lcl, midas, nts, trip_table, vista, wholesale
from peerwatt.data.reading import Note, Reading
from peerwatt.data.series import Rows, regular
from peerwatt.data.sources import sources
from peerwatt.data.table import Table
from peerwatt.data.trips import consistent_diaries
from peerwatt.errors import InputError, collecting, some

Readers = Mapping[Layout, Callable[[Table, Options], list[Rows]]]
WEATHER_COLUMNS = ["ghi_w_m2", "temp_c", "wind_m_s"]
_LOAD: Readers = lcl.READERS
_PRICES: Readers = wholesale.READERS
_TRIPS = {vista.LAYOUT: vista.parse, trip_table.LAYOUT: trip_table.parse}
_WEATHER: Readers = midas.READERS | dwd.READERS | ecn.READERS


def _rows_by_file(
    paths: Sequence[Path], readers: Readers, options: Options, notes: list[Note], problems: list[str]
) -> Iterator[list[Rows]]:
    for source in sources(paths):
        with collecting(problems):
            layout, table = read_table(source, list(readers))
            rows = readers[layout](table, options)
            notes += dict.fromkeys(table.notes)
            yield rows


def _series(
    paths: Sequence[Path], readers: Readers, options: Options, most: int | None = None
) -> tuple[dict[str, pd.Series], list[Rows], list[Note]]:
    """Read the files, and report the problems of all of them together."""
    notes: list[Note] = []
    problems: list[str] = []
    by_name: dict[str, list[Rows]] = {}
    for rows in _rows_by_file(paths, readers, options, notes, problems):
        for part in rows:
            by_name.setdefault(part.name, []).append(part)
        if most and len(by_name) > most:
            notes.append(Note(rows[0].file, "assumed", f"only the first {most} members are wanted"))
            break
    series = {}
    for name in sorted(list(by_name)[:most]):
        with collecting(problems):
            series[name] = regular(by_name[name], notes)
    series = {name: values for name, values in series.items() if len(values)}
    if not series and not problems:
        problems.append(f"{some(paths)}: every value is missing. Export or download the data again.")
    if problems:
        raise InputError(*problems)
    return series, [parts[0] for name, parts in by_name.items() if name in series], notes


def read_load(paths: Sequence[Path], options: Options, most_members: int | None = None) -> Reading:
    """Return `time, member, kwh`, sorted by member and time."""
    series, _, notes = _series(paths, _LOAD, options, most_members)
    joined = pd.concat(series.values())
    codes = np.repeat(np.arange(len(series)), [len(values) for values in series.values()])
    members = pd.Categorical.from_codes(codes, list(series))
    return Reading(pd.DataFrame({"time": joined.index, "member": members, "kwh": joined.to_numpy()}), notes)


def read_weather(paths: Sequence[Path], options: Options) -> Reading:
    """Return `time, ghi_w_m2, temp_c, wind_m_s`. A quantity that no file gives is left empty."""
    if options.unit:
        raise InputError("Weather files state their own units. Leave out the unit option.")
    series, firsts, notes = _series(paths, _WEATHER, options)
    sites = list(dict.fromkeys(part.site for part in firsts if part.site))
    if len(sites) > 1:
        notes.append(Note(some(paths, 2), "warning", "the files are from different stations"))
    if absent := [name for name in WEATHER_COLUMNS if name not in series]:
        notes.append(Note(some(paths, 2), "gap", f"no file gives {' or '.join(absent)}"))
    table = pd.DataFrame(series).reindex(columns=WEATHER_COLUMNS).rename_axis("time").reset_index()
    site = next((part.site for part in firsts if part.name == "ghi_w_m2"), None) or next(iter(sites), None)
    return Reading(table, notes, site)


def read_prices(paths: Sequence[Path], options: Options) -> Reading:
    """Return `time, price`, in the file's currency per kWh."""
    series, _, notes = _series(paths, _PRICES, options)
    return Reading(series["price"].rename_axis("time").reset_index(), notes)


def read_households(paths: Sequence[Path], options: Options) -> Reading:
    """Return `member, tariff, group` for Low Carbon London homes."""
    tables = [read_table(source, [lcl.HOUSEHOLDS])[1] for source in sources(paths)]
    frames = [pd.DataFrame({role: table.labels(role).astype("str") for role in table.columns}) for table in tables]
    return Reading(
        pd.concat(frames).drop_duplicates(ignore_index=True), [note for table in tables for note in table.notes]
    )


def read_trips(paths: Sequence[Path], years: tuple[int, int] | None = None) -> Reading:
    """Return the table that `peerwatt.data.trips` describes. `years` narrows the National Travel Survey."""
    found = sources(paths)
    if any(nts.table_name(source) in nts.HEADINGS for source in found):
        return nts.read(found, years)
    notes: list[Note] = []
    frames = []
    for source in found:
        layout, table = read_table(source, list(_TRIPS))
        frames.append(_TRIPS[layout](table))
        notes += table.notes
    return Reading(consistent_diaries(pd.concat(frames), some(paths, 2), notes), notes, diary_days=1)
