"""The French standard travel survey (EDGT, in Cerema's format): one weekday of each person, with zones and weights.

Each person who drove is a car. The survey numbers a household's cars too, but in nearly half of the households of
Loire-Atlantique only some members were interviewed, so a car's own day would lack trips. A drive is a trip whose main
mode is car driver; a drive to a station, on a trip made mainly by train, is not one.
"""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from peerwatt.data.cells.canonical import Note, Reading
from peerwatt.data.cells.sources import Source
from peerwatt.data.cells.table import Table
from peerwatt.data.readers.car_trips import consistent_diaries, places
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
from peerwatt.errors import InputError
from peerwatt.text import encoding_of

NAME = "the French survey (EDGT)"
CAR_DRIVER, HOME, WORK = 21, (1,), (11, 12, 13, 81)
_SECTOR_DIGITS = 3
_Field = tuple[str, int, int]
"""A heading, and where its column starts in a fixed-width record (from 1) and how wide it is."""


@dataclass(frozen=True)
class _Records:
    """One of the survey's tables. The places of its fields are those of Loire-Atlantique in 2015."""

    title: str
    code: str
    """The first character of each fixed-width record."""
    width: int
    fields: Mapping[str, _Field]
    marks: tuple[str, ...]
    """Headings that no other table has together."""

    def is_fixed_width(self, file: SurveyFile) -> bool:
        return bool(re.match(rf"\s*{self.code}\d{{12}}[\d .]{{40,}}[\r\n]", file.head))

    def is_dictionary(self, file: SurveyFile) -> bool:
        return file.has("POSITION", "TAILLE", *self.marks)

    def is_held_by(self, file: SurveyFile) -> bool:
        return self.is_fixed_width(file) or (file.has(*self.marks) and not self.is_dictionary(file))


_TRIPS = _Records(
    "the survey's table of trips (déplacements)",
    "3",
    78,
    {
        "sector": ("DTIR", 2, 3),
        "home_zone": ("DP2", 5, 3),
        "household": ("ECH", 8, 4),
        "person": ("PER", 12, 2),
        "origin_purpose": ("D2A", 16, 2),
        "origin_zone": ("D3", 20, 6),
        "depart_h": ("D4A", 26, 2),
        "depart_min": ("D4B", 28, 2),
        "destination_purpose": ("D5A", 30, 2),
        "destination_zone": ("D7", 36, 6),
        "arrive_h": ("D8A", 42, 2),
        "arrive_min": ("D8B", 44, 2),
        "mode": ("MODP", 50, 2),
        "metres": ("DIST", 62, 8),
    },
    ("D2A", "D5A", "MODP"),
)
_PERSONS = _Records(
    "the survey's table of persons",
    "2",
    68,
    {
        "sector": ("PTIR", 2, 3),
        "home_zone": ("PP2", 5, 3),
        "household": ("ECH", 8, 4),
        "person": ("PER", 12, 2),
        "weekday": ("PP3", 15, 1),
        "weight": ("COEQ", 60, 8),  # COEP is the weight among all persons, interviewed or not.
    },
    ("PTIR", "PP2", "PER"),
)


def is_among(files: Sequence[SurveyFile]) -> bool:
    return any(records.is_held_by(file) for file in files for records in (_TRIPS, _PERSONS))


def _from_dictionary(file: SurveyFile, records: _Records) -> tuple[list[_Field], int]:
    """Return the fields and the record's width, from a table of `Position`, `Taille` and the variable's name."""
    rows = re.findall(r"(?m)^\W*?(\d+)\W+(\d+)\W+(\w+)", file.head)
    listed = {name.upper(): (name.upper(), int(start), int(width)) for start, width, name in rows}
    if absent := [name for name, *_ in records.fields.values() if name not in listed]:
        raise InputError(
            f"{file.source.name}: gives no position for {', '.join(absent)}. Add a row for each, with its Position, "
            "Taille and name."
        )
    last = max(start + width - 1 for _, start, width in listed.values())
    return [listed[name] for name, *_ in records.fields.values()], last


def _cut_into_columns(file: SurveyFile, fields: Sequence[_Field], width: int, code: str) -> SurveyFile:
    """Return fixed-width records as CSV. A record of another width would be cut in the wrong places, and is refused."""
    with file.source.open() as stream:
        content = stream.read()
    text = io.StringIO()
    rows = csv.writer(text)
    rows.writerow(name for name, *_ in fields)
    for number, line in enumerate(content.decode(encoding_of(content), errors="replace").splitlines(), start=1):
        if (record := line.rstrip("\x1a ")) and (len(record) != width or record[0] != code):
            raise InputError(
                f"{file.source.name}, line {number}: is not a record of {width} characters that starts with {code}. "
                "If the line is damaged, copy the file again. If the survey has another layout, put its dictionary "
                "beside it: a table of Position, Taille and each variable's name."
            )
        rows.writerow(record[start - 1 : start - 1 + size] for _, start, size in fields)
    return SurveyFile(Source(file.source.path, partial(io.BytesIO, text.getvalue().encode())), "")


