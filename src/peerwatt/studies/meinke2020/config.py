"""The settings of config/meinke2020.yaml. Prices are in EUR per kWh."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from peerwatt.schema import (
    Count,
    Date,
    Efficiency,
    Engine,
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


class Peer(Section):
    load: Literal["commercial", "apartment", "research", "home"]
    kwh_a_day: Positive
    inconvenience: Positive
    """In EUR per kWh squared, for hourly steps."""
    chp_share: Share = 0
    """Of the typical day's generation. The rest is PV."""
    fit_to_bill: Number | None = None
    """Size the generation so that the typical day's bill on the grid tariff is this."""
    generation_kwh: NonNegative = 0
    """On the typical day, if `fit_to_bill` is null."""


class Parameters(Section):
    engine: Engine
    buy_price: Positive
    sell_price: NonNegative
    printed_eq9: bool
    method: Literal["one pass", "fixed point"]
    """Which of the two Tables II and III show."""
    rounds: Count
    damping: Efficiency
    tolerance: Positive
    inconvenience_factors: Annotated[list[Positive], Field(min_length=1)]
    peers: Annotated[dict[Name, Peer], without_removed, Field(min_length=2)]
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
