"""Taking homes from the canonical load table."""

import pandas as pd

from peerwatt.data.load_statistics import wide
from peerwatt.data.reading import Reading


def half_hourly_kwh(load: Reading) -> pd.DataFrame:
    """Return kWh in each half hour, with one column for each member and NaN in gaps."""
    return wide(load.table)
