"""One home's file as a whole community."""

import pandas as pd
import pytest

import peerwatt
from peerwatt.data import read
from peerwatt.errors import InputError

pytestmark = pytest.mark.filterwarnings("ignore:.*generation at night")
KEYS = {"timezone": "UTC", "tariff": {"import": 0.3, "export": 0.1}}
KWH = {"import": [2, 1], "export": [1, 3], "production": [4, 5], "consumption": [5, 3]}
TIMES = pd.date_range("2024-06-17 11:00", periods=24, freq="h", tz="UTC", name="time")


def frame(*quantities):
    return pd.DataFrame({f"{name} (kWh)": KWH[name] * 12 for name in quantities}, index=TIMES)


@pytest.fixture
def file(write):
    return lambda *quantities: write("home.csv", frame(*quantities).to_csv())


def test_import_and_export_are_two_registers_however_they_are_given(file):
    path = file("import", "export")
    for given in (
        {"load": path},
        {"load": path, "generation": path},
        {"load": peerwatt.read("load", path), "generation": peerwatt.read("generation", path)},
        {"load": frame("import", "export")},
    ):
        community = peerwatt.Community(**given, **KEYS)
        assert community.generation.to_dict("list") == {"home": [1, 3] * 12}
        assert "each billed whole" in community.notes.to_string()


def test_a_load_read_without_its_export_is_warned_of(file):
    community = peerwatt.Community(load=peerwatt.read("load", file("import", "export")), **KEYS)
    assert "billed only if it is given as `generation`" in community.notes.to_string()


@pytest.mark.parametrize("quantities", [("consumption", "production"), tuple(KWH)])
def test_consumption_and_production_are_enough(file, quantities):
    community = peerwatt.Community(load=file(*quantities), **KEYS)
    assert community.generation.to_dict("list") == {"home": [4, 5] * 12}
    assert "each billed whole" not in community.notes.to_string()


def test_import_is_never_paired_with_the_whole_production(file):
    path = file("import", "export", "production")
    for load, generation in ((path, path), (peerwatt.read("load", path), peerwatt.read("generation", path))):
        with pytest.raises(InputError, match="count twice"):
            peerwatt.Community(load=load, generation=generation, **KEYS)
    for remedy in ({}, {"generation": {"file": path, "column": "export"}}):
        assert peerwatt.Community(load=path, **remedy, **KEYS).generation.to_dict("list") == {"home": [1, 3] * 12}


def test_a_load_with_no_generation_is_parsed_once(file, monkeypatch):
    parsed, read_table = [], read.read_table
    monkeypatch.setattr(read, "read_table", lambda *given: parsed.append(given) or read_table(*given))
    peerwatt.Community(load=file("consumption"), **KEYS)
    assert len(parsed) == 1
