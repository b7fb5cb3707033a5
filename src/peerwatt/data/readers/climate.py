"""Weather as a plain table."""

import re
from collections.abc import Sequence

from peerwatt.data.cells.layout import AmbiguousHeaderError, Layout, Roles
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock.find_timing import timing_of
from peerwatt.data.clock.series import Rows
from peerwatt.data.clock.time_columns import any_timed_header
from peerwatt.data.readers.weather_columns import UNITS, converted, given, split_unit, weather_rows

_WORDS = {
    "ghi_w_m2": "ghi|(global|solar)?(horizontal)?irradiance|(global|solar)(horizontal)?radiation|globalstrahlung"
    "|rayonnementglobal|(radiación|radiação|irradiancia|irradiância)global|radiazioneglobale|globalestraling"
    "|globalstrå?l(n)?ing|globalstråling|kokonaissäteily|promieniowaniecałkowite|globálnízáření|summaarnekiirgus",
    "temp_c": "(air|ambient|outdoor)?temp(erature|air)?|(luft|außen|aussen)?temperatur|température|temperatura"
    "|(õhu)?temperatuur|(ilman)?lämpötila|teplota",
    "wind_m_s": "wind(speed)?|windgeschwindigkeit|vitesseduvent|velocidaddelviento|velocidadedovento"
    "|velocitàdelvento|windsnelheid|vindhastig(het|hed)|tuulennopeus|prędkośćwiatru|rychlostvětru|tuulekiirus",
}
_HEADINGS = {
    name: re.compile(f"(?:{words.casefold()})(?P<unit>{'|'.join(UNITS[name])})?") for name, words in _WORDS.items()
}


def _unit(name: str, heading: str) -> str | None:
    """Return the unit in a heading of this quantity, which may be empty, or None for any other heading."""
    words, bracketed = split_unit(heading)
    found = _HEADINGS[name].fullmatch(normalise(words))
    return (bracketed or found["unit"] or "") if found else None


def _header(cells: Sequence[str]) -> Roles | None:
    if not (timed := any_timed_header(cells)):
        return None
    found: Roles = {}
    for name in _HEADINGS:
        places = [k for k, cell in enumerate(cells) if _unit(name, cell) is not None]
        if len(places) > 1:
            raise AmbiguousHeaderError(f"both '{cells[places[0]]}' and '{cells[places[1]]}' give {name}. Delete one.")
        found |= {name: places[0]} if places else {}
    return {role: k for role, k in timed.items() if k not in found.values()} | found if found else None


def parse(table: Table, options: Options) -> list[Rows]:
    timing = timing_of(table, options)
    table = timing.table
    found = {name: converted(table, name, _unit(name, table.columns[name].heading) or "") for name in given(table)}
    most_varied = next(found[name] for name in ("temp_c", "wind_m_s", "ghi_w_m2") if name in found)
    return weather_rows(table, found, *timing.starts_s(most_varied), None)


READERS = {Layout("a plain table (time, ghi_w_m2, temp_c, wind_m_s)", _header): parse}
