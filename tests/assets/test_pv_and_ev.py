import numpy as np
import pandas as pd
import pytest

from peerwatt.assets import ev, pv
from peerwatt.data.cells.canonical import Site
from peerwatt.data.readers.car_trips import KM_PER_MILE

HALF_HOUR = pd.Timedelta(minutes=30)


@pytest.fixture(scope="module")
def year(sample_data):
    weather = sample_data("weather")["weather"]
    ghi = weather.table.set_index("time").ghi_w_m2["2013"]
    return ghi, pv.sky(ghi, weather.site, HALF_HOUR)


def test_splitting_hours_keeps_their_energy(year):
    ghi, sky = year
    np.testing.assert_allclose(sky.ghi.to_numpy().reshape(-1, 2).mean(axis=1), ghi, atol=1e-9)


def test_a_flat_plane_gets_the_horizontal_irradiance(year):
    ghi, sky = year
    assert pv.plane_irradiance_w_m2(sky, 0, 180).mean() == pytest.approx(ghi.mean(), rel=0.005)


def test_east_peaks_before_noon_and_west_after_with_like_yields(year):
    east, south, west = (pv.plane_irradiance_w_m2(year[1], 40, azimuth) for azimuth in (90, 180, 270))
    peak_hours = [plane.groupby(plane.index.hour).mean().idxmax() for plane in (east, south, west)]
    assert peak_hours[0] < 11 <= peak_hours[1] <= 12 < peak_hours[2]
    assert east.mean() == pytest.approx(west.mean(), rel=0.08)  # A clock half an hour out breaks this.
    assert 0.7 < east.mean() / south.mean() < 0.9


def test_a_gap_in_irradiance_stays_a_gap():
    ghi = pd.Series([500, np.nan, 500], pd.date_range("2013-06-04 11:00", periods=3, freq="h", tz="UTC"))
    plane = pv.plane_irradiance_w_m2(pv.sky(ghi, Site(52, 0), HALF_HOUR), 40, 180)
    assert plane.isna().tolist() == [False, False, True, True, False, False]


def test_performance_ratio_by_hand():
    assert pv.performance_ratio(pd.Series([0, 295.0]), 0.118) == pytest.approx(0.8)


def test_economy_follows_the_curve_and_is_level_past_it():
    economy = ev.economy_miles_per_kwh(np.array([-30, -2.5, 10]), 3.75, [(-15, 0.54), (10, 1)])
    np.testing.assert_allclose(economy, [2.025, 2.8875, 3.75])


def diary(*trips, vehicle="a"):
    rows = [(vehicle, depart, arrive, miles * KM_PER_MILE, to) for depart, arrive, miles, to in trips]
    return pd.DataFrame(rows, columns=["vehicle", "depart_min", "arrive_min", "km", "destination"])


def test_a_car_is_away_from_leaving_to_coming_home():
    miles, at_home = ev.week_by_minute(diary((480, 510, 15, "work"), (1020, 1050, 12, "home")))
    assert np.flatnonzero(at_home == 0).tolist() == list(range(480, 1050))
    assert (miles.sum(), miles[480], miles[600]) == pytest.approx((27, 0.5, 0))


def test_a_stay_over_sunday_night_wraps_round():
    _, at_home = ev.week_by_minute(diary((60, 90, 5, "home"), (10_000, 10_030, 5, "other")))
    assert (at_home == 0).sum() == 90 + 80


def test_an_unused_car_is_always_at_home():
    miles, at_home = ev.week_by_minute(diary((np.nan, np.nan, np.nan, None)))
    assert miles.sum() == 0 and at_home.all()


def test_viability_counts_only_charging_at_home():
    # 30 kWh at 3.75 miles/kWh is 112.5 miles; an hour at 7.2 kW adds 27.
    trips = pd.concat(
        [
            diary((0, 60, 100, "home"), (120, 180, 39, "home"), vehicle="just enough"),
            diary((0, 60, 100, "home"), (120, 180, 40, "home"), vehicle="just short"),
            diary((0, 60, 60, "work"), (900, 960, 60, "home"), vehicle="no charger at work"),
            diary((0, 60, 10, "home"), (5000, 5100, 113, "home"), vehicle="cannot overfill"),
        ],
        ignore_index=True,
    )
    viable = ev.can_complete(trips, 30, 7.2, 3.75)
    assert viable[viable].index.tolist() == ["just enough"]
