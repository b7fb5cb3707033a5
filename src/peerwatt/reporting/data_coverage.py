"""What each data set covers, and what its reader changed."""

from collections.abc import Mapping
from pathlib import PurePath

import pandas as pd

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.sample.load_statistics import wide
from peerwatt.reporting.provenance import dataset_name

_QUANTITIES = {"ghi_w_m2": "irradiance", "temp_c": "temperature", "wind_m_s": "wind speed"}


def time_series(reading: Reading) -> pd.DataFrame | None:
    """Return a table of time series as one column each, on every step of its span."""
    if "time" not in reading.table:
        return None
    table = wide(reading.table) if "member" in reading.table else reading.table.set_index("time")
    return table.asfreq(table.index.diff().min()).rename(columns=_QUANTITIES)


def summary_table(readings: Mapping[str, Reading]) -> pd.DataFrame:
    rows = []
    for name, reading in readings.items():
        row = {"data_set": dataset_name(name), "origin": reading.origin, "rows": len(reading.table)}
        if (series := time_series(reading)) is None:
            row["series"] = reading.table.iloc[:, 0].nunique()
        else:
            row |= {
                "series": series.shape[1],
                "first": f"{series.index[0]:%Y-%m-%d}",
                "last": f"{series.index[-1]:%Y-%m-%d}",
            }
        rows.append(
            row
            | {
                "repairs": sum(note.kind == "repaired" for note in reading.notes),
                "open_gaps": sum(note.kind == "gap" for note in reading.notes),
            }
        )
    return pd.DataFrame(rows).reindex(
        columns=["data_set", "origin", "series", "rows", "first", "last", "repairs", "open_gaps"]
    )


def repairs_table(readings: Mapping[str, Reading]) -> pd.DataFrame:
    rows = [
        (
            dataset_name(name),
            ", ".join(PurePath(file).name for file in note.file.split(", ")),
            note.kind,
            note.rows,
            note.text,
        )
        for name, reading in readings.items()
        for note in reading.notes
    ]
    return pd.DataFrame(rows, columns=["data_set", "file", "kind", "rows", "what"])
