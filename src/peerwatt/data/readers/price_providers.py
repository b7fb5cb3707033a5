"""What is known of those who publish prices as plain tables, beyond what their files say."""

from dataclasses import dataclass

from peerwatt.data.clock.time_headings import Mark


@dataclass(frozen=True)
class PriceProvider:
    headings: tuple[str, ...] = ()
    """Patterns that tell its files. Each must match a whole heading, reduced to lower-case letters and digits."""
    column: str | None = None
    unit: str = ""
    zone: str | None = None
    stamps: Mark | None = None
    dayfirst: bool | None = None


PROVIDERS = {
    "Octopus Agile": PriceProvider(("agile.*",), zone="Europe/London", dayfirst=True),
    "Nord Pool": PriceProvider(("deliverystartcet", "deliveryendcet"), unit="per MWh", dayfirst=True),
    "AEMO": PriceProvider(("settlementdate", "rrp"), column="RRP", unit="AUD/MWh", zone="Etc/GMT-10", stamps="end"),
    "Energinet": PriceProvider(("(hour|time)utc", "(hour|time)dk", "pricearea"), unit="per MWh"),
}
