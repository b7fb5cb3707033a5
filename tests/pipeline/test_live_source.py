import os
import shutil
import subprocess
import sys

SESSION = """
from functools import partial
from pathlib import Path
from IPython.core.interactiveshell import InteractiveShell

run = partial(InteractiveShell.instance().run_cell, store_history=True)
run("from peerwatt.pipeline.live_source import follow_edits; follow_edits()")
run("from peerwatt.outer import twice, own")
run("own = 'mine'; print('seen', twice())")
Path("peerwatt/inner.py").write_text("RATE = (")
run("print('seen', twice())")
Path("peerwatt/inner.py").write_text("RATE = 10")
run("print('seen', twice(), own)")
"""


def test_an_edit_to_a_constant_reaches_the_next_cell_even_after_a_broken_one(root, tmp_path):
    package = tmp_path / "peerwatt"
    shutil.copytree(root / "src" / "peerwatt", package, ignore=shutil.ignore_patterns("__pycache__"))
    (package / "inner.py").write_text("RATE = 1")
    (package / "outer.py").write_text("from peerwatt.inner import RATE\nown = 0\ntwice = lambda: 2 * RATE")
    env = os.environ | {"PYTHONPATH": str(tmp_path), "IPYTHONDIR": str(tmp_path / "ipython")}
    done = subprocess.run([sys.executable, "-c", SESSION], cwd=tmp_path, env=env, capture_output=True, text=True)
    assert [line for line in done.stdout.splitlines() if line.startswith("seen")] == ["seen 2", "seen 20 mine"]
    assert "SyntaxError" in done.stdout
