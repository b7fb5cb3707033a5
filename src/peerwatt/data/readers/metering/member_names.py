"""Members of a wide table whose names are also words that meters use, such as Price, Netto or Gas Works."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.cells.number_columns import numbers
from peerwatt.data.cells.table import Table
from peerwatt.data.cells.units import EnergyUnit, split_energy_unit
from peerwatt.data.readers.metering import words
from peerwatt.data.readers.metering.columns import IF_MEMBERS, is_numbered, is_text
from peerwatt.data.readers.metering.meaning import Meaning, folded, has_other_unit, is_total
from peerwatt.data.readers.metering.registers import Register, Wanted, has_both_sides, listed
from peerwatt.data.readers.metering.running_totals import may_be_total
from peerwatt.errors import InputError


def _name(column: Register) -> str:
    return " ".join(split_energy_unit(column.text)[0].split())


def as_member(column: Register) -> Register:
    """Take a heading for a name, whatever its words mean."""
    name = _name(column) or column.text
    own_words = column.meaning.unknown or (name,)
    return replace(column, meaning=Meaning(owner=name, unknown=own_words, is_cumulative=column.meaning.is_cumulative))


def _is_in(column: Register, word_list: str) -> bool:
    return folded(_name(column)) in word_list.split()


def _values(table: Table, columns: Sequence[Register]) -> Floats:
    """Return a row of numbers for each column, or zeros if some cell is no plain number."""
    try:
        return np.nan_to_num([numbers(table, column.key) for column in columns])
    except InputError:
        return np.zeros((len(columns), len(table)))


def _run_side_by_side(table: Table, columns: Sequence[Register]) -> bool:
    """Say whether columns mostly count energy at the same time, which tariff periods never do."""
    values = _values(table, columns)
    return bool(((values > 0).sum(axis=0) > 1).mean() > 0.5) and not any(map(may_be_total, values))


def _is_below_another(table: Table, column: Register, names: Sequence[Register]) -> bool:
    """Say whether a column is at times less than a member's, as their sum never is."""
    own, *others = _values(table, [column, *names])
    return any(((own > 0) & (own < other)).any() for other in others)


def _is_member(
    table: Table, column: Register, names: Sequence[Register], columns: Sequence[Register], wanted: Wanted
) -> bool | None:
    """Judge a heading with a meter's word in it, beside members' plain names. None is for one that could be either."""
    meaning = column.meaning
    if is_total(column.text):
        return not _is_in(column, "total sum") and _is_below_another(table, column, names)
    if meaning.unknown:
        if any(other is not column and other.meaning.unknown == meaning.unknown for other in columns):
            return False  # One of a member's several registers.
        own_directions = Wanted("load").directions if wanted.of_load else wanted.directions
        if meaning.direction and not meaning.other:
            return False if meaning.direction in own_directions else None
        return True
    if meaning.other in words.OTHER_FLOWS:
        return False if all(map(is_numbered, names)) else None
    if meaning.other:
        return None if _is_in(column, words.NO_NAMES) or (not column.unit and all(map(is_numbered, names))) else True
    is_alone = len(names) == 1 and len(columns) == 2
    return None if meaning.direction or is_alone or _is_in(column, words.NAMES_OR_QUANTITIES) else True


def with_odd_names(
    table: Table, columns: Sequence[Register], wanted: Wanted, told_unit: EnergyUnit | None
) -> list[Register]:
    """Return the columns, with those that stand among members and in their unit taken for members too."""
    numeric = [column for column in columns if not is_text(table, column) and not has_other_unit(column.text)]
    quantities = [column for column in numeric if column.meaning.is_quantity and not column.meaning.other]
    quantities = [column for column in quantities if not is_total(column.text)]
    names = [
        column
        for column in numeric
        if not (column.meaning.is_quantity or column.meaning.direction or column.meaning.other or is_total(column.text))
    ]
    are_periods = len(names) > 1 and all(each.meaning.part.isalpha() and not each.meaning.unknown for each in names)
    if not names or has_both_sides(quantities) or (are_periods and not _run_side_by_side(table, names)):
        return list(columns)

    def is_like_names(column: Register) -> bool:
        return any(bool(column.unit or told_unit) == bool(name.unit or told_unit) for name in names)

    def may_be_name(column: Register) -> bool:
        is_bare_word = bool(_name(column)) and " " not in _name(column) and not _is_in(column, words.NO_NAMES)
        return is_bare_word and any(bool(column.unit) == bool(name.unit) for name in names)

    if not all(map(may_be_name, quantities)):
        return list(columns)
    odd = [column for column in numeric if column not in names and is_like_names(column)]
    verdicts = {column: _is_member(table, column, names, columns, wanted) for column in odd}
    if unclear := [column for column in odd if verdicts[column] is None]:
        raise table.error(
            f"mixes members' columns ({listed(names)}) with {listed(unclear)}, which may name a member or a quantity. "
            f"Delete what is no member, or read one column with --column. {IF_MEMBERS}"
        )
    members = [column for column in odd if verdicts[column]] + (names if are_periods else [])
    return [as_member(column) if column in members else column for column in columns]
