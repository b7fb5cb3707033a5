import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.read import read_load, read_trips
from peerwatt.data.sample import diaries, load
from peerwatt.data.sample.load_statistics import LONDON_2013, describe, usable_year, wide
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


def test_diaries_meet_table_2(tmp_path, settings_with):
    diaries.write_raw(tmp_path, 8000, seed=5)
    reading = read_trips([tmp_path])
    assert reading.notes == []
    stages = select_cars(reading.table, settings_with().papers["hutty2021"].inputs.ev, 50, seed=5)
    cars = stages["viable"]
    assert (cars.trips.mean(), cars.miles.mean()) == pytest.approx((12.2, 84), rel=0.06)
    assert (cars.trips.median(), cars.miles.median()) == pytest.approx((11, 54), rel=0.15)
    assert (cars.trips == 0).mean() == pytest.approx(0.18, abs=0.025)
    assert stages["final"].trips.mean() == pytest.approx(cars.trips.mean(), rel=0.03)
    assert stages["final"].index.is_unique and stages["final"].urban.all()
