"""What counts and what explains, on one claim of 10 % (band: 5 to 15) that comes out as 20 %."""

import pytest

from peerwatt.files import write_json
from peerwatt.reporting.claim_tables import claims_table, experiment_claims_table, experiments_table
from peerwatt.reporting.judged import judge_run


def found(value, **more):
    return {"a": {"value": value, "evidence": "", "calibrated": False} | more}


@pytest.fixture
def run(tmp_path):
    def run(draws=(20,), implied=None, not_counted="", fitted=False, base="described", explains=True, **variants):
        files = [tmp_path / f"{draw}.json" for draw in range(len(draws))]
        arithmetic = {} if implied is None else {"implied": {"value": implied, "working": "Sum.", "rounding": 0.5}}
        for file, value in zip(files, draws, strict=True):
            write_json(file, found(value, **arithmetic))
        values = {name.replace("trial", "experiments/x"): value for name, value in variants.items()}
        write_json(tmp_path / "v.json", {name: {"values": found(v), "left_out": ""} for name, v in values.items()})
        declared = {"claims": ["a"], "title": "X", "why": "", "explains": explains}
        declared["figures"] = {"f": {"claims": ["a"] if fitted else []}}
        claim = {"kind": "approximate", "published": "10", "unit": "%", "section": "s", "text": "t", "headline": True}
        paper = {
            "values": files,
            "claims": {"a": claim | {"not_counted": not_counted}},
            "variants": {name: declared | ({"base": base} if "/" in name else {}) for name in values},
            "variant_values": tmp_path / "v.json",
            "causes": [],
            "likely_cause": "",
        }
        run.snapshot = {"config": {"seed": 5}, "papers": {"p": paper}}
        return judge_run(run.snapshot)

    return run


@pytest.mark.parametrize(
    ("given", "explained"),
    [
        ({}, "open"),
        ({"implied": 16, "matched": 12}, "paper"),
        ({"implied": 15}, "paper"),  # Ours is within 5 points of the corrected figure.
        ({"implied": 12}, "open"),  # An error, but too small to be the reason.
        ({"implied": 3}, "open"),  # Corrected, the paper is further from ours.
        ({"implied": 10.9, "matched": 12, "trial": 12}, "inputs"),
        ({"matched": 10, "fitted": True}, "fitted"),
        ({"matched": 16, "fitted": True, "trial": 12}, "fitted"),
        ({"implied": 16, "matched": 10, "fitted": True}, "paper"),
        ({"matched": 16, "trial": 15}, "reading"),
        ({"matched": 16, "trial": 15, "base": "matched"}, "reading"),
        ({"trial": 15, "explains": False}, "open"),
        ({"draws": [20] * 8 + [12] * 2}, "draw"),
        ({"draws": [20] * 9 + [12]}, "open"),
        ({"draws": [20] + [12] * 8}, "open"),
        ({"draws": [12], "matched": 20}, ""),
        ({"not_counted": "It repeats b."}, ""),
    ],
)
def test_what_explains_a_difference(run, given, explained):
    assert run(**given)[0].explained == explained


@pytest.mark.parametrize(
    ("given", "counted"),
    [
        ({"draws": [12], "control": 0}, True),
        ({"draws": [12], "control": 6}, False),
        ({"draws": [12], "control": 6, "implied": 30}, True),
        ({"draws": [20], "control": 6}, True),
        ({"not_counted": "It repeats b."}, False),
    ],
)
def test_what_counts(run, given, counted):
    row = claims_table(run(**given), quick=False).iloc[0]
    assert row.counted == counted and (counted or row.evidence)


def test_an_experiment_is_reported_with_what_it_pushes_out(run):
    judged = run(draws=[12], matched=20, fitted=True, trial=16)
    assert experiments_table(run.snapshot, judged)[["judged", "brought_in", "pushed_out"]].values.tolist() == [
        [1, 0, 1]
    ]
    assert experiment_claims_table(judged).iloc[0].tolist()[4:] == ["12", "close", "16", "differs"]
    assert claims_table(judged, quick=False).iloc[0].tolist()[9:11] == ["20", "calibrated"]


@pytest.fixture
def readings(tmp_path):
    """Five findings, of which a, b and c fail as described. An experiment is given by those that hold under it."""

    def readings(judges="abcde", **experiments):
        def findings(holding):
            return {name: found(name in holding)["a"] for name in "abcde"}

        write_json(tmp_path / "0.json", findings("de"))
        results = {f"experiments/{name}": {"values": findings(h), "left_out": ""} for name, h in experiments.items()}
        write_json(tmp_path / "v.json", results)
        claim = {"kind": "finding", "published": None, "unit": "", "section": "", "text": "", "headline": False}
        declared = {"claims": list(judges), "why": "", "explains": True, "base": "described"}
        paper = {
            "values": [tmp_path / "0.json"],
            "claims": dict.fromkeys("abcde", claim | {"not_counted": ""}),
            "variants": {name: declared | {"title": name} for name in results},
            **{"variant_values": tmp_path / "v.json", "causes": [], "likely_cause": ""},
        }
        snapshot = {"config": {"seed": 5}, "papers": {"p": paper}}
        table = experiments_table(snapshot, judged := judge_run(snapshot))
        explained = "".join(claim.id for claim in judged if claim.explained == "reading")
        return table.experiment[table.best_reading].tolist(), explained

    return readings


@pytest.mark.parametrize(
    ("given", "best", "explained"),
    [
        ({"x": "ad"}, [], ""),  # One in, one out.
        ({"x": "a"}, [], ""),
        ({"x": "ade", "y": "bcde"}, ["y"], "bc"),  # Readings do not add up unless they are run together.
        ({"x": "abd", "y": "cde"}, ["y"], "c"),  # Both gain one, and y pushes none out.
        ({"x": "abc"}, ["x"], "abc"),
        ({"x": "ade", "judges": "ad"}, [], ""),  # It might have pushed e out.
    ],
)
def test_only_one_whole_reading_that_gains_explains(readings, given, best, explained):
    assert readings(**given) == (best, explained)
