"""The two real surveys, against figures that were counted from their files without peerwatt's readers.

Their R files take minutes to read, so these tests use the tables of a finished run on measured data.
"""

import os
from pathlib import Path

import pytest

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.sample import surveyed_habits
from peerwatt.data.sample.driving_days import habits_of
from peerwatt.data.sample.trip_statistics import car_days, describe_days, urban_only_cars
from peerwatt.pipeline import paths
from peerwatt.studies.alvaro2016 import fleet_model, scenario
from peerwatt.studies.tables import Data


@pytest.fixture(scope="module")
def surveys(root):
    folder = Path(os.environ.get("PEERWATT_MEASURED_RESULTS", root / "results" / "measured"))
    files = {name: folder / paths.canonical(name) for name in ("trips", "schedules")}
    readings = {name: Reading.load(file) for name, file in files.items() if file.exists()}
    if len(readings) < 2 or any("weight" not in reading.table for reading in readings.values()):
        pytest.skip("needs the travel surveys: run ./run --data measured, or set PEERWATT_MEASURED_RESULTS")
    return readings


def left_out(reading):
    return sum(note.rows for note in reading.notes if note.text.startswith("left out cars"))


def test_every_driver_and_vehicle_is_accounted_for(surveys):
    french, american = surveys["schedules"], surveys["trips"]
    assert french.table.vehicle.nunique() + left_out(french) == 10_512
    assert french.table.groupby("vehicle").weight.first().sum() == pytest.approx(652_000, rel=0.005)
    assert american.table.vehicle.nunique() + left_out(american) == 14_684
    assert american.table.dropna(subset="km").vehicle.nunique() + left_out(american) == 6_943


def test_the_stored_statistics_are_those_of_the_surveys(surveys):
    assert habits_of(surveys["schedules"].table) == surveyed_habits.EDGT
    assert habits_of(urban_only_cars(surveys["trips"].table)) == surveyed_habits.NHTS
    for name, stored in (("schedules", surveyed_habits.EDGT_DAYS), ("trips", surveyed_habits.NHTS_DAYS)):
        assert describe_days(*car_days(surveys[name])).to_dict() == pytest.approx(stored, abs=0.006)


@pytest.mark.parametrize(("kwh_per_km", "spare_mwh", "needed_mwh"), [(0.179, 14_873, 326), (0.15, 15_931, 217)])
def test_the_fleets_totals_with_one_consumption_for_all(surveys, settings_with, kwh_per_km, spare_mwh, needed_mwh):
    """The expected totals come from weighting the diaries, with no copies."""
    one_for_all = {"masses_kg": [kwh_per_km * 100 / 0.011], "sd": 1e-9}
    paper = settings_with(alvaro2016={"inputs": {"consumption": one_for_all}}).papers["alvaro2016"]
    trips = fleet_model.build(paper.inputs, Data(surveys, False), 1)["trips"]
    totals = scenario.Sets.of(trips, paper.scenarios["quoted_day"]).table(20)
    assert totals.vehicles.sum() == 1_141_735
    assert totals.energy_mwh[0] == pytest.approx(spare_mwh, rel=0.005)
    assert totals.energy_mwh[1] == pytest.approx(needed_mwh, rel=0.1)
