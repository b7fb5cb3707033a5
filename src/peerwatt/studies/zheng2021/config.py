"""The settings of config/zheng2021.yaml."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from peerwatt.errors import nearest
from peerwatt.schema import (
    Count,
    Date,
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
from peerwatt.studies.solving import Solving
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


class RisingTariff(Section):
    grid_price: Number
    slope: NonNegative
    feed_in: Number
    trade_cost: NonNegative

    @model_validator(mode="after")
    def _no_arbitrage(self) -> Self:
        refuse_arbitrage(self, "feed_in", "grid_price")
        return self


class GeneratingUnit(Section):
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
    units: Annotated[dict[Name, GeneratingUnit], without_removed, Field(min_length=1)]
    v_min: Positive
    v_max: Positive
    root_voltage: Positive | None


class RecoverySettings(Section):
    tolerances: Annotated[list[Positive], Field(min_length=1)]
    """Table 6. The largest is used elsewhere."""
    first_penalty: Positive
    growth: Annotated[Number, Field(gt=1)]
    most_penalty: Positive
    most_iterations: Count


class Day(Section):
    mean_price: Positive
    price_range: tuple[Positive, Positive] | None = None
    """The lowest and highest hour's price. If given, it replaces `mean_price`."""
    feed_in_share: Share
    trade_cost: NonNegative
    peak_kwh: Annotated[dict[Name, NonNegative], without_removed] = Field(default_factory=dict)
    """A peer's supply or demand in its highest hour. By default it is its amount in the benchmark."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.price_range and self.price_range[0] > self.price_range[1]:
            raise ValueError("price_range must give the lowest price first")
        return self


class Parameters(Solving):
    trading: bool = True
    """False switches the market off."""
    big_m: Positive | None
    """For the reference engine. None derives it from the data."""
    big_m_values: list[Positive]
    """Table 5."""
    big_m_on_totals: bool = False
    """True departs from Eq. 18 in Table 5: it linearises z times each peer's traded total, so M bounds that too."""
    sweep_to_kwh: Positive
    """Fig. 8 raises the first buyer's demand from zero to this."""
    placements: Annotated[Whole, Field(ge=0)]
    """How many seeded shuffles of the peers among their buses to try."""
    sellers: Peers
    buyers: Peers
    tariff: RisingTariff
    network: Network
    solver_precision: Annotated[Number, Field(ge=1e-12, le=1e-4)] = 1e-10
    """The cone solver's own tolerance, on feasibility and on the duality gap."""
    recovery: RecoverySettings
    day: Day

    @model_validator(mode="after")
    def _peaks_are_of_peers(self) -> Self:
        peers = [*self.sellers, *self.buyers]
        for name in self.day.peak_kwh:
            if name not in peers:
                raise ValueError(f"day.peak_kwh names '{name}', who is no seller or buyer. {nearest(name, peers)}")
        return self


class Analysis(Section):
    main: Name


STUDY = Study(
    Inputs, Parameters, {"day": Model(("load", "weather", "prices_ie"), Inputs)}, Analysis, main_is_a_scenario
)
