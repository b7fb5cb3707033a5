"""What weather can be. A value outside these limits is a wrong unit or a code for "missing"."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.cells.table import Table

GHI_W_M2 = (-20, 1600)
TEMP_C = (-90, 60)
WIND_M_S = (0, 90)


def without_negative_night(table: Table, ghi_w_m2: Floats) -> Floats:
    """Set to zero the small negative values that a pyranometer gives in the dark."""
    table.report(ghi_w_m2 < 0, "set slightly negative irradiance to zero")
    return np.maximum(ghi_w_m2, 0)
