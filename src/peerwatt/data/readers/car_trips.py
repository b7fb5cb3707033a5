"""The canonical table of car trips, and the checks that every source of it shares.

Times are minutes from the start of the diary: Monday 00:00 for a week, 00:00 for a day, on the local clock.
A place is `home`, `work` or `other`. A car that made no trip has one row, with its trip columns empty.
"""

import numpy as np
import pandas as pd

from peerwatt.data.cells.canonical import Note
from peerwatt.errors import InputError, some

DAY_MIN = 1440
KM_PER_MILE = 1.609344
GENERATED_SCHEDULES = "generated-schedules.parquet"
COLUMNS = ["vehicle", "depart_min", "arrive_min", "km", "origin", "destination"]


def places(home: pd.Series | np.ndarray, work: pd.Series | np.ndarray) -> np.ndarray:
    return np.select([np.asarray(home), np.asarray(work)], ["home", "work"], "other")


def consistent_diaries(trips: pd.DataFrame, file: str, notes: list[Note]) -> pd.DataFrame:
    """Sort the trips, and leave out each car with a trip that lacks a time or a distance, or overlaps another.

    The whole car goes, because a diary with a trip missing would understate its driving.
    """
    if repeats := int(trips.duplicated().sum()):
        notes.append(Note(file, "repaired", f"left out exact duplicates ({repeats:,})", repeats))
    trips = trips.drop_duplicates().sort_values(["vehicle", "depart_min", "arrive_min"], ignore_index=True)
    faults = {
        "a trip that lacks a time or a distance": trips.origin.notna()
        & trips[["depart_min", "arrive_min", "km"]].isna().any(axis=1),
        "a trip that ends before it starts": trips.arrive_min < trips.depart_min,
        "overlapping trips": trips.depart_min < trips.groupby("vehicle").arrive_min.shift(),
    }
    faulty: set[str] = set()
    for fault, rows in faults.items():
        if cars := sorted(set(trips.vehicle[rows]) - faulty):
            notes.append(Note(file, "repaired", f"left out cars with {fault}: {some(cars, 3)}", len(cars)))
            faulty.update(cars)
    kept = trips[~trips.vehicle.isin(faulty)].reset_index(drop=True)
    if kept.empty:
        raise InputError(f"{file}: no car has a complete diary. Check the times and distances of its trips.")
    return kept
