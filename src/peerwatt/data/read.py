"""Reading any files of one kind into its canonical table."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.canonical import Note, Reading, Site
from peerwatt.data.cells.containers import as_text
from peerwatt.data.cells.delimited import read_table
from peerwatt.data.cells.header import NoTableError
from peerwatt.data.cells.layout import Layout
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.sources import Source, sources
from peerwatt.data.cells.spool import Spool
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows, at_shortest_step, regular
from peerwatt.data.readers import (
    car_trips,
    charger_log,
    climate,
    dwd,
    ecn,
    epw,
    lcl,
    meter_standards,
    meters,
    midas,
    nrel,
    open_meteo,
    pvgis,
    tariffs,
    travel_surveys,
    trip_table,
    vista,
    wholesale,
)
from peerwatt.errors import InputError, NoSuchDirectionError, collecting, some

Readers = Mapping[Layout, Callable[[Table, Options], list[Rows]]]
WEATHER_COLUMNS = ["ghi_w_m2", "temp_c", "wind_m_s"]
_NIGHT_HOURS, _NIGHT_SHARE = (23, 0, 1, 2), 0.02


def _tables(
    source: Source, layouts: Sequence[Layout], notes: list[Note], options: Options | None = None
) -> Iterator[tuple[Layout, Table]]:
    """Yield a file's table, or that of each sheet that has one."""
    texts, without = as_text(source, options.encoding if options else None), list[NoTableError]()
    for text in texts:
        try:
            layout, table = read_table(text, layouts, options)
        except NoTableError as error:
            without.append(error)
            notes.append(Note(text.name, "assumed", "this sheet holds no table that is wanted"))
            continue
        yield layout, table
        notes += dict.fromkeys(table.notes)
    if len(without) == len(texts):
        raise without[0]


@dataclass
class Series:
    """Regular series in order of name, held on disk, and what their files said of them."""

    values: Spool[pd.Series] = field(default_factory=Spool)
    notes: list[Note] = field(default_factory=list)
    sites: dict[str, Site] = field(default_factory=dict)
    currencies: set[str] = field(default_factory=set)
    typical_year: bool = False
    exported: set[str] = field(default_factory=set)
    unpaired: set[str] = field(default_factory=set)
    may_generate: bool = False
    """These three are as in `Rows`."""


def _parts(source: Source, readers: Readers, options: Options, notes: list[Note], kind: str | None) -> Iterator[Rows]:
    """Yield a file's series. `kind` is given for load and generation, whose files need not be tables."""
    if kind and (registers := meter_standards.read(kind, source, options, notes)) is not None:
        yield from registers
        return
    for layout, table in _tables(source, list(readers), notes, options):
        yield from readers[layout](table, options)


def _series(
    paths: Sequence[Path],
    readers: Readers,
    options: Options,
    most: int | None = None,
    kind: str | None = None,
    optional: bool = False,
) -> Series:
    """Read the files one at a time, and report the problems of all of them together."""
    found, spool, problems = Series(), Spool[Rows](), list[str]()
    lacking: list[str] = []
    for source in sources(paths):
        with collecting(problems), collecting(lacking, NoSuchDirectionError):
            for part in _parts(source, readers, options, found.notes, kind):
                spool.add(part.name, part)
                found.sites |= {part.name: part.site} if part.site else {}
                found.currencies |= {part.currency} if part.currency else set()
                found.exported |= {part.name} if part.exported else set()
                found.unpaired |= {part.name} if part.unpaired else set()
                found.may_generate |= part.may_generate
                found.typical_year |= part.typical_year
        if most and len(spool.names) > most:
            found.notes.append(Note(source.name, "assumed", f"only the first {most} members are wanted"))
            break
    for name in sorted(list(spool.names)[:most]):
        with collecting(problems):
            parts = at_shortest_step(spool.under(name), found.notes, is_energy=kind is not None)
            if len(values := regular(parts, found.notes)):
                found.values.add(name, values)
            else:
                found.notes.append(Note(some(paths, 2), "warning", f"'{name}' has no values at all, and is left out"))
    if lacking and not optional:
        raise InputError(*problems, *lacking) if problems else NoSuchDirectionError(*lacking)
    if not found.values.names and not problems and not optional:
        problems.append(f"{some(paths)}: every value is missing. Export or download the data again.")
    if problems:
        raise InputError(*problems)
    return found


