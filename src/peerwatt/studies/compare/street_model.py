"""The report's example community."""

import numpy as np
import pandas as pd

from peerwatt.arrays import random_stream
from peerwatt.community.description import equipment
from peerwatt.community.description.community import Community, notes_table
from peerwatt.community.description.keys import Feeder, Member, Setup, SharedBattery
from peerwatt.errors import InputError
from peerwatt.markets.sdr import Prices
from peerwatt.studies.compare.config import Inputs
from peerwatt.studies.homes import occupied_homes
from peerwatt.studies.tables import Data, Tables

_COMPLETENESS = 0.99


def setup_of(settings: Inputs, names: list[str], seed: int) -> Setup:
    rng, street = random_stream(seed, "compare ownership"), settings.feeder
    ranks = {kind: rng.permutation(len(names)) for kind in ("pv", "ev", "shiftable")}
    ranks["battery"] = ranks["pv"]
    members = {
        name: Member(
            bus=street and str(1 + home % street.sections),
            **{
                kind: getattr(settings, kind)
                for kind, rank in ranks.items()
                if rank[home] < round(getattr(settings.shares, kind) * len(names))
            },
        )
        for home, name in enumerate(names)
    }
    feeder = None
    if street:
        lines = [{"from": k, "to": k + 1} | street.model_dump(exclude={"sections"}) for k in range(street.sections)]
        feeder = Feeder.model_validate({"root": 0, "lines": lines})
    return Setup(
        timezone=settings.timezone,
        currency=settings.currency,
        members=members,
        shared_battery=SharedBattery(**settings.shared_battery.model_dump()) if settings.shared_battery else None,
        feeder=feeder,
    )


def build(settings: Inputs, data: Data, seed: int) -> Tables:
    times = pd.date_range(settings.start, periods=48 * settings.days, freq="30min", tz="UTC")
    homes = occupied_homes(data["load"], times, _COMPLETENESS)
    if homes.shape[1] < settings.homes:
        raise InputError(
            f"Only {homes.shape[1]} homes are {_COMPLETENESS:.0%} complete over those days, "
            f"and compare.inputs.homes is {settings.homes}. Lower it, or change the dates."
        )
    names = sorted(random_stream(seed, "compare homes").permutation(homes.columns.to_numpy())[: settings.homes])
    setup = setup_of(settings, names, seed)
    cars = {name: member.ev for name, member in setup.members.items() if member.ev}
    weeks = {name: equipment.week_of_tours(car) for name, car in cars.items()}
    grid = Prices(np.full(len(times), settings.import_price), np.full(len(times), settings.export_price))
    generation_kwh = equipment.modelled_generation_kwh(list(setup.members.values()), data["weather"], times)
    driving = equipment.car_series(cars, weeks, times.tz_convert(settings.timezone), 30)
    return Community(
        setup, names, times, grid, homes[names].to_numpy().T, generation_kwh, *driving, notes_table([])
    ).tables()
