import json
import os
import subprocess
import sys

import pytest

from peerwatt.pipeline.contents import Contents
from peerwatt.pipeline.job_command import command_line, job_command
from peerwatt.pipeline.recipes import Job, Recipes

AWKWARD = {"name": 'Søren\'s "flat" & 100%PATH% ^ <b> | C:\\new', "long": "x" * 9000}


def test_the_command_for_cmd_is_double_quoted():
    assert command_line(r"C:\Program Files\{x}\python.exe", "my study/echo.py", "a & b.log", on_windows=True) == (
        r'"C:\Program Files\{x}\python.exe" "-P" "-m" "peerwatt.pipeline.warm_start" "my study/echo.py" "a & b.log"'
    )


def test_a_script_gets_any_settings_through_a_short_command(tmp_path, write):
    write(
        "my study/workflow/scripts/echo.py",
        "import json\nfrom peerwatt.pipeline.step import run_step\nrun_step(lambda **job: print(json.dumps(job)))\n",
    )
    (out := tmp_path / "results").joinpath("logs").mkdir(parents=True)
    recipes = Recipes(Contents(tmp_path / "my study", out))
    command = job_command(Job("a & b", "echo", "echo", AWKWARD, []), recipes, sys.executable)
    assert len(command) < 1000 and json.loads(subprocess.check_output(command, shell=True, cwd=out)) == AWKWARD


@pytest.mark.skipif(os.name == "nt", reason="It pretends to be on Windows.")
def test_on_windows_handing_over_waits_and_keeps_arguments_whole():
    child = "import sys; sys.exit(7 if sys.argv[1:] == ['a b'] else 1)"
    parent = (
        "import os, sys; from peerwatt import cli; sys.platform = 'win32'; del os.execv;"
        f"cli._hand_over([sys.executable, '-c', {child!r}, 'a b'])"
    )
    assert subprocess.call([sys.executable, "-c", parent]) == 7
