"""The UK National Travel Survey (UK Data Service SN 5340): five tables that join into week-long car diaries."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from peerwatt.data.cells.canonical import Note, Reading
from peerwatt.data.cells.containers import in_utf8
from peerwatt.data.cells.delimited import read_table
from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import numbers
from peerwatt.data.cells.sources import Source
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.readers.car_trips import COLUMNS, DAY_MIN, KM_PER_MILE, consistent_diaries, places
from peerwatt.data.readers.survey_tables import one_row_each
from peerwatt.errors import InputError

CAR_DRIVER, HOME, WORK, URBAN = 3, 23, 1, 1
HEADINGS = {
    "trip": {
        "trip": "TripID",
        "day": "DayID",
        "household": "HouseholdID",
        "year": "SurveyYear",
        "start": "TripStart",
        "end": "TripEnd",
        "miles": "TripDisIncSW",
        "mode": "MainMode_B04ID",
        "purpose_from": "TripPurpFrom_B01ID",
        "purpose_to": "TripPurpTo_B01ID",
    },
    "stage": {"trip": "TripID", "vehicle": "VehicleID"},
    "day": {"day": "DayID", "weekday": "TravelWeekDay_B01ID"},
    "household": {
        "household": "HouseholdID",
        "household_cars": "NumCarVan",
        "kept_diary": "W1",
        "settlement": "Settlement2011EW_B03ID",
        "year": "SurveyYear",
    },
    "vehicle": {"vehicle": "VehicleID", "household": "HouseholdID"},
}
_CARS_WITHOUT_VANS = "NumCar"
_MISSING_CODES = (-8, -9, -10)
_LARGEST_ID = 2**53
_WHOLE = ("vehicle", "year", "household_cars", "weekday")
_LIMITS = {"start": (0, 2 * DAY_MIN), "end": (0, 2 * DAY_MIN), "miles": (0, 2000), "weekday": (1, 7)}


def table_name(source: Source) -> str | None:
    """Return which survey table a file is. Only its name tells: several tables share their headings."""
    found = re.fullmatch(r"([a-z]+)(_(eul|special|secure).*|\.tab)", source.file_name.lower())
    return found[1] if found else None


def _household_layouts(title: str) -> list[Layout]:
    """Return the whole table's layout, and that of an extract which counts cars without vans."""
    whole = HEADINGS["household"]
    extract = whole | {"household_cars": _CARS_WITHOUT_VANS}
    return [Layout(title, headed(["year", "kept_diary"], **headings)) for headings in (whole, extract)]


def _note_absent_columns(households: Table) -> None:
    if "kept_diary" not in households.columns:
        households.assume("with no column W1, every household kept a diary; the cars of any that did not look unused")
    if normalise(households.columns["household_cars"].heading) == normalise(_CARS_WITHOUT_VANS):
        households.assume("with no column NumCarVan, cars are counted by NumCar, without vans and four-wheel drives")


def _read(name: str, source: Source, notes: list[Note]) -> pd.DataFrame:
    headings = HEADINGS[name]
    title = f"the survey's {name} table ({', '.join(headings.values())})"
    if name == "household":
        _, table = read_table(source, _household_layouts(title))
        _note_absent_columns(table)
    else:
        _, table = read_table(source, [Layout(title, headed((), **headings))])
    notes += table.notes
    frame = pd.DataFrame()
    for role in table.columns:
        values = numbers(table, role)
        values[np.isin(values, _MISSING_CODES)] = np.nan
        lowest, highest = _LIMITS.get(role, (0, _LARGEST_ID))
        table.refuse((values < lowest) | (values > highest), role, "is impossible", "Correct it, or put -8.")
        if role in _WHOLE:
            table.refuse(values % 1 > 0, role, "is not a whole number", "Correct it, or put -8.")
        frame[role] = values
    key = next(iter(headings))
    table.refuse(frame[key].isna().to_numpy(), key, "is no id", "Fill it in, or delete the row.")
    return frame.drop_duplicates() if name == "stage" else one_row_each(table, frame, key, key)


