"""The settings of config/zheng2021.yaml."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from peerwatt.schema import (
    Count,
    Date,
    Engine,
    Label,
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
from peerwatt.studies.study import Model, Study, main_is_a_scenario


class Inputs(Section):
    """The 24-hour case's data."""

    day: Date
    """For load and weather, from midnight UTC."""
    price_day: Date
    tilt_deg: Annotated[Number, Field(ge=0, le=90)]
    azimuth_deg: Annotated[Number, Field(ge=0, le=360)]


class Peer(Section):
    kwh: NonNegative
    bus: Label


Peers = Annotated[dict[Name, Peer], without_removed, Field(min_length=1)]


class Tariff(Section):
    grid_price: Number
    slope: NonNegative
    feed_in: Number
    trade_cost: NonNegative

    @model_validator(mode="after")
    def _no_arbitrage(self) -> Self:
        refuse_arbitrage(self, "feed_in", "grid_price")
        return self


class Unit(Section):
    bus: Label
    a: NonNegative
    b: Number
    p: tuple[Number, Number]
    q: tuple[Number, Number]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.p[0] > self.p[1] or self.q[0] > self.q[1]:
            raise ValueError("p and q must give the lower limit first")
        return self


class Network(Section):
    """Per unit."""

    base_kva: Positive
    root: Label
    lines: Annotated[list[tuple[Label, Label, NonNegative, Number, Positive]], Field(min_length=1)]
    """Rows of: from, to, r, x, limit."""
    loads: Annotated[dict[Label, tuple[Number, Number]], without_removed]
    """Real and reactive demand, by bus."""
    units: Annotated[dict[Name, Unit], without_removed, Field(min_length=1)]
    v_min: Positive
    v_max: Positive
    root_voltage: Positive | None


class Recovery(Section):
    tolerances: Annotated[list[Positive], Field(min_length=1)]
    """Table 6. The largest is used elsewhere."""
    first_penalty: Positive
    growth: Annotated[Number, Field(gt=1)]
    most_penalty: Positive
    most_iterations: Count


class Day(Section):
    mean_price: Positive
    feed_in_share: Share
    trade_cost: NonNegative


class Parameters(Section):
    engine: Engine
    big_m: Positive | None
    """For the reference engine. None derives it from the data."""
    big_m_values: list[Positive]
    """Table 5."""
    sweep_to_kwh: Positive
    """Fig. 8 raises the first buyer's demand from zero to this."""
    placements: Annotated[Whole, Field(ge=0)]
    """How many seeded shuffles of the peers among their buses to try."""
    sellers: Peers
    buyers: Peers
    tariff: Tariff
    network: Network
    recovery: Recovery
    day: Day


class Analysis(Section):
    main: Name


STUDY = Study(
    Inputs, Parameters, {"day": Model(("load", "weather", "prices_ie"), Inputs)}, Analysis, main_is_a_scenario
)
