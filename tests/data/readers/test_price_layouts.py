"""Prices as markets and suppliers publish them. Expected values are worked by hand."""

import pandas as pd
import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.read import read_prices
from peerwatt.errors import InputError


def prices(write, text, **options):
    table = read_prices([write("p.csv", text)], Options(**options)).table
    return dict(zip(table.time.dt.strftime("%d %H:%M"), table.price.round(9), strict=True))


def two_hours(heading, cell, above=""):
    return f"{above}time;{heading}\n2024-01-15T00:00Z;{cell}\n2024-01-15T01:00Z;{cell}\n"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *((f"Pris ({unit})", "2,5") for unit in ("öre/kWh", "øre/kWh", "snt/kWh", "c€/kWh", "€ct/kWh", "Rp./kWh")),
        *((f"x [{unit}]", "2,5") for unit in ("Eurocent/kWh", "EUR cents per kWh", "gr/kWh", "öre inkl. moms/kWh")),
        ("Preis in Cent pro kWh", "2,5"),
        ("Price per kWh (pence)", "2,5"),
        ("Hinta c/kWh (sis. alv)", "2,5"),
        ("Cena (Kč/MWh)", "25"),
        ("Zone C price (EUR/MWh)", "25"),
        ("NOK_per_kWh", "0,025"),
        ("Pris (kr./kWh)", "0,025"),
        ("Price (A$/kWh)", "0,025"),
        ("Prijs", "2,5 ct/kWh"),
        ("Prijs", "€ 0,025"),
        ("Preis;Einheit", "2,5;ct/kWh"),
        ("Preis\n;[ct/kWh]", "2,5"),
    ],
)
def test_units_wherever_they_stand(write, heading, cell):
    assert prices(write, two_hours(heading, cell)) == {"15 00:00": 0.025, "15 01:00": 0.025}


def test_unit_above_the_table(write):
    assert prices(write, two_hours("SE3", "2,5", "Priser i öre/kWh\n"))["15 00:00"] == 0.025


@pytest.mark.parametrize("heading", ["x (qirsh/kWh)", "fils/kWh", "x (m€/kWh)", "EUR/100kWh", "EUR/GWh", "Pris (öre)"])
def test_a_unit_that_is_not_understood_is_never_the_main_unit(write, heading):
    with pytest.raises(InputError, match="--unit"):
        prices(write, two_hours(heading, "2,5"))


def test_the_option_explains_an_unknown_unit_but_cannot_contradict_a_known_one(write):
    assert prices(write, two_hours("x (qirsh/kWh)", "2,5"), unit="ct/kWh")["15 00:00"] == 0.025
    with pytest.raises(InputError, match="is not in SEK/kWh"):
        prices(write, two_hours("Pris (öre)", "2,5"), unit="SEK/kWh")


def test_hours_then_quarters(write):
    clocks = ["00:00", "01:00", "02:00", "02:15", "02:30", "02:45"]
    rows = "".join(f"2025-10-01T{clock}Z,{k}\n" for k, clock in enumerate(clocks))
    assert list(prices(write, "time,EUR/kWh\n" + rows).values()) == [0] * 4 + [1] * 4 + [2, 3, 4, 5]


def test_a_day_of_24_periods_then_one_of_96(write):
    rows = [f"20250930;{k};1" for k in range(1, 25)] + [f"20251001;{k};2" for k in range(1, 97)]
    found = prices(write, "\n".join(["Data;Periodo;EUR/kWh", *rows]), timezone="Europe/Rome")
    assert list(found.values()) == [1] * 96 + [2] * 96 and next(iter(found)) == "29 22:00"


def test_a_column_for_each_hour(write):
    hours = range(1, 25)
    headings, values = ",".join(f"Hour {hour}" for hour in hours), ",".join(map(str, hours))
    text = f"Prices - EUR/MWh\nDelivery day,{headings}\n2024-01-15,{values}\n"
    assert prices(write, text, timezone="UTC") == {f"15 {hour - 1:02}:00": hour / 1000 for hour in hours}


def test_entsoe_takes_the_first_sequence_and_each_rows_own_length(write):
    text = """MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh)
30/09/2025 23:00:00 - 01/10/2025 00:00:00,BZN|AT,Sequence 1,10
30/09/2025 23:00:00 - 30/09/2025 23:15:00,BZN|AT,Sequence 2,99
01/10/2025 00:00:00 - 01/10/2025 00:15:00,BZN|AT,Sequence 1,20
"""
    found = prices(write, text, timezone="Europe/Helsinki")
    assert found == {"30 21:00": 0.01, "30 21:15": 0.01, "30 21:30": 0.01, "30 21:45": 0.01, "30 22:00": 0.02}
    assert prices(write, text, where={"Sequence": "Sequence 2"}) == {"30 21:00": 0.099}


def test_several_areas_are_refused_with_the_filter_that_works(write):
    text = "HourUTC;HourDK;PriceArea;SpotPriceEUR\n" + "".join(
        f"2024-01-15 0{hour}:00;2024-01-15 0{hour + 1}:00;DK{area};{area}\n" for hour in (0, 1) for area in (1, 2)
    )
    with pytest.raises(InputError, match="--where 'PriceArea=DK1'"):
        prices(write, text)
    assert prices(write, text, where={"PriceArea": "DK2"}) == {"15 00:00": 0.002, "15 01:00": 0.002}


def test_omie_counts_25_hours_and_asks_which_country(write):
    text = "MARGINALPDBC;\n" + "".join(f"2024;10;27;{hour};{hour}.5;{hour};\n" for hour in range(1, 26)) + "*\n"
    with pytest.raises(InputError, match=r"Portugal, Spain.*--column"):
        prices(write, text)
    hours = pd.date_range("2024-10-26 22:00", periods=25, freq="h").strftime("%d %H:%M")
    assert prices(write, text, column="Spain") == {hour: k / 1000 for k, hour in enumerate(hours, start=1)}


def test_aemo_marks_ends_on_standard_time(write):
    text = "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP\nNSW1,2025/01/15 12:05:00,6000,50\nNSW1,2025/01/15 12:10:00,6000,60\n"
    assert prices(write, text, timezone="Australia/Sydney") == {"15 02:00": 0.05, "15 02:05": 0.06}
