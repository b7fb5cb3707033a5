"""Any bytes give a table or an InputError. PEERWATT_FUZZ_ROUNDS asks for a longer run."""

import os
import random
import re

import numpy as np
import pytest

from peerwatt.data import read
from peerwatt.data.cells.options import Options
from peerwatt.errors import InputError

ROUNDS = int(os.environ.get("PEERWATT_FUZZ_ROUNDS", "8"))
LOCAL = Options(timezone="Europe/Berlin")
READERS = {
    "load": lambda path: read.read_load([path], LOCAL).table,
    "generation": lambda path: np.concatenate(list(read.energy_series("generation", [path], LOCAL).values)),
    "prices": lambda path: read.read_prices([path], LOCAL).table,
    "weather": lambda path: read.read_weather([path], LOCAL).table,
    "trips": lambda path: read.read_trips([path]).table,
    "charger log": lambda path: read.read_charger_log([path], LOCAL).table,
}
ODD = [
    *(b"", b"0", b"-1", b"24", b"25", b"99", b"0000", b"9999", b"1e999", b"nan", b"inf", b"9" * 25, b"9" * 5000),
    *(b'"', b",", b";", b"\t", b"\n", b"\r", b"\x00", b"\xff", b"<", b"&", b"(", b"[", b":", b".", b" ", b"kWh"),
    *(text.encode() for text in ("²", "٣", "\ufeff", "\xa0", "UTC", "2024-03-31 02:30", "2024-10-27", "time")),
]


def rows(head, row, count=6):
    return head + "\n" + "".join(row.format(h=h, next=h + 1, v=h * 7 % 5 + 1) + "\n" for h in range(count))


READING = "<IntervalReading><timePeriod><duration>900</duration><start>{}</start></timePeriod><value>5</value>"
GREEN_BUTTON = (
    "<feed>\n<entry><link rel='self' href='/u/1'/><UsagePoint/></entry>\n<entry><ReadingType><uom>72</uom>"
    "<flowDirection>1</flowDirection><powerOfTenMultiplier>0</powerOfTenMultiplier></ReadingType></entry>\n"
    "<entry><IntervalBlock>\n"
    + "".join(READING.format(1704067200 + 900 * k) + "</IntervalReading>\n" for k in range(3))
    + "</IntervalBlock></entry></feed>"
)
PLACE = "Latitude (decimal degrees): 45\nLongitude (decimal degrees): 8\n"
BADC = "Conventions,G,BADC-CSV,1\nlocation,G,52.227,-0.465\ndata\n"
SURVEY = {
    "trip": rows(
        "TripID DayID HouseholdID SurveyYear TripStart TripEnd TripDisIncSW MainMode_B04ID "
        "TripPurpFrom_B01ID TripPurpTo_B01ID",
        "{h} {v} 2018000{h} 2018 480 510 {v} 3 23 1",
        3,
    ),
    "stage": rows("TripID VehicleID", "{h} 10{h}", 3),
    "day": rows("DayID TravelWeekDay_B01ID", "{next} {v}"),
    "household": rows("HouseholdID NumCarVan W1 Settlement2011EW_B03ID", "2018000{h} 1 1 1", 4),
    "vehicle": rows("VehicleID HouseholdID", "10{h} 2018000{h}", 4),
}
SAMPLES = {
    "long": ("load", rows("time,member,kWh", "2024-06-17 0{h}:00,a,{v}")),
    "wide": ("load", rows("Datum;Uhrzeit;a (kW);b (kW)", "17.06.2024;0{h}:00;{v},5;2")),
    "spans": ("load", rows("start,end,consumption (kWh)", "2024-06-17T0{h}:00Z,2024-06-17T0{next}:00Z,{v}")),
    "periods": ("load", rows("date,period,kWh", "2024-06-17,{next},{v}", 24)),
    "day rows": ("load", rows("date," + ",".join(f"{h}:00 kWh" for h in range(24)), "2024-06-2{h}" + ",{v}" * 24, 2)),
    "nem12": (
        "load",
        rows(
            "100,NEM12,202402010000,A,B\n200,4100000001,E1,1,E1,,M,kWh,60,",
            "300,2024011{h}" + ",{v}" * 24 + ",V,,,20240201000000,\n400,1,24,A,,",
            2,
        )
        + "900\n",
    ),
    "green button": ("load", GREEN_BUTTON),
    "pvgis power": ("generation", rows(PLACE + "time,P,H_sun", "20200614:1{h}10,{v}00,40")),
    "prices": ("prices", rows("time,price (EUR/MWh)", "2024-06-17 0{h}:00+02:00,{v}0.5")),
    "weather": ("weather", rows("time,ghi_w_m2,temp_c,wind (km/h)", "2024-06-17 0{h}:00,{v}0,12,{v}")),
    "epw": ("weather", rows("LOCATION,a,-,b,c,1,45,8,1,250", "2018,6,1,{next},0,B,20" + ",{v}" * 15)),
    "pvgis year": ("weather", rows(PLACE + "time(UTC),T2m,G(h),WS10m", "20180601:0{h}00,20,{v}0,2")),
    "tmy3": (
        "weather",
        rows("1,A,NC,-5,36,-80,250\nDate (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2)", "06/15/1988,0{next}:00,{v}"),
    ),
    "nsrdb": (
        "weather",
        rows("Latitude,Longitude,Time Zone\n39,-106,-7\nYear,Month,Day,Hour,Minute,GHI", "2019,6,15,{h},30,{v}"),
    ),
    "open-meteo": (
        "weather",
        rows("latitude,longitude,utc_offset_seconds\n52,13,7200\n\ntime,temperature_2m (°C)", "2024-06-17T0{h}:00,{v}"),
    ),
    "midas radiation": (
        "weather",
        rows(BADC + "ob_end_time,ob_hour_count,version_num,glbl_irad_amt", "2013-06-04 1{h}:00:00,1,1,{v}00")
        + "end data\n",
    ),
    "midas weather": (
        "weather",
        rows(
            BADC + "ob_time,version_num,wind_speed_unit_id,wind_speed,air_temperature",
            "2013-06-04 1{h}:00:00,1,4,{v},12.5",
        ),
    ),
    "dwd": (
        "weather",
        rows(
            "TRY05 (Klimaregion  4)\nLage: 51°24'N <- B.   6°58'O <- L.\nRG MM DD HH WG t B D\n***",
            "5 6 4 {next} {v}.0 12.5 {v}0 20",
        ),
    ),
    "ecn": (
        "weather",
        rows(
            "SITECODE,AWSNO,SDATE,SHOUR,FIELDNAME,VALUE",
            "T06,1,04-Jun-13,{next},SOLAR,{v}0\nT06,2,04-Jun-13,{next},DRYTMP,{v}",
        ),
    ),
    "vista": (
        "trips",
        rows(
            "PERSID,STARTIME,ARRTIME,CUMDIST,ORIGLGA,ORIGPLACE2,DESTLGA,DESTPLACE2,LINKMODE",
            "P{v},5{h}0,5{h}5,7.45,A,Survey Home,B,My Workplace,Vehicle Driver",
        ),
    ),
    "trips": ("trips", rows("vehicle,depart,arrive,km,origin_zone,destination_zone", "c{h},07:30,08:10,{v},1,2")),
    "dated trips": ("trips", rows("date,depart,arrive,km,from,to", "2024-10-2{next},23:30,00:10,{v},home,Pub")),
    "sessions": ("charger log", rows("plugged in,unplugged,kWh", "2024-10-2{h} 18:00,2024-10-2{next} 02:30,{v}")),
    "durations": ("charger log", rows("Date;Start;Duration;Energy (Wh)", "2{h}.03.2024;18:00;{v}h 5min;{v}000")),
}


