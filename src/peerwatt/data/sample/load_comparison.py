"""The homes of a run, and generated homes to set beside them."""

import pandas as pd

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.sample.load import generate
from peerwatt.data.sample.load_statistics import usable_year, wide


def homes_to_compare(reading: Reading, seed: int) -> dict[str, pd.DataFrame]:
    """Return the run's homes over their best-covered year and, beside measured ones, as many generated.

    Each table is in kWh, with a column for each home. Of years covered equally well, the last is taken.
    """
    load_kwh = wide(reading.table)
    values_by_year = load_kwh.notna().sum(axis=1).groupby(load_kwh.index.year).sum()
    year = int(values_by_year.sort_index(ascending=False).idxmax())
    homes = usable_year(load_kwh, year)
    if homes.columns.empty:
        homes = load_kwh[load_kwh.index.year == year].dropna(axis=1, how="all")
    if reading.origin == "generated":
        return {"generated": homes}
    return {"measured": homes, "generated": generate(homes.shape[1], year, year, seed).reindex(homes.index)}
