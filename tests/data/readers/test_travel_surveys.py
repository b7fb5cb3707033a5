"""Invented rows in the layouts of the French and US surveys. The expected trips are worked out by hand."""

import bz2
import io
import zipfile

import pandas as pd
import pytest
import rdata

from peerwatt.data.read import read_trips
from peerwatt.errors import InputError

PERSONS = """PTIR,PP2,ECH,PER,PP3,COEP,COEQ
001,002,0003,01,5,10.5,120.25
001,002,0003,02,,10.5,0
004,001,0001,01,1,7,30
004,001,0002,01,2,7,40
"""
JOURNEYS = """DTIR,DP2,ECH,PER,D2A,D3,D4A,D4B,D5A,D7,D8A,D8B,MODP,DIST
001,002,0003,01,01,001002,18,30,13,985001,19,15,21,40500
001,002,0003,01,13,985001,24,50,01,001002,25,35,21,41000
004,001,0001,01,01,004001,08,00,32,004002,08,10,22,900
004,001,0002,01,01,004001,08,00,33,999999,09,00,21,0
"""
DRIVES = [
    ["001002000301", 1110, 1155, 40.5, "home", "work", "001002", "985001", "01", "13", 4, 120.25],
    ["001002000301", 1490, 1535, 41.0, "work", "home", "985001", "001002", "13", "01", 4, 120.25],
]
# Where the publisher's dictionary puts each field, counting from 1.
PERSON_PLACES = {"PTIR": 2, "PP2": 5, "ECH": 8, "PER": 12, "PP3": 15, "COEP": 52, "COEQ": 60}
JOURNEY_PLACES = {"DTIR": 2, "DP2": 5, "ECH": 8, "PER": 12, "D2A": 16, "D3": 20, "D4A": 26, "D4B": 28, "D5A": 30}
JOURNEY_PLACES |= {"D7": 36, "D8A": 42, "D8B": 44, "MODP": 50, "DIST": 62}


def frame(text):
    return pd.read_csv(io.StringIO(text), dtype=object, keep_default_na=False)


def fixed_width(text, places, code, width):
    lines = []
    for row in frame(text).to_dict("records"):
        line = list(code + " " * (width - 2) + "0")
        for name, cell in row.items():
            line[places[name] - 1 : places[name] - 1 + len(cell)] = cell
        lines.append("".join(line) + "\r\n")
    return "".join(lines)


def as_r(path, table, compression="gzip"):
    rdata.write_rda(path, {"table": table.astype(object)}, compression=compression)


@pytest.mark.parametrize("form", ["csv", "spreadsheet", "r", "r in a zip", "fixed width"])
def test_the_french_survey_in_each_form(form, write, tmp_path):
    if form == "fixed width":
        write("a.txt", fixed_width(PERSONS, PERSON_PLACES, "2", 68))
        write("b.txt", fixed_width(JOURNEYS, JOURNEY_PLACES, "3", 78))
        write("c.txt", "1" + "0" * 73 + "\r\n")  # The households.
    for name, text in {"a": PERSONS, "b": JOURNEYS}.items():
        if form == "csv":
            write(f"{name}.csv", text)
        elif form == "spreadsheet":  # No leading zeros, and decimal commas.
            pd.read_csv(io.StringIO(text)).to_csv(tmp_path / f"{name}.csv", sep=";", decimal=",", index=False)
        elif form.startswith("r"):
            as_r(tmp_path / f"{name}.RDS", frame(text))
    path = tmp_path
    if form == "r in a zip":
        with zipfile.ZipFile(path := tmp_path / "survey.zip", "w") as archive:
            for name in ("a.RDS", "b.RDS"):
                archive.write(tmp_path / name, name)
    reading = read_trips([path])
    assert reading.table.to_numpy().tolist() == DRIVES and reading.diary_days == 1
    assert reading.zones == {"zone": ["001002", "985001"], "in_area": [True, False]}
    assert any("lacks a time or a distance: 004001000201" in note.text for note in reading.notes)  # Not 0 km.


