import pandas as pd
import pytest

import peerwatt as pw


@pytest.fixture
def kwh():
    """A day in which a, b and c use 1, 1 and 3 kWh an hour."""
    return pd.DataFrame({"a": 1.0, "b": 1.0, "c": 3.0}, pd.date_range("2024-06-03", periods=24, freq="h", tz="UTC"))


@pytest.fixture
def street(kwh):
    """At noon, a has 2 kWh to spare, and the others need 4."""
    sun = pd.DataFrame({"a": 0.0}, kwh.index)
    sun.iloc[12] = 3
    return pw.Community(timezone="UTC", load=kwh, generation=sun, tariff={"import": 0.3, "export": 0.1})
