"""Time columns in many languages and shapes. Expected times are worked by hand."""

import contextlib
import random

import pandas as pd
import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.read import energy_series, read_prices
from peerwatt.errors import InputError


def read(path, timezone="Europe/Berlin", **options):
    (kwh,) = energy_series("load", [path], Options(timezone=timezone, **options)).values
    return dict(zip(kwh.index.strftime("%d %H:%M"), kwh.round(9), strict=True))


def text_of(header, first, second):
    return f"{header};kWh\n{first};2\n{second};1\n"


SHAPES = [
    ("Időbélyeg", "2024-06-17 12:00", "2024-06-17 13:00"),
    ("Päättymisaika", "17.6.2024 13.00", "17.6.2024 14.00"),
    ("Intervallende", "17.06.2024 13:00 Uhr", "17.06.2024 14:00 Uhr"),
    ("Date de fin", "17 juin 2024 13h00", "17 juin 2024 14h00"),
    ("Data do", "2024-06-17 13:00", "2024-06-17 14:00"),
    ("Kalendertag", "2024-06-17 12:00", "2024-06-17 13:00"),
    ("Aikaleima UTC", "2024-06-17 10:00", "2024-06-17 11:00"),
    ("Zeit (UTC+1)", "2024-06-17 11:00", "2024-06-17 12:00"),
    ("Aeg (EET)", "2024-06-17 13:00", "2024-06-17 14:00"),
    ("Zeitzone: UTC\nZeit", "2024-06-17 10:00", "2024-06-17 11:00"),
    ("Exported at time 2024-07-01 09:00 UTC\nZeit", "2024-06-17 12:00", "2024-06-17 13:00"),
    ("Timestamps mark the end of the interval\ntime", "2024-06-17 13:00", "2024-06-17 14:00"),
    ("timestamp", "1718618400", "1718622000"),
    ("Okres", "2024-06-17 12:00 - 13:00", "2024-06-17 13:00 - 14:00"),
    ("Päev;Vahemik", "17.06.2024;12:00-13:00", "17.06.2024;13:00-14:00"),
    ("Dato;Time", "17.06.2024;12 - 13", "17.06.2024;13 - 14"),
    ("Date;Start time;End time", "2024-06-17;12:00;12:59", "2024-06-17;13:00;13:59"),
    ("Λήξη;Έναρξη", "2024-06-17 13:00;2024-06-17 12:00", "2024-06-17 14:00;2024-06-17 13:00"),
    ("Registrert;Fra", "2024-06-19 05:12;2024-06-17 12:00", "2024-06-19 05:13;2024-06-17 13:00"),
    ("Jahr;Monat;Tag;Stunde;Minute", "2024;6;17;12;0", "2024;6;17;13;0"),
    (
        "Report;June\nFrom;2024-06-01\nTo;2024-06-30\nMade;2024-07-01\nMeter;17\ntime",
        "2024-06-17 12:00",
        "2024-06-17 13:00",
    ),
    ("Konto;Datum von\n17;2024-06-01\nHorodate", "2024-06-17 12:00", "2024-06-17 13:00"),
]


@pytest.mark.parametrize("shape", SHAPES, ids=[shape[0] for shape in SHAPES])
def test_every_shape_gives_the_same_two_hours(write, shape):
    assert read(write("m.csv", text_of(*shape))) == {"17 10:00": 2, "17 11:00": 1}


def test_a_row_of_units_is_joined_to_the_headings(write):
    text = "Zeit;Flat\n[MM/dd/yyyy HH:mm];[Wh]\n06/07/2024 12:00;2000\n06/07/2024 13:00;1000\n"
    assert read(write("m.csv", text)) == {"07 10:00": 2, "07 11:00": 1}


def test_a_damaged_row_is_not_taken_for_the_header(write):
    rows = [f"2024-06-17 {hour}:00;1" for hour in range(10, 20)]
    with pytest.raises(InputError, match="line 3"):
        read(write("m.csv", "\n".join(["time;kWh", rows[0], "oops;1", *rows[1:]])))


@pytest.mark.parametrize(
    ("day", "hours", "first"),
    [
        ("2024-10-27", range(1, 26), "2024-10-26 22:00"),
        ("2024-10-27", [0, 1, 2, *range(2, 24)], "2024-10-26 22:00"),
        ("2024-10-27", [f"{hour:02}:00" for hour in range(1, 26)], "2024-10-26 22:00"),
        ("2024-03-31", range(1, 24), "2024-03-30 23:00"),
        ("2024-03-31", [1, 2, *range(4, 25)], "2024-03-30 23:00"),
        ("2024-06-17", [f"{hour:02}:00" for hour in range(1, 25)], "2024-06-16 22:00"),
    ],
)
@pytest.mark.parametrize("heading", ["Godzina", "Ora"])
def test_the_hours_of_a_day(write, heading, day, hours, first):
    kwh = [k % 5 for k in range(len(hours))]
    text = f"Data;{heading};kWh\n" + "".join(f"{day};{hour};{value}\n" for hour, value in zip(hours, kwh, strict=True))
    times = pd.date_range(first, periods=len(hours), freq="h").strftime("%d %H:%M")
    assert read(write("m.csv", text)) == dict(zip(times, kwh, strict=True))


def test_members_whose_names_are_words_for_time(write):
    path = write("m.csv", "time;Aika;Fin (kWh);Cas\n2024-06-17 12:00;1;2;0,5\n2024-06-17 13:00;1;1;0,2\n")
    found = energy_series("load", [path], Options(timezone="UTC", unit="kWh"))
    assert list(found.values.names) == ["Aika", "Cas", "Fin"]


def test_overrides(write):
    text = "Α;Β;Τύπος;kWh\n2024-06-19 05:12;2024-06-17 12:00;ναι;2\n2024-06-19 06:40;2024-06-17 13:00;ναι;1\n"
    path = write("m.csv", "")
    path.write_bytes((text + "2024-06-19 07:00;2024-06-17 13:00;όχι;9\n").encode("cp1253"))
    with pytest.raises(InputError, match=r"'Α', 'Β'.*--time-column"):
        read(path, encoding="cp1253")
    with pytest.raises(InputError, match=r"'Τύπος', 'kWh'.*--where"):
        read(path, encoding="cp1253", where={"type": "a"})
    with pytest.raises(InputError, match=r"'Τύπος', 'kWh'.*--time-column"):
        read(path, encoding="cp1253", time_column="when")
    assert read(path, encoding="cp1253", time_column="Β", where={"Τύπος": "ναι"}) == {"17 10:00": 2, "17 11:00": 1}


def test_odd_spaces_make_no_second_member(write):
    text = "time,member,kWh\n2024-06-17 12:00,Flat 1,2\n2024-06-17 13:00,Flat\u00a01\u200b,1\n"
    assert read(write("m.csv", text)) == {"17 10:00": 2, "17 11:00": 1}


def test_damaged_files_give_a_table_or_a_refusal(write):
    draw, path, tables = random.Random(1), write("m.csv", ""), 0
    for _ in range(100):
        content = bytearray(text_of(*draw.choice(SHAPES)).replace("kWh", "ct/kWh").encode())
        for _ in range(draw.randint(1, 3)):
            place = draw.randrange(len(content))
            content[place : place + draw.randint(0, 4)] = draw.choices(b'0129;,:-/.\n "[(h\xff', k=draw.randint(0, 2))
        path.write_bytes(content)
        with contextlib.suppress(InputError):
            assert read_prices([path], Options(timezone="Europe/Berlin")).table.time.is_unique
            tables += 1
    assert 3 < tables < 97
