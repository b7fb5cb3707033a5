"""Each car's consumption, and its trips in 15-minute slots."""

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from peerwatt.arrays import Floats, random_stream
from peerwatt.errors import InputError
from peerwatt.studies.alvaro2016.config import Consumption, Inputs
from peerwatt.studies.alvaro2016.fleet import in_slots
from peerwatt.studies.tables import Data, Tables


def draw_consumption(count: int, consumption: Consumption, seed: int) -> tuple[Floats, Floats]:
    """Return each car's mass, and its use in kWh per 100 km and kg."""
    rng = random_stream(seed, "alvaro2016 consumption")
    limits = ndtr((np.array([consumption.lowest, consumption.highest]) - consumption.mean) / consumption.sd)
    specific = consumption.mean + consumption.sd * ndtri(rng.uniform(limits[0], limits[1], count))
    return rng.choice(consumption.masses_kg, count), specific


def build(settings: Inputs, data: Data, seed: int) -> Tables:
    reading = data["schedules"]
    trips = reading.table
    if reading.diary_days != 1 or "origin_zone" not in trips:
        raise InputError(
            "alvaro2016 needs one day of trips with zones. Name a trip table or a VISTA file under "
            "measured.schedules (docs/data.md gives the columns)."
        )
    if reading.zones:
        zones = pd.DataFrame(reading.zones)
    else:
        zones = pd.DataFrame({"zone": sorted({*trips.origin_zone, *trips.destination_zone})})
    vehicle, names = pd.factorize(trips.vehicle)
    mass_kg, specific = draw_consumption(len(names), settings.consumption, seed)
    origin, destination = (pd.Categorical(trips[end], zones.zone).codes for end in ("origin_zone", "destination_zone"))
    kwh = trips.km.to_numpy() * (mass_kg * specific / 100)[vehicle]
    slots = in_slots(vehicle, trips.depart_min.to_numpy(), trips.arrive_min.to_numpy(), kwh, origin, destination)
    vehicles = {"mass_kg": mass_kg, "specific": specific, "km": np.bincount(vehicle, trips.km)}
    return {"trips": slots, "vehicles": pd.DataFrame(vehicles, dtype="float32"), "zones": zones}
