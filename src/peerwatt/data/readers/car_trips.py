"""The canonical table of car trips, and the checks that every source of it shares.

Times are minutes from the start of the diary: Monday 00:00 for a week, 00:00 for a day, on the local clock.
A place is `home`, `work` or `other`. A car that made no trip has one row, with its trip columns empty.
A log with dates has the column `depart_date`, and each trip's times count from that day's midnight.

Trips *as written* come from a plain table, and are not yet checked. They have the further columns `AS_WRITTEN`: the
places by the file's own names, the file and line, and whether the `calendar` is a `day`, a `week` or `dates`. With
dates, their times are minutes since 1970 in UTC.
"""

import numpy as np
import pandas as pd

from peerwatt.data.cells.canonical import Note, Reading
from peerwatt.data.clock.stamps import as_times
from peerwatt.errors import InputError, some

DAY_MIN = 1440
KM_PER_MILE = 1.609344
GENERATED_SCHEDULES = "generated-schedules.parquet"
COLUMNS = ["vehicle", "depart_min", "arrive_min", "km", "origin", "destination"]
ZONES = ["origin_zone", "destination_zone"]
AS_WRITTEN = ["origin_name", "destination_name", "line", "calendar"]
ONE_VEHICLE = "car"
"""The vehicle's name, if the file gives none."""


def places(home: pd.Series | np.ndarray, work: pd.Series | np.ndarray) -> np.ndarray:
    return np.select([np.asarray(home), np.asarray(work)], ["home", "work"], "other")


def faults(trips: pd.DataFrame) -> dict[str, pd.Series]:
    """Say which trips have each fault. They must be in order of vehicle and time."""
    return {
        "a trip that lacks a time or a distance": trips.origin.notna()
        & trips[["depart_min", "arrive_min", "km"]].isna().any(axis=1),
        "a trip that ends before it starts": trips.arrive_min < trips.depart_min,
        "overlapping trips": trips.depart_min < trips.groupby("vehicle").arrive_min.shift(),
    }


def in_order(trips: pd.DataFrame, file: str, notes: list[Note]) -> pd.DataFrame:
    """Sort the trips, and leave out any that repeats another."""
    is_repeat = trips.duplicated([name for name in trips if name not in AS_WRITTEN])
    if repeats := int(is_repeat.sum()):
        notes.append(Note(file, "repaired", f"left out exact duplicates ({repeats:,})", repeats))
    return trips[~is_repeat].sort_values(["vehicle", "depart_min", "arrive_min"], ignore_index=True)


def consistent_diaries(trips: pd.DataFrame, file: str, notes: list[Note]) -> pd.DataFrame:
    """Sort the trips, and leave out each car with a trip that lacks a time or a distance, or overlaps another.

    The whole car goes, because a diary with a trip missing would understate its driving.
    """
    trips, faulty = in_order(trips, file, notes), set[str]()
    for fault, rows in faults(trips).items():
        if cars := sorted(set(trips.vehicle[rows]) - faulty):
            notes.append(Note(file, "repaired", f"left out cars with {fault}: {some(cars, 3)}", len(cars)))
            faulty.update(cars)
    kept = trips[~trips.vehicle.isin(faulty)].reset_index(drop=True)
    if kept.empty:
        raise InputError(f"{file}: no car has a complete diary. Check the times and distances of its trips.")
    return kept


def canonical(written: Reading, zone: str | None, file: str) -> Reading:
    """Return the canonical table of trips as written. Dates are given on the clock of `zone`, or in UTC."""
    if "calendar" not in written.table:
        return written
    notes, days = list(written.notes), written.diary_days
    trips = consistent_diaries(written.table, file, notes)
    names = pd.concat([trips[f"{end}_name"][trips[end] == "other"] for end in ("origin", "destination")]).dropna()
    if others := sorted(set(names) - {"", "other"}):
        notes.append(Note(file, "assumed", f"these places are neither home nor work: {some(others, 8)}"))
    if blanks := int((names == "").sum()):
        notes.append(Note(file, "assumed", f"a trip's end that is not named is `other` ({blanks:,} in all)"))
    trips = trips.drop(columns=AS_WRITTEN)
    if days is None:
        depart, arrive = (
            as_times((60 * trips[end]).round()).tz_convert(zone or "UTC").tz_localize(None)
            for end in ("depart_min", "arrive_min")
        )
        midnight, minute = depart.normalize(), pd.Timedelta(minutes=1)
        trips = trips.assign(depart_min=(depart - midnight) / minute, arrive_min=(arrive - midnight) / minute)
        trips["depart_date"] = midnight.strftime("%Y-%m-%d")
        notes.append(Note(file, "assumed", f"the trips have dates. Any with an offset are given in {zone or 'UTC'}"))
    return Reading(trips, notes, diary_days=days)
