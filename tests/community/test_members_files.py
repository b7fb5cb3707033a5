"""A community from the files that its members bring."""

import numpy as np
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
