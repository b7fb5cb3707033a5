"""Which generator stands in for each data set. Each module has `write_raw(folder, **settings)`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Generator:
    module: str
    settings: tuple[str, ...]
    credit: str
    origin: str = "generated"


_PRICES = "peerwatt.data.sample.prices"
GENERATORS = {
    "load": Generator(
        "peerwatt.data.sample.load",
        ("homes", "years", "seed"),
        "Generated, from statistics of the Low Carbon London homes (UK Power Networks, CC BY)",
    ),
    "households": Generator("peerwatt.data.sample.households", ("homes",), "Generated: all alike"),
    "prices_gb": Generator(
        _PRICES, ("dataset", "years", "seed"), "Generated, from statistics of the APX index for 2012"
    ),
    "prices_be": Generator(
        _PRICES, ("dataset", "seed"), "Generated, in the shape that Alvaro-Hermana et al. (2016) describe"
    ),
    "schedules": Generator(
        "peerwatt.data.sample.schedules",
        ("vehicles", "zones", "seed"),
        "Generated, from statistics of the travel survey of Loire-Atlantique (EDGT 2015, Licence Ouverte)",
    ),
    "prices_ie": Generator(_PRICES, ("dataset", "seed"), "Generated, from statistics of the SEMO price for 2009"),
    "weather": Generator(
        "peerwatt.data.sample.weather",
        (),
        "Deutscher Wetterdienst, test reference year 2010, region 05 (Essen), as shipped with demandlib",
        origin="measured",
    ),
    "trips": Generator(
        "peerwatt.data.sample.diaries",
        ("cars", "seed"),
        "Generated, from statistics of the US National Household Travel Survey of 2022",
    ),
}
