import gzip
import zipfile

import pandas as pd
import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.read import read_load
from peerwatt.errors import InputError

HEADER = "LCLid,stdorToU,DateTime,KWH/hh (per half hour) \n"
ROWS = "MAC000001,Std,2013-06-13 23:30:00.0000000, 0.25 \nMAC000001,Std,2013-06-14 00:00:00.0000000, 1.5 \n"
CLEAN = HEADER + ROWS
EXPECTED = [("2013-06-13 23:30", "MAC000001", 0.25), ("2013-06-14 00:00", "MAC000001", 1.5)]


def rows(*paths, **options):
    table = read_load(paths, Options(**options)).table
    assert str(table.time.dt.tz) == "UTC"
    return list(zip(table.time.dt.strftime("%Y-%m-%d %H:%M"), table.member, table.kwh, strict=True))


def stamped(first, second):
    return f"{HEADER}MAC000001,Std,{first},0.25\nMAC000001,Std,{second},1.5\n"


SAME = {
    "release": CLEAN,
    "no header": ROWS.replace("\n", ",ACORN-B,Affluent\n"),
    "kaggle": "LCLid,tstp,energy(kWh/hh)\n" + ROWS.replace("Std,", ""),
    "one home": "2013-06-13,23:30:00,0.25\n2013-06-13,23:37:27,0.001\n2013-06-14,00:00:00,1.5\n",
    "null": CLEAN + "MAC000001,Std,2013-06-14 15:24:01,Null\n",
    "duplicates, unsorted": HEADER + "".join(reversed(ROWS.splitlines(keepends=True))) + ROWS,
    "bom": CLEAN.encode("utf-8-sig"),
    "bom, no header": ROWS.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "code page": ("Zähler £\n" + CLEAN).encode("cp1252"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(".0000000", "").replace(",", ";").replace(".", ","),
    "title and footer": f"Meter export\n\n{CLEAN}\n,,,\nTotal,,,1.75\nExported on 2020-01-01\n",
    "trailing commas": HEADER + ROWS.replace("\n", ",,\n"),
    "header case": HEADER.upper().replace(",", " , ") + ROWS,
    "joined files": CLEAN + CLEAN,
    "gz": gzip.compress(CLEAN.encode()),
    "day first": stamped("13/06/2013 23:30", "14/06/2013"),
    "month first": stamped("6/13/13 11:30 PM", "6/14/13 12:00 AM"),
    "month name": stamped("13-Jun-2013 23:30", '"June 14, 2013 0:00"'),
    "24:00": stamped("2013-06-13 23:30", "2013-06-13 24:00"),
    "offsets": stamped("2013-06-14T00:30:00+01:00", "2013-06-14T00:00Z"),
    "day numbers": stamped("41438.97917", "41439"),
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_table(write, form):
    assert rows(write("MAC000001.csv", SAME[form])) == EXPECTED


def test_the_publishers_zip_joins_a_home_split_over_two_files(tmp_path):
    with zipfile.ZipFile(tmp_path / "lcl.zip", "w") as archive:
        for part, row in zip((2, 10), ROWS.splitlines(keepends=True), strict=True):
            archive.writestr(f"Small LCL Data/LCL-June2015v2_{part}.csv", HEADER + row)
        archive.writestr("__MACOSX/._junk.csv", b"\x00\x05")
    assert rows(tmp_path / "lcl.zip") == EXPECTED


def test_gmt_is_kept_whatever_zone_is_asked_for_and_stamps_can_end_the_interval(write):
    assert rows(write("a.csv", CLEAN), timezone="Europe/London") == EXPECTED
    assert rows(write("a.csv", CLEAN), stamps="end")[0][0] == "2013-06-13 23:00"


def test_short_gaps_are_filled_and_long_ones_reported(write):
    text = HEADER + "".join(f"A,Std,2013-06-13 {t},{v}\n" for t, v in [("00:00", 1), ("01:30", 4), ("09:00", 2)])
    reading = read_load([write("a.csv", text)], Options())
    assert reading.table.kwh.tolist() == [1, 2, 3, 4, 2]
    assert [(note.kind, note.rows) for note in reading.notes if note.rows] == [("gap", 14), ("repaired", 2)]


def test_dates_that_fit_both_orders_follow_the_publisher_only_if_they_run_on(write):
    assert rows(write("a.csv", stamped("01/02/2013 23:30", "02/02/2013 00:00")))[0][0] == "2013-02-01 23:30"
    resaved = write("b.csv", stamped("02/01/2013 23:30", "02/02/2013 00:00"))
    with pytest.raises(InputError, match="--monthfirst"):
        rows(resaved)
    assert rows(resaved, dayfirst=False)[0][0] == "2013-02-01 23:30"


REFUSED = {
    "": "is empty",
    HEADER: "no rows",
    "<html>Not found</html>": "no known header",
    CLEAN.replace("1.5", "1.5x"): r"line 3, column 'KWH/hh.*'1.5x' is not a number",
    CLEAN.replace("1.5", "-9"): "line 3.*outside",
    CLEAN.replace("1.5", "inf"): "line 3.*not a number",
    CLEAN.replace("1.5", "1,5"): "line 3: has 5 cells",
    CLEAN.replace("06-14", "06-31"): "line 3.*not a date",
    CLEAN.replace("00:00:00", "00:10:00"): "line 3.*off the half hour",
    CLEAN + "MAC000001,Std,2013-06-14 00:00,2\n": "line 4.*has 2 at 2013-06-14 00:00 UTC.*line 3 has 1.5",
    CLEAN + ",Std,2013-06-14 00:30,2\n": "line 4.*blank",
    stamped("13/06/2013 23:30", "06/14/2013 00:00"): "not a date with the day first",
}


@pytest.mark.parametrize("text", REFUSED, ids=list(REFUSED.values()))
def test_bad_files_are_refused_with_the_place(write, text):
    with pytest.raises(InputError, match=rf"bad\.csv.*{REFUSED[text]}"):
        rows(write("bad.csv", text))


def test_problems_in_several_files_come_together(write):
    with pytest.raises(InputError) as caught:
        rows(write("a.csv", ""), write("b.csv", HEADER), write("c.csv", CLEAN))
    assert len(caught.value.problems) == 2


def test_a_cut_gz_and_a_zip_bomb_are_refused(write, tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        rows(write("a.csv.gz", gzip.compress(CLEAN.encode())[:-12]))
    with zipfile.ZipFile(tmp_path / "bomb.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", bytes(2**25))
    with pytest.raises(InputError, match="times its size"):
        rows(tmp_path / "bomb.zip")


@pytest.mark.parametrize(
    ("name", "header", "time_columns", "value"),
    [
        ("formats/UKPN-LCL-smartmeter-sample.csv", 0, [2], 3),
        ("formats/lcl-full-release-rows/MAC000897.csv", None, [2], 3),
        ("formats/lcl-kaggle/MAC000018.csv", 0, [1], 2),
        ("load/lcl/MAC000010.csv", None, [0, 1], 2),
    ],
)
def test_real_files_agree_with_plain_pandas(measured, name, header, time_columns, value):
    raw = pd.read_csv(measured / name, header=header, dtype=str)
    times = pd.to_datetime(raw.iloc[:, time_columns].agg(" ".join, axis=1), dayfirst="UKPN" in name, utc=True)
    plain = pd.to_numeric(raw.iloc[:, value], errors="coerce").set_axis(times).dropna()
    plain = plain[(plain.index == plain.index.floor("30min")) & ~plain.index.duplicated()]
    ours = read_load([measured / name], Options()).table.set_index("time").kwh
    assert ours.index.is_unique and ours.reindex(plain.index).tolist() == pytest.approx(plain.tolist())
