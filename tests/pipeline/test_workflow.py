"""The workflow end to end, in a copy of the project whose path has a space in it."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pandas as pd
import pytest

from peerwatt.pipeline.settings import known_papers

EXPLAINING = ["counted", "ours_matched", "verdict_matched", "explained", "evidence"]
# Without a source of its own, the project shares numba's compiled code with the other tests.
PARTS = ["workflow", "config", "article", "notebooks"]


class Project:
    def __init__(self, folder):
        self.folder, self.out = folder, folder / "results" / "sample-quick"
        self.options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(folder / "src")}, "text": True}

    def run(self, *arguments):
        return subprocess.run([sys.executable, "-m", *map(str, arguments)], capture_output=True, **self.options)

    def reproduce(self, *arguments):
        return self.run("peerwatt", "reproduce", "--quick", *arguments)

    def would_rerun(self):
        done = self.reproduce("--dry-run")
        assert done.returncode == 0, done.stderr
        return set(re.findall(r"(?m)^  (.+), because ", done.stdout))

    def snakemake_would_rerun(self):
        """Ask plain Snakemake, which must see the wrapper's results as its own."""
        done = self.run("snakemake", "--dry-run", "--cores", "1", "--config", "quick=true")
        assert done.returncode == 0, done.stdout + done.stderr
        return set(re.findall(r"(?m)^Job \d+: (.+)$", done.stdout + done.stderr))

    @contextmanager
    def edited(self, name, old, new):
        path = self.folder / name
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), encoding="utf-8")
        try:
            yield
        finally:
            path.write_text(text, encoding="utf-8")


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
# These are told the published values, to mark them.
MARKED = {f"hutty2021: {name} notebook" for name in ("figures", "grids", "microgrid")}
REDRAW = LAST_STEPS | MARKED | {"hutty2021: tables notebook"}
REDRAW |= {"hutty2021: matched", "hutty2021: claims under each variant"}
CHECK = "hutty2021: check the fast engine"


def test_a_run_leaves_the_public_files(project, root):
    out = project.out
    claims = pd.read_csv(out / "claims.csv")
    assert list(claims) == ["paper", "id", "kind", "published", "ours", "unit", "verdict", "note", *EXPLAINING]
    assert set(claims.paper) == set(known_papers(root)) - {"compare", "street"}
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


def test_the_released_tables_keep_their_columns(project):
    released = json.loads(Path(__file__).with_name("released_columns.json").read_text(encoding="utf-8"))
    lost = {name: set(columns) - set(pd.read_csv(project.out / name, nrows=0)) for name, columns in released.items()}
    assert {name: columns for name, columns in lost.items() if columns} == {}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.elements = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.elements.append(dict(attributes, tag=tag))

    def values(self, attribute):
        return [element[attribute] for element in self.elements if attribute in element]


def test_the_site_needs_nothing_outside_its_folder_and_every_link_leads_somewhere(project):
    site = project.out / "report"
    pages = {path: Page(path) for path in site.rglob("*.html")}
    reached = set()
    for path, page in pages.items():
        assert all(source.startswith("data:") for source in page.values("src")), path
        assert all(element.get("alt") for element in page.elements if element["tag"] == "img"), path
        for link in (urlsplit(link) for link in page.values("href") if link != "data:,"):
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            assert not link.scheme and target.is_relative_to(site) and target.is_file(), (path, link)
            assert not link.fragment or pages[target].values("id").count(link.fragment) == 1, (path, link)
            reached.add(target)
    assert reached >= {*pages, *site.glob("data/**/*.csv"), site / "report.pdf"}


def test_every_figure_is_shown_with_its_data_and_its_notebook(project):
    page = (project.out / "report" / "index.html").read_text(encoding="utf-8")
    shown = dict(re.findall(r'(?s)<figure id="([^"]+-figures-[^"]+)">(.*?)</figure>', page))
    drawn = [path.relative_to(project.out).with_suffix("") for path in project.out.glob("*/figures/*.png")]
    assert len(shown) == len(drawn) > 0
    for figure in drawn:
        markup = shown["-".join(figure.parts)]
        assert f'href="data/{figure.as_posix()}.csv"' in markup and f'href="notebooks/{figure.parts[0]}/' in markup
    assert not re.search(r'<a href="#[^"]*"></a>', page)


def test_the_first_page_answers(project):
    front = (project.out / "report" / "index.html").read_text(encoding="utf-8").split('id="contents"')[0]
    assert "trading lowers the bills in all" in front and "This is a quick run" in front and front.count("<img") == 1
    assert "exactly as published" in front


def test_the_street_is_in_the_article_and_every_market_in_the_appendix_alone(project):
    page = (project.out / "report" / "index.html").read_text(encoding="utf-8")
    article, appendix = page.split('id="appendix"')
    assert 'id="street-figures-steps"' in article and "It stops paying at 10.0p" in article and "One street" in article
    assert 'id="compare' not in article and 'id="compare-figures-savings"' in appendix


def test_a_second_run_does_nothing(project):
    assert project.reproduce().stdout.startswith("Nothing to do")


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        (
            "notebooks/hutty2021/figures.ipynb",
            "Who gains",
            "Who wins",
            {"hutty2021: figures notebook", "write the manifest", "assemble the report"},
        ),
        ("config/hutty2021.yaml", "{kwh: 100}", "{kwh: 120}", REDRAW | {"hutty2021: scenario P2P_CES_100", CHECK}),
        ("article/hutty2021/claims.yaml", 'published: "540"', 'published: "541"', MARKED | LAST_STEPS),
        ("config/hutty2021.yaml", "# Table 3", "# Table three", set()),
    ],
)
def test_an_edit_reruns_only_what_depends_on_it(project, name, old, new, expected):
    with project.edited(name, old, new):
        assert project.would_rerun() == expected


def test_an_edit_to_a_model_reruns_it_and_the_scenarios_under_plain_snakemake_too(project, root):
    shutil.copytree(root / "src", project.folder / "src")
    try:
        with project.edited("src/peerwatt/assets/ev.py", "WEEK_MIN = ", "WEEK_MIN = 0 + "):
            rerun = project.would_rerun()
            assert project.snakemake_would_rerun() == rerun
    finally:
        shutil.rmtree(project.folder / "src")
    ours = {job for job in rerun if job.startswith("hutty2021")}
    assert {job for job in ours if "scenario" not in job} == {"hutty2021: ev model", CHECK} | REDRAW - LAST_STEPS
    assert sum("scenario" in job for job in ours) == 7 and not any(
        job.startswith(("luth", "zheng", "meinke", "ingest")) for job in rerun
    )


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


def test_a_lost_result_then_a_kill_then_one_core_gives_the_same_bytes(project):
    before = {path: path.read_bytes() for path in project.out.rglob("*.csv") if path.name != "timings.csv"}
    shutil.rmtree(project.out / "street" / "scenarios" / "ideal")
    command = [sys.executable, "-m", "peerwatt", "reproduce", "--quick"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True, **project.options) as running:
        assert "scenario ideal" in running.stdout.readline()
        if os.name == "nt":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(running.pid)], check=True)
        else:
            os.killpg(running.pid, signal.SIGKILL)
    resumed = project.reproduce("--cores", "1")
    assert resumed.returncode == 0 and "scenario" not in resumed.stdout, resumed.stderr
    assert "changed during the run" not in resumed.stdout
    assert {path: path.read_bytes() for path in before} == before
