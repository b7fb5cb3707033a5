"""Prices from plain tables, Elexon, ENTSO-E and OMIE."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from peerwatt.data.cells.layout import Layout, Roles, headed
from peerwatt.data.cells.number_columns import numbers, whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock.find_timing import timing_of
from peerwatt.data.clock.series import Rows
from peerwatt.data.clock.stamps import stamps
from peerwatt.data.clock.time_columns import any_timed_header
from peerwatt.data.clock.timing import Timing
from peerwatt.data.readers.price_column import day_rows_of_prices, price_column, price_rows
from peerwatt.data.readers.price_providers import PROVIDERS, PriceProvider

_OMIE_HEADINGS = {
    "time0": "year",
    "time1": "month",
    "time2": "day",
    "time3": "period",
    "value4": "Portugal",
    "value5": "Spain",
}


def _provider(table: Table) -> PriceProvider:
    headings = [normalise(column.heading) for column in table.columns.values()]
    for provider in PROVIDERS.values():
        if all(any(re.fullmatch(pattern, heading) for heading in headings) for pattern in provider.headings):
            return provider
    return PriceProvider()


def parse_plain(table: Table, options: Options, side: str) -> list[Rows]:
    provider = _provider(table)
    timing = timing_of(table, options, provider.dayfirst, provider.zone, provider.stamps)
    if days := day_rows_of_prices(timing):
        return days
    role = price_column(table, options.model_copy(update={"column": options.column or provider.column}), side)
    return price_rows(timing, role, provider.unit)


def parse_elexon(table: Table, options: Options) -> list[Rows]:
    """The market index: each settlement period's price is the providers' mean, weighted by volume."""
    table = table.keep(np.nan_to_num(numbers(table, "volume")) > 0)
    if not len(table):
        raise table.error("has no period with any volume traded. Download it again.")
    table.assume("a period's price is the mean over providers, weighted by volume; a period with no volume is a gap")
    written, elapsed_s = (
        stamps(table, "time", options.dayfirst, True),
        1800 * (whole_numbers(table, "period", 1, 50) - 1),
    )
    (rows,) = price_rows(
        Timing(table, options, written, False, "Europe/London", 1800, elapsed_s), "price", is_one_series=False
    )
    # An exact duplicate must not weigh twice.
    _, once = np.unique(
        [rows.time_s, table.columns["provider"].codes, np.nan_to_num(rows.values)], axis=1, return_index=True
    )
    clash = np.zeros(len(table), dtype=bool)
    clash[once[1:]] = (np.diff(rows.time_s[once]) == 0) & (np.diff(table.columns["provider"].codes[once]) == 0)
    table.refuse(clash, "price", "is a second price from one provider for one period", "Delete the wrong row.")
    volume = numbers(table, "volume")[once]
    time_s, first, period = np.unique(rows.time_s[once], return_index=True, return_inverse=True)
    mean = np.bincount(period, volume * rows.values[once]) / np.bincount(period, volume)
    return [replace(rows, time_s=time_s, values=mean, lines=rows.lines[once][first])]


def _entsoe_header(cells: Sequence[str]) -> Roles | None:
    beginnings = {"time0": "mtu", "price": "dayaheadprice", "sequence": "sequence", "area": "area", "money": "currency"}
    plain = [normalise(cell) for cell in cells]
    found = {role: [k for k, cell in enumerate(plain) if cell.startswith(text)] for role, text in beginnings.items()}
    return {role: places[0] for role, places in found.items() if places} if found["time0"] and found["price"] else None


def parse_entsoe(table: Table, options: Options) -> list[Rows]:
    """The transparency platform: a range of times, in the zone that the heading names."""
    if sequence := table.columns.get("sequence"):
        later = sequence.where(re.compile(r"[2-9]$").search)
        if not later.all():
            table = table.drop(later, "auctions other than sequence 1, which sets the day-ahead price")
    return price_rows(timing_of(table, options, usually_dayfirst=True), "price")


def _omie_row(cells: Sequence[str]) -> Roles | None:
    if len(cells) >= 6 and not any(cells[6:]) and re.fullmatch(r"\d{4}( \d{1,3}){3}", " ".join(cells[:4])):
        return {role: place for place, role in enumerate(_OMIE_HEADINGS)}
    return None


def parse_omie(table: Table, options: Options) -> list[Rows]:
    """The Iberian market's `marginalpdbc` files. Periods count from Spanish midnight, for Portugal too."""
    if not any(normalise(line).startswith("marginalp") for line in table.preamble):
        raise table.error("has no headings, nor the MARGINALPDBC line of OMIE's files. Add a row of headings.")
    columns = {role: replace(table.columns[role], heading=heading) for role, heading in _OMIE_HEADINGS.items()}
    table = replace(table, columns=columns)
    is_one_price = np.array_equal(numbers(table, "value4"), numbers(table, "value5"), equal_nan=True)
    role = "value5" if is_one_price and not options.column else price_column(table, options, "import")
    return price_rows(timing_of(table, options, zone="Europe/Madrid"), role, "EUR/MWh")


_ELEXON = headed(
    time="Settlement Date",
    period="Settlement Period",
    provider="Market Index Data Provider Id",
    volume="Market Index Volume(MWh)",
    price="Market Index Price(£/MWh)",
)


def readers(side: str) -> dict[Layout, partial[list[Rows]]]:
    """`side` chooses between a file's import and export prices."""
    return {
        Layout("Elexon market index", _ELEXON): partial(parse_elexon),
        Layout("ENTSO-E day-ahead prices", _entsoe_header): partial(parse_entsoe),
        Layout("OMIE", _omie_row, has_header=False, has_preamble=True, delimiters=";,"): partial(parse_omie),
        Layout("a plain table with a time column", any_timed_header, tentative=True): partial(parse_plain, side=side),
    }
