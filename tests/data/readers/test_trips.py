import pytest

from peerwatt.data.read import read_trips
from peerwatt.errors import InputError

SURVEY = {
    "trip": """tripid DayID HouseholdID SurveyYear TripStart TripEnd TripDisIncSW MainMode_B04ID TripPurpFrom_B01ID TripPurpTo_B01ID
1 11 2018001 2018 480 510 10 3 23 1
2 11 2018001 2018 1430 20 10 3 1 23
3 11 2018001 2018 600 620 1 1 1 4
4 12 2018002 2018 -8 -8 5 3 23 4
5 13 2005001 2005 60 70 2 3 23 4""",  # noqa: E501
    "stage": "VehicleID TripID\n101 1\n101 1\n101 2\n-9 3\n102 4\n105 5",
    "day": "DayID TravelWeekDay_B01ID\n11 3\n12 1\n13 1",
    "household": "HouseholdID NumCar Settlement2011EW_B03ID\n2018001 1 1\n2018002 1 1\n2019003 1 2\n2005001 1 1",
    "vehicle": "VehicleID HouseholdID\n100 2018001\n101 2018001\n102 2018002\n103 2019003\n105 2005001",
    "individual": "VehicleID HouseholdID\n999 2018001",
}


@pytest.fixture
def survey(write, tmp_path):
    for name, text in SURVEY.items():
        write(f"{name}_eul_2002-2019.tab", text.replace(" ", "\t"))
    return tmp_path


def test_survey_tables_join_into_diaries(survey):
    reading = read_trips([survey], (2017, 2019))
    trips = reading.table
    # 100 is a motorcycle beside the household's one car, 102 has a trip without times, and 105 is from 2005.
    assert trips.vehicle.tolist() == ["101", "101", "103"]
    assert trips.depart_min[:2].tolist() == [2 * 1440 + 480, 2 * 1440 + 1430]
    assert trips.arrive_min[1] == 3 * 1440 + 20
    assert trips.km[0] == pytest.approx(16.09344)
    assert trips.destination[:2].tolist() == ["work", "home"]
    assert trips.km.isna().tolist() == [False, False, True] and trips.urban.tolist() == [True, True, False]
    assert "102" in reading.notes[-1].text
    assert "no column W1" in reading.notes[0].text and "no column NumCarVan" in reading.notes[1].text


def test_vans_count_and_households_without_a_diary_do_not(survey, write):
    households = "HouseholdID NumCar NumCarVan W1 Settlement2011EW_B03ID\n2018001 0 1 1 1\n2019003 1 1 0 2"
    write("household_eul_2002-2019.tab", households.replace(" ", "\t"))
    trips = read_trips([survey]).table
    assert trips.vehicle.tolist() == ["101", "101"] and trips.household_cars.tolist() == [1, 1]


def test_a_missing_table_is_named(survey):
    (survey / "stage_eul_2002-2019.tab").unlink()
    with pytest.raises(InputError, match="one stage table"):
        read_trips([survey])


def test_vista_keeps_drivers_with_their_zones(write):
    text = (
        "\ufeffPERSID,STARTIME,ARRTIME,CUMDIST,ORIGLGA,ORIGPLACE2,DESTLGA,DESTPLACE2,LINKMODE\n"
        "P1,525,545,7.45,A (C),Survey Home,B (C),My Workplace,Vehicle Driver\n"
        "P2,525,545,7.45,A (C),Survey Home,B (C),My Workplace,Vehicle Passenger\n"
    )
    reading = read_trips([write("vista.csv", text)])
    assert reading.table.to_numpy().tolist() == [["P1", 525, 545, 7.45, "home", "work", "A (C)", "B (C)"]]
    assert reading.diary_days == 1


def test_a_named_encoding(write, survey):
    for name, text in SURVEY.items():
        write(f"{name}_eul_2002-2019.tab", text.replace(" ", "\t"), "cp500")
    assert read_trips([survey], (2017, 2019), "cp500").table.vehicle.tolist() == ["101", "101", "103"]
    path = write("trips.csv", "vehicle,depart,arrive,km,from_zone,to_zone\na,07:30,08:00,1,Łódź,y\n", "cp1250")
    assert read_trips([path], encoding="cp1250").table.origin_zone.tolist() == ["Łódź"]


def test_the_vista_sample(measured):
    assert (
        len(read_trips([measured / "travel" / "T_VISTA1218_V1.sample.csv"]).table) == 486
    )  # Rows whose LINKMODE is Vehicle Driver.
