"""The settings of config/luth2018.yaml. Prices are in GBP per kWh."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from peerwatt.schema import Count, Date, Efficiency, Name, NonNegative, Number, Positive, Section, Share
from peerwatt.studies.solving import Solving
from peerwatt.studies.study import Model, Study, main_is_a_scenario


class Period(Section):
    start: Date
    end: Date
    """The first day left out. Days run from midnight UTC."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end <= self.start:
            raise ValueError("end must be after start")
        return self


class Load(Section):
    communities: Count
    kwh_a_month: Annotated[list[Positive], Field(min_length=2)]
    """The described community's houses. Homes take their places in order of size."""
    scale: Literal["first", "all", "none"]
    """Which communities are scaled to those totals."""
    pool: Count
    """Homes are drawn from this many of the heaviest users."""
    tariff: str | None
    group: str | None
    completeness: Efficiency
    most_at_night: Share = 1
    """A home that uses more than this share of its energy from 00:00 to 07:00 UTC is left out."""
    reverse_others: bool = False
    """Whether the communities after the first give their smallest home the place of the largest, and so on."""


class Pv(Section):
    tilt_deg: Annotated[Number, Field(ge=0, le=90)]
    azimuth_deg: Annotated[Number, Field(ge=0, le=360)]
    power_per_c: Annotated[Number, Field(ge=-0.01, le=0)]
    losses: Share


class Wind(Section):
    hub_height_m: Positive
    curve: Annotated[list[tuple[NonNegative, NonNegative]], Field(min_length=2)] | None
    """Points of (m/s, kW), scaled to each turbine's rating. None is the Skystream 3.7."""


class LoadSettings(Period):
    load: Load


class GenerationSettings(Period):
    pv: Pv
    wind: Wind


class Inputs(LoadSettings, GenerationSettings):
    pass


class House(Section):
    pv_kw: NonNegative = 0
    wind_kw: NonNegative = 0
    battery: bool = False


class Storage(Section):
    kwh: Positive
    kw: Positive
    round_trip: Efficiency


class Parameters(Solving):
    houses: list[House]
    generation_kwh: Positive | None
    """If given, all generation is scaled to this total for each community over nine months (274 days)."""
    battery: Storage
    hub: Storage
    loss: Annotated[NonNegative, Field(lt=1)]
    mean_grid_price: Positive
    local_price_share: Share
    """Of a house's willingness to pay."""
    grid_to_storage: bool
    loss_on_hub: bool = True
    """Whether flows to and from the hub bear the network's loss, as in Table 4, or not, as in Eq. 12."""
    trading: bool = True
    """False forbids trade between houses in every case. Batteries and the hub still work."""


class Investment(Section):
    usd_per_kwh: Positive
    gbp_per_usd: Positive
    interest: Share
    years: Count
    printed_savings: dict[Literal["private", "central"], Number]
    """The nine-month savings in the paper's Table 3, which are the inputs of its Table 5."""


class WindyDay(Section):
    instead_of: Date
    """A day that was windy in the paper's weather, and need not be in ours."""
    within_days: Count


class Analysis(Section):
    main: Name
    """The scenario that Figs. 3 to 5 show."""
    example_day: Date
    """If it was not run, the nearest day that was is drawn."""
    investment: Investment
    windy_day: WindyDay | None = None
    """If `example_day` is this day, the day near it on which the turbines yield most is drawn."""


def _check(inputs: Inputs, scenarios: Mapping[str, Parameters], analysis: Analysis) -> list[str]:
    houses = len(inputs.load.kwh_a_month)
    problems = [
        f"scenarios.{name}.houses: lists {len(scenario.houses)} houses, but inputs.load.kwh_a_month lists {houses}."
        for name, scenario in scenarios.items()
        if len(scenario.houses) != houses
    ]
    if inputs.load.pool < houses * inputs.load.communities:
        problems.append(f"inputs.load.pool: must be at least the {houses * inputs.load.communities} homes needed.")
    return problems + main_is_a_scenario(inputs, scenarios, analysis)


STUDY = Study(
    Inputs,
    Parameters,
    models={
        "load": Model(("load", "households"), LoadSettings),
        "generation": Model(("weather", "prices_gb"), GenerationSettings),
    },
    analysis=Analysis,
    check=_check,
)
