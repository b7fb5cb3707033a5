"""Telling one home's quantities, headed in a language that the word lists lack, from a few members."""

import re
from collections.abc import Sequence

import numpy as np

from peerwatt.data.cells.units import split_energy_unit, stated_energy_unit
from peerwatt.data.clock.timing import Timing
from peerwatt.data.readers.metering import words
from peerwatt.data.readers.metering.columns import IF_MEMBERS, MOST_REGISTERS
from peerwatt.data.readers.metering.energy import Piece
from peerwatt.data.readers.metering.meaning import folded
from peerwatt.data.readers.metering.registers import listed
from peerwatt.data.readers.metering.signs import local_hours

_OF_A_PLACE = {*words.DWELLING.split(), *words.ADDRESS.split()}
_NIGHT, _MIDDAY = (23, 0, 1, 2), (10, 11, 12, 13)


def _shared_and_own(pieces: Sequence[Piece]) -> tuple[list[str], list[list[str]]]:
    """Return the words that all headings have, and each heading's other words."""
    headings = [re.findall(r"[^\W\d_]+|\d+", split_energy_unit(piece.column.text)[0]) for piece in pieces]
    in_all = set.intersection(*(set(map(folded, heading)) for heading in headings))
    shared = [word for word in headings[0] if folded(word) in in_all]
    return shared, [[word for word in heading if folded(word) not in in_all] for heading in headings]


def _are_plainly_members(shared: list[str], own: list[list[str]]) -> bool:
    """Say whether the headings name dwellings or premises, or at least half are told apart by a number or a letter."""
    numbered = [each for each in own if any(word.isdecimal() for word in each) or list(map(len, each)) == [1]]
    has_premises = any(folded(word) in words.PREMISES.split() for each in own for word in each)
    return 2 * len(numbered) >= len(own) or has_premises or any(folded(word) in _OF_A_PLACE for word in shared)


def _differ_by_a_common_word(shared: list[str], own: list[list[str]]) -> bool:
    if not shared or any(len(each) > len(shared) for each in own):
        return False
    if all(folded(word) in words.BEFORE_A_NAME.split() for word in shared):
        return False
    is_title_case = len(shared) > 1 and not any(word.islower() for word in shared)
    return is_title_case or not all(word.istitle() for each in own for word in each)


def _has_sun_beside_load(timing: Timing, pieces: Sequence[Piece]) -> bool:
    """Say whether one column runs at midday and never at night, while another runs at night."""
    has_sun = has_load = False
    for piece in pieces:
        hours, is_known = local_hours(timing, piece.rows), ~np.isnan(piece.rows.values)
        night, midday = (piece.rows.values[is_known & np.isin(hours, when)] > 0 for when in (_NIGHT, _MIDDAY))
        if len(night) and len(midday):
            has_sun |= bool(midday.mean() > 0.25 and not night.any())
            has_load |= bool(night.mean() > 0.5)
    return has_sun and has_load


def refuse_one_homes_quantities(timing: Timing, pieces: Sequence[Piece], kind: str) -> None:
    """Refuse a few columns that were taken for a member each, if they look more like what one meter counts."""
    if not 2 <= len(pieces) <= MOST_REGISTERS or any(piece.direction for piece in pieces):
        return
    shared, own = _shared_and_own(pieces)
    if _are_plainly_members(shared, own):
        return
    told = stated_energy_unit(f"({timing.options.unit})")
    units = [piece.column.unit or told for piece in pieces]
    if len({unit.is_power for unit in units if unit}) > 1:
        sign = "they differ in unit"
    elif _differ_by_a_common_word(shared, own):
        sign = "their headings differ by a word that is no number or name"
    elif kind == "load" and _has_sun_beside_load(timing, pieces):  # Wind and water generate at night.
        sign = "one follows the sun and another runs at night"
    else:
        return
    raise timing.table.error(
        f"columns {listed([piece.column for piece in pieces])} look like one home's quantities and not like members: "
        f"{sign}. Read one with --column, or head them 'import', 'export', 'consumption' or 'production'. "
        f"{IF_MEMBERS}"
    )
