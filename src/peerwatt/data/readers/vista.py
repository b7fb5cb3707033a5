"""The Victorian Integrated Survey of Travel and Activity: one-day diaries with zones. A driver is a car."""

import numpy as np
import pandas as pd

from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import numbers_within
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.readers.car_trips import DAY_MIN, places


def _place(table: Table, role: str) -> np.ndarray:
    column = table.columns[role]
    table.refuse(~column.where(bool), role, "is blank", "Fill it in, or delete the person's rows.")
    home = column.where(lambda text: normalise(text) == "surveyhome")
    return places(home, column.where(lambda text: normalise(text) == "myworkplace"))


def parse(table: Table) -> pd.DataFrame:
    driven = table.columns["mode"].where(lambda text: normalise(text) == "vehicledriver")
    if not driven.any():
        raise table.error("has no trip whose LINKMODE is 'Vehicle Driver'. Use the survey's trip table.")
    table.report(~driven, "only trips made as a driver are a car's trips", "assumed")
    table = table.keep(driven)
    return pd.DataFrame(
        {
            "vehicle": table.labels("person").astype("str"),
            "depart_min": numbers_within(table, "depart", 0, 2 * DAY_MIN),
            "arrive_min": numbers_within(table, "arrive", 0, 2 * DAY_MIN),
            "km": numbers_within(table, "km", 0, 5000),
            "origin": _place(table, "origin"),
            "destination": _place(table, "destination"),
            "origin_zone": table.labels("origin_zone").astype("str"),
            "destination_zone": table.labels("destination_zone").astype("str"),
        }
    )


LAYOUT = Layout(
    "VISTA",
    headed(
        depart="STARTIME",
        arrive="ARRTIME",
        person="PERSID",
        mode="LINKMODE",
        km="CUMDIST",
        origin="ORIGPLACE2",
        destination="DESTPLACE2",
        origin_zone="ORIGLGA",
        destination_zone="DESTLGA",
    ),
)
