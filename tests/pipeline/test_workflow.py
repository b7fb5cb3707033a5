"""The workflow end to end, in a copy of the project whose path has a space in it."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager

import pandas as pd
import pytest

from peerwatt.pipeline.settings import known_papers

EXPLAINING = ["counted", "ours_matched", "verdict_matched", "explained", "evidence"]
PARTS = ["src", "workflow", "config", "notebooks"]


class Project:
    def __init__(self, folder):
        self.folder, self.out = folder, folder / "results" / "sample-quick"
        self.options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(folder / "src")}, "text": True}

    def run(self, *arguments):
        return subprocess.run([sys.executable, "-m", *map(str, arguments)], capture_output=True, **self.options)

    def reproduce(self, *arguments):
        return self.run("peerwatt", "reproduce", "--quick", *arguments)

    def would_rerun(self):
        """Ask plain Snakemake, which must see the wrapper's results as its own."""
        done = self.run("snakemake", "--dry-run", "--cores", "1", "--config", "quick=true")
        assert done.returncode == 0, done.stdout + done.stderr
        return set(re.findall(r"(?m)^Job \d+: (.+)$", done.stdout + done.stderr))

    @contextmanager
    def edited(self, name, old, new):
        path = self.folder / name
        text, stat = path.read_text(encoding="utf-8"), path.stat()
        assert old in text
        path.write_text(text.replace(old, new, 1), encoding="utf-8")
        try:
            yield
        finally:
            path.write_text(text, encoding="utf-8")
            os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))


@pytest.fixture(scope="module")
def project(root, tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("run") / "my study")
    for part in PARTS:
        shutil.copytree(root / part, project.folder / part)
    shutil.copy(root / "Snakefile", project.folder)
    project.first = project.reproduce("--cores", "2")
    assert project.first.returncode == 0, project.first.stderr
    return project


LAST_STEPS = {"judge the claims", "write the manifest", "assemble the report"}
REDRAW = LAST_STEPS | {f"hutty2021: {name} notebook" for name in ("figures", "microgrid", "tables")}


def test_a_run_leaves_the_public_files(project, root):
    out = project.out
    claims = pd.read_csv(out / "claims.csv")
    assert list(claims) == ["paper", "id", "kind", "published", "ours", "unit", "verdict", "note", *EXPLAINING]
    assert set(claims.paper) == set(known_papers(root)) - {"compare"}
    differing = claims.counted & (claims.verdict == "differs")
    assert (claims.explained.notna() == differing).all() and claims.evidence[differing | ~claims.counted].notna().all()
    assert set(claims.dropna(subset="ours_matched").paper) == set(claims.paper)
    assert f"{(claims.verdict == 'close').sum()} close" in project.first.stdout.splitlines()[-1]
    assert str(out / "report" / "index.html") in project.first.stdout

    cases = pd.read_csv(out / "hutty2021" / "tables" / "cases.csv")
    assert ",".join(cases) == "season,system,pv,ev,ssr,ebi,import_kwh,export_kwh,shared_kwh,peak_kw,mean_bill"
    assert len(cases) == 7 * 4 * 3 and cases.ssr.between(0, 1).all()
    manifest = json.loads((out / "manifest.json").read_text())
    assert manifest["format_version"] == 1 and "pyomo" in manifest["packages"] and manifest["inputs"]["load"]
    assert (out / "report" / "report.pdf").read_bytes().startswith(b"%PDF")


def test_the_page_embeds_every_figure_and_its_links_resolve(project):
    page = (project.out / "report" / "index.html").read_text(encoding="utf-8")
    assert page.count('src="data:image/png') == page.count("src=") == len(list(project.out.glob("*/figures/*.png")))
    links = [link for link in re.findall(r'href="([^"]+)"', page) if not link.startswith("#")]
    assert "../hutty2021/notebooks/P2P_V2H.ipynb" in links
    assert [link for link in links if not (project.out / "report" / link).exists()] == []