def test_another_layout_needs_its_dictionary(write, tmp_path):
    places = PERSON_PLACES | {"COEP": 54, "COEQ": 62}
    write("persons.txt", fixed_width(PERSONS, places, "2", 70))
    write("journeys.csv", JOURNEYS)
    with pytest.raises(InputError, match=r"persons.txt, line 1: is not a record of 68.*dictionary"):
        read_trips([tmp_path])
    widths = {"PTIR": 3, "PP2": 3, "ECH": 4, "PER": 2, "PP3": 1, "COEP": 8, "COEQ": 8}
    rows = "".join(f"{places[name]}\t{width}\t{name}\tLibellé\r\n" for name, width in widths.items())
    write("dictionary.txt", f"Position\tTaille\tNom variable\tLibellés\r\n{rows}70\t1\tPFIN\tFIN\r\n", "cp1252")
    assert read_trips([tmp_path]).table.to_numpy().tolist() == DRIVES


def test_a_bad_cell_of_a_fixed_width_file_is_placed_on_its_own_line(write, tmp_path):
    write("persons.csv", PERSONS)
    write("journeys.txt", fixed_width(JOURNEYS.replace("24,50", "24,75"), JOURNEY_PLACES, "3", 78))
    with pytest.raises(InputError, match=r"journeys.txt, line 2, column 'D4B'"):
        read_trips([tmp_path])


@pytest.mark.parametrize(
    ("persons", "said"),
    [
        (None, "needs the survey's table of persons"),
        (PERSONS.replace("001,002,0003,01", "001,002,0009,01"), r"line 2, column 'PER'.*is no person of"),
        (PERSONS.replace("120.25", ""), "line 2, column 'COEQ': the cell is missing"),
        (PERSONS + "001,002,0003,01,5,10.5,99\n", "line 6, column 'PER'.*earlier, different row"),
    ],
)
def test_french_tables_that_do_not_fit_are_refused(write, tmp_path, persons, said):
    write("journeys.csv", JOURNEYS)
    if persons:
        write("persons.csv", persons)
    with pytest.raises(InputError, match=said):
        read_trips([tmp_path])


HOUSEHOLDS = """HOUSEID,WTHHFIN,TRAVDAY,URBRUR,TDAYDATE
9000000001,1500.5,01,01,202203
9000000002,800,02,02,202203
"""
VEHICLES = """HOUSEID,VEHID,VEHTYPE,ANNMILES
9000000001,01,03,-9
9000000001,02,07,100
9000000002,01,01,5000
"""
TRIPS = """HOUSEID,PERSONID,VEHID,DRVR_FLG,TRPHHVEH,STRTTIME,ENDTIME,TRPMILES,WHYFROM,WHYTO,VEHTYPE
9000000001,01,01,01,01,0945,1000,10,02,03,03
9000000001,02,01,02,01,0945,1000,10,02,13,03
9000000001,01,01,01,01,2350,0010,5,03,-9,03
9000000001,01,01,01,01,0350,0420,5,13,01,03
9000000001,02,-1,01,02,1200,1230,20,13,01,-1
9000000002,01,01,01,01,0800,0830,-9,01,03,01
"""


@pytest.fixture
def nhts(write, tmp_path):
    for name, text in {"hhv2pub.csv": HOUSEHOLDS, "vehv2pub.csv": VEHICLES, "tripv2pub.csv": TRIPS}.items():
        write(name, text)
    write("perv2pub.csv", "HOUSEID,PERSONID,WTHHFIN,TRAVDAY,URBRUR\n9000000001,01,1500.5,01,01\n")
    return tmp_path


