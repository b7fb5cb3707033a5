"""Columns that say whose each row is, which register it is from, and in what unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from unicodedata import normalize

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Ints
from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.cells.units import stated_energy_unit
from peerwatt.data.readers.metering import words
from peerwatt.data.readers.metering.columns import has_minus, role_headed
from peerwatt.data.readers.metering.meaning import Meaning, folded, meaning_of
from peerwatt.data.readers.metering.providers import Provider
from peerwatt.data.readers.metering.registers import (
    Register,
    Wanted,
    directed,
    has_both_sides,
    is_at_grid,
    listed,
    plainest,
)
from peerwatt.errors import some

_MEMBER = re.compile(
    r"(member|meter|household|house|home|customer|site|user|building|peer|mpan|mprn|lcl|name|id)(id|name|number|no)?"
)
_MOST_LABELS = 40


@dataclass(frozen=True)
class Labels:
    """The registers that a table's rows are from."""

    registers: Sequence[Register]
    codes: Ints
    """Each row's place in `registers`."""
    headings: Sequence[str] = ()
    """Of the columns that name registers."""

    def rows_of(self, chosen: Sequence[Register]) -> Bools:
        return np.array([register in chosen for register in self.registers])[self.codes]

    @property
    def remedy(self) -> str:
        heading = self.headings[0] if self.headings else "HEADING"
        return f"Choose rows with --where '{heading}=VALUE', or make each kind a member with --member-column."


def _headed(headings: dict[str, str], listed_headings: str) -> list[str]:
    known = listed_headings.split()
    return [role for role, heading in headings.items() if folded(heading) in known]


def _meanings(table: Table, role: str, provider: Provider) -> list[Meaning]:
    texts = table.columns[role].texts
    if len(texts) > _MOST_LABELS:
        return []
    return [meaning_of(provider.in_english(text)) for text in texts if text]


def member_role(table: Table, headings: dict[str, str], options: Options, provider: Provider) -> str | None:
    if heading := options.member_column or provider.member:
        return role_headed(table, headings, heading)
    if len(headings) == 1:  # "time,house" is one member's column.
        return None
    roles = [role for role, heading in headings.items() if _MEMBER.fullmatch(folded(heading))]
    roles += [role for role in _headed(headings, words.MEMBER_HEADINGS) if all(table.columns[role].texts)]
    for role in _headed(headings, words.SENSOR_HEADINGS):
        directions = [meaning.direction for meaning in _meanings(table, role, provider) if meaning.direction]
        roles += [] if directions else [role]
    for role in roles:
        meanings = _meanings(table, role, provider)
        kinds = {(meaning.direction, meaning.part) for meaning in meanings}  # Solar and Wind are of one kind.
        names_registers = len(kinds) > 1 and all(meaning.direction and meaning.is_quantity for meaning in meanings)
        texts = table.columns[role].texts
        counts_rows = len(texts) == len(table) == len(table.columns["time"].texts) > 1 and all(
            map(str.isdecimal, texts)
        )
        has_fractions = (
            len(texts) > _MOST_LABELS
            and all(re.fullmatch(r"-?\d*[.,]\d+|\d*", text) for text in texts)
            and not all(map(str.isdecimal, texts))
        )
        if not (names_registers or counts_rows or has_fractions):
            return role
    return None


def members_of(table: Table, role: str | None) -> pd.Categorical:
    """Return each row's member. Names that differ only in their spaces, or in a spreadsheet's `="..."`, are one."""
    if role is None:
        return pd.Categorical.from_codes(np.zeros(len(table), int), [table.source.stem])
    labels = table.labels(role)
    names = [" ".join(re.sub(r'^="(.+)"$', r"\1", name).split()) for name in labels.categories]
    codes, distinct = pd.factorize(np.array(names, dtype=object))
    return pd.Categorical.from_codes(codes[labels.codes], pd.Index(distinct, dtype="str"))


def _varies_within_member(table: Table, role: str, member: str | None) -> bool:
    column = table.columns[role]
    if member is None or len(column.texts) == 1:
        return len(column.texts) > 1
    whose = table.columns[member]
    return len(pd.unique(whose.codes.astype(int) * len(column.texts) + column.codes)) > len(whose.texts)


def _names_registers(table: Table, role: str, member: str | None, provider: Provider) -> bool:
    """Tell a column of registers from one that describes members, such as their kind of heating."""
    meanings = _meanings(table, role, provider)
    has_direction = any(meaning.direction for meaning in meanings)
    has_flow = has_direction or any(meaning.other in words.OTHER_FLOWS for meaning in meanings)
    has_parts = bool(meanings) and all(meaning.part and not meaning.unknown for meaning in meanings)
    if not (has_flow or has_parts):
        return False
    is_so_headed = folded(table.columns[role].heading) in (words.REGISTER_HEADINGS + words.SENSOR_HEADINGS).split()
    if _varies_within_member(table, role, member):
        return has_direction or has_parts or is_so_headed
    is_understood = not any(meaning.unknown for meaning in meanings)
    if member is None:
        return has_flow and (is_so_headed or is_understood)
    return has_flow and is_so_headed and (is_understood or len(meanings) == 1)


