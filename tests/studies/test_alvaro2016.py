import numpy as np
import pytest

from peerwatt.data.read import read_trips
from peerwatt.errors import InputError
from peerwatt.reporting.values import NotRunError
from peerwatt.studies.alvaro2016 import analysis, fleet_model, scenario
from peerwatt.studies.alvaro2016.claims import computations, further_values
from peerwatt.studies.alvaro2016.fleet import MOVING, drive_and_parking, parked_cars, zones_by_slot
from peerwatt.studies.tables import Data


@pytest.fixture(scope="module")
def paper(settings_with):
    return settings_with().papers["alvaro2016"]


@pytest.fixture(scope="module")
def models(paper, models_of):
    return models_of("alvaro2016", paper)


@pytest.fixture(scope="module")
def results(paper, models):
    scenarios = {name: scenario.run(models, parameters) for name, parameters in paper.scenarios.items()}
    return analysis.Results(paper.analysis, paper.scenarios, models["fleet"], scenarios)


def test_tours_start_and_end_at_home_and_never_overlap(sample_data):
    trips = sample_data("schedules")["schedules"].table
    cars, follows = trips.groupby("vehicle"), trips.vehicle == trips.vehicle.shift()
    assert cars.ngroups == 5000 and (cars.origin.first() == "home").all() and (cars.destination.last() == "home").all()
    assert (cars.origin_zone.first() == cars.destination_zone.last()).all()
    assert (trips.origin_zone == trips.destination_zone.shift())[follows].all()
    assert (trips.depart_min >= trips.arrive_min.shift())[follows].all()


def test_whereabouts_agree_with_parking_and_driving_is_kept(models):
    trips = models["fleet"]["trips"]
    drive, parked = drive_and_parking(trips, np.arange(5000))
    assert (parked == np.array([zone != MOVING for zone in zones_by_slot(trips)]).T).all()
    np.testing.assert_allclose(drive.sum(axis=1), trips.groupby("vehicle").kwh.sum())


def test_parked_cars_are_those_found_slot_by_slot(models):
    trips, zone_count, cars = models["fleet"]["trips"], len(models["fleet"]["zones"]), np.arange(0, 5000, 3)
    counts = [np.bincount(zone[cars] + 1, minlength=zone_count + 1)[1:] for zone in zones_by_slot(trips)]
    assert np.array_equal(parked_cars(trips, cars, zone_count), np.transpose(counts))
    assert not parked_cars(trips, cars[:0], zone_count).any()


def test_consumption_follows_the_papers_distribution(models):
    specific = models["fleet"]["vehicles"].specific
    assert specific.between(0.005, 0.02).all() and specific.mean() == pytest.approx(0.011, rel=0.01)


@pytest.mark.parametrize("name", ["quoted_day", "printed_offer"])
def test_energy_and_money_balance_and_no_seller_is_stranded(results, name):
    tables = results.scenarios[name]
    markets, buyers, sellers, vehicles = (tables[key] for key in ("markets", "buyers", "sellers", "vehicles"))
    assert sellers.sold_kwh.sum() == pytest.approx(markets.traded_kwh.sum()) and markets.traded_kwh.sum() > 100
    assert sellers.revenue.sum() == pytest.approx(markets.payment.sum())
    from_grid = (markets.demand_kwh - markets.traded_kwh) * markets.grid_price / 1000
    np.testing.assert_allclose(markets.demand_kwh * markets.price / 1000, markets.payment + from_grid, atol=1e-12)
    assert buyers.cost.sum() == pytest.approx(markets.payment.sum() + from_grid.sum())
    assert 0.95 * buyers.bought_kwh.sum() == pytest.approx(1000 * tables["sets"].energy_mwh[1])
    assert (vehicles.used_kwh[vehicles.set == "A"].to_numpy() + sellers.sold_kwh / 0.95).max() <= 20 + 1e-9


def test_the_papers_two_cars(results):
    values = computations(results, True)
    assert values["driver_cost"]() == pytest.approx((1.65 * 46.04 + 1.53184 * 47.22) / 0.95 / 1000)
    assert values["offer"]() == pytest.approx(16.1975)
    day = analysis.example_buyer(results, analysis.printed_prices(results))
    assert day.index[day.bought_kwh > 0].tolist() == [30, 31, 60, 61]  # 07:30 to 08:00, and from 15:00.


def test_every_claim_has_a_computation(paper, results):
    assert set(computations(results, True)) == set(paper.claims)


def claims_with(paper, models, **changes):
    parameters = {"quoted_day": paper.scenarios["quoted_day"].model_copy(update=changes)}
    day = {"quoted_day": scenario.run(models, parameters["quoted_day"])}
    return computations(analysis.Results(paper.analysis, parameters, models["fleet"], day), True)


def test_without_trading_nobody_saves(paper, models):
    values = claims_with(paper, models, trading=False)
    for claim in ("driver_saving", "seller_sold", "seller_gain", "largest_reduction"):
        assert values[claim]() == pytest.approx(0, abs=1e-9)
    assert not values["off_grid"]().value


def test_spare_over_needed_is_left_out_if_nobody_needs_any(paper, models):
    with pytest.raises(NotRunError):
        claims_with(paper, models, battery_kwh=1000)["spare_over_needed"]()


