"""Each car's consumption, and its trips in 15-minute slots."""

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from peerwatt.arrays import Floats, random_stream
from peerwatt.data.cells.canonical import Reading
from peerwatt.errors import InputError
from peerwatt.studies.alvaro2016.config import Consumption, Inputs
from peerwatt.studies.alvaro2016.expansion import expanded
from peerwatt.studies.alvaro2016.fleet import in_slots
from peerwatt.studies.tables import Data, Tables


def draw_consumption(count: int, consumption: Consumption, seed: int) -> tuple[Floats, Floats]:
    """Return each car's mass, and its use in kWh per 100 km and kg."""
    rng = random_stream(seed, "alvaro2016 consumption")
    limits = ndtr((np.array([consumption.lowest, consumption.highest]) - consumption.mean) / consumption.sd)
    specific = consumption.mean + consumption.sd * ndtri(rng.uniform(limits[0], limits[1], count))
    return rng.choice(consumption.masses_kg, count), specific


def _numbered(reading: Reading) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the trips with vehicles and zones as numbers from 0, and the table of zones."""
    trips = reading.table
    if reading.diary_days != 1 or "origin_zone" not in trips:
        raise InputError(
            "alvaro2016 needs one day of trips with zones. Name a trip table, a VISTA file or the folder of a French "
            "survey (EDGT) under measured.schedules. docs/data.md describes each."
        )
    zones = pd.DataFrame(reading.zones or {"zone": sorted({*trips.origin_zone, *trips.destination_zone})})
    ends = {end: pd.Categorical(trips[end], zones.zone).codes for end in ("origin_zone", "destination_zone")}
    return trips.assign(vehicle=pd.factorize(trips.vehicle)[0], **ends), zones


def build(settings: Inputs, data: Data, seed: int) -> Tables:
    """Return `trips`, `vehicles` and `zones`. A vehicle that is a copy of a surveyed one has that one's `diary`."""
    trips, zones = _numbered(data["schedules"])
    if settings.expansion and "weight" in trips:
        trips, zones = expanded(trips, zones, settings.expansion, seed)
    vehicle, km = trips.vehicle.to_numpy(), trips.km.to_numpy()
    mass_kg, specific = draw_consumption(vehicle[-1] + 1, settings.consumption, seed)
    first_trips = np.flatnonzero(np.diff(vehicle, prepend=-1))
    earlier_min = np.minimum(settings.earlier_min, trips.depart_min.to_numpy()[first_trips])[vehicle]
    times = trips.depart_min.to_numpy() - earlier_min, trips.arrive_min.to_numpy() - earlier_min
    ends = trips.origin_zone.to_numpy(), trips.destination_zone.to_numpy()
    slots = in_slots(vehicle, *times, km * (mass_kg * specific / 100)[vehicle], *ends)
    vehicles = pd.DataFrame({"mass_kg": mass_kg, "specific": specific, "km": np.bincount(vehicle, km)}, dtype="float32")
    if "diary" in trips:
        vehicles["diary"] = trips.diary.to_numpy("int32")[first_trips]
    return {"trips": slots, "vehicles": vehicles, "zones": zones}
