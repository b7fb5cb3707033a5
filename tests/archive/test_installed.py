"""The wheel, used outside the checkout in a folder with a space in its name; and archives of what it makes."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pandas as pd
import pytest
from rocrate.rocrate import ROCrate

from peerwatt.pipeline.project import project_files


@pytest.fixture(scope="module")
def home(root, tmp_path_factory):
    home = tmp_path_factory.mktemp("installed") / "my folder"
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "wheel", *offline, "--wheel-dir", home, root], check=True)
    subprocess.run([*pip, "install", *offline, "--target", home / "site", *home.glob("*.whl")], check=True)
    return home


@pytest.fixture(scope="module")
def peerwatt(home):
    def run(*arguments, status=0, cwd=home):
        command = [sys.executable, "-m", "peerwatt", *arguments]
        # These inputs are so small that compiling would take longer than running.
        env = os.environ | {"PYTHONPATH": str(home / "site"), "NUMBA_DISABLE_JIT": "1"}
        done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
        assert done.returncode == status and "Traceback" not in done.stderr, done.stdout + done.stderr
        return done.stdout + done.stderr

    return run


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_init_lays_out_the_whole_project_and_replaces_nothing(root, home, peerwatt):
    peerwatt("init", "a study")
    assert project_files(home / "a study").keys() == project_files(root).keys()
    (home / "a study" / "src" / "peerwatt" / "__main__.py").write_text("print('edited')")
    assert "wrote nothing" in peerwatt("init", "a study", status=2)
    assert peerwatt("reproduce", cwd=home / "a study") == "edited\n"


def test_a_comparison_is_archived_without_its_members_unless_asked(root, home, peerwatt):
    shutil.copytree(root / "examples" / "street", home / "street")
    with (home / "street" / "community.yaml").open("a") as file:
        file.write("markets: [grid, key_pro_rata]\n")
    peerwatt("compare", "street/community.yaml")
    assert list(pd.read_csv(home / "results" / "community" / "summary.csv"))[:3] == ["market", "cost", "saving"]
    peerwatt("archive", "--out", "public.zip")
    results = {
        name: text for name, text in contents(home / "public.zip").items() if name.startswith(("results/", "inputs/"))
    }
    assert "results/summary.csv" in results and not any(b"no7" in text for text in results.values())
    assert "--include-private" in peerwatt("verify", "public.zip", "--rerun", status=2)

    peerwatt("archive", "--out", "private.zip", "--include-private")
    assert "tables agree" in peerwatt("verify", "private.zip", "--rerun")
    with (home / "street" / "pv.csv").open("a") as file:
        file.write("\n")
    os.utime(file.name, (0, 0))
    assert "pv.csv changed" in peerwatt("archive", "--out", "stale.zip", status=2)
    assert "pv.csv changed" in peerwatt("compare", "street/community.yaml", "--dry-run")
    assert not list(home.glob("*stale.zip"))


def test_replicates_without_trade_on_private_meters_are_reported_and_archived(home, peerwatt):
    from peerwatt.data.sample import load, prices, weather

    for name in ("load", "prices_ie", "weather", "mirror"):
        (home / name).mkdir()
    load.write_raw(home / "load", homes=6, years=(2013, 2013), seed=1)
    prices.write_raw(home / "prices_ie", dataset="prices_ie", seed=1)
    weather.write_raw(home / "weather")
    (home / "own.yaml").write_text(
        "measured: {load: load, prices_ie: prices_ie, weather: weather}\n"
        "zheng2021: {parameters: {trading: false}, control: null, experiments: {root_at_1_pu: null}}"
    )
    options = ["--data", "measured", "--mirror", "mirror", "--config", "own.yaml", "--quick", "--replicates", "2"]
    peerwatt("reproduce", "zheng2021", *options)
    out = home / "results" / "measured-quick"
    assert set(pd.read_csv(out / "draws.csv").seed) == {2021, 2022}
    page = (out / "report" / "index.html").read_text(encoding="utf-8")
    assert "2 of 2 draws" in page
    # With the market off, the findings are reversed or dropped. test_workflow.py sees them on the standard settings.
    assert "No: trading lowers the bills in no study" in page
    assert "exactly as published" not in page and "reproduces to the last printed digit" not in page

    peerwatt("archive")
    packed = contents(out.with_suffix(".zip"))
    assert "results/zheng2021/replicates/2/tables/table04.csv" in packed and "src/peerwatt/cli.py" in packed
    assert not [name for name in packed if name.startswith("inputs/") or re.search("table07|fig09", name)]
    public = packed["results/report/index.html"].decode()
    assert "table07" in page and not re.search(r"-(tables-table07|figures-fig09)", public) and "leaves out" in public
    for link in re.findall(r'href="(?!data:)([^"]+)"', public):
        assert f'id="{link[1:]}"' in public if link.startswith("#") else f"results/report/{link}" in packed, link
    notebooks = [text for name, text in packed.items() if name.startswith("results/report/notebooks/zheng2021/")]
    assert notebooks and not any(b"<img" in text or b'class="dataframe"' in text for text in notebooks)
    assert b"image/png" not in packed["results/zheng2021/notebooks/figures.ipynb"]
    assert {each["dataset"] for each in json.loads(packed["manifest.json"])["inputs"]} == {
        "load",
        "prices_ie",
        "weather",
    }
    crate = ROCrate(out.with_suffix(".zip"))
    assert {entity.id for entity in crate.data_entities} == set(packed) - {"manifest.json", "ro-crate-metadata.json"}
    assert crate.mainEntity.id == "Snakefile" and crate.license and crate.datePublished and crate.description
    assert "files match" in peerwatt("verify", out.with_suffix(".zip"))