def test_a_second_run_does_nothing(project):
    assert project.reproduce().stdout.startswith("Nothing to do")
    assert project.would_rerun() == set()


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        (
            "notebooks/hutty2021/figures.ipynb",
            "Who gains",
            "Who wins",
            {"hutty2021: figures notebook", "assemble the report"},
        ),
        ("config/hutty2021.yaml", "{kwh: 100}", "{kwh: 120}", REDRAW | {"hutty2021: scenario P2P_CES_100"}),
        ("config/hutty2021.yaml", 'published: "540"', 'published: "541"', LAST_STEPS),
        ("config/hutty2021.yaml", "# Table 3", "# Table three", set()),
    ],
)
def test_an_edit_reruns_only_what_depends_on_it(project, name, old, new, expected):
    with project.edited(name, old, new):
        assert project.would_rerun() == expected


def test_an_edit_to_a_model_reruns_it_and_the_scenarios(project):
    with project.edited("src/peerwatt/assets/ev.py", "WEEK_MIN = ", "WEEK_MIN = 0 + "):
        rerun = project.would_rerun()
    ours = {job for job in rerun if job.startswith("hutty2021")}
    assert {job for job in ours if "scenario" not in job} == {"hutty2021: ev model"} | REDRAW - LAST_STEPS
    assert len(ours) == 4 + 7 and not any(job.startswith(("luth", "zheng", "meinke", "ingest")) for job in rerun)


def test_lint_has_only_the_explained_remark(project):
    done = project.run("snakemake", "--lint")
    assert set(re.findall(r"(?m)^\s+\* (.+):$", done.stdout + done.stderr)) == {
        "Specify a conda environment or container for each rule."
    }


def test_a_notebook_runs_by_hand_without_touching_the_results(project):
    source = project.folder / "notebooks" / "hutty2021" / "scenario.ipynb"
    arguments = ["-p", "results", "results/sample-quick", "--cwd", source.parent]
    done = project.run("papermill", source, project.folder / "by-hand.ipynb", *arguments)
    assert done.returncode == 0, done.stderr
    cases = "hutty2021/scenarios/P2P_V2H/cases.parquet"
    assert pd.read_parquet(project.out / "by-hand" / cases).equals(pd.read_parquet(project.out / cases))
    assert project.would_rerun() == set()


def test_failure_then_a_kill_then_one_core_gives_the_same_bytes(project):
    before = {path: path.read_bytes() for path in project.out.rglob("*.csv") if path.name != "timings.csv"}
    lost = project.out / "hutty2021" / "scenarios" / "P2P_CES_100"
    executed = project.out / "hutty2021" / "notebooks" / "P2P_CES_100.ipynb"
    shutil.rmtree(lost)
    executed.unlink()
    module = "src/peerwatt/studies/hutty2021/scenario.py"
    stat = (project.folder / module).stat()
    with project.edited(module, "    parts = []", "    parts = [1 / 0]"):
        os.utime(project.folder / module, ns=(stat.st_atime_ns, stat.st_mtime_ns))  # Only the lost job reruns.
        failed = project.reproduce()
    assert failed.returncode == 1 and "ZeroDivisionError" in failed.stderr and "Traceback" not in failed.stderr
    assert "1 / 0" in (project.out / "logs" / "hutty2021-P2P_CES_100.log").read_text()
    assert "hutty2021-P2P_CES_100.log" in failed.stderr and not lost.exists() and not executed.exists()

    command = [sys.executable, "-m", "peerwatt", "reproduce", "--quick"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True, **project.options) as running:
        assert "P2P_CES_100" in running.stdout.readline()
        os.killpg(running.pid, signal.SIGKILL)
    resumed = project.reproduce("--cores", "1")
    assert resumed.returncode == 0 and "scenario" not in resumed.stdout, resumed.stderr
    assert {path: path.read_bytes() for path in before} == before
