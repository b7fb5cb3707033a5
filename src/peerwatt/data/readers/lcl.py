"""Low Carbon London smart meters (UK Power Networks): kWh in each half hour, GMT all year."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from peerwatt.data.cells.layout import Layout, Roles, headed
from peerwatt.data.cells.number_columns import numbers_within
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows, rows_by_name
from peerwatt.data.clock.stamps import clock_s, stamps, times_of_day
from peerwatt.data.clock.zones import in_fixed_zone, refuse_other_unit

STEP_S = 1800
_NULL_STAND_IN = 0.001
_MOST_KWH = 1000


def _release_row(cells: Sequence[str]) -> Roles | None:
    if len(cells) >= 4 and re.fullmatch(r"MAC\d+", cells[0]) and cells[1].lower() in ("std", "tou"):
        return {"time": 2, "member": 0, "kwh": 3}
    return None


def _one_home_row(cells: Sequence[str]) -> Roles | None:
    if len(cells) >= 3 and not any(cells[3:]) and re.search(r"\d", cells[0]) and clock_s(cells[1]) >= 0:
        return {"time": 0, "clock": 1, "kwh": 2}
    return None


def parse(table: Table, options: Options) -> list[Rows]:
    if "member" not in table.columns and not re.search(r"MAC\d{6}", table.source.stem):
        raise table.error(
            "has no header, so its unit and time zone are unknown. Add a header; or, if this is one Low "
            "Carbon London home, name the file after it, like MAC000002.csv."
        )
    refuse_other_unit(table, options, "kWh")
    written = stamps(table, "time", options.dayfirst, usually_dayfirst=True)
    if "clock" in table.columns:
        written = written.shifted(times_of_day(table, "clock"))
    time_s = in_fixed_zone(table, written, options)
    kwh = numbers_within(table, "kwh", 0, _MOST_KWH)

    null = (time_s % STEP_S != 0) & (np.isnan(kwh) | (kwh == _NULL_STAND_IN))
    table, time_s, kwh = table.drop(null, "null readings off the half hour"), time_s[~null], kwh[~null]
    table.refuse(time_s % STEP_S != 0, "time", "is off the half hour", "Correct it, or delete the row.")
    if options.stamps == "end":
        time_s = time_s - STEP_S
    elif options.stamps is None:
        table.assume("stamps start their half hour; the publisher does not say (see --stamps)")
    if "member" in table.columns:
        members = table.labels("member")
    else:
        members = pd.Categorical.from_codes(np.zeros(len(table), dtype=int), [table.source.stem])
    return rows_by_name(table, members, time_s, kwh, STEP_S)


_NAME = "Low Carbon London"
_HEADER = headed(time="DateTime|tstp", member="LCLid", kwh="KWH/hh (per half hour)|energy(kWh/hh)|KWH/hh")
HOUSEHOLDS = Layout(f"{_NAME} households", headed(member="LCLid", tariff="stdorToU", group="Acorn_grouped"))
READERS = {
    Layout(_NAME, _HEADER): parse,
    Layout(_NAME, _release_row, has_header=False): parse,
    Layout(_NAME, _one_home_row, has_header=False): parse,
}