def test_an_experiment_on_a_removed_scenario_is_left_out(settings_with):
    paper = settings_with(alvaro2016={"scenarios": {"named_day": None}}).papers["alvaro2016"]
    assert list(paper.variants_left_out) == ["experiments/named_day"]


def fleet_of(path, paper):
    return fleet_model.build(paper.inputs, Data({"schedules": read_trips([path])}, False), 1)


def test_a_users_own_trips_by_hand(write, paper, models):
    text = "Vehicle,Depart,Arrive,km,From zone,To zone\n"
    text += "007,06:00,07:00,100,NA,b\n007,17:00,18:00,100,b,NA\nNO,05:00,05:10,1,NA,b\n"
    fleet = fleet_of(write("trips.csv", text), paper)
    fleet["trips"]["kwh"] = [12, 12, 18]
    tables = scenario.run(models | {"fleet": fleet}, paper.scenarios["quoted_day"])
    assert tables["sets"].to_numpy().tolist() == [["A", 1, 0.002], ["B", 1, 0.004], ["C", 0, 0]]
    assert tables["sellers"].sold_kwh[0] == pytest.approx(1.9)  # All that it can spare, and no more.


def three_zones(write, paper, models, **changes):
    """Sellers stay at home in zones a, b and c. Buyers drive there from h, and can charge only in the hours given."""
    stays = [("a", "15:00", "16:00")] + [("b", "07:00", "08:00")] * 3 + [("c", "10:00", "12:00")]
    text = "vehicle,depart,arrive,km,from_zone,to_zone\n"
    for car, (zone, arrives, leaves) in enumerate(stays):
        text += f"b{car},05:00,{arrives},1,h,{zone}\nb{car},{leaves},23:59,1,{zone},h\n"
    for car, zone in enumerate("a" * 8 + "b" * 12 + "c"):
        text += f"s{car},01:00,01:10,1,{zone},{zone}\n"
    fleet = fleet_of(write("trips.csv", text), paper)
    is_buyer = fleet["trips"].origin != fleet["trips"].destination
    fleet["trips"]["kwh"] = np.where(is_buyer, (20 + 0.95 * 0.825) / 2, 1)  # Each buyer draws 0.825 kWh, once.
    parameters = {"quoted_day": paper.scenarios["quoted_day"].model_copy(update=changes)}
    day = {"quoted_day": scenario.run(models | {"fleet": fleet}, parameters["quoted_day"])}
    return analysis.Results(paper.analysis, parameters, fleet, day)


def test_the_claims_on_three_zones_by_hand(write, paper, models):
    results = three_zones(write, paper, models)
    values = computations(results, False) | further_values(results)
    assert results.example_zones == {"Low ratio": 0, "Busiest": 1, "High ratio": 2}
    ratios = [values[f"{zone}_zone_ratio"]() for zone in ("low", "busy", "tight")]
    assert ratios == pytest.approx([4 / 72 / 8, 3 * 4 / 72 / 12, 8 / 72])  # The market is open for 72 slots.
    assert values["low_zone_premium"]() == pytest.approx((results.grid_price[60] - 27) / 8)
    assert values["busy_zone_premium"]() == pytest.approx((results.grid_price[28] - 27) * 3 / 12)
    assert values["early_demand_pct"]() == pytest.approx(60)
    holding = ["low_zone_price_time", "busy_zone_price_time", "tight_zone_at_grid_price", "tight_zone_small"]
    assert all(values[claim]().value for claim in [*holding, "zone_prices_in_order"])
    assert not values["zone_peak_time"]().value and not values["zone_other_peaks"]().value


def test_a_price_that_is_the_grids_for_want_of_a_market_is_no_finding(write, paper, models):
    assert not computations(three_zones(write, paper, models, trading=False), False)["tight_zone_at_grid_price"]().value


def test_trading_does_not_choose_the_example_zones(paper, models, results):
    parameters = {"quoted_day": results.parameters.model_copy(update={"trading": False})}
    day = {"quoted_day": scenario.run(models, parameters["quoted_day"])}
    assert analysis.Results(paper.analysis, parameters, models["fleet"], day).example_zones == results.example_zones
    assert len(set(results.example_zones.values())) == 3


def test_an_earlier_day_moves_whole_and_not_before_midnight(write, paper):
    text = "vehicle,depart,arrive,km,from_zone,to_zone\na,08:00,09:00,1,x,y\nb,00:30,01:00,1,x,y\nb,12:00,13:00,1,y,x\n"
    data = Data({"schedules": read_trips([write("trips.csv", text)])}, False)
    trips = fleet_model.build(paper.inputs.model_copy(update={"earlier_min": 60}), data, 1)["trips"]
    assert trips[["first", "end"]].to_numpy().tolist() == [[28, 32], [0, 2], [46, 50]]


def test_times_without_a_unit_are_refused(write):
    with pytest.raises(InputError, match="depart_min"):
        read_trips([write("trips.csv", "vehicle,depart,arrive,km,from_zone,to_zone\na,7.5,8,1,x,y\n")])


def test_the_study_runs_on_vista(measured, paper, models):
    vista = measured / "travel" / "T_VISTA1218_V1.sample.csv"
    tables = scenario.run(models | {"fleet": fleet_of(vista, paper)}, paper.scenarios["quoted_day"])
    assert tables["sets"].vehicles.sum() == read_trips([vista]).table.vehicle.nunique()
    assert tables["markets"].traded_kwh.sum() > 0
