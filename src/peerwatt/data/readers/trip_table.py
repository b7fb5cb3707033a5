"""A plain table of one day's car trips: vehicle, times, km and zones."""

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import numbers_within
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.clock.stamps import times_of_day
from peerwatt.data.readers.car_trips import DAY_MIN, KM_PER_MILE, places


def _minutes(table: Table, role: str) -> Floats:
    column = table.columns[role]
    if any(":" in text for text in column.texts):
        return times_of_day(table, role) / 60
    if "min" not in normalise(column.heading):
        remedy = f"Write times like 07:30, or head the column {role}_min if they are minutes after midnight."
        table.refuse(np.ones(len(table), dtype=bool), role, "has no unit", remedy)
    return numbers_within(table, role, 0, 2 * DAY_MIN)


def _place(table: Table, role: str) -> np.ndarray:
    if role not in table.columns:
        return np.full(len(table), "other")
    column = table.columns[role]
    return places(column.where(lambda text: text.lower() == "home"), column.where(lambda text: text.lower() == "work"))


def parse(table: Table) -> pd.DataFrame:
    depart, arrive = _minutes(table, "depart"), _minutes(table, "arrive")
    past_midnight = arrive < depart - DAY_MIN / 2
    table.report(past_midnight, "a trip that arrives over 12 hours before it leaves arrives the next day", "assumed")
    in_miles = "mile" in normalise(table.columns["km"].heading)
    return pd.DataFrame(
        {
            "vehicle": table.labels("vehicle").astype("str"),
            "depart_min": depart,
            "arrive_min": arrive + DAY_MIN * past_midnight,
            "km": numbers_within(table, "km", 0, 5000) * (KM_PER_MILE if in_miles else 1),
            "origin": _place(table, "origin"),
            "destination": _place(table, "destination"),
            "origin_zone": table.labels("origin_zone").astype("str"),
            "destination_zone": table.labels("destination_zone").astype("str"),
        }
    )


LAYOUT = Layout(
    "a trip table (vehicle, depart, arrive, km, origin_zone, destination_zone)",
    headed(
        ["origin", "destination"],
        depart="depart|depart_min|departure|start",
        arrive="arrive|arrive_min|arrival|end",
        vehicle="vehicle|vehicle_id|car",
        km="km|distance_km|miles|distance_miles",
        origin_zone="origin_zone|from_zone",
        destination_zone="destination_zone|to_zone",
        origin="origin",
        destination="destination",
    ),
)
