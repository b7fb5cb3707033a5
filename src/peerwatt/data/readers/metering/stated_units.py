"""Finding a register's unit, wherever the file states it."""

import re

from peerwatt.data.cells.table import Table
from peerwatt.data.cells.units import EnergyUnit, energy_unit_of, stated_energy_unit
from peerwatt.data.readers.metering import words
from peerwatt.data.readers.metering.meaning import folded, meaning_of
from peerwatt.data.readers.metering.providers import Provider

_PHRASE = re.compile(r"(?i)(\w+) (?:in|en|em|i) \[?([km]?wh?)\b(?!\s*/)")


def _in_preamble(table: Table) -> set[str]:
    """Return the units that stand beside or under the word "unit", or in a phrase such as "values in kWh"."""
    lines = [[cell.strip(" \"'#") for cell in re.split(r"[;,\t|:=]", line)] for line in table.preamble]
    found, unit_words = set(), words.UNIT_HEADINGS.split()
    for cells, below in zip(lines, [*lines[1:], []], strict=False):
        for place in (place for place, cell in enumerate(cells) if folded(cell) in unit_words):
            near = [*cells[place + 1 : place + 2], *below[place : place + 1]]
            found |= {cell for cell in near if re.fullmatch(r"(?i)[km]?wh?", cell)}
    phrases = _PHRASE.findall("\n".join(table.preamble))
    return found or {unit for word, unit in phrases if meaning_of(word).is_quantity and folded(word) != "power"}


def unit_of(table: Table, heading: str, label: str, option: str | None, provider: Provider) -> EnergyUnit:
    """Take the unit from the heading, the row's label, the provider, the lines above the table or the option."""
    in_heading, in_label = stated_energy_unit(heading), stated_energy_unit(label)
    if in_heading and in_label and in_heading != in_label:
        raise table.error(f"column '{heading}' is in another unit than its rows of '{label}'. Correct one of them.")
    if in_heading or in_label:
        return energy_unit_of(table, heading if in_heading else f"{heading} {label}", option)
    above = {provider.unit} if provider.unit else _in_preamble(table)
    if len({stated_energy_unit(f"({unit})") for unit in above}) == 1:
        unit = min(above)
        table.assume(
            f"values are in {unit}, as {f'those of {provider.name} are' if provider.unit else 'it says above'}"
        )
        return energy_unit_of(table, f"{heading} ({unit})", option)
    return energy_unit_of(table, heading, option)
