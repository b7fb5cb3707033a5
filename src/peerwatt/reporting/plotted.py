"""The numbers in a figure, for one that is saved without a table of its own."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.container import BarContainer
from matplotlib.figure import Figure


def plotted_table(figure: Figure) -> pd.DataFrame:
    """Return `panel, series, x, y` for each line, scatter and set of bars, as the axes place them."""
    rows = []
    for panel, axis in enumerate(figure.axes, start=1):
        series: list[tuple[Any, Any]] = [
            (line, line.get_xydata()) for line in axis.lines if line.get_transform() is axis.transData
        ]
        series += [
            (dots, dots.get_offsets()) for dots in axis.collections if dots.get_offset_transform() is axis.transData
        ]
        for bars in axis.containers:
            if isinstance(bars, BarContainer):
                centres = np.array([bar.get_center() for bar in bars]).reshape(-1, 2)
                centres[:, 1 if bars.orientation == "vertical" else 0] = bars.datavalues
                series.append((bars, centres))
        for drawn, points in series:
            label = str(drawn.get_label())
            rows += [(panel, "" if label.startswith("_") else label, x, y) for x, y in np.asarray(points, dtype=float)]
    return pd.DataFrame(rows, columns=["panel", "series", "x", "y"])