@pytest.mark.parametrize("form", ["publisher", "spreadsheet", "r"])
def test_the_us_survey_in_each_form(nhts, form):
    for file in list(nhts.iterdir()):
        if form == "spreadsheet":
            pd.read_csv(file).to_csv(file, index=False)
        elif form == "r":
            table = frame(file.read_text()).rename(columns=str.lower)
            for time in {"strttime", "endtime"} & set(table):
                table[time] = [f"2022-10-09 {clock[:2]}:{clock[2:]}:00+00:00" for clock in table[time]]
            as_r(file.with_suffix(".rda"), table, "bzip2")
            file.unlink()
    reading = read_trips([nhts])
    trips = reading.table.dropna(subset="km")
    assert trips[["depart_min", "arrive_min", "origin", "destination"]].to_numpy().tolist() == [
        [585, 600, "home", "work"],
        [1430, 1450, "work", "other"],
        [1670, 1700, "other", "home"],
    ]
    assert trips.km.tolist() == pytest.approx([16.09344, 8.04672, 8.04672]) and trips.origin_purpose[0] == "02"
    cars = reading.table.drop_duplicates("vehicle")  # The third has a trip of unknown length, and is left out.
    assert cars[["vehicle", "weekday", "weight", "urban", "household_cars", "is_car"]].to_numpy().tolist() == [
        ["900000000101", 6, 1500.5, True, 1, True],
        ["900000000102", 6, 1500.5, True, 1, False],
    ]
    assert cars.km_a_year.isna().tolist() == [True, False]


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("tripv2pub.csv", "2350", "2375", "line 4, column 'STRTTIME': '2375' is no time of day"),
        ("tripv2pub.csv", ",-9,01,03", ",-3,01,03", "line 7, column 'TRPMILES': '-3' is outside"),
        ("tripv2pub.csv", "9000000002,01,01", "9000000002,01,05", "line 7, column 'VEHID'.*no vehicle of"),
        ("hhv2pub.csv", "202203", "200903", "edition with other codes"),
        ("hhv2pub.csv", "9000000002", "9000000003", "vehv2pub.csv, line 4.*no household of"),
        ("vehv2pub.csv", "VEHTYPE", "KIND", "needs the survey's table of vehicles"),
    ],
)
def test_us_tables_that_do_not_fit_are_refused(nhts, name, old, new, said):
    (nhts / name).write_text((nhts / name).read_text().replace(old, new))
    with pytest.raises(InputError, match=said):
        read_trips([nhts])


def test_two_surveys_or_two_editions_in_one_folder_are_refused(nhts, write):
    write("trippub.csv", TRIPS)
    with pytest.raises(InputError, match="files of one edition"):
        read_trips([nhts])
    write("journeys.csv", JOURNEYS)
    with pytest.raises(InputError, match="Name the folder of one"):
        read_trips([nhts])


def test_a_damaged_r_file_is_refused(write, tmp_path):
    write("persons.csv", PERSONS)
    as_r(tmp_path / "journeys.rda", frame(JOURNEYS), None)
    write("journeys.rda", (tmp_path / "journeys.rda").read_bytes()[:-5])
    with pytest.raises(InputError, match=r"journeys.rda: cannot be read as an R file"):
        read_trips([tmp_path])


def test_a_packed_file_that_unpacks_without_end_is_refused(write):
    with pytest.raises(InputError, match="unpacks to over"):
        read_trips([write("trips.rda", bz2.compress(b"RDX2\nX\n" + bytes(20 * 2**20)))])


def test_the_publishers_own_records_of_persons(measured, write):
    """The first person of the real file weighs 44.02199 and travelled on a Wednesday. The drive is invented."""
    journey = write(
        "journeys.csv", JOURNEYS.splitlines()[0] + "\n001,001,0001,01,01,001001,08,00,11,001002,08,10,21,900"
    )
    persons = next((measured / "travel" / "edgt44").glob("02b_*"), None) or pytest.skip("the mirror lacks the survey")
    for dictionary in ([], [persons.with_name("Fichier_Personne.txt")]):
        trips = read_trips([journey, persons, *dictionary]).table
        assert (trips.weekday[0], trips.weight[0]) == (2, 44.02199)


def test_a_trip_that_may_be_a_drive_leaves_its_car_out(nhts, write):
    write("tripv2pub.csv", TRIPS.replace("01,01,2350", "-9,01,2350"))
    assert read_trips([nhts]).table.vehicle.tolist() == ["900000000102"]
    french = (
        write("fr/persons.csv", PERSONS),
        write("fr/journeys.csv", JOURNEYS.replace("21,41000", ",41000").replace("22,900", "21,900")),
    )
    assert read_trips(french).table.vehicle.tolist() == ["004001000101"]
