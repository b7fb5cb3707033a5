"""Units of price, as headings, cells and options spell them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from peerwatt.data.cells import price_words as known
from peerwatt.data.cells.table import Table
from peerwatt.text import unaccented

_ENERGY = re.compile(r"(?<![a-z])(?:([km])[\s_]?wh|(kilo|mega)watt[\s-]?(?:hour|stunde|heure|ora|uur))s?(?![a-z])")
_TOKEN = re.compile(r"[£€$¢¥₹]|[a-z]+|\d+")
_LONGEST_TEXT = 300


@dataclass(frozen=True)
class PriceUnit:
    """What one text says of a unit. Each part is None if it says nothing of that."""

    money: float | None = None
    """In whole units of the currency: 0.01 for cents."""
    kwh: float | None = None
    currency: str | None = None
    is_unclear: bool = False
    """Whether it has what looks like a unit, but none that is known."""


def _hundredths(text: str, tokens: list[str], is_unit: bool) -> list[str]:
    """Return the words for cents. Some are other words too, as in "Zone C" and "Prezzo ore di punta €/kWh"."""
    if tokens and tokens[-1] in known.WHOLE_UNITS:
        is_joined = re.search(r"(^|[(\[])\s*c\s+(€|eur)|(?<![a-z])c[€$]", text)
        return [
            token
            for token in tokens[-2:-1]
            if token in known.HUNDREDTHS and (len(token) > 2 or token == "ct" or is_joined)
        ]
    last = tokens[-1:] if is_unit or len(tokens) > 1 else []
    return [
        token
        for token in tokens
        if token in known.HUNDREDTHS
        and (len(token) > 2 or token in ("¢", *last) or re.search(rf"[(\[]{token}\b|^{token} .*/$", text))
    ]


def _money(text: str, is_unit: bool) -> PriceUnit:
    """Read the money in a text. `is_unit` says that its last word must be money, or the name of a price."""
    tokens = _TOKEN.findall(text)
    last = tokens[-1] if tokens else ""
    whole = [token for token in tokens if token in known.WHOLE_UNITS and (len(token) != 2 or token == last)]
    small = _hundredths(text, tokens, is_unit)
    is_scaled = any(before in known.SCALES and token in whole for before, token in pairwise(tokens))
    is_understood = not last or last in whole or small or re.search(f"{known.PRICE}|{known.NO_MONEY}", last)
    if is_scaled or (is_unit and not is_understood):
        return PriceUnit(is_unclear=True)
    currency = next((known.CURRENCIES[token] for token in reversed(whole + small) if token in known.CURRENCIES), None)
    return PriceUnit(0.01 if small else 1 if whole else None, None, currency)


def price_unit(text: str) -> PriceUnit:
    text = re.sub(r"\b(Price|Cost)(?=[A-Z])|(?<=[a-z])(?=[A-Z]{3}\b)", r"\1 ", unaccented(text[:_LONGEST_TEXT])).lower()
    text = re.sub(r"per(?=[km]wh)", " per ", text)
    if not (energy := _ENERGY.search(text)):
        is_per_something_else = re.search(r"/\s*(\d*\s*[kmg]?wh?|therm|m3|[mg]j)\b|/\s*\d+[km]wh", text)
        return PriceUnit(is_unclear=True) if is_per_something_else else _money(text, False)
    before, after = text[: energy.start()].rstrip(" _"), text[energy.end() :]
    if re.search(r"/\s*\d+$", before):
        return PriceUnit(is_unclear=True)
    within_brackets = re.search(r"[(\[]([^()\[\]]*)$", before)
    before = re.sub(rf"(?<![a-z])({known.PER})\.?$", "", within_brackets[1] if within_brackets else before)
    money = _money(before, is_unit=before.endswith("/") or bool(within_brackets))
    if money.money is None and not money.is_unclear:  # As in "Price per kWh (pence)".
        money = _money(
            f"{text[: energy.start()]} {after}" if after.strip(" )]") else re.sub(r"[(\[].*", "", text), False
        )
    kwh = 1000 if (energy[1] or energy[2]).startswith("m") else 1
    return PriceUnit(money.money, kwh, money.currency, money.is_unclear)


def agreed_unit(table: Table, stated: Mapping[str, str], option: str | None) -> PriceUnit:
    """Put together what the file says, by the place where it does, and the option. They must agree."""
    units = {place: price_unit(text) for place, text in stated.items()}
    asked = price_unit(option or "")
    if option and (asked.is_unclear or asked.kwh is None):
        raise table.error(f"'{option}' is no unit of price. Write it like GBP/kWh, p/kWh, ct/kWh or EUR/MWh.")
    if not option and (unclear := [place for place, unit in units.items() if unit.is_unclear]):
        raise table.error(
            f"{unclear[0]} has a unit that is not known. Give --unit: ct/kWh for hundredths of any currency, "
            "or 'per kWh' or 'per MWh' for whole units."
        )
    known_units = [unit for unit in (*units.values(), asked) if not unit.is_unclear]
    money = {unit.money for unit in known_units if unit.money}
    kwh = {unit.kwh for unit in known_units if unit.kwh}
    if len(money) > 1 or len(kwh) > 1:
        places = " and ".join(place for place, unit in units.items() if unit != PriceUnit())
        if option:
            raise table.error(f"{places} is not in {option}. Correct the heading, or leave out the unit option.")
        raise table.error(f"{places} give different units. Correct one of them.")
    currency = next((unit.currency for unit in known_units if unit.currency), None)
    return PriceUnit(next(iter(money), 1 if option else None), next(iter(kwh), None), currency)