def night_warnings(series: Iterator[pd.Series], zone: str, file: str) -> list[Note]:
    """Warn of generation round midnight, the usual sign of a wrong time zone."""
    names = [
        str(kwh.name)
        for kwh in series
        if kwh[kwh.index.tz_convert(zone).hour.isin(_NIGHT_HOURS)].sum() > _NIGHT_SHARE * kwh.sum()
    ]
    text = f"{some(names)}: generation at night in {zone}. If this is PV, the time zone is probably wrong"
    return [Note(file, "warning", text)] if names else []


def _is_running_total(kwh: Floats) -> bool:
    rises = np.diff(kwh)
    return bool(len(kwh) > 48 and (rises >= 0).all() and (rises > 0).mean() > 0.25 and kwh[-1] > 20 * rises.max())


def refuse_running_totals(found: Series, place: str) -> None:
    if registers := [str(kwh.name) for kwh in found.values if _is_running_total(kwh.to_numpy())]:
        raise InputError(
            f"{place}: {some(registers)} only ever rises, like a meter's running total. "
            "Export the energy in each interval, or take the differences."
        )


def _no_rows(table: Table, options: Options) -> list[Rows]:
    return []


def energy_series(
    kind: str, paths: Sequence[Path], options: Options, most_members: int | None = None, optional: bool = False
) -> Series:
    """Return each member's `load` or `generation`, in kWh a step.

    `optional` looks in files of load for the generation that goes with it: export with import, and production with
    consumption. It passes over files that have none, and may find nothing.
    """
    own: Readers = lcl.READERS if kind == "load" else pvgis.GENERATION_READERS
    if of_load := optional and kind == "generation":
        own = dict.fromkeys([*lcl.READERS, *own], _no_rows)
    found = _series(paths, {**own, **meters.readers(kind, of_load)}, options, most_members, kind, optional)
    if options.running_total is None:
        refuse_running_totals(found, some(paths))
    return found


def _as_reading(found: Series) -> Reading:
    series = list(found.values)
    joined, codes = pd.concat(series), np.repeat(np.arange(len(series)), list(map(len, series)))
    members = pd.Categorical.from_codes(codes, list(found.values.names))
    return Reading(pd.DataFrame({"time": joined.index, "member": members, "kwh": joined.to_numpy()}), found.notes)


def read_load(paths: Sequence[Path], options: Options, most_members: int | None = None) -> Reading:
    """Return `time, member, kwh`, sorted by member and time."""
    return _as_reading(energy_series("load", paths, options, most_members))


def read_weather(paths: Sequence[Path], options: Options) -> Reading:
    """Return `time, ghi_w_m2, temp_c, wind_m_s`. A quantity that no file gives is left empty."""
    if options.unit:
        raise InputError("Weather files state their own units. Leave out the unit option.")
    publishers = (midas, dwd, ecn, epw, pvgis, nrel, open_meteo, climate)
    found = _series(paths, {layout: parse for each in publishers for layout, parse in each.READERS.items()}, options)
    if len(set(found.sites.values())) > 1:
        found.notes.append(Note(some(paths, 2), "warning", "the files are from different stations"))
    if absent := [name for name in WEATHER_COLUMNS if name not in found.values.names]:
        found.notes.append(Note(some(paths, 2), "gap", f"no file gives {' or '.join(absent)}"))
    table = pd.concat(list(found.values), axis=1, sort=True).reindex(columns=WEATHER_COLUMNS)
    site = found.sites.get("ghi_w_m2") or next(iter(found.sites.values()), None)
    return Reading(table.rename_axis("time").reset_index(), found.notes, site, typical_year=found.typical_year)