def label_roles(table: Table, headings: dict[str, str], member: str | None, provider: Provider) -> list[str]:
    """Return the columns that name a row's register, and last any that names its unit."""
    units = [role for role in _headed(headings, words.UNIT_HEADINGS) if any(table.columns[role].texts)]
    return [role for role in headings if role not in units and _names_registers(table, role, member, provider)] + units[
        :1
    ]


def labels_of(table: Table, roles: Sequence[str], provider: Provider) -> Labels:
    codes = np.zeros(len(table), dtype=np.int64)
    for role in roles:
        codes = pd.factorize(codes * len(table.columns[role].texts) + table.columns[role].codes)[0]
    is_unit = [folded(table.columns[role].heading) in words.UNIT_HEADINGS.split() for role in roles]
    registers = []
    for code, row in enumerate(np.unique(codes, return_index=True)[1] if roles else [0]):
        cells = [table.columns[role].texts[table.columns[role].codes[row]] for role in roles]
        shown = [
            f"({normalize('NFKC', cell)})" if unit and cell else cell for cell, unit in zip(cells, is_unit, strict=True)
        ]
        meaning = meaning_of(" ".join(map(provider.in_english, shown)).strip())
        if any(is_unit) and cells[-1] and not stated_energy_unit(shown[-1]):
            meaning = replace(meaning, other=meaning.other or "no energy")
        registers.append(Register(str(code), " ".join(shown).strip(), meaning))
    naming = [table.columns[role].heading for role, unit in zip(roles, is_unit, strict=True) if not unit]
    return Labels(registers, codes, naming)


def chosen_labels(table: Table, labels: Labels, wanted: Wanted, by_direction: bool) -> tuple[list[Register], bool]:
    """Return the registers whose rows are to be read, and whether they are the grid meter's."""
    energy = [register for register in labels.registers if not register.meaning.other]
    if not energy:
        raise table.error(
            f"its rows are of {listed(labels.registers)}, which is no electrical energy or power in a known unit. "
            "Export the meter's active energy in kWh."
        )
    chosen = energy
    if by_direction and any(register.meaning.direction for register in energy):
        plain = [register for register in energy if not register.meaning.direction]
        chosen = directed(energy, wanted) or [register for register in plain if register.meaning.is_net]
        if wanted.kind == "load":
            chosen = chosen or [
                register for register in plain if register.meaning.part and not register.meaning.unknown
            ]
        unplaced = [register for register in plain if register not in chosen and register.meaning.unknown]
        if wanted.kind == "load" and plain and (not chosen or (unplaced and not has_both_sides(energy))):
            raise table.error(f"does not say which rows are the load: {listed(energy)}. {labels.remedy}")
        if not chosen and not (len(energy) == 1 and any(has_minus(table, role) for role in table.columns)):
            raise wanted.lacking(table, energy, "Export that register too.")
        chosen = chosen or energy
        if unplaced:
            table.notes.append(Note(table.source.name, "warning", f"the rows of {listed(unplaced)} are not understood"))
        if len({register.meaning.direction for register in chosen}) == 1 and _at_same_rate(labels, chosen):
            chosen = plainest(chosen)
    if ignored := [register for register in labels.registers if register not in chosen]:
        table.assume(f"the {wanted.kind} is in the rows of {listed(chosen)}; not read: {listed(ignored)}")
    return chosen, is_at_grid(chosen[0], energy)


def _at_same_rate(labels: Labels, registers: Sequence[Register]) -> bool:
    """Say whether registers have equally many rows, and so can stand for each other."""
    return len({int(labels.rows_of([register]).sum()) for register in registers}) == 1


def refuse_unsorted_rows(table: Table, roles: Sequence[str], lines: Ints) -> None:
    """If a column that was not used tells apart these rows of one member and time, say how to use it."""
    rows = np.isin(table.lines, lines)
    for role in roles:
        column = table.columns[role]
        found = column.texts[np.unique(column.codes[rows])].tolist()
        is_label = 2 * len(column.texts) <= len(table) and not all(re.fullmatch(r"-?\d*[.,]\d+|0", t) for t in found)
        if len(found) > 1 and is_label:
            raise table.error(
                f"lines {some(lines.tolist())} have one time but different values, and differ in column "
                f"'{column.heading}' ({some(found)}). If it names members, give --member-column '{column.heading}'. "
                f"To read one kind of row, give --where '{column.heading}={found[0]}'."
            )
