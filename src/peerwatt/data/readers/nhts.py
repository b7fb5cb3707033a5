"""The US National Household Travel Survey of 2017 or 2022: one day of each household's vehicles, with weights.

The publisher's CSV files and the R files of the package `nhtsr` have the same columns, and differ in how they write a
time. A negative number is a code for a missing answer.
"""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.canonical import Note, Reading
from peerwatt.data.cells.table import Table
from peerwatt.data.readers.car_trips import COLUMNS, DAY_MIN, KM_PER_MILE, consistent_diaries, places
from peerwatt.data.readers.survey_tables import (
    SurveyFile,
    coded,
    identifier,
    note_unread,
    one_row_each,
    padded,
    required,
    the_one,
)

NAME = "the US National Household Travel Survey"
YES, HOME, WORK, URBAN = 1, (1, 2), (3,), 1
CARS = (1, 2, 3, 4)
"""Cars, vans, SUVs and pickups. The other types are lorries, motor homes and motorcycles."""
DAY_START_MIN = 240
"""The survey's day runs from 04:00, so an earlier time belongs to the next morning."""
_MISSING = (-1, -7, -8, -9, -77, -88)
_FIRST_MONTH = 201601
"""Earlier editions have other codes for purposes."""
_TIME = re.compile(r"(?:\d{4}-\d\d-\d\d[ T])?(\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)?(?: ?(?:Z|UTC|[+-]\d\d:?\d\d))?")
_TRIPS = {
    "household": "HOUSEID",
    "vehicle": "VEHID",
    "drove": "DRVR_FLG",
    "own_vehicle": "TRPHHVEH",
    "depart": "STRTTIME",
    "arrive": "ENDTIME",
    "miles": "TRPMILES",
    "origin": "WHYFROM",
    "destination": "WHYTO",
}
_VEHICLES = {"household": "HOUSEID", "vehicle": "VEHID", "type": "VEHTYPE", "miles_a_year": "ANNMILES"}
_HOUSEHOLDS = {
    "household": "HOUSEID",
    "weight": "WTHHFIN",
    "weekday": "TRAVDAY",
    "urban": "URBRUR",
    "month": "TDAYDATE",
}


def _is_trips(file: SurveyFile) -> bool:
    return file.has("HOUSEID", "STRTTIME", "WHYTO")


def _is_vehicles(file: SurveyFile) -> bool:
    return file.has("HOUSEID", "VEHID", "VEHTYPE") and not _is_trips(file)


def _has_household_columns(file: SurveyFile) -> bool:
    return file.has("HOUSEID", "WTHHFIN", "TRAVDAY", "URBRUR")


def _is_households(file: SurveyFile) -> bool:
    return _has_household_columns(file) and not file.has("PERSONID") and not file.has("VEHID")


def is_among(files: Sequence[SurveyFile]) -> bool:
    return any(_is_trips(file) or _is_vehicles(file) or _is_households(file) for file in files)


def _minute_of(text: str) -> float | None:
    """Read 0730, 730, 07:30 or a stamp, whose date is made up. Return NaN for a missing time, and None for no time."""
    text = text.removesuffix(".0")
    if text in ("", "NA") or text in map(str, _MISSING):
        return np.nan
    found = _TIME.fullmatch(text) or re.fullmatch(r"(\d\d)(\d\d)", text.zfill(4))
    if not found or int(found[2]) > 59 or 60 * int(found[1]) + int(found[2]) > DAY_MIN:
        return None
    return 60 * int(found[1]) + int(found[2])


def _minutes(table: Table, role: str) -> Floats:
    column = table.columns[role]
    minutes = [_minute_of(text) for text in column.texts]
    unread = np.array([minute is None for minute in minutes])[column.codes]
    table.refuse(unread, role, "is no time of day", "Write it like 0730 or 07:30, or put -9.")
    return np.array(minutes, dtype=float)[column.codes]


def _drives(table: Table) -> pd.DataFrame:
    start, end = _minutes(table, "depart"), _minutes(table, "arrive")
    depart_min = (start - DAY_START_MIN) % DAY_MIN + DAY_START_MIN
    purpose = {role: coded(table, role, 0, 99, _MISSING) for role in ("origin", "destination")}
    unknown = np.isnan(purpose["origin"]) | np.isnan(purpose["destination"])
    table.report(unknown, "an end with no purpose is neither home nor work", "assumed")
    return pd.DataFrame(
        {
            "vehicle": identifier(table, household=10, vehicle=2),
            "depart_min": depart_min,
            "arrive_min": depart_min + (end - start) % DAY_MIN,
            "km": coded(table, "miles", 0, 10_000, _MISSING) * KM_PER_MILE,
        }
        | {role: places(np.isin(codes, HOME), np.isin(codes, WORK)) for role, codes in purpose.items()}
        | {f"{role}_purpose": padded(codes, 2) for role, codes in purpose.items()}
    )


