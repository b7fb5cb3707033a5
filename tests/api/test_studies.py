import pytest

import peerwatt as pw


def test_results_open_with_the_columns_of_the_first_release(write, tmp_path):
    write("claims.csv", "paper,id,kind,published,ours,unit,verdict,note\ndoe,saving,exact,3,3.01,%,close,'=NA\n")
    write("doe/tables/cases.csv", "case,cost\nNA,1.5\n")
    run = pw.Results(tmp_path)
    assert run.claims.note[0] == "=NA" and "close" in run._repr_html_()
    assert run.table("doe", "cases").to_dict("records") == [{"case": "NA", "cost": 1.5}]
    with pytest.raises(pw.InputError, match="Did you mean 'cases'"):
        run.table("doe", "case")
    with pytest.raises(pw.InputError, match="no finished run"):
        pw.Results(tmp_path / "doe")


def test_a_bad_setting_is_refused_before_anything_runs(tmp_path):
    with pytest.raises(pw.InputError, match=r"config: luth2018\.parameters\.los: unknown key"):
        pw.reproduce("luth2018", config={"luth2018": {"parameters": {"los": 0.05}}}, out=tmp_path / "mine")
    assert not (tmp_path / "mine").exists()
