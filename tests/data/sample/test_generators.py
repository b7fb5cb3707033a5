import pandas as pd
import pytest

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.options import Options
from peerwatt.data.read import read_load, read_trips
from peerwatt.data.sample import diaries, load, schedules, surveyed_habits
from peerwatt.data.sample.load_statistics import LONDON_2013, describe, usable_year, wide
from peerwatt.data.sample.trip_statistics import car_days, describe_days, zone_variation
from peerwatt.studies.hutty2021.ev_model import select_cars


def test_generated_homes_are_as_diverse_and_peaky_as_londons():
    ours = describe(load.generate(71, 2013, 2013, seed=5)).to_dict()
    extreme = "highest half hour, median home (kW)"  # A log-normal tail overshoots here; docs/data.md says so.
    assert 1 < ours[extreme] / LONDON_2013[extreme] < 1.5
    assert ours | {extreme: LONDON_2013[extreme]} == pytest.approx(LONDON_2013, rel=0.15)
    assert ours["daily peak over mean, median home"] == pytest.approx(3.81, rel=0.1)


def test_the_stored_statistics_are_those_of_the_measured_homes(measured):
    homes = usable_year(wide(read_load([measured / "load" / "lcl"], Options()).table), 2013)
    assert describe(homes).to_dict() == pytest.approx(LONDON_2013, abs=0.006)


def test_load_is_seeded_and_survives_the_reader(sample_data):
    read_back = wide(sample_data("load")["load"].table)
    assert (read_back.to_numpy() == load.generate(12, 2012, 2013, seed=1).to_numpy()).all()
    assert (read_back.to_numpy() != load.generate(12, 2012, 2013, seed=2).to_numpy()).mean() > 0.9


@pytest.fixture(scope="module")
def weeks(tmp_path_factory):
    diaries.write_raw(folder := tmp_path_factory.mktemp("diaries"), 8000, seed=5)
    return read_trips([folder])


def assert_like(reading, survey):
    ours, survey = describe_days(*car_days(reading)), pd.Series(survey)
    at_home, far = "ending the day at home (%)", "driven over 100 km (%)"
    assert ours[at_home] > 99  # The generator assumes it; docs/data.md says so.
    assert ours[far] == pytest.approx(survey[far], abs=1.5)  # A tenth of so small a share is within the sampling error.
    assert ours.drop([at_home, far]).to_dict() == pytest.approx(survey.drop([at_home, far]).to_dict(), rel=0.1)


def test_generated_diaries_are_driven_like_the_us_surveys_cars(weeks):
    assert weeks.notes == []
    assert_like(weeks, surveyed_habits.NHTS_DAYS)


def test_generated_schedules_are_driven_like_the_french_surveys_cars():
    reading = schedules.generate(30_000, 600, seed=5)
    assert_like(reading, surveyed_habits.EDGT_DAYS)
    assert zone_variation(reading) == pytest.approx(surveyed_habits.EDGT_ZONE_VARIATION, rel=0.15)


def test_a_weeks_days_by_hand():
    """One trip, on Tuesday at 00:30, belongs to Monday's day. The car's other six days are idle."""
    trip = {"vehicle": "a", "depart_min": 1470, "arrive_min": 1500, "km": 12, "origin": "work", "destination": "home"}
    figures = describe_days(*car_days(Reading(pd.DataFrame([trip]), diary_days=7)))
    assert figures.tolist() == pytest.approx([100 / 7, 1, 12, 12, 0, 30, 0, 24.5, 25, 100, 100])


def test_weighted_diaries_meet_table_2(weeks, settings_with):
    settings = settings_with().papers["hutty2021"].inputs.ev
    stages = select_cars(weeks.table, settings, 50, seed=5, table2=settings.table2)
    cars = stages["weighted"]
    assert (cars.trips.mean(), cars.miles.mean()) == pytest.approx((12.2, 84), rel=0.01)
    assert (cars.trips.median(), cars.miles.median()) == pytest.approx((11, 54), rel=0.02)
    assert (cars.trips == 0).mean() == pytest.approx(0.18, abs=0.005)
    assert stages["final"].trips.mean() == pytest.approx(cars.trips.mean(), rel=0.03)
    assert stages["final"].urban.all()
