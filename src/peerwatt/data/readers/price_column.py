"""Which column of a table holds the price, and in which unit."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells import price_words as known
from peerwatt.data.cells.layout import is_named
from peerwatt.data.cells.number_columns import numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.price_units import PriceUnit, agreed_unit, price_unit
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock.series import Rows, rows_of_intervals
from peerwatt.data.clock.time_columns import value_roles
from peerwatt.data.clock.timing import Timing
from peerwatt.data.readers.metering.day_rows import periods_of, unfolded
from peerwatt.errors import nearest, some
from peerwatt.text import unaccented

_DEAREST_PLAIN_PRICE = 3
_LEAST_RUN_S = 3600
"""A price may simply be held, so even a short run of longer steps counts as a change of step."""
_WITH_UNIT = re.compile(r"(-?)([£€$]?)\s?([-−]?\d(?:[\d.,' ]*\d)?)\s?((?:[^\W\d]|[£€$¢])\D{0,19})?")
_UNIT_HEADING = re.compile(
    "units?|uom|currency|einheit|wahrung|unite|devise|unidade?|moneda|moeda|unita|valuta|eenheid|enhet|enhed|"
    "yksikko|valuutta|jednostka|waluta|jednotka|mena|uhik"
)


def _plain(heading: str) -> str:
    return normalise(unaccented(heading))


def _holds_numbers(table: Table, role: str) -> bool:
    return any(re.match(r"[-−+£€$ ]*[.,]?\d", text) for text in table.columns[role].texts)


def price_column(table: Table, options: Options, side: str) -> str:
    headings = value_roles(table)
    plain = {role: _plain(heading) for role, heading in headings.items()}
    if options.column:
        chosen = [role for role in headings if plain[role] == _plain(options.column)]
        chosen = chosen or [role for role in headings if is_named(headings[role], options.column)]
        if not chosen:
            raise table.error(f"has no column '{options.column}'. {nearest(options.column, headings.values())}")
    else:
        numeric = [role for role in headings if _holds_numbers(table, role)] or list(headings)
        units = {role: price_unit(headings[role]) for role in numeric}
        priced = [
            role for role, unit in units.items() if (unit.money and unit.kwh) or re.search(known.PRICE, plain[role])
        ]
        priced = (
            priced or [role for role in numeric if re.search(r"(?i)(/|per[ _])\s*[km]wh", headings[role])] or numeric
        )
        chosen = priced if len(priced) == 1 else [role for role in priced if re.search(known.SIDES[side], plain[role])]
    if len(chosen) != 1:
        raise table.error(
            f"its header does not say which of {some(list(headings.values()), 12)} is the price. Name it with --column."
        )
    if len(headings) > 1:
        table.assume(f"the price is in column '{headings[chosen[0]]}' (see --column)")
    return chosen[0]


def _without_units(table: Table, role: str) -> tuple[Table, str]:
    """Take the unit out of cells like `12.5 ct/kWh`."""
    column = table.columns[role]
    found = [_WITH_UNIT.fullmatch(text) for text in column.texts]
    units = np.array([f"{each[2]}{each[4] or ''}" if each else "" for each in found], dtype=object)
    if not (first := next(filter(None, units), "")) or price_unit(first) == PriceUnit():
        return table, ""
    other = (units != first) & np.array([each is not None for each in found])
    table.refuse(other[column.codes], role, f"is not in {first}, as other rows are", "Use one unit.")
    bare = [f"{each[1]}{each[3]}" if each else text for each, text in zip(found, column.texts, strict=True)]
    return replace(table, columns={**table.columns, role: replace(column, texts=np.array(bare, dtype=object))}), first


def _units_beside(table: Table, role: str) -> dict[str, str]:
    """Return what other columns, and the lines above the table, say of the unit."""
    stated = {}
    for other, column in table.columns.items():
        first = next(filter(None, column.texts), "")
        unit = price_unit(first)
        if other != role and first and (_UNIT_HEADING.fullmatch(_plain(column.heading)) or (unit.money and unit.kwh)):
            differs = ~column.where({"", first}.__contains__)
            table.refuse(differs, other, "is another unit than the first row's", "Choose one with --where.")
            stated[f"column '{column.heading}'"] = first
    for number, line in enumerate(table.preamble, start=1):
        unit = price_unit(line)
        is_a_charge = re.search(r"\d[.,]\d+\s*\S*\s*/", line[:300])
        if unit.kwh and (unit.money or unit.is_unclear) and not is_a_charge:
            stated[f"line {number}"] = line
    return stated


def prices_per_kwh(table: Table, role: str, option: str | None, usual_unit: str = "") -> tuple[Floats, str | None]:
    """Return a column's prices and any currency. `usual_unit` is the provider's, for a file that states none."""
    heading = table.columns[role].heading
    table, in_cells = _without_units(table, role)
    values, stated = numbers(table, role), {f"column '{heading}'": heading, "its cells": in_cells}
    if not ((own := price_unit(heading)).money and own.kwh):
        stated |= _units_beside(table, role)
    unit = agreed_unit(table, stated, option)
    if usual_unit and not unit.kwh:
        table.assume(f"prices are in {usual_unit}, as this layout has them")
        unit = agreed_unit(table, stated, usual_unit)
    prices = values * (unit.money or 1) / (unit.kwh or 1)
    if not (unit.money and unit.kwh):
        is_too_dear = np.median(np.abs(np.nan_to_num(prices))) > _DEAREST_PLAIN_PRICE
        if is_too_dear or unit.money not in (None, 1):
            raise table.error(
                f"column '{heading}' has no full unit, and does not look like prices per kWh. Give --unit, like p/kWh."
            )
        table.assume(f"column '{heading}' is in currency per {'MWh' if unit.kwh == 1000 else 'kWh'} (see --unit)")
    return prices, unit.currency


def _refuse_several_series(table: Table, start_s: Floats, prices: Floats) -> None:
    """Refuse rows of several areas or auctions, and name the filter that would choose one."""
    priced = ~np.isnan(prices) & ~np.isnan(start_s)
    rows = pd.DataFrame({"time": start_s, "price": prices})[priced]
    if not rows.drop_duplicates().time.duplicated().any():
        return
    for role, column in table.columns.items():
        is_label = not role.startswith("time") and 1 < len(column.texts) < min(100, len(table) / 2 + 1)
        if not is_label or any(re.fullmatch(r"-?\d+[.,]\d+", text) for text in column.texts):
            continue
        if not rows.assign(label=column.codes[priced]).duplicated(["time", "label"]).any():
            raise table.error(
                f"has a price for each of {some(list(column.texts), 9)} in column '{column.heading}'. "
                f"Choose one, like --where '{column.heading}={column.texts[0]}'."
            )


def price_rows(timing: Timing, role: str, usual_unit: str = "", is_one_series: bool = True) -> list[Rows]:
    table = timing.table
    prices, currency = prices_per_kwh(table, role, timing.options.unit, usual_unit)
    start_s, lengths_s = timing.intervals_s(prices, least_run_s=_LEAST_RUN_S)
    if is_one_series:
        _refuse_several_series(table, start_s, prices)
    names = pd.Categorical.from_codes(np.zeros(len(table), dtype=int), ["price"])
    return [replace(part, currency=currency) for part in rows_of_intervals(table, names, start_s, prices, lengths_s)]


def day_rows_of_prices(timing: Timing) -> list[Rows] | None:
    """Read a table with a row for each day and a column for each interval, or return None for any other."""
    table = timing.table
    labels = {role: re.split(r"\s*[(\[]", heading)[0] for role, heading in value_roles(table).items()}
    if not timing.dates_only or not (periods := periods_of(labels)):
        return None
    columns, currencies = zip(
        *(prices_per_kwh(table, role, timing.options.unit) for role in periods.roles), strict=True
    )
    names = pd.Categorical.from_codes(np.zeros(len(table), dtype=int), ["price"])
    return [
        replace(part, currency=currencies[0]) for part in unfolded(timing, periods, names, np.column_stack(columns))
    ]
