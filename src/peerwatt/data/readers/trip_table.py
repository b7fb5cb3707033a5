"""A plain table of car trips, with times and distances: of one day, of the days of a week, or on dates."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.layout import HeaderRow, Layout, Roles, headed
from peerwatt.data.cells.number_columns import numbers_within
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.clock import time_words as known
from peerwatt.data.clock.spans import span_roles, spans
from peerwatt.data.clock.stamps import DAY_S
from peerwatt.data.clock.time_headings import bare_words
from peerwatt.data.readers.car_trips import DAY_MIN, KM_PER_MILE, ONE_VEHICLE, ZONES
from peerwatt.data.readers.place_names import places_named, plain_name

_STARTS = ("^(depart|departmin|departure|start)$", "depart|abfahrt|leave|left|salida|partenza|vertrek|started")
_ENDS = ("^(arrive|arrivemin|arrival|end)$", "arriv|ankunft|back|return|llegada|aankomst|ended|finish")
_DISTANCES = "distance|trip_distance|trip|length|strecke|distanz|entfernung|distancia|distanza|afstand"
_UNITS = "km|kilometres|kilometers|kilometer|mi|miles"
_HEADINGS = {
    "km": (
        "km|distance_km|miles|distance_miles",
        "|".join(f"{name}{unit}" for name in ["", *_DISTANCES.split("|")] for unit in _UNITS.split("|")),
        "km_driven|miles_driven|distance|strecke|mileage",
    ),
    "vehicle": ("vehicle|vehicle_id|car", "car_id|vehicle_name|registration|plate|fahrzeug|kennzeichen|véhicule|auto"),
    "origin": ("origin", "from|from_place|start_place|start_location|start_address|von|startort|start"),
    "destination": ("destination", "to|to_place|end_place|end_location|end_address|nach|ziel|zielort|end"),
    "origin_zone": ("origin_zone|from_zone",),
    "destination_zone": ("destination_zone|to_zone",),
    "day": ("weekday|day_of_week|dow|wochentag|days",),
}
"""For each role, the spellings of its heading. Earlier ones are preferred."""
_DAYS = ("start date", "end date", "day")
_MATCHERS = [(role, headed(**{role: names})) for role, choices in _HEADINGS.items() for names in choices]


def _match(cells: Sequence[str]) -> Roles | None:
    if not (roles := span_roles(cells, _STARTS, _ENDS)):
        return None
    others = HeaderRow(["" if place in roles.values() else cell for place, cell in enumerate(cells)])
    for role, matcher in _MATCHERS:
        if role not in roles:
            roles |= matcher(others) or {}
    # Dates that could not be read, such as those without a year, must not pass for one day's trips.
    days = [place for place, cell in enumerate(others) if set(bare_words(cell)) & known.DATE]
    if days := [place for place in days if place not in roles.values()]:
        roles.setdefault("day", days[0])
    return roles if "km" in roles else None


def _km(table: Table) -> Floats:
    heading = plain_name(table.columns["km"].heading)
    in_miles = re.search("mile|mi$", heading)
    remedy = "Head the column km or miles."
    table.refuse(np.full(len(table), not (in_miles or re.search("km|kilomet", heading))), "km", "has no unit", remedy)
    return numbers_within(table, "km", 0, 5000) * (KM_PER_MILE if in_miles else 1)


def _texts(table: Table, role: str) -> pd.Series:
    column = table.columns.get(role)
    return pd.Series(column.texts[column.codes] if column else [""] * len(table), dtype="str")


def _weekdays(table: Table, vehicles: pd.Series) -> Floats:
    """Return each trip's day of the week, from 0 for Monday. It is NaN if the table does not say."""
    days = _texts(table, "day")
    numbers = days.map({day: known.WEEKDAY_NUMBERS.get(plain_name(day), np.nan) for day in days.unique()})
    if numbers.notna().any() or days.groupby(vehicles).nunique().max() > 1:
        remedy = "Write each trip's date, like 2013-06-04, or the name of one day, like Tue."
        table.refuse(numbers.isna().to_numpy(), "day", "is no date and no day of the week", remedy)
    elif "day" in table.columns:
        table.assume(f"column '{table.columns['day'].heading}' names no date and no day of the week, and is not used")
    return np.asarray(numbers, dtype=float)


def as_one_day(tables: Sequence[Table]) -> list[Table]:
    """Return the tables without their dates if they are a survey: several cars with zones, each with one day."""
    if not all({"vehicle", *ZONES} <= set(table.columns) for table in tables):
        return list(tables)
    days = pd.concat(pd.DataFrame({role: _texts(table, role) for role in ("vehicle", *_DAYS)}) for table in tables)
    days = days.drop_duplicates(["vehicle", "start date", "day"])
    if len(days) < 2 or days.vehicle.duplicated().any():
        return list(tables)
    for table in tables:
        if set(_DAYS) & set(table.columns):
            table.assume("each car's trips are on one day, so this is a survey of one day, and its dates are not used")
    return [replace(each, columns={k: v for k, v in each.columns.items() if k not in _DAYS}) for each in tables]


def parse(table: Table, options: Options) -> pd.DataFrame:
    """Return the trips as written, in the columns that `car_trips` describes."""
    has_vehicles = "vehicle" in table.columns
    vehicles = pd.Series(table.labels("vehicle") if has_vehicles else [ONE_VEHICLE] * len(table), dtype="str")
    if not has_vehicles:
        table.assume("no column names the vehicle, so all the trips are one car's")
    times = spans(table, options, DAY_S / 2, pd.factorize(vehicles)[0])
    weekdays = np.full(len(table), np.nan) if times.is_dated else _weekdays(table, vehicles)
    trips = pd.DataFrame(
        {
            "vehicle": vehicles,
            "depart_min": times.start_s / 60 + DAY_MIN * np.nan_to_num(weekdays),
            "arrive_min": times.end_s / 60 + DAY_MIN * np.nan_to_num(weekdays),
            "km": _km(table),
            "origin": places_named(_texts(table, "origin")),
            "destination": places_named(_texts(table, "destination")),
            "origin_name": _texts(table, "origin"),
            "destination_name": _texts(table, "destination"),
            "line": f"{table.source.name}, line " + pd.Series(table.lines).astype("str"),
            "calendar": "dates" if times.is_dated else "day" if np.isnan(weekdays).all() else "week",
        }
    )
    if set(ZONES) <= set(table.columns):
        trips[ZONES] = pd.DataFrame({role: table.labels(role).astype("str") for role in ZONES})
    return trips


LAYOUT = Layout(
    "a trip table (depart, arrive and km, with any of vehicle, date, origin, destination and zones)", _match
)
