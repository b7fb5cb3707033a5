import numpy as np
import pandas as pd
import pytest

from peerwatt.data.clock.resample import on_steps


def test_resampling_keeps_energy_and_gaps():
    kwh = pd.Series([1.0, 2, 4], pd.to_datetime(["2013-01-20 00:00", "2013-01-20 01:00", "2013-01-20 03:00"], utc=True))
    times = pd.date_range("2013-01-20", periods=6, freq="40min", tz="UTC")
    np.testing.assert_allclose(on_steps(kwh, times), [2 / 3, 1, 4 / 3, np.nan, np.nan, 8 / 3])
    assert on_steps(kwh, times, mean=True)[1] == pytest.approx(1.5)
