import numpy as np
import pandas as pd
import pytest

from peerwatt.assets import heat_demand, heat_pump


def two_days(temp_c):
    return heat_demand.hourly_weights(pd.Series(temp_c, pd.date_range("2023-01-09", periods=48, freq="h")))


def test_the_cop_is_staffells():
    assert [heat_pump.cop(0.0, flow_c) for flow_c in (55, 35)] == pytest.approx([2.061, 3.347], abs=5e-4)
    assert heat_pump.cop(34.0, 35) == heat_pump.cop(20.0, 35)


def test_a_store_loses_what_pypsa_eur_states():
    assert 1 - heat_pump.retained(0.5) ** 2 == pytest.approx(0.0138, abs=5e-5)


@pytest.mark.parametrize(("temp_c", "weight"), [(-10.0, 2.685), (0.0, 1.951), (10.0, 0.812), (20.0, 0.204)])
def test_a_day_has_the_weight_of_the_bdew_curve(temp_c, weight):
    assert two_days(temp_c)[:24].sum() == pytest.approx(weight, abs=1e-3)


def test_a_day_has_the_bdew_shape_and_remembers_only_the_days_before():
    day = two_days(np.repeat([3.0, -15], 24))[:24].to_numpy()
    assert 100 * day[[0, 6, 18, 23]] / day.sum() == pytest.approx([2.30, 5.77, 5.06, 2.46], abs=0.01)
    assert day == pytest.approx(two_days(3.0)[:24].to_numpy())
