"""The settings of config/alvaro2016.yaml. Prices are in EUR per MWh."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from peerwatt.data.cells.options import TimeZone
from peerwatt.schema import Clock, Count, Date, Efficiency, Name, NonNegative, Number, Positive, Section, Whole
from peerwatt.studies.solving import Solving
from peerwatt.studies.study import Model, NoSettings, Study, main_is_a_scenario


class Consumption(Section):
    """A car uses its mass times a draw from a truncated normal distribution, in kWh per 100 km and kg."""

    masses_kg: Annotated[list[Positive], Field(min_length=1)]
    mean: Positive
    sd: Positive
    lowest: Positive
    highest: Positive

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.lowest < self.mean < self.highest:
            raise ValueError("mean must lie between lowest and highest")
        return self


class Expansion(Section):
    """How a survey with weights becomes the fleet. expansion.py gives the rules."""

    vehicles: Annotated[Count, Field(le=5 * 10**7)]
    zones: Annotated[Count, Field(le=9999)]
    """Each surveyed zone is divided into as many equal parts as bring their number nearest to this."""
    shift_min: Annotated[NonNegative, Field(le=240)]
    """The most by which a copy's day is moved, earlier or later."""
    size_classes: Count | None
    """A copy's zones are drawn from those of the same class of size. None keeps it in its diary's own zones."""


class Inputs(Section):
    consumption: Consumption
    expansion: Expansion | None = None
    """With None, and in any table of trips that has no weights, each diary is one car."""
    earlier_min: Annotated[NonNegative, Field(le=240)] = 0
    """Moves every car's day earlier by this much, or as far as 00:00 allows."""


class Parameters(Solving):
    price_day: Date
    timezone: TimeZone
    battery_kwh: Positive
    slot_kwh: Positive
    """The most that a charging point moves in 15 minutes."""
    efficiency: Efficiency
    """Of charging, and again of discharging."""
    lowest_price: NonNegative
    night_price: NonNegative
    """What a seller paid for the energy."""
    offer: Literal["slot", "day"]
    """Whether Eq. 8's offer is what one slot can deliver, or all that is spare."""
    margin_kwh: NonNegative
    """What a seller keeps beyond its trips."""
    market_opens: Clock
    trading: bool = True
    """If false, nobody offers, and set B buys all from the grid."""


class Itinerary(Section):
    trips: Annotated[list[tuple[Clock, Clock, NonNegative]], Field(min_length=1)]
    """Departure, arrival and km."""
    kwh_per_km: Positive

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        times = [time for trip in self.trips for time in trip[:2]]
        if times != sorted(times):
            raise ValueError("trips must be in order of time, and must not overlap")
        return self


class Printed(Section):
    """Figures that the paper prints as inputs to its own arithmetic."""

    prices_by_hour: Annotated[dict[Annotated[Whole, Field(ge=0, le=23)], Number], Field(min_length=1)]
    low_zone_price: Positive
    sold_kwh: Positive
    revenue: Positive


class Analysis(Section):
    main: Name
    """The scenario that the figures and sets.csv show."""
    buyer: Itinerary
    seller: Itinerary
    printed: Printed
    stops: Literal["typical", "busiest", "one_zone"] = "typical"
    """Where those two cars park: in the zones at the 50th, 75th and 90th percentile of demand, in the top three, or
    only in the top one."""


STUDY = Study(
    Inputs,
    Parameters,
    models={"fleet": Model(("schedules",), Inputs), "prices": Model(("prices_be",), NoSettings)},
    analysis=Analysis,
    check=main_is_a_scenario,
)
