"""Prices from plain tables and Octopus Agile, Elexon and ENTSO-E."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from peerwatt.data.cells.layout import Layout, Roles, headed
from peerwatt.data.cells.number_columns import numbers, whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.price_units import PriceUnit, price_unit, price_unit_of
from peerwatt.data.cells.table import Column, Table, normalise
from peerwatt.data.clock.find_timing import timing_of
from peerwatt.data.clock.series import Rows, rows_of
from peerwatt.data.clock.stamps import stamps
from peerwatt.data.clock.time_columns import any_timed_header, value_roles
from peerwatt.data.clock.timing import Timing
from peerwatt.errors import nearest, some

_SIDES = {"import": "import|buy", "export": "export|sell|feedin|outgoing"}
_DEAREST_PLAIN_PRICE = 3


def _rows(timing: Timing, role: str) -> list[Rows]:
    table = timing.table
    heading, values = table.columns[role].heading, numbers(table, role)
    unit = price_unit_of(table, heading, timing.options.unit)
    if unit is None:
        if np.median(np.nan_to_num(values)) > _DEAREST_PLAIN_PRICE or re.search(
            r"(?i)\b(p|ct|pence|cents?|mwh)\b", heading
        ):
            raise table.error(
                f"column '{heading}' has no full unit, and does not look like prices per kWh. Give --unit, like p/kWh."
            )
        table.assume(f"column '{heading}' is in currency per kWh (see --unit)")
        unit = PriceUnit(1, None)
    start_s, step_s = timing.starts_s(values)
    return [replace(rows_of(table, "price", start_s, values * unit.per_kwh, step_s), currency=unit.currency)]


def _price_column(table: Table, options: Options, side: str) -> str:
    headings = value_roles(table)
    plain = {role: normalise(heading) for role, heading in headings.items()}
    if options.column:
        chosen = [role for role in headings if plain[role] == normalise(options.column)]
        if not chosen:
            raise table.error(f"has no column '{options.column}'. {nearest(options.column, headings.values())}")
    else:
        priced = [r for r in headings if price_unit(headings[r]) or re.search("price|rate|tariff|preis", plain[r])]
        priced = priced or list(headings)
        chosen = priced if len(priced) == 1 else [role for role in priced if re.search(_SIDES[side], plain[role])]
    if len(chosen) != 1:
        raise table.error(
            f"its header does not say which of {some(list(headings.values()), 9)} is the price. Name it with --column."
        )
    if len(headings) > 1:
        table.assume(f"the price is in column '{headings[chosen[0]]}' (see --column)")
    return chosen[0]


def parse_plain(table: Table, options: Options, side: str) -> list[Rows]:
    is_agile = any(normalise(heading).startswith("agile") for heading in value_roles(table).values())
    timing = timing_of(table, options, True, "Europe/London") if is_agile else timing_of(table, options)
    return _rows(timing, _price_column(table, options, side))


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
    (rows,) = _rows(Timing(table, options, written, False, "Europe/London", 1800, elapsed_s), "price")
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
    prices = [k for k, cell in enumerate(cells) if normalise(cell).startswith("dayaheadprice")]
    times = [k for k, cell in enumerate(cells) if normalise(cell).startswith("mtu")]
    return {"time": times[0], "price": prices[0]} if prices and times else None


def parse_entsoe(table: Table, options: Options) -> list[Rows]:
    """The transparency platform: a range of times, in the zone that the heading names."""
    ranges = table.columns["time"]
    zones = {"utc": "UTC", "cet": "Europe/Brussels", "eet": "Europe/Helsinki", "wet": "Europe/Lisbon"}
    zone = zones.get(normalise(ranges.heading)[3:6], options.timezone)
    starts = np.array([re.sub(r"[()]", "", re.split(r"\s[-–]\s", text)[0]) for text in ranges.texts], dtype=object)
    table = replace(table, columns={**table.columns, "time": Column(ranges.heading, starts, ranges.codes)})
    return _rows(Timing(table, options, stamps(table, "time", options.dayfirst, True), False, zone), "price")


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
        Layout("a plain table with a time column", any_timed_header, tentative=True): partial(parse_plain, side=side),
    }
