import pandas as pd

from peerwatt.data.cells.canonical import Reading
from peerwatt.reporting.data_coverage import time_series


def test_a_step_that_no_home_has_is_a_gap():
    times = pd.date_range("2013-01-01", periods=4, freq="30min", tz="UTC")
    load = pd.DataFrame({"time": times[[0, 1, 3, 1]], "member": ["a", "a", "a", "b"], "kwh": 1.0})
    present = time_series(Reading(load)).notna()
    assert present.to_dict("list") == {"a": [True, True, False, True], "b": [False, True, False, False]}
