"""The settings of config/street.yaml."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from peerwatt.community.description.keys import BatteryKeys, EvKeys, HeatPumpKeys, PvKeys
from peerwatt.data.cells.options import TimeZone
from peerwatt.schema import Count, Date, Label, NonNegative, Number, Section, Share, Whole, refuse_arbitrage
from peerwatt.studies.study import Model, Study

Hour = Annotated[Whole, Field(ge=0, le=24)]


class StreetShares(Section):
    """Of the homes. Batteries go to homes with PV first; the rest is dealt by the seed."""

    pv: Share
    battery: Share
    ev: Share
    heat_pump: Share
    """In the scenarios that have heat pumps."""


class Inputs(Section):
    homes: Annotated[Count, Field(ge=2)]
    start: Date
    days: Count
    shares: StreetShares
    pv: PvKeys


class Parameters(Section):
    timezone: TimeZone
    currency: Label
    import_price: Number
    """Per kWh, with the network charge, as a mean over time."""
    export_price: Number
    battery: BatteryKeys
    ev: EvKeys
    spells: Count | None = None
    """How many spells, spread over the period, stand for it. None runs it whole."""
    spell_days: Count
    foresight: Literal["perfect", "yesterday", "self_consumption"]
    network_charge: NonNegative
    """The part of the import price that is owed on a shared kWh too."""
    peak_premium: NonNegative
    """How much more a kWh from the grid costs in the peak hours than in the others."""
    peak_hours: tuple[Hour, Hour]
    """From and to, on the local clock."""
    heat_pump: HeatPumpKeys | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        refuse_arbitrage(self, "export_price", "import_price")
        if self.peak_hours[0] >= self.peak_hours[1]:
            raise ValueError("peak_hours must give the earlier hour first")
        return self


STUDY = Study(Inputs, Parameters, {"homes": Model(("load", "weather"), Inputs)})
