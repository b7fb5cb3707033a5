"""Trips in slots, and from them where every car is parked and what it uses."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.schema import minutes_of

SLOTS, SLOT_MIN = 96, 15
MOVING = -1
NEARLY_FULL_KWH = 18
"""The paper counts the cars that end the day with more than this."""


def slot_of(clock: str) -> float:
    return minutes_of(clock) / SLOT_MIN


def in_slots(
    vehicle: Ints, depart_min: Floats, arrive_min: Floats, kwh: Floats, origin: Ints, destination: Ints
) -> pd.DataFrame:
    """Return trips that run from slot `first` up to slot `end`. They are in order of vehicle and time.

    A car is not parked in a slot in which it moves at all. Driving past midnight counts in the last slot.
    """
    first = np.minimum(depart_min // SLOT_MIN, SLOTS - 1)
    end = np.clip(np.ceil(arrive_min / SLOT_MIN), first + 1, SLOTS)
    whole = {"vehicle": vehicle, "origin": origin, "destination": destination}
    table = pd.DataFrame(whole, dtype="int32")
    return table.assign(first=first.astype("int8"), end=end.astype("int8"), kwh=kwh)


def trips_of(trips: pd.DataFrame, vehicles: Ints) -> pd.DataFrame:
    """Return the trips of these sorted vehicles, which are numbered again from 0."""
    own = trips[np.isin(trips.vehicle, vehicles)]
    return own.assign(vehicle=np.searchsorted(vehicles, own.vehicle))


def drive_and_parking(trips: pd.DataFrame, vehicles: Ints) -> tuple[Floats, Bools]:
    """Return kWh driven, and whether parked, with a row for each of these sorted vehicles."""
    trips = trips_of(trips, vehicles)
    first, length = trips["first"].to_numpy(int), (trips.end - trips["first"]).to_numpy(int)
    cell = np.repeat(trips.vehicle.to_numpy(int) * SLOTS + first - np.cumsum(length) + length, length)
    cell += np.arange(len(cell))
    size = len(vehicles) * SLOTS
    drive_kwh = np.bincount(cell, np.repeat(trips.kwh.to_numpy() / length, length), size).astype(float)
    return drive_kwh.reshape(-1, SLOTS), (np.bincount(cell, minlength=size) == 0).reshape(-1, SLOTS)


def _rows_by_slot(slot: Ints) -> list[Ints]:
    """Return, for each slot of the day, the rows that name it."""
    order = np.argsort(slot.astype(np.int8), kind="stable")
    return np.split(order, np.cumsum(np.bincount(slot, minlength=SLOTS)))[:SLOTS]


def parked_cars(trips: pd.DataFrame, vehicles: Ints, zone_count: int) -> Ints:
    """Return how many of these sorted vehicles are parked, with a row for each zone and a column for each slot."""
    own = trips[np.isin(trips.vehicle, vehicles)]
    first, end, origin, destination = (own[name].to_numpy(int) for name in ("first", "end", "origin", "destination"))
    is_first = np.diff(own.vehicle, prepend=-1) != 0
    next_departure = np.where(np.roll(is_first, -1), SLOTS, np.roll(first, -1))
    # The stays: each car's before its first trip, and then one after every trip, which may last no time.
    row = (SLOTS + 1) * np.append(origin[is_first], destination)
    arrives = np.append(np.zeros(is_first.sum(), dtype=int), end)
    leaves = np.append(first[is_first], np.maximum(next_departure, end))
    come, gone = (np.bincount(row + slot, minlength=zone_count * (SLOTS + 1)) for slot in (arrives, leaves))
    return np.cumsum((come - gone).reshape(zone_count, SLOTS + 1), axis=1)[:, :SLOTS]


def zones_by_slot(trips: pd.DataFrame) -> Iterator[Ints]:
    """Yield every car's zone in each slot in turn, or MOVING."""
    vehicle, destination = trips.vehicle.to_numpy(), trips.destination.to_numpy()
    first, end = trips["first"].to_numpy(), trips.end.to_numpy()
    zone = trips.origin.to_numpy()[np.flatnonzero(np.diff(vehicle, prepend=-1))].astype(np.int64)
    # A trip that ends in the slot in which the next starts leaves no stop between them.
    stops = np.append((vehicle[1:] != vehicle[:-1]) | (first[1:] > end[:-1]), True)
    for arriving, leaving in zip(_rows_by_slot(np.where(stops, end, SLOTS)), _rows_by_slot(first), strict=True):
        zone[vehicle[arriving]] = destination[arriving]
        zone[vehicle[leaving]] = MOVING
        yield zone