def price_series(paths: Sequence[Path], options: Options, side: str = "import") -> Series:
    """Return one series, `price`, in the file's currency per kWh."""
    return _series(paths, {**wholesale.READERS, **tariffs.readers(side)}, options)


def read_prices(paths: Sequence[Path], options: Options) -> Reading:
    """Return `time, price`."""
    found = price_series(paths, options)
    return Reading(found.values.under("price")[0].rename_axis("time").reset_index(), found.notes)


def read_households(paths: Sequence[Path], options: Options) -> Reading:
    """Return `member, tariff, group` for Low Carbon London homes."""
    notes: list[Note] = []
    frames = [
        pd.DataFrame({role: table.labels(role).astype("str") for role in table.columns})
        for source in sources(paths)
        for _, table in _tables(source, [lcl.HOUSEHOLDS], notes, options)
    ]
    return Reading(pd.concat(frames).drop_duplicates(ignore_index=True), notes)


def trips_as_written(
    paths: Sequence[Path], options: Options, years: tuple[int, int] | None = None, keep_dates: bool = True
) -> Reading:
    """Return a survey's canonical table, or a plain table's trips as written: `readers.car_trips` describes both.

    Without `keep_dates`, a plain table of cars that each have one day is a survey of one day.
    """
    found, file = sources(paths), some(paths, 2)
    if survey := travel_surveys.read(found, years, options.encoding):
        if options.where:
            raise InputError(f"{file}: a travel survey is read whole. Leave out the option `where`.")
        return survey
    notes: list[Note] = []
    layouts = [vista.LAYOUT, trip_table.LAYOUT]
    tables = [each for source in found for each in _tables(source, layouts, notes, options)]
    plain = [table for layout, table in tables if layout is trip_table.LAYOUT]
    plain = trip_table.as_one_day(plain) if plain and not keep_dates else plain
    frames = [vista.parse(table) for layout, table in tables if layout is vista.LAYOUT]
    frames += [trip_table.parse(table, options) for table in plain]
    notes = list(dict.fromkeys(notes + [note for _, table in tables for note in table.notes]))
    trips = pd.concat(frames, ignore_index=True)
    if not all(set(car_trips.ZONES) <= set(frame) for frame in frames):
        trips = trips.drop(columns=car_trips.ZONES, errors="ignore")
    if "calendar" not in trips:
        return Reading(car_trips.consistent_diaries(trips, file, notes), notes, diary_days=1)
    if len(calendars := set(trips.calendar.fillna("day"))) > 1:
        raise InputError(
            f"{file}: some files give dates or days of the week, and others do not. Name those of one kind."
        )
    return Reading(trips, notes, diary_days={"day": 1, "week": 7, "dates": None}[calendars.pop()])


def read_trips(
    paths: Sequence[Path],
    years: tuple[int, int] | None = None,
    encoding: str | None = None,
    options: Options | None = None,
) -> Reading:
    """Return the table that `peerwatt.data.readers.car_trips` describes. `years` narrows the National Travel Survey.

    Its `diary_days` is None for a log with dates.
    """
    options = options or Options(encoding=encoding)
    written = trips_as_written(paths, options, years, keep_dates=False)
    return car_trips.canonical(written, options.timezone, some(paths, 2))


def charger_sessions(found: Sequence[Source], options: Options) -> Reading:
    """Return `plugged_in, unplugged, kwh`, and the `line` that each session came from."""
    notes: list[Note] = []
    tables = (table for source in found for _, table in _tables(source, [charger_log.layout(options)], notes, options))
    sessions = pd.concat([charger_log.parse(table, options) for table in tables], ignore_index=True)
    return Reading(charger_log.in_order(sessions, some([source.name for source in found], 2), notes), notes)


def read_charger_log(paths: Sequence[Path], options: Options) -> Reading:
    """Return `plugged_in, unplugged, kwh`, in order of time."""
    reading = charger_sessions(sources(paths), options)
    return Reading(reading.table[charger_log.COLUMNS], reading.notes)
