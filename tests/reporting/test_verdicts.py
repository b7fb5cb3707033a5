from decimal import Decimal

import pandas as pd
import pytest

from peerwatt.files import read_json
from peerwatt.reporting.csv_file import save_csv
from peerwatt.reporting.values import exceeds, finding, greater, greatest, rows, save_values, within
from peerwatt.reporting.verdicts import verdict


@pytest.mark.parametrize(
    ("kind", "published", "unit", "ours", "expected"),
    [
        ("exact", "0.575", "", 0.576, "reproduced"),
        ("exact", "0.575", "", 0.5762, "differs"),
        ("exact", "0.50", "", 0.52, "differs"),
        ("exact", "60", "", 59.2, "reproduced"),
        ("approximate", "60", "GBP", 75, "close"),
        ("approximate", "60", "GBP", 44.9, "differs"),
        ("approximate", "-60", "GBP", -50, "close"),
        ("approximate", "86", "%", 81, "close"),
        ("approximate", "86", "%", 80.9, "differs"),
        ("finding", None, "", True, "reproduced"),
        ("finding", None, "", False, "differs"),
    ],
)
def test_the_bands(kind, published, unit, ours, expected):
    assert verdict(kind, published and Decimal(published), unit, ours) == expected


def test_a_fitted_figure_never_counts_as_reproduced():
    assert verdict("exact", Decimal(1), "", 1.0, calibrated=True) == "calibrated"


def test_claims_on_cases_that_were_not_run_are_left_out(tmp_path):
    cases = pd.DataFrame({"pv": [0.4], "bill": [7]})
    wanted = {
        "a": lambda: rows(cases, pv=0.4).bill[0],
        "b": lambda: rows(cases, pv=0.9).bill[0],
        "c": lambda: finding(0, ""),
    }
    save_values(wanted, tmp_path / "v.json")
    assert {name: item["value"] for name, item in read_json(tmp_path / "v.json").items()} == {"a": 7, "c": False}


def test_csv_text_is_no_formula_and_numbers_are_steady(tmp_path):
    save_csv(
        pd.DataFrame({"name": ["=1+1", "@x", "007"], "kwh": [-1e-12, 0.1 + 0.2, -2], "ok": True}), tmp_path / "a.csv"
    )
    assert (tmp_path / "a.csv").read_text() == "name,kwh,ok\n'=1+1,0,true\n'@x,0.3,true\n007,-2,true\n"


def test_a_solvers_noise_decides_no_finding():
    assert not exceeds(0.1 + 0.2, 0.3) and not exceeds(1e-13, 0) and exceeds(1e-4, 0) and not exceeds(1e9 + 1, 1e9)
    assert greatest(pd.Series({"a": 5, "b": 5 + 1e-12, "c": 4.99, "d": None})) == ["a", "b"]
    assert not greater(5 + 1e-12, 5, "").value and within(1e-13, 0, 0.1, "").value
