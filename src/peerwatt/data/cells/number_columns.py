"""Columns of text to numbers, whichever way decimals and thousands are marked."""

import re
from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.cells.number_spelling import GROUPED, clean, value_of
from peerwatt.data.cells.table import Column, Table

_PLAINEST = re.compile(r"[0-9]{1,15}(?:\.[0-9]+)?")
_WITH_UNIT = re.compile(r"(.*\d)\s*(k|K|M|m|)(W[hH]?)")
_KILO = {"m": 1e-6, "": 1e-3, "k": 1, "K": 1, "M": 1e3}


def _points_in_doubt(texts: list[str], table: Table) -> bool:
    """Say whether every point in a column could mark thousands, while another column has decimal commas."""
    pointed = [text for text in texts if "." in text]
    grouped = bool(pointed) and all(map(GROUPED["."].fullmatch, pointed))
    return grouped and "," in table.decimal_marks


def numbers(table: Table, role: str) -> Floats:
    """Return a column as numbers, with NaN where a value is missing.

    The decimal mark is taken from the whole column, then from the other columns. `1,234` alone is refused.
    So is `1.234` alone in a file with semicolons, where the point may well mark thousands.
    """
    column = table.columns[role]
    is_plain = table.delimiter != ";" and all(map(_PLAINEST.fullmatch, column.texts))
    if is_plain and not _points_in_doubt(column.texts.tolist(), table):  # As in most files, and much quicker.
        return column.texts.astype(float)[column.codes]
    texts = [clean(text) for text in column.texts]
    values = [value_of(text, ".") for text in texts]
    if any("," in text for text in texts) or table.delimiter == ";" or _points_in_doubt(texts, table):
        with_comma = [value_of(text, ",") for text in texts]
        differs = np.array([a != b and a == a for a, b in zip(values, with_comma, strict=True)], dtype=bool)
        if with_comma.count(None) < values.count(None):
            values = with_comma
        elif None not in values and None not in with_comma and differs.any():
            shown = table.decimal_marks
            if len(shown) != 1:
                remedy = "Save the column with a decimal point, at least four decimals, and no thousands mark."
                table.refuse(differs[column.codes], role, "may have a decimal or a thousands mark", remedy)
            values = with_comma if shown == {","} else values
    unread = np.array([value is None for value in values], dtype=bool)[column.codes]
    remedy = "Correct it, or leave it blank. Use one decimal mark throughout, and keep units in the header."
    table.refuse(unread, role, "is not a number", remedy)
    return np.array(values, dtype=float)[column.codes]


def numbers_within(table: Table, role: str, lowest: float, highest: float, required: bool = False) -> Floats:
    """Return a column as numbers, and refuse any that are impossible."""
    values = numbers(table, role)
    remedy = "Correct it, or delete the row." if required else "Check the unit; leave a missing value blank."
    table.refuse((values < lowest) | (values > highest), role, f"is outside {lowest:g} to {highest:g}", remedy)
    table.refuse(np.isnan(values) & required, role, "is missing", remedy)
    return values


def whole_numbers(table: Table, role: str, lowest: int, highest: int) -> Floats:
    """Return a column that counts something, such as the hour of the day."""
    values = numbers_within(table, role, lowest, highest, required=True)
    table.refuse(values % 1 != 0, role, "is not a whole number", "Correct it, or delete the row.")
    return values


def has_cell_units(column: Column) -> bool:
    return any(_WITH_UNIT.fullmatch(text) for text in column.texts[:20])


def without_cell_units(table: Table, role: str) -> tuple[Table, Floats | float, str | None]:
    """Take units out of cells like `477 Wh`. Return the table, each row's factor, and the unit that this leads to."""
    column = table.columns[role]
    if not has_cell_units(column):
        return table, 1.0, None
    found = [_WITH_UNIT.fullmatch(text) for text in column.texts]
    symbol = next(match[3] for match in found if match).capitalize()
    differs = [
        match[3].capitalize() != symbol if match else bool(re.search("[1-9]", text))
        for text, match in zip(column.texts, found, strict=True)
    ]
    table.refuse(np.array(differs)[column.codes], role, f"is not in {symbol} or k{symbol} like the rest", "Correct it.")
    texts = [match[1] if match else text for text, match in zip(column.texts, found, strict=True)]
    kilo = np.array([_KILO[match[2]] if match else 1 for match in found], dtype=float)
    bare = replace(column, texts=np.array(texts, dtype=object))
    return replace(table, columns={**table.columns, role: bare}), kilo[column.codes], f"k{symbol}"