def _households(table: Table) -> pd.DataFrame:
    if "month" in table.columns:
        is_early = coded(table, "month", 0, 999_999, _MISSING) < _FIRST_MONTH
        table.refuse(is_early, "month", "is from an edition with other codes", "Use the survey of 2017 or 2022.")
    else:
        table.assume("with no column TDAYDATE, the codes are those of the surveys of 2017 and 2022")
    frame = pd.DataFrame(
        {
            "household": identifier(table, household=10),
            "weekday": (required(table, "weekday", 1, 7, _MISSING).astype(int) - 2) % 7,  # The survey's 1 is Sunday.
            "weight": required(table, "weight", 0, 1e9, _MISSING),
            "urban": coded(table, "urban", 1, 2, _MISSING) == URBAN,
        }
    )
    return one_row_each(table, frame, "household", "household")


def _vehicles(table: Table, households: pd.DataFrame, household_file: str) -> pd.DataFrame:
    if not (has_mileage := "miles_a_year" in table.columns):
        table.assume("with no column ANNMILES, no vehicle's distance in a year is known")
    frame = pd.DataFrame(
        {
            "vehicle": identifier(table, household=10, vehicle=2),
            "household": identifier(table, household=10),
            "is_car": np.isin(coded(table, "type", 0, 99, _MISSING), CARS),
            "km_a_year": coded(table, "miles_a_year", 0, 1e6, _MISSING) * KM_PER_MILE if has_mileage else np.nan,
        }
    )
    unknown = ~frame.household.isin(set(households.household)).to_numpy()
    table.refuse(unknown, "household", f"is no household of {household_file}", "Use the tables of one edition.")
    frame = one_row_each(table, frame, "vehicle", "vehicle")
    frame["household_cars"] = frame.groupby("household").is_car.transform("sum")
    return frame.merge(households, on="household").drop(columns="household")


def read(files: Sequence[SurveyFile]) -> Reading:
    """Return each vehicle's day, with its purposes, its `weekday` (Monday is 0) and its household's `weight`.

    Studies choose cars by `urban`, `household_cars` and `is_car`. `km_a_year` is the owner's own estimate.
    """
    trip_file = the_one(files, _is_trips, "the survey's table of trips (tripv2pub.csv)")
    vehicle_file = the_one(files, _is_vehicles, "the survey's table of vehicles (vehv2pub.csv)", trip_file)
    if _has_household_columns(vehicle_file) and not any(map(_is_households, files)):
        household_file = vehicle_file  # The publisher's own repeats the household's columns.
    else:
        household_file = the_one(files, _is_households, "the survey's table of households (hhv2pub.csv)", trip_file)

    homes = household_file.table("the survey's table of households", _HOUSEHOLDS, optional=["month"])
    owned = vehicle_file.table("the survey's table of vehicles", _VEHICLES, optional=["miles_a_year"])
    vehicles = _vehicles(owned, _households(homes), household_file.source.name)
    every_trip = trip_file.table("the survey's table of trips", _TRIPS)

    # Here -1 says that the question did not apply, as on a walk, and so is an answer.
    flags = np.array([coded(every_trip, role, -1, 2, _MISSING[1:]) for role in ("drove", "own_vehicle")])
    is_drive = ((flags == YES) | np.isnan(flags)).all(axis=0)
    is_unsure = is_drive & np.isnan(flags).any(axis=0)
    every_trip.report(is_unsure, "a trip that may be a drive counts as one of unknown length")
    every_trip.report(~is_drive, "only trips made as the driver of a household's own vehicle are its trips", "assumed")
    unnamed = is_drive & np.isnan(coded(every_trip, "vehicle", 0, 99, _MISSING))
    doubtful = set(identifier(every_trip.keep(unnamed), household=10))
    every_trip.report(unnamed, "left out the households with a drive that names no vehicle")
    driven = every_trip.keep(is_drive & ~unnamed)
    drives = _drives(driven)
    drives.loc[is_unsure[is_drive & ~unnamed], "km"] = np.nan
    unknown = ~drives.vehicle.isin(set(vehicles.vehicle)).to_numpy()
    driven.refuse(unknown, "vehicle", f"is no vehicle of {vehicle_file.source.name}", "Use the tables of one edition.")

    notes: list[Note] = list(dict.fromkeys([*homes.notes, *owned.notes, *every_trip.notes]))
    note_unread(files, [trip_file, vehicle_file, household_file], notes)
    trips = vehicles[~vehicles.vehicle.str[:-2].isin(doubtful)].merge(drives, on="vehicle", how="left")
    trips = trips[[*COLUMNS, *trips.columns.drop(COLUMNS)]]
    return Reading(consistent_diaries(trips, trip_file.source.name, notes), notes, diary_days=1)
