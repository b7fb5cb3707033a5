"""What users wrote for a released commit, or stored with it, still works."""

import ast
import json
import re
import shutil

import nbformat
import pandas as pd
import pytest
import yaml

import peerwatt
from peerwatt.yaml_file import read_yaml

CHAPTERS = ["alvaro2016", "hutty2021", "luth2018", "meinke2020", "zheng2021", "compare"]
MARKETS = 10


def released_keys(released):
    """Every key of the released config files, as one user's file."""
    config = {name: read_yaml(released / "config" / f"{name}.yaml").values for name in CHAPTERS}
    return read_yaml(released / "config" / "config.yaml").values | config


def test_its_community_file_runs(released):
    result = peerwatt.compare(community_file=released / "examples" / "street" / "community.yaml")
    assert (
        isinstance(result, peerwatt.Comparison)
        and result.answer
        and all(name.startswith("key_") for name in result.not_applicable)
    )
    assert list(result.summary)[:3] == ["market", "cost", "saving"] and len(result.summary) >= MARKETS
    assert list(result.bills)[:3] == ["market", "member", "bill"] and list(result.notes) == ["file", "kind", "text"]
    with pytest.raises(peerwatt.InputError):
        peerwatt.compare(released / "README.md")


def test_its_config_keys_are_accepted(released, settings_with):
    keys = released_keys(released)
    assert set(settings_with(**keys).papers) >= set(CHAPTERS)


@pytest.mark.parametrize("name", CHAPTERS)
def test_its_scenarios_claims_and_exhibits_keep_their_names(released, settings_with, name):
    then, now = released_keys(released)[name], settings_with().papers[name]
    assert set(then["scenarios"]) <= set(now.scenarios)
    assert set(then.get("claims", {})) <= set(now.claims)
    assert set(then["report"]["figures"]) <= set(now.report.figures)
    assert set(then["report"]["tables"]) <= set(now.report.tables)


@pytest.mark.parametrize("released", ["1c09e12"], indirect=True)
def test_every_name_that_its_notebooks_import_is_still_there(released):
    cells = [cell for file in released.glob("notebooks/**/*.ipynb") for cell in nbformat.read(file, 4).cells]
    code = [re.sub(r"(?m)^[%!].*", "", cell.source) for cell in cells if cell.cell_type == "code"]
    imports = [node for text in code for node in ast.walk(ast.parse(text)) if isinstance(node, ast.ImportFrom)]
    ours = {ast.unparse(node) for node in imports if node.module.startswith("peerwatt")}
    assert len(ours) > 10
    for line in sorted(ours):
        exec(line, {})


def test_python_runs_the_source_of_its_project(released, monkeypatch):
    """Only the release's own source lacks this key."""
    monkeypatch.chdir(released)
    with pytest.raises(peerwatt.InputError, match="generated: unknown key"):
        peerwatt.reproduce("zheng2021", config={"generated": []})


@pytest.mark.parametrize("released", ["5535197", pytest.param("1c09e12", marks=pytest.mark.slow)], indirect=True)
def test_its_project_runs_and_its_archive_is_verified_and_rerun(root, released, peerwatt_of, tmp_path):
    study = tmp_path / "study"
    peerwatt_of(released, "init", study, cwd=tmp_path)
    with (study / "examples" / "street" / "community.yaml").open("a") as file:
        file.write("markets: [grid, mid_market]\n")
    peerwatt_of(root, "compare", "examples/street/community.yaml", cwd=study)
    assert len(pd.read_csv(study / "results" / "community" / "summary.csv")) == 2
    peerwatt_of(released, "archive", "--include-private", "--out", tmp_path / "old.zip", cwd=study)
    assert re.search(r"All \d+ tables agree", peerwatt_of(root, "verify", "old.zip", "--rerun", cwd=tmp_path))


def add_doe2030(page, project):
    """Follow the page: each block of code goes into the file that the text before it names first."""
    shutil.copytree(project / "notebooks" / "zheng2021", project / "notebooks" / "doe2030")
    for name, code in re.findall(r"(?ms)^`(\S*doe2030\S*\.\w+)`.*?^```\w+\n(.*?)^```", page):
        path = project / name
        path.parent.mkdir(exist_ok=True)
        if path.suffix != ".ipynb":
            path.write_text(code, encoding="utf-8")
            continue
        notebook = nbformat.read(path, as_version=4)
        last = next(k for k, cell in enumerate(notebook.cells) if "parameters" in cell.metadata.get("tags", []))
        notebook.cells[last].source = re.sub(r'scenario = "\w+"', 'scenario = "evening"', notebook.cells[last].source)
        notebook.cells[last + 1 :] = [nbformat.v4.new_code_cell(code)]
        nbformat.write(notebook, path)


@pytest.mark.parametrize("released", [pytest.param("5535197", marks=pytest.mark.slow), "1c09e12"], indirect=True)
def test_its_page_on_adding_a_paper_runs_unchanged_under_its_config(root, released, peerwatt_of, tmp_path):
    project = tmp_path / "study"
    peerwatt_of(root, "init", project, cwd=tmp_path)
    add_doe2030((released / "docs" / "notebooks.md").read_text(encoding="utf-8"), project)
    keys = released_keys(released)
    keys["sample"] |= keys["quick_settings"]["sample"]
    (project / "mine.yaml").write_text(yaml.safe_dump(json.loads(json.dumps(keys, default=str))), encoding="utf-8")
    peerwatt_of(root, "reproduce", "doe2030", "--quick", "--config", "mine.yaml", cwd=project)

    out = project / "results" / "sample-quick"
    hours = pd.read_parquet(out / "doe2030" / "models" / "street" / "hours.parquet").set_index("hour").kwh
    assert pd.read_csv(out / "claims.csv").ours.item() == pytest.approx(100 * hours[17:].sum() / hours.sum())
    assert (out / "doe2030" / "figures" / "fig01.png").exists() and (out / "report" / "report.pdf").exists()
