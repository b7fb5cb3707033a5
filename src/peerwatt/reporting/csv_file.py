"""Writing CSV: the same bytes for the same numbers, and text that a spreadsheet leaves as text."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from peerwatt.files import atomic

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")


def _as_text(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if not (isinstance(cell, str) and cell.startswith(_FORMULA_START)):
        return cell
    try:
        float(cell)
    except ValueError:
        return f"'{cell}"
    return cell


def _printable(table: pd.DataFrame, decimals: int) -> pd.DataFrame:
    table = table.copy()
    for name, column in table.items():
        if pd.api.types.is_bool_dtype(column):
            table[name] = column.map({True: "true", False: "false"})
        elif pd.api.types.is_float_dtype(column):
            table[name] = column.round(decimals) + 0.0  # Adding zero turns -0.0 into 0.0.
        elif isinstance(column.dtype, pd.DatetimeTZDtype):
            table[name] = np.datetime_as_string(column.dt.tz_convert(None).to_numpy(), "s", "UTC")
        elif not pd.api.types.is_numeric_dtype(column):
            table[name] = column.map(_as_text)
    return table.rename(columns=_as_text)


def save_csv(table: pd.DataFrame, path: Path) -> None:
    with atomic(path) as partial:
        _printable(table, 6).to_csv(partial, index=False, lineterminator="\n", float_format="%.12g")


def print_csv(table: pd.DataFrame) -> None:
    for first in range(0, len(table), 10**5):
        rows = _printable(table.iloc[first : first + 10**5], 9)
        text = rows.to_csv(index=False, header=first == 0, lineterminator="\n", float_format="%.12g")
        sys.stdout.buffer.write(text.encode())
    sys.stdout.flush()


def print_energy_csv(members: Iterable[pd.Series]) -> None:
    """Print `time,member,kwh` a member at a time. Arrow formats it several times faster than pandas."""
    sys.stdout.buffer.write(b"time,member,kwh\n")
    for kwh in members:
        name = str(_as_text(kwh.name))
        name = '"{}"'.format(name.replace('"', '""')) if re.search(r'[",\r\n]', name) else name
        times = pc.binary_replace_slice(
            pa.array(kwh.index.tz_convert(None).as_unit("s")).cast(pa.string()), 10, 11, "T"
        )
        values = pa.array(kwh.to_numpy().round(9) + 0.0).cast(pa.string())
        lines = pc.binary_join_element_wise(times, f"Z,{name},", values, "\n", "")
        sys.stdout.buffer.write(lines.buffers()[2][: pc.sum(pc.binary_length(lines)).as_py()])
    sys.stdout.flush()
