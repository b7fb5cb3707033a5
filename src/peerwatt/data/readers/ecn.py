"""UK Environmental Change Network meteorology: a long table of hourly fields, in GMT."""

import numpy as np
import pandas as pd

from peerwatt.data.cells.canonical import Site
from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import numbers_within, whole_numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows, rows_of
from peerwatt.data.clock.stamps import stamps
from peerwatt.data.clock.zones import in_fixed_zone
from peerwatt.data.readers.limits import GHI_W_M2, TEMP_C, WIND_M_S, without_negative_night
from peerwatt.errors import some

_ROTHAMSTED = "T06"
_ROTHAMSTED_SITE = Site(51.8, -0.37)
_FIELDS = {"SOLAR": ("ghi_w_m2", GHI_W_M2), "DRYTMP": ("temp_c", TEMP_C), "WSPEED": ("wind_m_s", WIND_M_S)}


def _one_site(table: Table) -> tuple[Table, Site | None]:
    codes = table.labels("site")
    here = table.columns["site"].where(lambda code: code.upper() == _ROTHAMSTED)
    if here.any():
        return table.drop(~here, f"sites other than Rothamsted ({_ROTHAMSTED})"), _ROTHAMSTED_SITE
    if len(codes.categories) > 1:
        raise table.error(f"holds several sites ({some(list(codes.categories))}). Keep the rows of one.")
    return table, None


def _field(table: Table, options: Options, field: str, site: Site | None) -> Rows:
    name, limits = _FIELDS[field]
    hour = whole_numbers(table, "hour", 0, 24) - (options.stamps != "start")
    time_s = in_fixed_zone(table, stamps(table, "date", options.dayfirst, True).shifted(hour * 3600), options)
    values = numbers_within(table, "value", *limits)
    station = np.where(np.isnan(values), -1, whole_numbers(table, "station", 0, 999))
    older = station < pd.Series(station).groupby(time_s).transform("max").to_numpy()
    table = table.drop(older, f"{field} from the lower-numbered of two overlapping stations")
    values = without_negative_night(table, values[~older]) if field == "SOLAR" else values[~older]
    return rows_of(table, name, time_s[~older], values, 3600, site)


def parse(table: Table, options: Options) -> list[Rows]:
    table, site = _one_site(table)
    if options.stamps is None:
        table.assume("SHOUR ends its hour (see --stamps)")
    names = table.labels("field").map(str.upper, na_action="ignore")
    table.report(~np.isin(np.asarray(names), list(_FIELDS)), f"only {', '.join(_FIELDS)} are wanted", "assumed")
    found = [_field(table.keep(np.asarray(names == f)), options, f, site) for f in _FIELDS if f in names]
    if not found:
        raise table.error(f"has none of the fields {', '.join(_FIELDS)}. Download the meteorology data set.")
    return found


_HEADER = headed(date="SDATE", site="SITECODE", station="AWSNO", hour="SHOUR", field="FIELDNAME", value="VALUE")
READERS = {Layout("Environmental Change Network", _HEADER): parse}
