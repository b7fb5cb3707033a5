"""The report's example community."""

import numpy as np
import pandas as pd

from peerwatt.community.description import driving, equipment
from peerwatt.community.description.community import AssembledCommunity, notes_table
from peerwatt.community.description.keys import FeederKeys, Member, Setup, SharedBattery
from peerwatt.scheduling.costs import Prices
from peerwatt.studies.compare.config import Inputs
from peerwatt.studies.street_homes import drawn_homes, ownership
from peerwatt.studies.tables import Data, Tables


def setup_of(settings: Inputs, names: list[str], seed: int) -> Setup:
    owns, street = ownership(names, settings.shares.model_dump(), seed), settings.feeder
    members = {
        name: Member(
            bus=street and str(1 + home % street.sections),
            **{kind: getattr(settings, kind) for kind in map(str, owns) if owns[kind][name]},
        )
        for home, name in enumerate(names)
    }
    feeder = None
    if street:
        lines = [{"from": k, "to": k + 1} | street.model_dump(exclude={"sections"}) for k in range(street.sections)]
        feeder = FeederKeys.model_validate({"root": 0, "lines": lines})
    return Setup(
        timezone=settings.timezone,
        currency=settings.currency,
        members=members,
        shared_battery=SharedBattery(**settings.shared_battery.model_dump()) if settings.shared_battery else None,
        feeder=feeder,
    )


def build(settings: Inputs, data: Data, seed: int) -> Tables:
    homes = drawn_homes(data["load"], settings.homes, settings.start, settings.days, seed, "compare")
    names, times = list(homes.columns), pd.DatetimeIndex(homes.index)
    setup = setup_of(settings, names, seed)
    cars = [member.ev for member in setup.members.values() if member.ev]
    grid = Prices(np.full(len(times), settings.import_price), np.full(len(times), settings.export_price))
    generation_kwh = equipment.modelled_generation_kwh(list(setup.members.values()), data["weather"], times)
    series = driving.of_tours(cars, times, settings.timezone)
    return AssembledCommunity(
        setup, names, times, grid, homes.to_numpy().T, generation_kwh, *series, notes_table([])
    ).tables()
