import numpy as np
import pytest

from peerwatt.data.read import read_trips
from peerwatt.errors import InputError
from peerwatt.studies.alvaro2016 import analysis, fleet_model, scenario
from peerwatt.studies.alvaro2016.fit import Stops, fit
from peerwatt.studies.fitting import Unmatched
from peerwatt.studies.tables import Data


@pytest.fixture(scope="module")
def paper(settings_with):
    return settings_with().papers["alvaro2016"]


@pytest.fixture(scope="module")
def models(paper, models_of):
    return models_of("alvaro2016", paper)


def fitted(paper, models, **changed_figures):
    figures = {key: figure.value for key, figure in paper.variants["matched"].declared.figures.items()}
    return fit(figures | changed_figures, Unmatched(paper.inputs, paper.scenarios, models, Data({}, True), 1))


def test_the_model_gives_the_figures_that_the_fit_aimed_at(paper, models):
    size, parameters = 5000 / 1_141_735, paper.scenarios["quoted_day"]
    own_zones = {"zones": models["fleet"]["zones"][["zone"]]}  # A user's zones have only names.
    fleet = fitted(paper, models | {"fleet": models["fleet"] | own_zones}, zone_peak=30 / size).models["fleet"]
    day = scenario.run(models | {"fleet": fleet}, parameters)
    results = analysis.Results(paper.analysis, paper.scenarios, fleet, {"quoted_day": day})

    assert (day["vehicles"].used_kwh < 2).sum() == 876  # The first whole number above 200,000 * size.
    assert day["sets"].energy_mwh[0] == pytest.approx(13_246 * size, rel=1e-3)
    assert results.grid("demand_kwh")[results.example_zones["Busiest"]].max() == pytest.approx(30, rel=0.1)
    assert list(fleet["zones"]) == ["zone"]  # The fit marks no zone as an example.
    before, after = (scenario.Sets.of(each["trips"], parameters) for each in (models["fleet"], fleet))
    assert np.array_equal(before.a, after.a) and np.array_equal(before.b, after.b)
    trips = fleet["trips"]
    assert (trips.origin == trips.destination.shift())[trips.vehicle == trips.vehicle.shift()].all()


def test_a_figure_that_fixes_a_price_is_declined_and_changes_nothing(paper, models):
    peak = {"zone_peak": 30 * 1_141_735 / 5000}
    usual, told = fitted(paper, models, **peak), fitted(paper, models, **peak, low_zone_peak=1, medium_zone_offers=1)
    assert [row.figure for row in told.fitted if row.after is None] == ["low_zone_peak", "medium_zone_offers"]
    assert told.models["fleet"]["trips"].equals(usual.models["fleet"]["trips"])


@pytest.mark.parametrize(("pull", "stops_by_zone"), [(0, [0, 50, 50]), (1, [0, 75, 25]), (-1, [0, 25, 75])])
def test_stops_follow_the_zones_sizes_and_homes_stay(pull, stops_by_zone):
    cars, home = np.arange(100), np.zeros(100, dtype=int)
    stops = Stops(home, (cars % 50 + 0.25) / 50, sizes=np.array([9, 300, 100]), stops=np.array([0, 50, 50]))
    assert np.bincount(stops.moved(cars, np.repeat([1, 2], 50), pull), minlength=3).tolist() == stops_by_zone
    assert not stops.moved(cars, home, pull).any()


@pytest.mark.parametrize("km", [1, 90], ids=["nobody charges", "one car charges"])
def test_too_few_of_a_users_cars_are_refused(write, paper, models, km):
    text = f"vehicle,depart,arrive,km,from_zone,to_zone\na,06:00,07:00,{km},x,y\na,17:00,18:00,{km},y,x\n"
    text += "b,05:00,05:10,0,x,y\nc,05:00,06:00,50,x,y\nd,05:00,06:00,60,x,y\n"
    fleet = fleet_model.build(paper.inputs, Data({"schedules": read_trips([write("trips.csv", text)])}, False), 1)
    with pytest.raises(InputError, match="cannot be fitted"):
        fitted(paper, models | {"fleet": fleet})
