"""The settings of config/hutty2021.yaml. Prices are in GBP per kWh."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from peerwatt.data.cells.options import TimeZone
from peerwatt.errors import nearest
from peerwatt.schema import (
    Count,
    Date,
    Efficiency,
    Name,
    NonNegative,
    Number,
    Positive,
    Section,
    Share,
    refuse_arbitrage,
    without_removed,
)
from peerwatt.studies.solving import Solving
from peerwatt.studies.study import Model, Study


class SeasonWeek(Section):
    start: Date
    irradiance_w_m2: Positive
    """Table 3's mean, to which weather is scaled if `scale_to_table3` says so."""
    load_kwh_a_day: Positive
    """Table 3's mean for a home, likewise."""


class Calendar(Section):
    households: Annotated[Count, Field(ge=2)]
    weeks: Annotated[dict[Name, SeasonWeek], without_removed, Field(min_length=1)]
    days: Annotated[Count, Field(le=7)]
    """How many days of each week to run."""
    day_start: Annotated[str, Field(pattern=r"^([01]\d|2[0-3]):[03]0$")]
    """On the local clock, on the hour or the half hour."""
    timezone: TimeZone
    scale_to_table3: Literal["sample", "always", "never"]

    def scales(self, is_sample: bool) -> bool:
        return self.scale_to_table3 == "always" or (self.scale_to_table3 == "sample" and is_sample)


class HomeLoad(Section):
    max_zero_share: Share
    """A meter that reads zero for more of the three weeks than this is taken to be an empty home."""


class RoofPv(Section):
    tilt_deg: Annotated[Number, Field(ge=0, le=90)]
    azimuths_deg: Annotated[dict[Name, Annotated[Number, Field(ge=0, le=360)]], without_removed, Field(min_length=1)]
    """The owners take these in turn."""
    capacity_factor: Efficiency
    """Of a south-facing system at `calibration_tilt_deg`, over the year in which the first week starts."""
    calibration_tilt_deg: Annotated[Number, Field(ge=0, le=90)]


class Chaining(Section):
    """How many weeks of urban cars to chain from a one-day survey. chained_weeks.py gives the rules."""

    only_cars: Annotated[Count, Field(le=10**6)]
    """Weeks of a car that is its household's only one."""
    other_cars: Annotated[Count, Field(le=10**6)]


class Table2(Section):
    """The row of the paper's Table 2 for the cars that suit the battery. Miles and trips are those of a week."""

    mean_miles: Positive
    median_miles: Positive
    mean_trips: Positive
    median_trips: Positive
    unused_share: Share


class Ev(Section):
    miles_per_kwh: Positive
    range_by_temperature: Annotated[list[tuple[Number, Positive]], Field(min_length=1)]
    """Points of (degrees Celsius, share of the rated range)."""
    viable_battery_kwh: Positive
    """With `viable_charger_kw`, the car that a diary must suit to enter the sample."""
    viable_charger_kw: Positive
    commuter_mornings: Count
    """A commuter's car makes at least this many trips to work before noon."""
    chaining: Chaining = Chaining(only_cars=8948, other_cars=12241)
    table2: Table2 | None = None
    """Chained and generated weeks are weighted to these figures before the sample is drawn. Real weeks never are."""

    @field_validator("range_by_temperature")
    @classmethod
    def _in_order(cls, points: list[tuple[float, float]]) -> list[tuple[float, float]]:
        return sorted(points)


class PvSettings(Calendar):
    pv: RoofPv


class HomeLoadSettings(PvSettings):  # Homes and cars are balanced over the orientations.
    load: HomeLoad


class EvSettings(PvSettings):
    ev: Ev


class Inputs(HomeLoadSettings, EvSettings):
    pass


class FlatTariff(Section):
    import_price: Positive
    export_price: NonNegative

    @model_validator(mode="after")
    def _export_is_not_dearer(self) -> Self:
        refuse_arbitrage(self, "export_price", "import_price")
        return self


class Car(Section):
    capacity_kwh: Positive
    min_soc: Share
    max_soc: Share
    battery_efficiency: Efficiency
    charge_kw: Positive
    discharge_kw: NonNegative
    initial_kwh: NonNegative
    """At the start of each week."""
    final_min_kwh: NonNegative
    """At the end of each day."""
    v2x_min_kwh: NonNegative
    """The car feeds the home or the grid only down to this."""
    final_price: NonNegative
    """The value of a kWh left at the day's end."""
    rapid_price: NonNegative

    @model_validator(mode="after")
    def _levels_fit(self) -> Self:
        lowest, highest = self.min_soc * self.capacity_kwh, self.max_soc * self.capacity_kwh
        if lowest >= highest:
            raise ValueError("min_soc must be below max_soc")
        if not lowest <= self.initial_kwh <= highest:
            raise ValueError(f"initial_kwh must lie in the usable range, {lowest:g} to {highest:g} kWh")
        if max(self.final_min_kwh, self.v2x_min_kwh) > highest:
            raise ValueError(f"final_min_kwh and v2x_min_kwh must be at most the usable {highest:g} kWh")
        return self


