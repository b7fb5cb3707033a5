import numpy as np
import pandas as pd
import pytest

from peerwatt.data.cells.canonical import Reading
from peerwatt.errors import InputError
from peerwatt.studies.hutty2021 import ev_model
from peerwatt.studies.hutty2021.chained_weeks import chain_weeks
from peerwatt.studies.hutty2021.config import Chaining, Table2
from peerwatt.studies.tables import Data

DAYS = {  # Each kind's weight, and its trips. A trip's length in km is the number of the day on which it was surveyed.
    "commutes": (3, [(480, "home", "work"), (1020, "work", "home")]),
    "shops": (4, [(600, "home", "other"), (660, "other", "home")]),
    "idle": (2, [(np.nan, None, None)]),
    "leaves": (1, [(1500, "home", "other")]),
    "returns": (1, [(700, "other", "home")]),
}


def survey(kinds=DAYS, weekdays=range(7)):
    rows = [
        (f"{kind}{weekday}{copy}", depart, depart + 20, weekday + 1 + 0 * depart, origin, to, weekday, DAYS[kind][0])
        for kind in kinds
        for weekday in weekdays
        for copy in range(5)
        for depart, origin, to in DAYS[kind][1]
    ]
    columns = ["vehicle", "depart_min", "arrive_min", "km", "origin", "destination", "weekday", "weight"]
    return pd.DataFrame(rows, columns=columns).assign(urban=True, household_cars=1)


def weeks_of(table):
    return chain_weeks(table, Chaining(only_cars=3000, other_cars=1), seed=4)


def test_days_keep_their_weekdays_and_start_where_the_last_ended():
    trips = weeks_of(survey()).dropna(subset="km")
    assert ((trips.depart_min - 240) // 1440 + 1 == trips.km).all()
    before = trips.groupby("vehicle").destination.shift().dropna()
    assert ((before == "home") == (trips.origin[before.index] == "home")).all() and (before != "home").any()


def test_weeks_are_drawn_by_weight_and_commute_on_five_days_or_none():
    trips = weeks_of(survey(["commutes", "shops", "idle"]))
    on_weekdays = ((trips.destination == "work") & (trips.km <= 5)).groupby(trips.vehicle).sum()
    assert len(on_weekdays) == 3000 and set(on_weekdays) == {0, 5}
    assert (on_weekdays == 5).mean() == pytest.approx(3 / 9, abs=0.03)
    assert trips.km.count() / 3000 == pytest.approx(7 * 2 * 7 / 9, rel=0.02)


def test_rural_cars_and_motorcycles_give_no_days():
    table = survey(["commutes", "shops", "idle"])
    table = table.assign(urban=~table.vehicle.str.match("idle"), is_car=~table.vehicle.str.match("commutes"))
    trips = weeks_of(table)
    assert set(trips.groupby("vehicle").size()) == {14} and "work" not in set(trips.destination)


def test_a_survey_without_a_weekend_is_refused():
    with pytest.raises(InputError, match="Saturday or Sunday"):
        weeks_of(survey(weekdays=range(5)))


def test_weights_by_hand():
    """A fifth unused, half on each side of the medians and a mean of 9.5 trips leave just one set of four weights."""
    cars = pd.DataFrame({"trips": [0, 5, 12, 22], "miles": [0, 50, 120, 220]})
    table2 = Table2(mean_miles=95, median_miles=100, mean_trips=9.5, median_trips=10, unused_share=0.2)
    assert ev_model.table2_weights(cars, table2) == pytest.approx([0.2, 0.3, 0.3, 0.2], abs=0.002)


@pytest.mark.parametrize(("origin", "kind"), [("generated", "generated"), ("measured", "real")])
def test_only_weeks_that_are_not_real_are_weighted(settings_with, sample_data, origin, kind):
    data = sample_data("trips", "weather")
    readings = {"trips": Reading(data["trips"].table, diary_days=7, origin=origin), "weather": data["weather"]}
    stages = ev_model.build(settings_with().papers["hutty2021"].inputs, Data(readings, False), 1)["sample"]
    assert set(stages.weeks) == {kind} and ("weighted" in set(stages["sample"])) == (kind != "real")


def test_nights_at_home_by_hand(settings_with):
    times = [(480, "work"), (1000, "home"), (1440 + 1300, "other"), (2880 + 200, "home"), (4320 + 1590, "home")]
    trips = pd.DataFrame([("a", at, at + 20, 1.0, to, True, 1) for at, to in times])
    trips.columns = ["vehicle", "depart_min", "arrive_min", "km", "destination", "urban", "household_cars"]
    car = ev_model.select_cars(trips, settings_with().papers["hutty2021"].inputs.ev, 1, 1)["final"]
    assert (car.days_driven.item(), car.nights_home.item()) == (4, 3)  # On Tuesday night it is back only at 03:40.
