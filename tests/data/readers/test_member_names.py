"""Members whose names are also meters' words: each has values of its own, and must get them back."""

import numpy as np
import pandas as pd
import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.read import energy_series
from peerwatt.errors import InputError

TIMES = pd.date_range("2024-06-17", periods=24, freq="h", name="time").strftime("%Y-%m-%dT%H:%MZ")
KWH = np.random.default_rng(2).integers(100, 900, (8, 24)) / 1000


def members(names):
    return pd.DataFrame(dict(zip(names.split(","), KWH, strict=False)), index=TIMES)


@pytest.fixture
def read(write):
    def series(frame, kind="load", **options):
        found = energy_series(kind, [write("m.csv", frame.to_csv())], Options(**options))
        return {kwh.name: pytest.approx(kwh.tolist()) for kwh in found.values}

    return series


@pytest.mark.parametrize("unit", ["", " (kWh)"])
@pytest.mark.parametrize(
    "names",
    [
        "Smith,Price",
        "Smith,Jones,$a_$,Status,Netto,Suma",
        "Waters,Gas Street 4,Temple,Sol,Hora,Bakery,Wind Cottage,Import Ltd",
        "Smith,Gas Works,Water Tower",
        "energy_alice,energy_bob",
        "Day,Low",
    ],
)
def test_names_that_are_also_words(read, names, unit):
    frame = members(names)
    for kind in ("load", "generation"):
        assert read(frame.add_suffix(unit), kind, unit="kWh") == frame.to_dict("list")


def test_sun_and_wind_are_two_generators(read):
    frame = members("Roof,Turbine")
    frame.iloc[[*range(7), *range(18, 24)], 0] = 0
    assert read(frame, "generation", unit="kWh") == frame.to_dict("list")


def test_solar_and_wind_in_a_column_of_members(read):
    frame = members("Solar,Wind")
    long = frame.melt(var_name="member", value_name="kWh", ignore_index=False)
    assert read(long, "generation") == frame.to_dict("list")


@pytest.mark.parametrize("odd", ["Gas", "Solar", "Power", "Temperature", "Shed PV"])
def test_an_unclear_name_is_left_to_the_user(read, odd):
    frame = members(f"Smith,Jones,{odd}")
    with pytest.raises(InputError, match="--columns-are-members"):
        read(frame, unit="kWh")
    assert read(frame, unit="kWh", columns_are_members=True) == frame.to_dict("list")


def test_the_note_on_an_unread_column_names_the_option(write):
    path = write("m.csv", members("Smith (kWh),Jones (kWh),Price (p/kWh)").to_csv())
    found = energy_series("load", [path], Options())
    assert list(found.values.names) == ["Jones", "Smith"]
    assert any("Price" in note.text and "--columns-are-members" in note.text for note in found.notes)