class Inverter(Section):
    efficiency: Efficiency
    kw: Positive


class Bidding(Section):
    max_rounds: Count
    damping: Efficiency
    """The weight of the new ratio in Eq. 7."""
    step_limits_kwh: list[tuple[Count, Positive]]
    """Eq. 8, as pairs of (first round, limit)."""
    ratio_tolerance: Positive
    """Eq. 9"""
    drift_kwh: Positive
    """Eq. 10"""
    tie_break_price: Annotated[NonNegative, Field(le=1e-3)]
    """The size of the seeded price noise that chooses among equally good schedules."""

    @field_validator("step_limits_kwh")
    @classmethod
    def _first_bid_is_free(cls, limits: list[tuple[int, float]]) -> list[tuple[int, float]]:
        if any(first < 2 for first, _ in limits):
            raise ValueError("limits start at round 2 or later, as the first bid must be free to charge the car")
        return limits


class CommunityStorage(Section):
    kwh: NonNegative
    """The community store; zero for none."""
    kw_per_kwh: Positive
    charge_efficiency: Efficiency
    discharge_efficiency: Efficiency
    initial_soc: Share
    final_price: NonNegative
    capacity_price: NonNegative
    """Eq. 11, in GBP per kW of the day's peak."""


Penetrations = Annotated[list[Share], Field(min_length=1)]


class Parameters(Solving):
    market: Literal["grid", "p2p"]
    charger: Literal["V1G", "V2H", "V2G"]
    v2h_export: Literal["pv_surplus", "homes_with_pv"] = "pv_surplus"
    """Eq. 30 under V2H: a home exports at most its PV surplus, or a home with PV exports freely and others never."""
    seasons: Annotated[list[Name], Field(min_length=1)] | None = None
    """For experiments: the weeks to run, or None for all. A system that lacks one has no annual results."""
    redraw_owners: bool = False
    """Whether PV and cars are dealt afresh at each penetration, and not in one order for all.

    The classes are then alike only by chance."""
    driving_factor: NonNegative = 1
    """For experiments: a factor on the energy of every trip. The times at home stay as they are."""
    pv_penetrations: Penetrations
    ev_penetrations: Penetrations
    pv_kw: Positive
    tariff: FlatTariff
    car: Car
    inverter: Inverter
    bidding: Bidding
    storage: CommunityStorage

    @field_validator("pv_penetrations", "ev_penetrations")
    @classmethod
    def _each_once(cls, shares: list[float]) -> list[float]:
        return sorted(set(shares))

    @model_validator(mode="after")
    def _storage_needs_a_market(self) -> Self:
        if self.storage.kwh > 0 and self.market == "grid":
            raise ValueError("storage.kwh needs market: p2p, whose prices share out the store's gain")
        return self


class Case(Section):
    system: Name
    season: Name
    pv: Share
    ev: Share


class Analysis(Section):
    baseline: Name
    """The scenario against which savings are measured."""
    weights: Annotated[dict[Name, Share], without_removed]
    """Each week's share of the year."""
    weeks_a_year: Positive
    quadrant_split: Share
    """Penetrations above this count as high."""
    pool_homes: bool = False
    """Whether a claim's mean over a class weighs every home equally, and not every penetration."""
    example: Case
    """For Fig. 5. If it was not run, the nearest case that was is drawn."""


def _check(inputs: Inputs, scenarios: Mapping[str, Parameters], analysis: Analysis) -> list[str]:
    problems = []
    if analysis.baseline not in scenarios:
        problems.append(f"analysis.baseline: is no scenario. {nearest(analysis.baseline, scenarios)}")
    else:
        baseline = scenarios[analysis.baseline]
        problems += [
            f"scenarios.{name}.{key}: has a value that {analysis.baseline} lacks, so it has no saving. "
            "Set the penetrations under parameters, for all scenarios."
            for name, scenario in scenarios.items()
            for key in ("pv_penetrations", "ev_penetrations")
            if not set(getattr(scenario, key)) <= set(getattr(baseline, key))
        ]
        problems += [
            f"scenarios.{name}.redraw_owners: differs from {analysis.baseline}'s, so its savings would compare "
            "different homes. Set it under parameters, for all scenarios."
            for name, scenario in scenarios.items()
            if scenario.redraw_owners != baseline.redraw_owners
        ]
    if set(analysis.weights) != set(inputs.weeks) or abs(sum(analysis.weights.values()) - 1) > 1e-6:
        problems.append(f"analysis.weights: give each of {', '.join(inputs.weeks)} a weight; they must sum to 1.")
    return problems


STUDY = Study(
    Inputs,
    Parameters,
    models={
        "load": Model(("load",), HomeLoadSettings),
        "pv": Model(("weather",), PvSettings),
        "ev": Model(("trips", "weather"), EvSettings),
    },
    analysis=Analysis,
    check=_check,
)
