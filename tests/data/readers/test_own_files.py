"""The files that users bring: plain tables in every shape, and suppliers' exports."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.clock.typical_year import repeated
from peerwatt.data.read import energy_series, night_warnings, price_series, read_prices, read_weather
from peerwatt.errors import InputError

LONDON = {"timezone": "Europe/London"}


def read(path, kind="load", **options):
    found = energy_series(kind, [path], Options(**options))
    return {kwh.name: dict(zip(kwh.index.strftime("%m-%d %H:%M"), kwh.round(9), strict=True)) for kwh in found.values}


TWO = {"007": {"06-13 22:30": 0.25, "06-13 23:00": 1.5}, "NA": {"06-13 22:30": 0.5, "06-13 23:00": 2}}
SHAPES = {
    "long": "time,member,kwh\n2013-06-13 23:30,007,0.25\n2013-06-14 00:00,007,1.5\n2013-06-13 23:30,NA,0.5\n2013-06-14 00:00,NA,2\n",  # noqa: E501
    "wide": "Date Time,007 (kWh),NA (kWh),Total (kWh)\n13/06/2013 23:30,0.25,0.5,0.75\n13/06/2013 24:00,1.5,2,3.5\n",
    "watts": "timestamp;007_W;NA [W]\n13.06.2013 23:30;500;1000\n14.06.2013 00:00;3000;4000\n",
    "ends": "Interval end\t007 Wh\tNA Wh\n2013-06-14 00:00\t250\t500\n2013-06-14 00:30\t1500\t2000\n",
    "thousands": "time\t007 Wh\tNA Wh\n2013-06-13 23:30\t250\t500,0\n2013-06-14 00:00\t1.500\t2.000\n",
    "apart": "Period,June\n\nDate,Time,007 kW,NA kW\n2013-06-13,23:30,0.5,1\n2013-06-14,00:00,3,4\n",
    "utc": "time (UTC),007 (kWh),NA (kWh)\n2013-06-13 22:30,0.25,0.5\n2013-06-13 23:00,1.5,2\n",
    "unit column": "Meter ID,start,value,unit\n007,2013-06-13 23:30,250,Wh\n007,2013-06-14 00:00,1500,Wh\n"
    "NA,2013-06-13 23:30,500,Wh\nNA,2013-06-14 00:00,2000,Wh\n",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_series(write, shape):
    assert read(write("m.csv", SHAPES[shape]), **LONDON) == TWO


@pytest.mark.parametrize("form", ["xlsx", "parquet"])
def test_workbooks_and_parquet(tmp_path, form):
    table = pd.DataFrame(
        {"007": [0.25, 1.5], "NA": [0.5, 2]}, pd.date_range("2013-06-13 23:30", periods=2, freq="30min")
    )
    path = tmp_path / f"m.{form}"
    if form == "parquet":
        table.tz_localize("Europe/London").to_parquet(path)
    else:
        with pd.ExcelWriter(path) as workbook:
            pd.DataFrame({"About": ["Exported by hand"]}).to_excel(workbook, sheet_name="Notes", index=False)
            table.to_excel(workbook, sheet_name="Data", startrow=2)
    assert read(path, unit="kWh", **LONDON) == TWO


def test_octopus(write):
    text = "Consumption (kWh), Start, End\n0.1, 2023-10-29T01:30:00+01:00, 2023-10-29T01:00:00+00:00\n"
    text += "0.2, 2023-10-29T01:00:00+00:00, 2023-10-29T01:30:00+00:00\n"
    assert read(write("flat 2.csv", text)) == {"flat 2": {"10-29 00:30": 0.1, "10-29 01:00": 0.2}}


def test_esb_newest_first_through_the_repeated_hour(write):
    ends = ["02:00", "01:30", "01:00", "01:30", "01:00", "00:30"]
    text = "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time\n" + "".join(
        f"0100,1,{12 - 2 * k},Active Import Interval (kW),29-10-2023 {end}\n"
        f"0100,1,{k},Active Export Interval (kWh),29-10-2023 {end}\n"
        for k, end in enumerate(ends)
    )
    load = read(write("esb.csv", text))["0100"]
    assert list(load.values()) == [1, 2, 3, 4, 5, 6] and next(iter(load)) == "10-28 23:00"
    assert list(read(write("esb.csv", text), "generation")["0100"].values()) == [5, 4, 3, 2, 1, 0]


@pytest.mark.parametrize(("start", "steps"), [("2024-03-31", 46), ("2024-10-27", 50), ("2024-02-29", 48)])
@pytest.mark.parametrize("shape", ["starts", "ends", "numbered columns", "numbered rows"])
def test_short_long_and_leap_days(write, start, steps, shape):
    times = pd.date_range(start, periods=steps + 1, freq="30min", tz="Europe/London")
    kwh, clock = (np.arange(steps) % 7 + 1).tolist(), times.strftime("%Y-%m-%d %H:%M")
    texts = {
        "starts": "start,kwh\n" + "".join(f"{t},{v}\n" for t, v in zip(clock, kwh, strict=False)),
        "ends": "end,kwh\n" + "".join(f"{t},{v}\n" for t, v in zip(clock[1:], kwh, strict=True)),
        "numbered columns": f"date,{','.join(map(str, range(1, 51)))}\n{start},{','.join(map(str, kwh))}\n",
        "numbered rows": "date,period,kwh\n" + "".join(f"{start},{k},{v}\n" for k, v in enumerate(kwh, 1)),
    }
    expected = dict(zip(times.tz_convert("UTC").strftime("%m-%d %H:%M"), kwh, strict=False))
    assert read(write("m.csv", texts[shape]), unit="kWh", **LONDON) == {"m": expected}


@pytest.mark.parametrize("first", ["00:00", "00:30"])
def test_a_row_a_day_headed_by_starts_or_ends(write, first):
    clocks = ",".join(pd.date_range(f"2013-01-01 {first}", periods=48, freq="30min").strftime("%H:%M"))
    found = read(write("m.csv", f"Household,Date,{clocks}\nNO,2013-01-20,7{',1' * 47}\n"), unit="kWh", **LONDON)
    assert found["NO"]["01-20 00:00"] == 7 and len(found["NO"]) == 48


def test_members_may_have_different_steps(write):
    rows = [f"2013-01-20T0{h}:{m}Z,a,1" for h in (0, 1, 2) for m in ("00", "30")] + [
        f"2013-01-20T0{h}:00Z,b,1" for h in (0, 1)
    ]
    found = read(write("m.csv", "time,member,kW\n" + "\n".join(rows)))
    assert (set(found["a"].values()), found["b"]) == ({0.5}, {"01-20 00:00": 1, "01-20 01:00": 1})


def series(header, values, step="30min", zone="Z"):
    times = pd.date_range("2013-01-20", periods=len(values), freq=step).strftime(f"%Y-%m-%dT%H:%M{zone}")
    return header + "\n" + "".join(f"{time},{value}\n" for time, value in zip(times, values, strict=True))


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        (series("time,kwh", [1, 2], zone=""), {}, "line 2.*no offset.*--timezone"),
        (series("time,a", [1, 2]), {}, "column 'a' has no unit"),
        (series("time,kwh", [1, 2]), {"unit": "kW"}, "is not in kW"),
        (series("time,a", [1, 2]), {"unit": "kVA"}, "no unit of energy"),
        (series("end,kwh", [1, 2]), {"stamps": "start"}, "header says that stamps end"),
        (series("time,kwh", [1, -2]), {}, "line 3.*negative"),
        (series("time,kwh", [1, 2], "D"), {}, "1440 minutes apart"),
        (series("time,kw", range(1000, 1060)), {}, "running total"),
        (series("time,kwh", [1] * 30 + [2, ""] * 10), {}, "changes from a step of 30 minutes to one of 60"),
        (series("time,a (kWh),a (kWh)", ["1,2"] * 2), {}, "two columns are headed 'a'"),
        (series("time,load (kWh),import (kWh)", ["1,2"] * 2), {}, "--column"),
        (series("time,export (kWh)", [1, 2]), {}, "is the load"),
        ("time,kwh\n01/02/2013 00:00,1\n01/02/2013 00:30,1\n", LONDON, "--dayfirst or --monthfirst"),
        ("time,kwh\n2013-03-31 00:30,1\n2013-03-31 01:00,1\n", LONDON, "line 3.*never happens"),
        ("time;Wh\n2013-01-20T00:00Z;1.250\n2013-01-20T00:30Z;980\n", {}, "decimal or a thousands mark"),
    ],
)
def test_what_cannot_be_known_is_refused(write, text, options, said):
    with pytest.raises(InputError, match=rf"m\.csv.*{said}"):
        read(write("m.csv", text), **options)


def test_pv_at_night_is_warned_of(write):
    found = energy_series("generation", [write("pv.csv", series("time,kwh", [0] * 20 + [1] * 8 + [0] * 20))], Options())
    assert night_warnings(iter(found.values), "Europe/London", "pv.csv") == []
    assert "time zone" in night_warnings(iter(found.values), "Australia/Sydney", "pv.csv")[0].text


@pytest.mark.parametrize(
    ("heading", "value", "unit"),
    [("price", 0.15, None), ("Rate (p/kWh)", 15, None), ("price_ct_per_kwh", 15, None), ("EUR/MWh", 150, None),
     ("Price (£ per MWh)", 150, None), ("price_per_kwh", 0.15, None), ("price", 15, "p/kWh"),
     ("price", 150, "per MWh")],
)  # fmt: skip
def test_every_unit_of_price(write, heading, value, unit):
    path = write("p.csv", series(f"time,{heading}", [value] * 2))
    assert read_prices([path], Options(unit=unit)).table.price.tolist() == pytest.approx([0.15] * 2)


def test_pence_are_not_taken_for_pounds(write):
    with pytest.raises(InputError, match="--unit"):
        read_prices([write("p.csv", series("time,price", [15, 16]))], Options())


@pytest.mark.parametrize(
    ("name", "side", "rows", "expected"),
    [
        ("2016_MID.csv", "import", 365 * 48, {"2016-01-01 00:00": 0.03086}),  # 30 March has no trades.
        ("agile-*.csv", "import", None, {"2023-03-26 01:00": 0.2703, "2023-10-29 00:30": 0.0739}),
        ("agile-*.csv", "export", None, {"2022-11-01 00:00": 0.0656}),
        ("Day-ahead*.csv", "import", 8760, {"2021-10-31 00:00": 0.07588, "2021-10-31 01:00": 0.06787}),
    ],
)
def test_real_price_files(measured, name, side, rows, expected):
    (price,) = price_series([measured / "formats" / name], Options(), side).values
    assert {time: price[time] for time in expected} == pytest.approx(expected)
    assert rows is None or rows - 30 <= len(price) <= rows


def test_ausgrid(measured):
    path = measured / "formats" / "ausgrid_customer12_2011-2012.csv"
    (load,) = energy_series("load", [path], Options(timezone="Australia/Sydney")).values
    (pv,) = energy_series("generation", [path], Options(timezone="Australia/Sydney")).values
    assert load["2011-06-30 14:00"] == 0.196 and pv.sum() == pytest.approx(pd.read_csv(path).GG.sum() / 2)


def test_typical_years_match_pvlibs_readers(measured):
    epw, pvgis = (next((measured / "formats").glob(name)) for name in ("*.epw", "tmy_*.csv"))
    for path, (theirs, _) in {epw: pvlib.iotools.read_epw(epw), pvgis: pvlib.iotools.read_pvgis_tmy(pvgis)}.items():
        ours = read_weather([path], Options())
        np.testing.assert_allclose(ours.table.iloc[:, 1:], theirs[["ghi", "temp_air", "wind_speed"]])
        assert ours.table.time.dt.strftime("%m-%d %H").tolist() == theirs.index.strftime("%m-%d %H").tolist()
    leap = repeated(ours, 2024, 2024).table.set_index("time").temp_c
    assert leap["2024-02-29"].tolist() == leap["2024-02-28"].tolist() != leap["2024-03-01"].tolist()
