"""Which columns of a table hold the values that are wanted, and whose they are."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from peerwatt.data.cells.number_columns import has_cell_units
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.cells.units import split_energy_unit
from peerwatt.data.readers.metering.meaning import LOADS, is_total, meaning_of
from peerwatt.data.readers.metering.providers import Provider
from peerwatt.data.readers.metering.registers import (
    Register,
    Wanted,
    add_up,
    directed,
    has_both_sides,
    is_at_grid,
    listed,
    plainest,
)
from peerwatt.errors import nearest

_DAY_OF_ROWS, MOST_REGISTERS = 24, 6
_NAME_IT = "Name it with --column."
IF_MEMBERS = "If every column is a member, give --columns-are-members."
_SEE_OPTIONS = "(see --column and --columns-are-members)"


@dataclass(frozen=True)
class Choice:
    """Columns that add up to one series for each member."""

    columns: Sequence[Register]
    at_grid: bool = False
    member: str | None = None
    """Whose they are, if the headings say."""


def role_headed(table: Table, headings: dict[str, str], heading: str) -> str:
    """Return the role of the column that an option names."""
    roles = [role for role in headings if headings[role] == heading]
    roles = roles or [role for role in headings if normalise(headings[role]) == normalise(heading)]
    roles = roles or [
        role for role in headings if normalise(split_energy_unit(headings[role])[0]) == normalise(heading)
    ]
    if not roles:
        raise table.error(f"has no column '{heading}'. {nearest(heading, headings.values())}")
    if len(roles) > 1:
        raise table.error(f"two columns are headed '{heading}'. Rename one.")
    return roles[0]


def as_registers(headings: dict[str, str], provider: Provider) -> list[Register]:
    return [Register(role, text, meaning_of(provider.in_english(text))) for role, text in headings.items()]


def is_text(table: Table, column: Register) -> bool:
    texts = table.columns[column.key].texts
    return any(texts) and not any(re.search(r"\d", text) for text in texts)


def _is_sum(column: Register) -> bool:
    return is_total(column.text) and not column.meaning.unknown


def of_energy(table: Table, columns: Sequence[Register]) -> list[Register]:
    """Leave out the columns of text, and those that count something else."""
    kept = []
    for column in columns:
        if column.meaning.other:
            table.assume(f"column '{column.text}' is not read, as it holds {column.meaning.other} {_SEE_OPTIONS}")
        elif is_text(table, column) and not column.unit:
            table.assume(f"column '{column.text}' has no unit and no number, so it is not read")
        else:
            kept.append(column)
    if not kept:
        raise table.error(
            f"none of {listed(columns)} holds electrical energy or power. If one does, give --column. {IF_MEMBERS}"
        )
    return kept


def _has_unit(table: Table, column: Register) -> bool:
    return column.unit is not None or has_cell_units(table.columns[column.key])


def _undirected(table: Table, columns: Sequence[Register], wanted: Wanted) -> list[Register]:
    """Return the columns that may hold what is wanted, though they do not say so."""
    plain = [column for column in columns if not column.meaning.direction]
    if wanted.kind == "generation" and any(column.meaning.direction in LOADS for column in columns):
        return [column for column in plain if column.meaning.is_net]
    if wanted.kind == "load" and any(column.meaning.direction == "generation" for column in columns):
        plain = [column for column in plain if column.meaning.is_net or not (column.unit and column.unit.is_power)]
    named = [column for column in plain if column.meaning.is_quantity]
    return named or [column for column in plain if _has_unit(table, column) or len(columns) == 1]


def of_one_meter(table: Table, columns: Sequence[Register], wanted: Wanted, rows_say: bool = False) -> Choice:
    """Choose among one meter's columns. `rows_say` is for rows that were already chosen by their direction."""
    filled = [column for column in columns if any(table.columns[column.key].texts)] or columns
    found = directed(filled, wanted) or _undirected(table, filled, wanted)
    if rows_say and not found and len(filled) == 1:
        found = list(filled)
    if not found and any(column.meaning.direction for column in filled):
        if signed := [
            column for column in filled if column.meaning.direction in LOADS and has_minus(table, column.key)
        ]:
            found = signed
        else:
            raise wanted.lacking(table, columns, f"If one is, name it with --column. {IF_MEMBERS}")
    found = [column for column in found if not column.meaning.unknown] or found
    chosen = plainest(found) if len({column.meaning.direction for column in found}) == 1 else found
    if not chosen or not add_up(chosen):
        raise table.error(
            f"its header does not say which of {listed(chosen or columns)} is the {wanted.kind}. {_NAME_IT} "
            f"{IF_MEMBERS}"
        )
    ignored = [column for column in columns if column not in chosen]
    if ignored or len(chosen) > 1:
        how = "in column" if len(chosen) == 1 else "the sum of columns"
        unread = f"; not read: {listed(ignored)}" if ignored else ""
        table.assume(f"the {wanted.kind} is {how} {listed(chosen)}{unread} {_SEE_OPTIONS}")
    loads = [column for column in filled if column.meaning.direction in LOADS]
    has_export = any(column.meaning.direction == "export" for column in filled)
    # Production that takes turns with the load is export, since what a home uses never stops.
    is_export = len(loads) == 1 and not has_export and _take_turns(table, loads[0], chosen[0])
    return Choice(chosen, is_export or is_at_grid(chosen[0], filled))


