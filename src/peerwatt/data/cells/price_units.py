"""Units of price, as headings and options spell them."""

import re
from dataclasses import dataclass

from peerwatt.data.cells.table import Table

_PRICE = re.compile(r"(?i)([£€$¢]|[a-z]*)\s*(?:/|per[\s_]|_per_|_)\s*([km])wh(?![a-z])")
_HUNDREDTHS = {"p", "pence", "c", "ct", "cts", "cent", "cents", "¢", "rp", "ore", "gbx", "eurct"}
_CURRENCIES = {"£": "GBP", "€": "EUR", "p": "GBP", "pence": "GBP"}
_CODES = {"GBP", "EUR", "USD", "AUD", "CAD", "NZD", "CHF", "SEK", "NOK", "DKK", "PLN", "CZK", "JPY", "INR"}


@dataclass(frozen=True)
class PriceUnit:
    per_kwh: float
    currency: str | None


def _joined(text: str) -> str:
    """Write "(k Wh)" and "p/k Wh" without the space, and full-width brackets as plain ones."""
    return re.sub(r"(?i)(?<=[(\[/])([km])[\s_](?=w)", r"\1", text.replace("（", "(").replace("）", ")"))


def price_unit(text: str) -> PriceUnit | None:
    text = _joined(text)
    if not (found := _PRICE.search(text)):
        return None
    before = re.findall(r"[£€$¢]|[a-z]+", text[: found.start(2)].lower())
    money = next((word for word in reversed(before) if word != "per"), "")
    currency = _CURRENCIES.get(money) or (money.upper() if money.upper() in _CODES else None)
    return PriceUnit((0.01 if money in _HUNDREDTHS else 1) / (1000 if found[2].lower() == "m" else 1), currency)


def price_unit_of(table: Table, heading: str, option: str | None) -> PriceUnit | None:
    stated, asked = price_unit(heading), price_unit(option or "")
    if option and not asked:
        raise table.error(f"'{option}' is no unit of price. Write it like GBP/kWh, p/kWh, ct/kWh or EUR/MWh.")
    if stated and asked and stated.per_kwh != asked.per_kwh:
        raise table.error(f"column '{heading}' is not in {option}. Correct the heading, or leave out the unit option.")
    return stated or asked
