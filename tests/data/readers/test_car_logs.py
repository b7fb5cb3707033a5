"""Plain tables of trips, and chargers' logs."""

import pandas as pd
import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.read import read_charger_log, read_trips
from peerwatt.errors import InputError

BERLIN = Options(timezone="Europe/Berlin")
ONE_SESSION = [
    "plugged in,unplugged,kWh\n2024-06-13 18:00,2024-06-14 07:30,12.5",
    "Connected,Disconnected,Energy (Wh),Cost per kWh\n2024-06-13T16:00:00Z,2024-06-14T05:30:00Z,12500,0.3",
    "connectionTime,doneChargingTime,disconnectTime,kWhDelivered\n1718294400,1718300000,1718343000,12.5",
    "Start (UTC),End (UTC),Max power (kW),Consumption\n13/06/2024 16:00,14/06/2024 05:30,11,12.5 kWh",
    "Start date,Start time,End date,End time,Total kWh\n06/13/2024,6:00 PM,06/14/2024,7:30 AM,12.5",
    "Date,From,To,kWh\n13 June 2024,18:00,07:30,12.5",
    "Plug-in time,Charge start,Charge end,Plug-out time,Energy [kWh]\n"
    "2024-06-13 18:00,2024-06-14 01:00,2024-06-14 03:00,2024-06-14 07:30,12.5",
    "Start;Ende;Dauer gesamt;Energie [kWh];Energie PV [kWh];Zählerstand Ende [kWh]\n"
    "13.06.2024 18:00:00;14.06.2024 07:30:00;13:30:00;12,5;2,0;1012,5",
    "Started,Charging time,Plugged in duration,kWh\n2024-06-13 18:00,2:00,13:30,12.5",
    "Start,Duration (min),kWh\n2024-06-13 18:00+02:00,810,12.5",
    "Start,Duration (hours),kWh\n2024-06-13 18:00,13.5,12.5",
    "Date,Time,Duration,Energy kWh\n2024-06-13,18:00,13h 30min,12.5",
]


@pytest.mark.parametrize("text", ONE_SESSION)
def test_the_usual_headings_give_the_same_session(write, text):
    table = read_charger_log([write("log.csv", text)], BERLIN).table
    assert table.to_numpy().tolist() == [[pd.Timestamp("2024-06-13 16:00Z"), pd.Timestamp("2024-06-14 05:30Z"), 12.5]]


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("start,end,kWh\n2024-03-30 22:00,2024-03-31 06:00,1", [7]),
        ("start,end,kWh\n2024-10-26 22:00,2024-10-27 06:00,1", [9]),
        ("start,end,kWh\n2024-10-27 02:45,2024-10-27 02:15,1", [0.5]),
        ("start,end,kWh\n2024-10-27 01:45,2024-10-27 02:45,1\n2024-10-27 02:30,2024-10-27 04:00,1", [1, 1.5]),
        ("date,start,end,duration,kWh\n2024-06-13,18:00,07:30,37:30,1", [37.5]),
        ("start,end,kWh\n12/06/2024 22:00,13/06/2024 06:00,1", [8]),
    ],
)
def test_how_long_a_session_lasts(write, text, hours):
    table = read_charger_log([write("log.csv", text)], BERLIN).table
    assert ((table.unplugged - table.plugged_in) / pd.Timedelta(hours=1)).tolist() == hours


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("start,end,kWh\n{0} 10:00,{0} 12:00,1\n{0} 11:00,{0} 13:00,1", "line 3: .* before the one in .*line 2"),
        ("start,end,kWh\n{0} 10:00,{0} 09:00,1", "line 2, column 'end'"),
        ("start,end,kWh\n{0} 10:00,{0} 12:00,", "line 2, column 'kWh'"),
        ("start,end,energy\n{0} 10:00,{0} 12:00,1", "'energy' has no unit"),
        ("start,duration,kWh\n{0} 10:00,90,1", "'90' has no unit"),
        ("start,end,kWh added,kWh used\n{0} 10:00,{0} 12:00,1,2", "any of 'kWh added', 'kWh used'"),
        ("start,end,kWh\n10:00,12:00,1", "has no date"),
        ("start,end,kWh\n{0},{0},1", "has no time of day"),
    ],
)
def test_a_doubtful_log_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_charger_log([write("log.csv", text.format("2024-06-13"))], BERLIN)


def test_a_log_of_two_chargers_is_warned_of_and_can_be_narrowed(write):
    path = write("log.csv", "Charger,Date,Start,End,kWh\nA,2024-06-13,10:00,12:00,1\nB,2024-06-14,10:00,12:00,2")
    assert [note.kind for note in read_charger_log([path], BERLIN).notes if "'A', 'B'" in note.text] == ["warning"]
    narrowed = Options(timezone="UTC", where={"Charger": "B"})
    assert read_charger_log([path], narrowed).table.kwh.tolist() == [2]


def test_a_table_without_zones_or_vehicles_has_no_zone_columns(write):
    reading = read_trips([write("trips.csv", "depart,arrive,miles,from,to\n23:30,25:00,10,HOME,Pub")])
    assert reading.table.to_numpy().tolist() == [["car", 1410, 1500, pytest.approx(16.09344), "home", "other"]]
    assert reading.diary_days == 1 and "Pub" in reading.notes[-1].text


def test_a_column_headed_start_may_hold_places(write):
    text = "Datum;Beginn;Ende;Start;Ziel;km\n13.06.2024;08:00;08:30;zu Hause;Arbeit;10,5"
    table = read_trips([write("trips.csv", text)]).table
    assert table.to_numpy().tolist() == [["car", 480, 510, 10.5, "home", "work", "2024-06-13"]]


def test_dates_make_a_log_unless_each_car_has_one_day(write):
    text = "date,vehicle,depart,arrive,km,from_zone,to_zone\n"
    text += "2024-06-03,a,08:00,09:00,1,x,y\n2024-06-04,{},08:00,09:00,1,y,x"
    log, survey = (read_trips([write("trips.csv", text.format(second))]) for second in "ab")
    assert log.diary_days is None and log.table.depart_date.tolist() == ["2024-06-03", "2024-06-04"]
    assert survey.diary_days == 1 and survey.table.depart_min.tolist() == [480, 480]


@pytest.mark.parametrize(("heading", "first", "second"), [("day", "1", "2"), ("Trip date", "3 June", "4 June")])
def test_days_that_cannot_be_read_are_not_piled_on_one(write, heading, first, second):
    with pytest.raises(InputError, match=f"line 2, column '{heading}'"):
        read_trips([write("trips.csv", f"{heading},depart,arrive,km\n{first},08:00,09:00,1\n{second},10:00,11:00,1")])
