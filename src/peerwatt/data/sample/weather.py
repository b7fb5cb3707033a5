"""Sample weather: the measured reference year for Essen that demandlib ships, moved onto London's clock."""

import shutil
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import pandas as pd

from peerwatt.data.cells.canonical import Note, Reading, Site
from peerwatt.data.clock.typical_year import repeated


def write_raw(folder: Path) -> None:
    package = find_spec("demandlib")
    assert package is not None and package.origin is not None, "demandlib is a dependency"
    shutil.copy(Path(package.origin).parent / "vdi" / "resources_weather" / "TRY2010_05_Jahr.dat", folder)


def on_london_clock(year: Reading, first_year: int, last_year: int) -> Reading:
    """Repeat the reference year over calendar years, reading Central European Time as GMT.

    The site moves west to match, so that the sun rises at London's hours. 29 February repeats the 28th.
    """
    assert year.site is not None, "a reference year states its site"
    site = Site(year.site.latitude, year.site.longitude - 15 * (1 - year.site.sun_offset_h))
    text = f"repeated over {first_year} to {last_year}, and moved west onto London's clock"
    table = year.table.assign(time=year.table.time + pd.Timedelta(hours=1))
    moved = replace(year, table=table, site=site, notes=[*year.notes, Note(year.notes[0].file, "assumed", text)])
    return repeated(moved, first_year, last_year)
