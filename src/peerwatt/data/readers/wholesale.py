"""The wholesale price series that the papers use. All are per MWh."""

from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import numbers_within, whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows, rows_of
from peerwatt.data.clock.stamps import stamps
from peerwatt.data.clock.zones import in_local_zone, refuse_other_unit

_LIMIT_PER_MWH = 20_000


def _per_kwh(table: Table, options: Options, unit: str) -> Floats:
    refuse_other_unit(table, options, unit)
    table.assume(f"prices are in {unit}, as this layout has them")
    return numbers_within(table, "price", -_LIMIT_PER_MWH, _LIMIT_PER_MWH) / 1000


def parse_electric_insights(table: Table, options: Options) -> list[Rows]:
    price = _per_kwh(table, options, "GBP/MWh")
    table.report(price == 0, "took a price of exactly zero to mean no data")
    price[price == 0] = np.nan
    time_s = in_local_zone(table, stamps(table, "time", options.dayfirst), "Europe/London", price)
    return [replace(rows_of(table, "price", time_s, price, 1800), currency="GBP")]


def parse_belpex(table: Table, options: Options) -> list[Rows]:
    price = _per_kwh(table, options, "EUR/MWh")
    written = stamps(table, "time", options.dayfirst)
    time_s = in_local_zone(table, written, "Europe/Brussels", price, every_day_alike=True)
    return [replace(rows_of(table, "price", time_s, price, 3600), currency="EUR")]


def parse_semo(table: Table, options: Options) -> list[Rows]:
    price = _per_kwh(table, options, "EUR/MWh")
    half_hours = 2 * (whole_numbers(table, "hour", 1, 24) - 1) + whole_numbers(table, "half", 1, 2) - 1
    written = stamps(table, "time", options.dayfirst, usually_dayfirst=True).shifted(1800 * half_hours)
    time_s = in_local_zone(table, written, "Europe/Dublin", price, every_day_alike=True)
    return [replace(rows_of(table, "price", time_s, price, 1800), currency="EUR")]


READERS = {
    Layout("Electric Insights", headed(time="local_datetime", price="day_ahead_price")): parse_electric_insights,
    Layout("epftoolbox (Belgium)", headed(time="date", price="OT", load="System load forecast")): parse_belpex,
    Layout(
        "SEMO", headed(time="DELIVERY_DATE", hour="DELIVERY_HOUR", half="DELIVERY_INTERVAL", price="SMP")
    ): parse_semo,
}
