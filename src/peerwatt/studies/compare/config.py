"""The settings of config/compare.yaml: the street on which every market is run."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from peerwatt.community.description.keys import BatteryKeys, EvKeys, PvKeys, ShiftableKeys, TermKeys
from peerwatt.data.cells.options import TimeZone
from peerwatt.schema import Count, Date, Label, NonNegative, Number, Positive, Section, Share, refuse_arbitrage
from peerwatt.studies.study import Model, Study


class Shares(Section):
    """Of the homes. Batteries go to homes with PV first; the rest is dealt by the seed."""

    pv: Share
    battery: Share
    ev: Share
    shiftable: Share


class Cable(Section):
    """One cable, with the homes spread evenly over its sections."""

    sections: Count
    r_ohm: NonNegative
    x_ohm: NonNegative
    kva: Positive


class Inputs(Section):
    homes: Annotated[Count, Field(ge=2)]
    start: Date
    days: Count
    timezone: TimeZone
    currency: Label
    import_price: Number
    export_price: Number
    shares: Shares
    pv: PvKeys
    battery: BatteryKeys
    ev: EvKeys
    shiftable: ShiftableKeys
    shared_battery: BatteryKeys | None
    feeder: Cable | None

    @model_validator(mode="after")
    def _can_be_run(self) -> Self:
        refuse_arbitrage(self, "export_price", "import_price")
        if self.ev.files:
            raise ValueError(f"ev.{next(iter(self.ev.files))} is read only in a community file. Give ev.trips here")
        return self


STUDY = Study(Inputs, TermKeys, {"street": Model(("load", "weather"), Inputs)})
