from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.sample import schedules
from peerwatt.studies.alvaro2016 import analysis, fleet_model, scenario
from peerwatt.studies.alvaro2016.claims import computations
from peerwatt.studies.alvaro2016.config import Expansion
from peerwatt.studies.alvaro2016.copying import other_fleets, zone_peaks
from peerwatt.studies.alvaro2016.expansion import expanded
from peerwatt.studies.tables import Data

# Zones 0 and 1 have 3 trip ends each, by weight, and zones 2 and 3 have 7 or more. Zone 4 is outside the area.
ZONES = pd.DataFrame({"zone": list("abcde"), "in_area": [True] * 4 + [False]})
SURVEY = pd.DataFrame(
    [
        (0, 10, 40, 5.0, 0, 1, 1.5),
        (0, 600, 630, 5.0, 1, 0, 1.5),
        (1, 480, 540, 70.0, 2, 3, 3.5),
        (1, 900, 960, 70.0, 3, 2, 3.5),
        (2, 480, 600, 150.0, 3, 4, 5.0),
    ],
    columns=["vehicle", "depart_min", "arrive_min", "km", "origin_zone", "destination_zone", "weight"],
)


def copies(**changes):
    settings = {"vehicles": 10_000, "zones": 4, "shift_min": 30, "size_classes": 1} | changes
    return expanded(SURVEY, ZONES, Expansion(**settings), seed=3)


def test_each_diary_gets_its_share_and_keeps_its_trips():
    trips, _ = copies()
    cars = trips.assign(minutes=trips.arrive_min - trips.depart_min).groupby("vehicle")
    assert cars.diary.first().value_counts().sort_index().tolist() == [1500, 3500, 5000]
    assert trips.km.sum() == 1500 * 10 + 3500 * 140 + 5000 * 150
    assert cars.minutes.sum().sum() == pytest.approx(1500 * 60 + 3500 * 120 + 5000 * 120)


def test_a_day_moves_whole_and_not_before_midnight():
    trips, _ = copies()
    leaves = trips.groupby(["diary", "vehicle"]).depart_min.agg(["first", "last"])
    assert leaves.loc[0]["first"].min() == 0 and np.allclose(leaves.loc[1]["last"] - leaves.loc[1]["first"], 420)
    assert np.quantile(leaves.loc[1]["first"], [0, 0.25, 1]) == pytest.approx([450, 465, 510], abs=1.5)


def test_zones_are_drawn_by_size_and_a_car_returns_to_its_own():
    trips, zones = copies()
    assert zones.zone.tolist() == list("abcd")
    shares = np.bincount(trips.destination_zone[trips.diary == 2]) / 5000
    assert shares == pytest.approx(np.array([3, 3, 7, 12]) / 25, abs=0.02)
    cars = trips[trips.diary < 2].groupby("vehicle")
    assert (cars.origin_zone.first() == cars.destination_zone.last()).all()
    assert (cars.destination_zone.first() == cars.origin_zone.last()).all()


def test_a_copy_stays_in_its_class_of_size_and_in_one_part_of_the_zones():
    trips, zones = copies(size_classes=4, zones=8)
    visited = zones.zone[trips.destination_zone].to_numpy()
    assert set(visited[trips.diary == 0]) == {"a-1", "a-2", "b-1", "b-2"}
    assert set(visited[trips.diary == 1]) == {"c-1", "c-2", "d-1", "d-2"}
    assert (trips.origin_zone % 2 == trips.destination_zone % 2).all()


@pytest.fixture(scope="module")
def paper(settings_with):
    return settings_with(alvaro2016={"inputs": {"expansion": {"vehicles": 100_000, "zones": 50}}}).papers["alvaro2016"]


def test_spread_copies_give_the_peaks_of_the_population_that_was_surveyed_and_exact_ones_do_not(paper, models_of):
    """Here the truth is known: one generated car in a hundred is surveyed, and expanded again."""
    population, parameters = schedules.generate(100_000, 50, seed=2), paper.scenarios["quoted_day"]
    survey = replace(population, table=population.table[population.table.vehicle % 100 == 0].assign(weight=100.0))
    prices = models_of("alvaro2016", paper)["prices"]

    def top_ten(fleet):
        day = scenario.run(models := {"fleet": fleet, "prices": prices}, parameters)
        peaks = zone_peaks(models, day, parameters).nlargest(10, "peak_kwh")
        # The survey's total demand has its own sampling error, which is no matter of copying.
        return peaks.peak_kwh.mean() / day["markets"].demand_kwh.sum(), peaks.largest_diary_share.mean()

    truth, _ = top_ten(fleet_model.build(paper.inputs, Data({"schedules": population}, True), 1))
    spread, from_one = top_ten(fleet_model.build(paper.inputs, Data({"schedules": survey}, False), 1))
    exact, exact_from_one = top_ten(dict(other_fleets(survey, paper.inputs, 1))["Not spread"])
    assert spread == pytest.approx(truth, rel=0.25) and exact > 1.5 * truth
    assert from_one < 0.4 < exact_from_one


def test_the_fleets_totals_are_tests_and_its_size_is_not(paper, models_of):
    survey = SURVEY.assign(**{end: ZONES.zone[SURVEY[end]].to_numpy() for end in ("origin_zone", "destination_zone")})
    reading = Reading(survey, diary_days=1, zones=ZONES.to_dict("list"))
    models = models_of("alvaro2016", paper) | {
        "fleet": fleet_model.build(paper.inputs, Data({"schedules": reading}, False), 1)
    }
    day = {"quoted_day": scenario.run(models, paper.scenarios["quoted_day"])}
    values = computations(analysis.Results(paper.analysis, paper.scenarios, models["fleet"], day), False)
    assert (values["vehicles"]().value, values["vehicles"]().calibrated) == (100_000, True)
    left_kwh = 20 - day["quoted_day"]["vehicles"].used_kwh
    assert values["spare"]() == pytest.approx(left_kwh[left_kwh > 0].sum() / 1000)
