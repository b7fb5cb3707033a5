"""Read a data set's raw files into its canonical table."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from peerwatt.data.cells.canonical import Origin, Reading, Site
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.sources import files_named
from peerwatt.data.clock.typical_year import repeated
from peerwatt.data.read import read_households, read_load, read_prices, read_trips, read_weather
from peerwatt.data.readers.car_trips import GENERATED_SCHEDULES
from peerwatt.data.sample.weather import on_london_clock
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step

TYPICAL_YEARS = (2005, 2035)
"""A user's own typical year is repeated over these."""


def load(files: list[Path], options: Options, most_homes: int | None = None) -> Reading:
    return read_load(files, options, most_homes)


def weather(
    files: list[Path], options: Options, site: dict[str, float] | None = None, repeat_over: list[int] | None = None
) -> Reading:
    reading = read_weather(files, options)
    if site:
        reading = replace(reading, site=replace(reading.site, **site) if reading.site else Site(**site))
    if repeat_over:
        return on_london_clock(reading, *repeat_over)
    return repeated(reading, *TYPICAL_YEARS) if reading.typical_year else reading


def trips(files: list[Path], options: Options, survey_years: tuple[int, int] | None = None) -> Reading:
    return read_trips(files, survey_years, options=options)


def schedules(files: list[Path], options: Options) -> Reading:
    generated = files[0] / GENERATED_SCHEDULES
    return Reading.load(generated) if generated.is_file() else read_trips(files, options=options)


READERS: dict[str, Any] = {
    "load": load,
    "weather": weather,
    "trips": trips,
    "schedules": schedules,
    "prices": read_prices,
    "households": read_households,
}


def ingest(
    dataset: str,
    path: str,
    options: dict[str, Any],
    origin: Origin,
    credit: str,
    converted: dict[str, str] | None = None,
    **settings: Any,
) -> None:
    """`converted` gives the folder of CSV files to read in place of each R file."""
    files = [Path(path)]
    if converted:
        folders = {Path(file): Path(folder) for file, folder in converted.items()}
        files = [folders.get(file, file) for file in files_named(Path(path))]
    reading = READERS[dataset.split("_")[0]](files, Options(**options), **settings)
    replace(reading, origin=origin, credit=credit).save(Path(paths.canonical(dataset)))


run_step(ingest)
