"""The settings of config/meinke2020.yaml. Prices are in EUR per kWh."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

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
    Whole,
    refuse_arbitrage,
    without_removed,
)
from peerwatt.studies.solving import Solving
from peerwatt.studies.study import Model, Study


class Inputs(Section):
    year: Annotated[Whole, Field(ge=1971, le=2100)]
    day: Date | None
    """The typical day. None takes the weekday whose sun and temperature are nearest the year's means."""
    home_pool: Count
    """Homes are drawn from this many of the heaviest users."""
    tilt_deg: Annotated[Number, Field(ge=0, le=90)]
    azimuth_deg: Annotated[Number, Field(ge=0, le=360)]
    chp_share_of_peak: Efficiency
    """The CHP unit's heat rating, as a share of the building's peak heat demand."""

    @model_validator(mode="after")
    def _day_is_in_the_year(self) -> Self:
        if self.day and self.day.year != self.year:
            raise ValueError("day must lie in year")
        return self


class Building(Section):
    load: Literal["commercial", "apartment", "research", "home"]
    kwh_a_day: Positive
    inconvenience: Positive
    """In EUR per kWh squared, for hourly steps."""
    chp_share: Share = 0
    """Of the typical day's generation. The rest is PV."""
    fit_to_bill: Number | None = None
    """Size the generation so that the typical day's bill on the grid tariff is this."""
    fit_pv_to_bill: Number | None = None
    """In place of `chp_share`: size the PV so that it alone gives this bill. CHP is the rest of the generation."""
    generation_kwh: NonNegative = 0
    """On the typical day, if `fit_to_bill` is null."""

    @model_validator(mode="after")
    def _chp_lowers_the_bill(self) -> Self:
        if self.fit_pv_to_bill is not None and (self.fit_to_bill is None or self.fit_to_bill > self.fit_pv_to_bill):
            raise ValueError("fit_pv_to_bill needs a fit_to_bill that is no higher")
        return self


class Parameters(Solving):
    buy_price: Positive
    sell_price: NonNegative
    printed_eq9: bool
    method: Literal["opening prices", "one pass", "fixed point"]
    """What Tables II and III show. The first two shift once, and bill at the prices from before and after that."""
    fixed_sides: bool = False
    """At opening prices: whether a peer keeps an hour's buying or selling price if shifting changes its side."""
    trading: bool = True
    """If false, nobody shifts and each peer deals with the grid alone."""
    chp_led_by: Literal["heat", "load"] = "heat"
    """Whether a CHP unit follows the building's demand for heat or for electricity."""
    chp_hours: Annotated[Count, Field(le=24)] | None = None
    """It runs at its rating in this many hours a day, those of most demand. None follows the demand smoothly."""
    day_step: Count = 1
    """Every day is tried in turn as the typical day. A step of 8 tries every eighth, to save time."""
    typical_day_only: bool = False
    """Saves time in a variant: its tables of other days and of the year hold the typical day alone."""
    rounds: Count
    damping: Efficiency
    tolerance: Positive
    inconvenience_factors: Annotated[list[Positive], Field(min_length=1)]
    peers: Annotated[dict[Name, Building], without_removed, Field(min_length=2)]
    distances: list[list[NonNegative]] | None
    """From each peer (row) to each (column), in order, with the grid last. None is a row of peers."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        size = len(self.peers) + 1
        refuse_arbitrage(self, "sell_price", "buy_price")
        if self.distances is not None and [len(row) for row in self.distances] != [size] * size:
            raise ValueError(f"distances must be {size} rows of {size}: {', '.join(self.peers)} and then the grid")
        if taken := {"Community", "Grid"} & set(self.peers):
            raise ValueError(f"a peer cannot be called {taken.pop()}")
        return self


STUDY = Study(Inputs, Parameters, {"profiles": Model(("load", "weather"), Inputs)})
