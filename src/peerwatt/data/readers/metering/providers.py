"""What is known of providers' exports, and that the files themselves do not say."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from peerwatt.data.readers.metering.meaning import folded


@dataclass(frozen=True)
class Provider:
    name: str
    headings: tuple[str, ...]
    """Its files have a heading that begins with each of these, in any case and spacing."""
    means: Mapping[str, str] = field(default_factory=dict)
    """Patterns of headings or registers' labels, and what each means in English. `status` is left unread."""
    member: str | None = None
    """The heading of the column that names the meter."""
    unit: str | None = None
    zone: str | None = None
    dayfirst: bool | None = None
    step_s: int | None = None
    stamps: Literal["start", "end"] | None = None
    every_day_alike: bool = False
    """Whether the days on which the clocks change have 24 hours too."""
    at_grid: bool = False
    """Whether its consumption and production are what crosses the grid's meter."""
    signed: bool = False
    """Whether a negative value is export."""
    totals_at_end: bool = False
    """Whether a running total was read at the end of the interval that its stamp starts."""

    def in_english(self, text: str) -> str:
        for pattern, english in self.means.items():
            if found := re.fullmatch(pattern, text, re.IGNORECASE):
                return found.expand(english)
        return text


UNKNOWN = Provider("", ())
PROVIDERS = (
    Provider(
        "ESB Networks",
        ("MPRN", "Read Value", "Read Type", "Read Date and End Time"),
        zone="Europe/Dublin",
        dayfirst=True,
        step_s=1800,
    ),
    Provider(
        "Ausgrid",
        ("Customer", "Generator Capacity", "Consumption Category"),
        {"GC": "consumption tariff 1", "CL": "consumption tariff 2", "GG": "generation"},
        unit="kWh",
        dayfirst=True,
    ),
    Provider("Ausgrid", ("GC", "GG"), {"GC": "consumption", "GG": "generation"}, unit="kW", every_day_alike=True),
    Provider("Fluvius", ("EAN", "Register", "Volume", "Eenheid"), member="EAN", dayfirst=True),
    Provider("Enedis", ("Horodate", "Valeur"), stamps="end"),
    Provider("E-Redes", ("Data", "Hora", "Consumo registado"), stamps="end", at_grid=True),
    Provider("i-DE", ("CUPS", "FECHA-HORA", "INV / VER"), {"INV / VER": "status"}, stamps="end", at_grid=True),
    Provider(
        "Spain's distributors",
        ("CUPS", "Fecha", "Hora"),
        {"AE_kWh": "import", "AS_kWh": "export"},
        dayfirst=True,
        at_grid=True,
    ),
    Provider(
        "AGL",
        ("NMI", "RateTypeDescription", "ProfileReadValue"),
        {"ProfileReadValue": "value", "Solar": "export", ".*(Number|Type|Code|ReadValue)": "status"},
        member="NMI",
        unit="kWh",
        dayfirst=True,
    ),
    Provider("Tesla", ("Home", "Solar", "Powerwall", "Grid"), {r"Home\b.*": "consumption"}),
    Provider(
        "Shelly",
        ("a_total_act_energy", "a_total_act_ret_energy"),
        {
            "([abc])_total_act_energy": r"import phase \1",
            "([abc])_total_act_ret_energy": r"export phase \1",
            ".*": "status",
        },
        unit="Wh",
    ),
    Provider("Netz Niederösterreich", ("Messzeitpunkt",), dayfirst=True, stamps="end", at_grid=True),
    Provider("Eloverblik", ("MålepunktsID", "Fra_dato", "Mængde"), dayfirst=True, at_grid=True),
    Provider("Elhub", ("Fra", "Til", "Målenavn", "Volum"), at_grid=True),
    Provider("Green Button", ("Energy consumption time period", "Usage"), {r"Usage\b.*": "usage"}, signed=True),
    Provider(
        "DSMR-reader",
        ("Electricity 1", "Electricity 2", "Electricity 1 Returned"),
        {r"Electricity (\d) Returned.*": r"export tariff \1", r"Electricity (\d).*": r"import tariff \1"},
        unit="kWh",
    ),
    Provider(
        "Shelly",
        ("Active energy Wh", "Returned energy Wh"),
        {r"Active energy Wh \(([ABC])\)": r"import phase \1", r"Returned energy Wh \(([ABC])\)": r"export phase \1"},
    ),
    Provider(
        "Home Assistant",
        ("statistic_id", "start", "sum"),
        {"sum": "cumulative", "state|mean": "status"},
        dayfirst=True,
        totals_at_end=True,
    ),
    Provider("Home Assistant", ("entity_id", "state", "last_changed"), {"state": "value"}),
    Provider("SMA", ("Metering.TotWhOut",), {r"Metering.TotWhOut.*": "cumulative generation", ".*": "status"}),
    Provider("Renewables.ninja", ("time", "local_time", "electricity"), {"electricity": "generation"}, zone="UTC"),
)


def provider_of(headings: Iterable[str]) -> Provider:
    seen = [folded(heading) for heading in headings]

    def has(heading: str) -> bool:
        start = folded(heading)
        return start in seen or (len(start) > 2 and any(one.startswith(start) for one in seen))

    return next((provider for provider in PROVIDERS if all(map(has, provider.headings))), UNKNOWN)