def _read(records: _Records, file: SurveyFile, files: Sequence[SurveyFile], used: list[SurveyFile]) -> Table:
    headings = {role: name for role, (name, *_) in records.fields.items()}
    if not records.is_fixed_width(file):
        return file.table(records.title, headings)
    if has_dictionary := any(map(records.is_dictionary, files)):
        used.append(the_one(files, records.is_dictionary, f"a dictionary of {records.title}"))
        fields, width = _from_dictionary(used[-1], records)
    else:
        fields, width = list(records.fields.values()), records.width
    table = _cut_into_columns(file, fields, width, records.code).table(records.title, headings)
    table.lines[:] -= 1  # The file itself has no header.
    if not has_dictionary:
        table.assume("with no dictionary beside them, these records are cut as those of Loire-Atlantique in 2015")
    return table


def _person(table: Table) -> pd.Series:
    return identifier(table, sector=3, home_zone=3, household=4, person=2)


def _drives(table: Table) -> pd.DataFrame:
    """The survey's day runs from 04:00 to 28:00, so times past midnight are already above 1,440 minutes."""
    purpose = {end: coded(table, f"{end}_purpose", 0, 99) for end in ("origin", "destination")}
    minutes = {
        f"{event}_min": 60 * coded(table, f"{event}_h", 0, 47, [99]) + coded(table, f"{event}_min", 0, 59, [99])
        for event in ("depart", "arrive")
    }
    # The survey gives a length of 0 where it could not place one end of the trip.
    km = coded(table, "metres", 0, 5e6, missing=[0, 99_999_999]) / 1000
    return pd.DataFrame(
        {"vehicle": _person(table), **minutes, "km": km}
        | {end: places(np.isin(codes, HOME), np.isin(codes, WORK)) for end, codes in purpose.items()}
        | {f"{end}_zone": identifier(table, **{f"{end}_zone": 6}) for end in purpose}
        | {f"{end}_purpose": padded(codes, 2) for end, codes in purpose.items()}
    )


def _zones(trips: pd.DataFrame, people: pd.DataFrame) -> dict[str, list[object]]:
    """List the zones. Their first digits are a sector, and the surveyed area is the sectors in which people live."""
    zone = pd.Series(sorted({*trips.origin_zone, *trips.destination_zone}))
    in_area = zone.str[:_SECTOR_DIGITS].isin(set(people.vehicle.str[:_SECTOR_DIGITS]))
    return {"zone": zone.tolist(), "in_area": in_area.tolist()}


def read(files: Sequence[SurveyFile]) -> Reading:
    """Return each driver's day, with its zones and purposes, its `weekday` (Monday is 0) and its `weight`."""
    trip_file = the_one(files, _TRIPS.is_held_by, f"{_TRIPS.title}, with D2A, D5A and MODP,")
    person_file = the_one(files, _PERSONS.is_held_by, f"{_PERSONS.title}, with PTIR, PP2 and COEQ,", trip_file)
    used = [trip_file, person_file]
    persons, every_trip = _read(_PERSONS, person_file, files, used), _read(_TRIPS, trip_file, files, used)

    mode = coded(every_trip, "mode", 0, 99)
    if not (mode == CAR_DRIVER).any():
        raise every_trip.error(f"has no trip whose MODP is {CAR_DRIVER}, a car's driver. Use the survey's whole table.")
    by_car = (mode == CAR_DRIVER) | np.isnan(mode)
    every_trip.report(np.isnan(mode), "a trip with no mode may be a drive, so it counts as one of unknown length")
    every_trip.report(~by_car, "only trips made as a car's driver are a car's trips", "assumed")
    driven = every_trip.keep(by_car)
    drives = _drives(driven)
    drives.loc[np.isnan(mode[by_car]), "km"] = np.nan

    people = pd.DataFrame({"vehicle": _person(persons)})
    drove = people.vehicle.isin(set(drives.vehicle)).to_numpy()
    drivers = persons.keep(drove)
    unknown = ~drives.vehicle.isin(set(people.vehicle)).to_numpy()
    driven.refuse(unknown, "person", f"is no person of {person_file.source.name}", "Use the tables of one survey.")
    about = {
        "vehicle": people.vehicle[drove].to_numpy(),
        "weekday": required(drivers, "weekday", 1, 7).astype(int) - 1,
        "weight": required(drivers, "weight", 0, 1e7),
    }
    trips = drives.merge(one_row_each(drivers, pd.DataFrame(about), "vehicle", "person"), on="vehicle")

    notes: list[Note] = [*persons.notes, *every_trip.notes]
    note_unread(files, used, notes)
    trips = consistent_diaries(trips, trip_file.source.name, notes)
    return Reading(trips, notes, diary_days=1, zones=_zones(trips, people))
