"""Files of communities that are small enough to bill by hand."""

import numpy as np
import pandas as pd


def wide(columns, unit="kWh", minutes=60, start="2023-06-05"):
    table = pd.DataFrame({f"{name} ({unit})": values for name, values in columns.items()})
    table.index = pd.date_range(start, periods=len(table), freq=f"{minutes}min", tz="UTC", name="time")
    return table.to_csv()


def noon(kwh):
    return np.where(np.arange(24) == 12, kwh, 0)


def midday(kwh):
    """The same in each hour from 10:00 to 14:00."""
    return np.array([0] * 10 + [kwh] * 4 + [0] * 10)
