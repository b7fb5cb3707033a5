"""Whatever is done to a project, its results are those of a run from nothing, and only what changed is redone."""

import os
import random
import sys

import nbformat
import pytest

from .small_project import PLACES, RESULT, STUDY, SmallProject

pytestmark = pytest.mark.skipif(os.name == "nt", reason="It kills process groups and links to Python.")
SEEDS = range(int(os.environ.get("PEERWATT_EDIT_SEEDS", "1")))


@pytest.fixture(scope="module")
def project(root, tmp_path_factory):
    project = SmallProject(root, tmp_path_factory.mktemp("small"))
    project.run()
    return project


def reasons(project):
    done = project.peerwatt("reproduce", "toy", "--config", "mine.yaml", "--out", "out", "--dry-run")
    assert done.returncode == 0, done.stderr
    found = dict(line.strip().split(", because ") for line in done.stdout.splitlines()[1:])
    return {job: why for job, why in found.items() if job in ("ingest load", "toy: street model", "toy: scenario one")}


def test_saving_outputs_new_dates_and_another_name_for_python_redo_nothing(project):
    path = project.folder / PLACES["cell"]
    saved = nbformat.read(path, as_version=4)
    saved.cells[1].outputs, saved.cells[1].execution_count = [nbformat.v4.new_output("stream", text="seen")], 7
    saved.cells.append(nbformat.v4.new_code_cell(""))
    saved.metadata.language_info = {"name": "python", "version": "3.99"}
    nbformat.write(saved, path)
    for file in [*PLACES.values(), "out/toy/models/street/numbers.parquet"]:
        (project.folder / file).touch()
    (project.folder / "linked").symlink_to(sys.prefix)
    assert project.run(python=project.folder / "linked" / "bin" / "python3") == 0


def test_a_dry_run_names_each_change_and_undoing_it_redoes_nothing(project):
    before = dict(project.numbers)
    for place in ("helper", "library", "data", "setting", "cell"):
        project.set(place, 9, time_ns=0)
    found = reasons(project)
    assert "meter.csv changed" in found["ingest load"]
    assert f"{STUDY}helper.py changed" in found["toy: street model"]
    assert f"toylib is 9, and was {before['library']}" in found["toy: street model"]
    assert "scenario.ipynb changed" in found["toy: scenario one"] and "parameters.number" in found["toy: scenario one"]
    refused = project.peerwatt("archive", "out")
    assert refused.returncode == 2 and "helper.py changed" in refused.stderr and "toylib is 9" in refused.stderr
    for place, number in before.items():
        project.set(place, number)
    assert reasons(project) == {}


def test_each_job_has_a_random_state_of_its_own(project):
    assert project.table()["draw"] != project.table()["own"]


def test_a_failed_notebook_names_its_log_and_leaves_no_result(project):
    path = project.folder / PLACES["cell"]
    project.write(PLACES["cell"], path.read_text(encoding="utf-8").replace("np.random.rand()", "1 / 0"))
    failed = project.peerwatt("reproduce", "toy", "--config", "mine.yaml", "--out", "out", "--cores", "1")
    project.set("cell", project.numbers["cell"])
    assert failed.returncode == 1 and "ZeroDivisionError" in failed.stderr and "Traceback" not in failed.stderr
    assert "toy-one.log" in failed.stderr and "1 / 0" in (project.folder / "out/logs/toy-one.log").read_text()
    assert not any((project.folder / "out/toy" / name).exists() for name in ("scenarios/one", "notebooks/one.ipynb"))


def edit(project, rng, places=tuple(PLACES)):
    """Save another number, with today's date, an old one, or the very date that the file had."""
    place = rng.choice(places)
    time_ns = rng.choice([None, 0, (project.folder / PLACES[place]).stat().st_mtime_ns])
    project.set(place, rng.choice([n for n in (1, 2, 3) if n != project.numbers[place]]), time_ns)


def edits_between_runs(project, rng):
    for place in rng.sample(list(PLACES), 4):
        edit(project, rng, [place])
    if rng.random() < 0.5:
        project.write(f"out/{RESULT}/numbers.parquet", "edited by hand\n")
    project.run()


def an_edit_during_a_run(project, rng):
    edit(project, rng, ["constant"])
    with project.paused_in_the_model():
        edit(project, rng, ["helper"])
        edit(project, rng)


def an_edit_that_is_undone_or_a_run_that_is_killed(project, rng):
    edit(project, rng, ["late"])
    before = dict(project.numbers)
    with project.paused_in_the_model(then_killed=rng.random() < 0.5):
        edit(project, rng, ["late", "constant", "cell"])
    for place, number in before.items():
        project.set(place, number, time_ns=0)
    project.run()


@pytest.mark.parametrize("seed", SEEDS)
def test_random_edits_restores_and_interruptions_give_the_results_of_a_run_from_nothing(project, seed):
    rng = random.Random(seed)
    events = [edits_between_runs, an_edit_during_a_run, an_edit_that_is_undone_or_a_run_that_is_killed]
    for event in rng.sample(events, len(events)):
        event(project, rng)
        assert {place: project.table()[place] for place in PLACES} == project.numbers, event.__name__
    project.run(afresh := f"afresh-{seed}")
    assert project.table() == project.table(afresh)
    assert reasons(project) == {}