def _tables(sources: Sequence[Source], encoding: str | None, notes: list[Note]) -> dict[str, pd.DataFrame]:
    named = {name: [source for source in sources if table_name(source) == name] for name in HEADINGS}
    problems = [
        f"{sources[0].name}: the National Travel Survey needs one {name} table beside it "
        f"({name}_eul_2002-<year>.tab), and {len(found)} were given. Name the folder of one edition."
        for name, found in named.items()
        if len(found) != 1
    ]
    if problems:
        raise InputError(*problems)
    return {name: _read(name, in_utf8(found[0], encoding), notes) for name, found in named.items()}


def _cars(tables: dict[str, pd.DataFrame], driven: pd.DataFrame) -> pd.DataFrame:
    """Return each household's cars and light vans.

    The vehicle table lists motorcycles too, so the most driven are kept. A household that gave only the
    interview has no trips on record, and is left out: its cars would pass for unused.
    """
    households = tables["household"]
    if "kept_diary" in households:
        households = households[households.kept_diary > 0]
    cars = tables["vehicle"].merge(households, on="household")
    if "year" not in cars:  # An id starts with its year, which dates a household that made no trip.
        from_id = cars.household.map(lambda number: float(f"{number:.0f}"[:4]))
        cars["year"] = cars.household.map(tables["trip"].groupby("household").year.first()).fillna(from_id)
    cars["trips"] = cars.vehicle.map(driven.vehicle.value_counts()).fillna(0)
    cars = cars.sort_values(["household", "trips", "vehicle"], ascending=[True, False, True])
    cars = cars[cars.groupby("household").cumcount() < cars.household_cars]
    return cars.assign(urban=cars.settlement == URBAN)[["vehicle", "year", "urban", "household_cars"]]


def read(sources: Sequence[Source], years: tuple[int, int] | None = None, encoding: str | None = None) -> Reading:
    """Return every car's week, with the `year`, `urban` and `household_cars` that studies filter on.

    A diary starts on any weekday. Each day is put on its own weekday, so the week wraps round at Monday.
    """
    notes: list[Note] = []
    tables = _tables(sources, encoding, notes)
    file = next(source.name for source in sources if table_name(source) == "trip")
    driven = tables["trip"].query(f"mode == {CAR_DRIVER}").drop(columns=["household", "year"])
    driven = driven.merge(tables["stage"].dropna().drop_duplicates("trip"), on="trip")
    driven = driven.merge(tables["day"], on="day", how="left")
    cars = _cars(tables, driven)
    cars = cars[cars.year.between(*years)] if years else cars
    if cars.empty:
        asked = f" in {years[0]} to {years[1]}" if years else ""
        raise InputError(f"{file}: the survey has no household with a car{asked}. Check the edition and years.")
    if unknown := int(driven[["purpose_from", "purpose_to"]].isna().any(axis=1).sum()):
        notes.append(Note(file, "assumed", f"an end with no purpose is neither home nor work ({unknown:,} trips)"))

    midnight = (driven.weekday - 1) * DAY_MIN
    past_midnight = driven.end < driven.start - DAY_MIN / 2
    trips = pd.DataFrame(
        {
            "vehicle": driven.vehicle,
            "depart_min": midnight + driven.start,
            "arrive_min": midnight + driven.end + DAY_MIN * past_midnight,
            "km": driven.miles * KM_PER_MILE,
            "origin": places(driven.purpose_from == HOME, driven.purpose_from == WORK),
            "destination": places(driven.purpose_to == HOME, driven.purpose_to == WORK),
        }
    )
    trips = cars.merge(trips, on="vehicle", how="left").astype({"vehicle": int, "household_cars": int})
    trips = trips.astype({"vehicle": "str", "year": "Int64"})[[*COLUMNS, "year", "urban", "household_cars"]]
    return Reading(consistent_diaries(trips, file, notes), notes, diary_days=7)
