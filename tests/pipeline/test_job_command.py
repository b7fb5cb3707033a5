import json
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from peerwatt.pipeline.job_command import job_argument, job_command

AWKWARD = {"name": 'Søren\'s "flat" & 100%PATH% ^ <b> | C:\\new', "long": "x" * 9000}
FIELDS = {"input": SimpleNamespace(script="my study/echo.py"), "log": "a & b.log"}


def test_the_command_for_cmd_is_double_quoted_and_short(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file = job_argument(AWKWARD, on_windows=True)
    command = job_command(r"C:\Program Files\{x}\python.exe", on_windows=True)
    assert command.format(**FIELDS, params=SimpleNamespace(job=file)) == (
        r'"C:\Program Files\{x}\python.exe" -P -m peerwatt.pipeline.warm_start '
        f'"my study/echo.py" "a & b.log" "{file}"'
    )
    assert len(file) < 100


def test_the_argument_changes_with_the_job_and_only_then(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert job_argument({"seed": 1}, on_windows=False) == '{"seed": 1}' and not list(tmp_path.iterdir())
    first, again, other = (job_argument({"seed": seed}, on_windows=True) for seed in (1, 1, 2))
    assert first == again != other


def test_a_script_gets_its_arguments_from_the_file(tmp_path, monkeypatch):
    """A POSIX shell reads these double quotes as cmd.exe does, so this runs on either."""
    monkeypatch.chdir(tmp_path)
    Path("my study").mkdir()
    Path("my study/echo.py").write_text(
        "import json\nfrom peerwatt.pipeline.step import run_step\nrun_step(lambda **job: print(json.dumps(job)))\n"
    )
    told = SimpleNamespace(job=job_argument(AWKWARD, on_windows=True))
    command = job_command(sys.executable, on_windows=True).format(**FIELDS, params=told)
    assert json.loads(subprocess.check_output(command, shell=True)) == AWKWARD


@pytest.mark.skipif(os.name == "nt", reason="It pretends to be on Windows.")
def test_on_windows_handing_over_waits_and_keeps_arguments_whole():
    child = "import sys; sys.exit(7 if sys.argv[1:] == ['a b'] else 1)"
    parent = (
        "import os, sys; from peerwatt import cli; sys.platform = 'win32'; del os.execv;"
        f"cli._hand_over([sys.executable, '-c', {child!r}, 'a b'])"
    )
    assert subprocess.call([sys.executable, "-c", parent]) == 7
