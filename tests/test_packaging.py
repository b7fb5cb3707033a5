import importlib.util
import re
import tomllib
from importlib.machinery import SourceFileLoader
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from peerwatt.pipeline.project import project_files

LOCKS = ["requirements.lock", "requirements-test.lock"]


def pins_of(lock):
    text = lock.read_text()
    pins = re.findall(r"(?m)^([\w.-]+)==(\S+)", text)
    assert len(pins) == len(text.splitlines()) and "://" not in text
    return pins


def test_conda_the_locks_and_the_package_agree(root):
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    python, *conda, pip = yaml.safe_load((root / "environment.yml").read_text())["dependencies"]
    assert python == project["requires-python"].replace(">=", "python=")
    assert conda == ["pip"] and pip == {"pip": ["-r requirements.lock", "-e ."]}

    to_run, to_test = (pins_of(root / name) for name in LOCKS)
    extras = project["optional-dependencies"]
    running = project["dependencies"] + extras["cluster"] + extras["editable"]
    for lines, pins in [(running, to_run), (extras["dev"], to_run + to_test)]:
        for wanted in map(Requirement, lines):
            versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
            assert versions and all(version in wanted.specifier for version in versions), wanted
    assert not dict(to_run).keys() & {*dict(to_test), "pytest", "mypy", "ruff", "pandapower"}
    assert yaml.safe_load((root / "CITATION.cff").read_text())["version"] == project["version"]


def test_both_locks_go_into_wheels_and_copies(root):
    hatch = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["hatch"]
    assert set(LOCKS) <= hatch["build"]["targets"]["wheel"]["force-include"].keys() & project_files(root).keys()


@pytest.fixture
def run(root, tmp_path, monkeypatch):
    """The script `run` in a folder of its own. It notes in `installs` what it would have pip install."""
    for name in ["run", "pyproject.toml", *LOCKS]:
        (tmp_path / name).write_bytes((root / name).read_bytes())
    loader = SourceFileLoader("run", str(tmp_path / "run"))
    script = importlib.util.module_from_spec(importlib.util.spec_from_loader("run", loader))
    loader.exec_module(script)
    script.installs = []

    def create(folder, clear, **_):
        for stamp in folder.glob("*.sha256") if clear else []:
            stamp.unlink()
        script.PYTHON.parent.mkdir(parents=True, exist_ok=True)
        script.PYTHON.touch()
        (folder / "pyvenv.cfg").write_text(f"version = {script.platform.python_version()}\n")

    def note(command, **_):
        if "pip" in command:
            script.installs.append([Path(word).name for word in command if word.endswith(".lock") or word == "-e"])

    monkeypatch.setattr(script.venv, "create", create)
    monkeypatch.setattr(script.subprocess, "run", note)
    monkeypatch.delenv(script.OVERRIDE, raising=False)
    script.this_machine = lambda: ("3.11", "Linux", "x86_64", "2.36")
    return script


def test_the_test_tools_are_installed_only_for_tests_and_only_once(run):
    for locks in [(run.RUN_LOCK,), run.LOCKS, run.LOCKS, (run.RUN_LOCK,)]:
        run.set_up(locks)
    assert run.installs == [["requirements.lock"], ["-e"], ["requirements-test.lock"]]


def test_an_environment_of_another_python_is_replaced_whole(run):
    run.set_up(run.LOCKS)
    (run.VENV / "pyvenv.cfg").write_text("version = 3.9.1\n")
    run.stamp(run.RUN_LOCK).unlink()
    run.set_up(run.LOCKS)
    assert run.installs == [LOCKS, ["-e"]] * 2


@pytest.mark.parametrize(
    ("machine", "advice"),
    [
        (("3.14", "Linux", "x86_64", "2.39"), "python3.11 run"),
        (("3.14", "Windows", "amd64", ""), "py -3.11 run"),
        (("3.12", "Darwin", "x86_64", "15.1"), "Intel Macs"),
        (("3.12", "Darwin", "arm64", "11.7.10"), "Update macOS"),
        (("3.12", "Linux", "x86_64", "2.9"), "glibc 2.28"),
        (("3.12", "Linux", "x86_64", ""), "glibc 2.28"),
        (("3.12", "Windows", "arm64", ""), "64-bit x86 Python"),
        (("3.12", "Linux", "ppc64le", "2.34"), "ppc64le"),
    ],
)
def test_a_machine_without_wheels_is_refused_before_anything_is_made(run, monkeypatch, machine, advice):
    run.this_machine = lambda: machine
    with pytest.raises(SystemExit, match=f"(?s){advice}.*PEERWATT_TRY_ANYWAY=1"):
        run.main([])
    assert not run.VENV.exists()
    monkeypatch.setenv("PEERWATT_TRY_ANYWAY", "1")
    run.set_up((run.RUN_LOCK,))
    assert run.installs == [["requirements.lock"], ["-e"]]


@pytest.mark.parametrize(
    "machine",
    [("3.13", "Linux", "aarch64", "2.28"), ("3.12", "Darwin", "arm64", "26.0"), ("3.11", "Windows", "amd64", "")],
)
def test_a_machine_with_wheels_is_accepted(run, machine):
    assert run.why_not_covered(*machine) == ""