def _take_turns(table: Table, first: Register, second: Register) -> bool:
    """Say whether one column is nearly always above zero when the other is not, as import and export are."""
    one, other = (table.columns[column.key].where(re.compile("[1-9]").search) for column in (first, second))
    given = table.columns[first.key].where(bool) & table.columns[second.key].where(bool)
    if given.sum() < _DAY_OF_ROWS:
        return False
    one, other = one[given], other[given]
    return bool((one | other).mean() > 0.95 and min((one & ~other).mean(), (other & ~one).mean()) > 0.1)


def _refuse_registers_as_members(table: Table, columns: Sequence[Register]) -> None:
    for pair in combinations(columns if len(columns) <= MOST_REGISTERS else (), 2):
        if _take_turns(table, *pair):
            raise table.error(
                f"columns {listed(pair)} take turns, like two registers of one meter and unlike two members. Head them "
                "'import' and 'export', or 'import T1' and 'import T2'; or read one with --column. "
                f"{IF_MEMBERS}"
            )


def has_minus(table: Table, role: str) -> bool:
    return bool(re.search(r"\n[-−]\d", "\n" + "\n".join(table.columns[role].texts)))


def is_numbered(column: Register) -> bool:
    """Say whether a heading has a number or a lone letter, as members' names do."""
    return any(len(word) == 1 or re.search(r"\d", word) for word in column.meaning.unknown)


def _are_one_meters(table: Table, columns: Sequence[Register]) -> bool:
    """Say whether the columns of a table with no member column are one member's registers, or a member each."""
    quantities = [column for column in columns if column.meaning.is_quantity and not _is_sum(column)]
    named = [column for column in columns if not column.meaning.is_quantity and not _is_sum(column)]
    if not named or all(len(c.meaning.part) > 1 and c.meaning.part.isalpha() and not c.meaning.unknown for c in named):
        return True
    if sorted(column.meaning.part for column in named) == ["l1", "l2", "l3"] and not any(
        c.meaning.unknown for c in named
    ):
        return True
    if quantities:
        members = [column for column in named if column.unit and not column.meaning.direction]
        members += [column for column in named if column.meaning.direction and is_numbered(column)]
        if members and (any(map(is_numbered, members)) or not has_both_sides(columns)):
            raise table.error(
                f"mixes members' columns ({listed(members)}) with one named for a quantity ({listed(quantities)}). "
                f"Rename that column, or read one with --column. {IF_MEMBERS}"
            )
        return True
    if len(columns) == 1 or not all(column.meaning.direction for column in named):
        return False
    if len({column.meaning.owner for column in named}) == 1:
        return True
    is_each_once = len({column.meaning.direction for column in named}) == len(named)
    return is_each_once and has_both_sides(named) and not any(map(is_numbered, named))


def _refuse_unclear_names(table: Table, columns: Sequence[Register]) -> None:
    for role in (role for role in table.columns if role.startswith("unnamed")):
        table.refuse(table.columns[role].where(bool), role, "stands under no heading", "Name the column, or delete it.")
    names = [split_energy_unit(column.text)[0] for column in columns]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise table.error(f"two columns are headed '{twice[0]}'. Give each member a name of its own.")


def one_for_each(table: Table, members: Sequence[Register]) -> list[Choice]:
    """Choose every column, as the user says that each is a member."""
    _refuse_unclear_names(table, members)
    return [Choice([column], member=column.meaning.owner) for column in members]


def _of_each_member(table: Table, columns: Sequence[Register], wanted: Wanted) -> list[Choice]:
    _refuse_unclear_names(table, columns)
    _refuse_registers_as_members(table, _bare(columns))
    by_owner: dict[str, list[Register]] = {}
    for column in columns:
        if _is_sum(column):
            table.assume(f"column '{column.text}' is a sum of the others, and no member (see --columns-are-members)")
        else:
            by_owner.setdefault(column.meaning.owner, []).append(column)
    is_one_each = all(len(own) == 1 for own in by_owner.values())
    choices, ignored = [], []
    homes = tuple(f"{owner}{mark}" for owner, own in by_owner.items() if len(own) > 1 for mark in " _")
    for owner, own in by_owner.items():
        if owner.startswith(homes) and own == _bare(own):  # An appliance of a home that has registers of its own.
            ignored += own
        elif directed(own, wanted) or _undirected(table, own, wanted) or (wanted.kind == "load" and _bare(own)):
            choice = of_one_meter(table, own, wanted) if directed(own, wanted) else Choice(_bare(own) or own)
            name = " ".join(split_energy_unit(own[0].text)[0].split()) if is_one_each else owner
            choices.append(Choice(choice.columns, is_at_grid(choice.columns[0], own), name))
        else:
            ignored += own
    if not choices:
        raise wanted.lacking(table, columns, f"If one is, name it with --column. {IF_MEMBERS}")
    if ignored:
        table.assume(f"not read, as they hold no {wanted.kind}: {listed(ignored)} {_SEE_OPTIONS}")
    if len(choices) > 1:
        table.assume(f"each of {listed([choice.columns[0] for choice in choices])} is a member (see --column)")
    return choices


def _bare(columns: Sequence[Register]) -> list[Register]:
    return [column for column in columns if not column.meaning.direction]


def choices_of(table: Table, columns: Sequence[Register], wanted: Wanted) -> list[Choice]:
    """Choose from a table in which no column names members or registers."""
    if _are_one_meters(table, columns):
        return [of_one_meter(table, columns, wanted)]
    return _of_each_member(table, columns, wanted)