def mutated(content, rng):
    """Replace, drop, copy or swap a few words or lines; or cut the file short; or return noise."""
    if rng.random() < 0.1:
        return rng.choice([rng.randbytes(rng.randrange(300)), content[: rng.randrange(len(content))]])
    pieces = re.split(rng.choice([rb"(\W)", rb"(\W)", rb"([,;\n])", rb"(?<=\n)"]), content)
    for _ in range(rng.randint(1, 3)):
        here, there = rng.randrange(len(pieces)), rng.randrange(len(pieces))
        if rng.random() < 0.2:  # The same fault throughout.
            old, new = pieces[here], rng.choice(ODD)[:30]
            pieces = [new if piece == old else piece for piece in pieces]
        else:
            pieces[here] = rng.choice([rng.choice(ODD), rng.choice(ODD), b"", pieces[there], pieces[here] * 2])
    return b"".join(pieces)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_gives_a_table_or_an_input_error(name, write):
    kind, text = SAMPLES[name]
    assert len(READERS[kind](write("valid.csv", text)))
    rng = random.Random(name)
    for _ in range(ROUNDS):
        content = mutated(text.encode(), rng)
        try:
            assert len(READERS[kind](write("damaged.csv", content)))
        except InputError as error:
            assert "damaged.csv" in str(error)
        except Exception as error:
            error.add_note(f"The file was {content[:2000]!r}")
            raise


@pytest.mark.parametrize("name", SURVEY)
def test_a_damaged_table_of_the_survey_gives_a_table_or_an_input_error(name, write, tmp_path):
    tables = {each: write(f"{each}.tab", text.replace(" ", "\t")) for each, text in SURVEY.items()}
    assert len(READERS["trips"](tmp_path)) == 4
    valid, rng = tables[name].read_bytes(), random.Random(name)
    for _ in range(ROUNDS // 2):
        content = mutated(valid, rng)
        tables[name].write_bytes(content)
        try:
            assert len(READERS["trips"](tmp_path))
        except InputError as error:
            assert ".tab" in str(error)
        except Exception as error:
            error.add_note(f"The file was {content[:2000]!r}")
            raise


def test_nem12_in_a_named_encoding(write):
    path = write("meter.csv", SAMPLES["nem12"][1], "cp500")
    assert read.read_load([path], Options(encoding="cp500")).table.kwh.tolist() == [1] * 24 + [3] * 24


def test_midas_radiation_without_hourly_rows(write):
    with pytest.raises(InputError, match="ob_hour_count"):
        READERS["weather"](write("daily.csv", SAMPLES["midas radiation"][1].replace(":00,1,", ":00,24,")))
