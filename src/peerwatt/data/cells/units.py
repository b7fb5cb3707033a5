"""Units of energy and power, as headings and options spell them."""

import re
from dataclasses import dataclass

from peerwatt.data.cells.table import Table

_ENERGY = re.compile(
    r"(?i)(?:^|[\s_(\[/,-]+)(?:in\s+)?([km]?wh?)"
    r"(?:\s*(?:/|per\s)\s*(?:hh|half[ -]?hour|\d+\s*min\w*|interval|step))?[)\]]?\s*$"
)
_LOOSE_PREFIX = re.compile(r"(?i)(?<![a-z])([kmg]|kilo|mega)[\s_-]+$")
_ANYWHERE = re.compile(r"(?i)(?<![^\W_])(?<!/)(?<!per )(?<!per_)([km]?wh|[km]w|(?<=[(\[])w(?=[)\]]))(?![^\W_]|\s*/)")
_SPELLED_OUT = re.compile(
    r"(?i)\b(kilo|mega)?[ -]?watt?(?:s\b|\b|(?=h|stund|uur))([ -]?(?:hours?|stunden?|heures?|uur))?"
)
ENERGY_UNITS = "W, kW, MW, Wh, kWh or MWh"


@dataclass(frozen=True)
class EnergyUnit:
    kilo: float
    is_power: bool


def _joined(text: str) -> str:
    """Write "(k Wh)" and "p/k Wh" without the space, and full-width brackets as plain ones."""
    return re.sub(r"(?i)(?<=[(\[/])([km])[\s_](?=w)", r"\1", text.replace("（", "(").replace("）", ")"))


def split_energy_unit(heading: str) -> tuple[str, EnergyUnit | None]:
    """Return a heading without its unit, and the unit. A bare W ends a name like "Flat 2 W" unless it is set apart."""
    heading = _joined(heading)
    found = _ENERGY.search(heading)
    if not found or (found[1].lower() == "w" and found.start() and not re.search(r"[_(\[/]", found[0])):
        return heading, None
    unit = found[1].lower()
    if unit[0] == "w" and _LOOSE_PREFIX.search(heading[: found.start(1)]):  # Flat K in Wh, or a flat in kWh?
        return heading, None
    return heading[: found.start()], _unit(unit)


def _unit(symbol: str) -> EnergyUnit:
    return EnergyUnit({"k": 1, "m": 1000, "w": 0.001}[symbol[0].lower()], not symbol.lower().endswith("h"))


def is_unit_word(word: str) -> bool:
    return bool(re.fullmatch(r"[km]?wh|[km]w|(kilo|mega)?watts?(hours?)?|hours?", word))


def stated_energy_unit(text: str) -> EnergyUnit | None:
    """Return the unit at the end of a text, or else the only one within it, as in "Active energy Wh (A)"."""
    if unit := split_energy_unit(text)[1]:
        return unit
    text = _joined(text)
    symbols = [found[1] for found in _ANYWHERE.finditer(text) if not _LOOSE_PREFIX.search(text[: found.start()])]
    for prefix, hours in _SPELLED_OUT.findall(text):
        if prefix or hours:  # Watt alone may be a name.
            symbols.append(f"{prefix[:1]}w{'h' if hours else ''}")
    units = set(map(_unit, symbols))
    return units.pop() if len(units) == 1 else None


def energy_unit_of(table: Table, heading: str, option: str | None) -> EnergyUnit:
    """Return the unit from the heading or the option, which must agree if both are given."""
    stated, (rest, asked) = stated_energy_unit(heading), split_energy_unit(option or "")
    if option and (rest or not asked):
        raise table.error(f"'{option}' is no unit of energy or power. Use {ENERGY_UNITS}.")
    if stated and asked and stated != asked:
        raise table.error(f"column '{heading}' is not in {option}. Correct the heading, or leave out the unit option.")
    if unit := stated or asked:
        return unit
    raise table.error(f"column '{heading}' has no unit. Put it in the heading, or give --unit ({ENERGY_UNITS}).")
