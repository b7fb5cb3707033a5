import pytest

from peerwatt.files import write_json
from peerwatt.reporting.claim_tables import claims_table
from peerwatt.reporting.intervals import draws_table, intervals_table
from peerwatt.reporting.judged import judge_run


def test_three_draws_by_hand(tmp_path):
    files = [tmp_path / f"{draw}.json" for draw in range(3)]
    for file, values in zip(files, [(9, True), (11, False), (16, True)], strict=True):
        write_json(
            file, {k: {"value": v, "evidence": "", "calibrated": False} for k, v in zip("ab", values, strict=True)}
        )
    stated = {"section": "s", "text": "t", "unit": "", "headline": True, "not_counted": ""}
    claims = {
        "a": {"kind": "approximate", "published": "10"} | stated,
        "b": {"kind": "finding", "published": None} | stated,
    }
    paper = {
        "values": files,
        "claims": claims,
        "causes": [],
        "likely_cause": "",
        "variants": {},
        "variant_values": None,
    }
    judged = judge_run({"config": {"seed": 5}, "papers": {"p": paper}})

    number, finding = intervals_table(judged).to_dict("records")
    half = 4.3027 * (13 / 3) ** 0.5  # Student's t for two degrees of freedom, and a variance of 13.
    assert [number[key] for key in ("mean", "low", "high")] == pytest.approx([12, 12 - half, 12 + half], abs=1e-3)
    assert [number[key] for key in ("least", "most", "close", "differs")] == [9, 16, 2, 1]
    assert (finding["reproduced"], finding["differs"]) == (2, 1)
    assert list(draws_table(judged).seed) == [5, 6, 7] * 2
    assert claims_table(judged, False).note[0].endswith("holds on 2 of 3 draws. Ours ranges from 9 to 16.")
