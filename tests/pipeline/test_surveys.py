"""Where a run on measured data takes its trips from."""

import pandas as pd
import pytest
import rdata

from peerwatt.errors import InputError
from peerwatt.pipeline.launch import run_workflow
from peerwatt.pipeline.plan import Plan
from peerwatt.reporting.front_page import caveats


def sources(plan):
    return [plan.source(dataset) for dataset in ("trips", "schedules", "load")]


def test_the_surveys_are_measured_data_and_each_r_file_has_a_job(settings_with):
    plan = Plan(settings_with(data="measured"))
    assert sources(plan) == ["register"] * 3 and caveats(plan.snapshot) == []
    assert [len(plan.slow_files(dataset)) for dataset in ("trips", "schedules", "load")] == [3, 1, 0]
    assert all(
        "experiments/generated_cars" in plan.settings.papers[name].variants for name in ("hutty2021", "alvaro2016")
    )


def test_a_mirror_without_them_runs_on_generated_trips_and_says_so(settings_with, tmp_path):
    plan = Plan(settings_with(data="measured", mirror=str(tmp_path)))
    assert sources(plan) == ["sample", "sample", "register"]
    assert ["drive generated trips" in caveat for caveat in caveats(plan.snapshot)] == [True]
    assert "experiments/generated_cars" not in plan.settings.papers["hutty2021"].variants
    assert "copies" not in plan.topic_notebooks("alvaro2016")
    # An archive is planned from the recorded request, without the mirror.
    assert Plan(settings_with(**plan.settings.request | {"mirror": None})).snapshot == plan.snapshot
    assert caveats(Plan(settings_with(data="measured", mirror=str(tmp_path), papers=["luth2018"])).snapshot) == []


def test_a_mirror_with_part_of_a_survey_does_not_fall_back(settings_with, write, tmp_path):
    write("travel/nhts2022/nhts22_vehicles.rda", "")
    assert sources(Plan(settings_with(data="measured", mirror=str(tmp_path)))) == ["register", "sample", "register"]


def test_a_users_own_survey_takes_their_place(settings_with, write, tmp_path):
    own = {"data": "measured", "mirror": str(tmp_path), "measured": {"trips": str(write("nts/trip.tab", "").parent)}}
    assert sources(Plan(settings_with(**own)))[0] == "own"
    with pytest.raises(InputError, match="names your own files"):
        settings_with(**own, generated=["trips"])


def test_an_r_file_is_converted_once_and_its_drivers_are_expanded(settings_with, write, tmp_path, capsys):
    persons = "".join(f"001,001,{number:04d},01,1,{10 * number}\n" for number in range(1, 5))
    write("survey/persons.csv", "PTIR,PP2,ECH,PER,PP3,COEQ\n" + persons)
    rows = [
        (1, 1, number, 1, 1, 1001 + leg, hour, 0, 11, 1002 - leg, hour + 1, 0, 21, 20_000 * number)
        for number in range(1, 5)
        for leg, hour in enumerate((7, 17))
    ]
    columns = ["DTIR", "DP2", "ECH", "PER", "D2A", "D3", "D4A", "D4B", "D5A", "D7", "D8A", "D8B", "MODP", "DIST"]
    rdata.write_rds(tmp_path / "survey" / "my {trips}.RDS", pd.DataFrame(rows, columns=columns, dtype=float))
    own = {"data": "measured", "papers": ["alvaro2016"], "measured": {"schedules": str(tmp_path / "survey")}}
    plan = Plan(settings_with(**own, quick=True, out=str(tmp_path / "out"), mirror=str(tmp_path)))

    def jobs():
        run_workflow(plan, cores=1, targets=["alvaro2016/models/fleet"])
        return capsys.readouterr().out

    assert "convert my__trips_.RDS" in jobs()
    cars = pd.read_parquet(tmp_path / "out" / "alvaro2016" / "models" / "fleet" / "vehicles.parquet")
    assert cars.km.value_counts().sort_index().to_dict() == {40: 2000, 80: 4000, 120: 6000, 160: 8000}
    write("survey/persons.csv", "PTIR,PP2,ECH,PER,PP3,COEQ\n" + persons.replace(",40", ",400"))
    again = jobs()
    assert "ingest schedules" in again and "convert my" not in again
