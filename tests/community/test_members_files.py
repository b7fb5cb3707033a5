"""A community from the files that its members bring."""

import numpy as np
import pandas as pd
import pytest

import peerwatt

from .small_communities import wide

KEYS = {"timezone": "UTC", "tariff": {"import": 0.3, "export": 0.1}}


def week_without(*days):
    """From Monday: each hour has as many kWh as the number of its day, and some days are missing."""
    kwh = np.repeat(np.arange(1.0, 9), 24)
    return wide({"a": np.where(np.isin(kwh, days), np.nan, kwh), "b": np.ones(len(kwh))})


def test_the_refusal_of_a_gap_names_the_key(community):
    with pytest.raises(peerwatt.InputError, match="fill_gaps: similar_days"):
        peerwatt.Community.from_file(community(week_without(3)))


def test_a_gap_takes_the_mean_of_the_same_kind_of_day(community):
    filled = peerwatt.Community.from_file(community(week_without(3, 6), fill_gaps="similar_days"))
    wednesday, saturday = (1 + 2 + 4 + 5 + 8) / 5, 7
    assert filled.load.a.tolist() == pytest.approx(np.repeat([1, 2, wednesday, 4, 5, saturday, 7, 8], 24))
    assert filled.notes.text[0] == "a: filled 48.0 hours and 264.0 kWh of load from similar days"
    assert "a (48.0 hours and 264.0 kWh of load)" in filled.notes.query("kind == 'warning'").text.item()


def test_only_what_is_billed_counts_as_filled(community):
    path = community(week_without(3, 6), fill_gaps="similar_days", members={"a": {"left": "2023-06-08"}})
    assert "24.0 hours and 96.0 kWh" in peerwatt.Community.from_file(path).notes.text[0]


def test_a_gap_with_no_similar_day_is_refused(community):
    with pytest.raises(peerwatt.InputError, match="no day of the same kind"):
        peerwatt.Community.from_file(community(week_without(6, 7), fill_gaps="similar_days"))


def quarter_hours(heading, row):
    times = pd.date_range("2023-06-05", periods=96, freq="15min")
    return heading + "\n" + "".join(row.format(time=time) + "\n" for time in times)


@pytest.fixture
def folder(write):
    """A net meter's two columns by the quarter hour, NEM12 by the half hour, and a plain hourly load."""
    write("meters/roof.csv", quarter_hours("time,Import (kWh),Export (kWh)", "{time},0.25,0.75"))
    days = "".join(f"300,{date},{'0.5,' * 48}A,,,,\n" for date in (20230605, 20230606))
    write("meters/nem.csv", f"100,NEM12,202306070000,A,B\n200,4100000001,E1,1,E1,,M,kWh,30,\n{days}900\n")
    return write("meters/flat.csv", wide({"flat": [2] * 24, "shop": [0] * 24})).parent


def test_a_folder_of_exports_is_enough(folder):
    summary = peerwatt.compare(peerwatt.Community(load=folder, **KEYS), markets=["grid", "mid_market"]).summary
    assert summary.cost[0] == pytest.approx(24 * ((1 + 1 + 2) * 0.3 - 3 * 0.1))
    assert summary.shared_kwh[1] == pytest.approx(24 * (3 - 1))


def test_the_export_follows_the_members_name_and_can_be_left_out(folder):
    load = {"file": folder / "roof.csv", "member": "no12"}
    assert peerwatt.Community(load=load, **KEYS).generation.sum().to_dict() == {"no12": 72}
    assert peerwatt.Community(load=load | {"with_export": False}, **KEYS).generation.sum().to_dict() == {"no12": 0}


def test_every_reading_option_works_in_a_community_and_in_read(write):
    times = pd.date_range("2023-06-05", periods=25, freq="h")
    rows = [f"{time},2020-01-01,Łódź,{way},{100 + 2 * k}" for k, time in enumerate(times) for way in "xy"]
    path = write("a.csv", "\n".join(["p,q,r,s,kWh", *rows]), "cp1250")
    options = {"time_column": "p", "member_column": "r", "where": {"s": "x"}, "running_total": True}
    options |= {"encoding": "cp1250", "timezone": "UTC"}
    assert peerwatt.read("load", path, **options).groupby("member").kwh.sum().to_dict() == {"Łódź": 48}
    assert peerwatt.Community(load={"file": path, **options}, **KEYS).load.sum().to_dict() == {"Łódź": 48}
