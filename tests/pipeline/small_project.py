"""A copy of the project with one tiny paper, whose result depends on one number in each kind of place."""

import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat
import pandas as pd
from nbformat.v4 import new_code_cell, new_notebook

STUDY = "src/peerwatt/studies/toy/"
FILES = {
    STUDY + "__init__.py": "",
    STUDY + "config.py": """
from peerwatt.schema import Count, Section
from peerwatt.studies.study import Model, Study
class Inputs(Section):
    homes: Count
class Parameters(Section):
    number: Count
STUDY = Study(Inputs, Parameters, models={"street": Model(("load",), Inputs)})
""",
    STUDY + "street_model.py": """
import importlib, os, pathlib, time
import numpy as np, pandas as pd, toylib
from .helper import NUMBER
from .kernel import compiled_number
def build(settings, data, seed):
    if gate := os.environ.get("GATE"):
        pathlib.Path(gate + ".reached").touch()
        while pathlib.Path(gate).exists():
            time.sleep(0.02)
    late = importlib.import_module(__package__ + ".late")
    numbers = dict(helper=NUMBER, constant=compiled_number(), late=late.NUMBER, library=toylib.NUMBER)
    return {"numbers": pd.DataFrame([numbers | dict(data=data["load"].table.kwh.max(), draw=np.random.rand())])}
""",
    STUDY + "kernel.py": """
from peerwatt.compiled import compiled
from .constant import NUMBER
@compiled()
def compiled_number():
    return NUMBER
""",
    "mine.yaml": "data: measured\nmirror: site\nmeasured: {load: meter.csv}\n",
}
CONFIG = """
inputs: {homes: 1}
parameters: {number: %d}
scenarios: {one: {}}
report: {title: Toy, citation: None., summary: None., readings: {}, figures: {}, tables: {table01: {caption: All.}}}
claims: {}
"""
SCENARIO = """
import numpy as np
from peerwatt.pipeline.scenario_notebook import open_scenario
run = open_scenario("toy", scenario, results, job)
numbers = run.models["street"]["numbers"]
run.save({"numbers": numbers.assign(setting=run.parameters.number, cell=%d, own=np.random.rand())})
"""
FIGURES = """
from peerwatt.pipeline.figures_notebook import open_chapter
chapter = open_chapter("toy", results, job)
chapter.table("table01", chapter.scenarios["one"]["numbers"])
chapter.values({})
chapter.finish()
"""
PLACES = {
    "helper": STUDY + "helper.py",
    "constant": STUDY + "constant.py",
    "late": STUDY + "late.py",
    "library": "site/toylib.py",
    "data": "meter.csv",
    "setting": "config/toy.yaml",
    "cell": "notebooks/toy/scenario.ipynb",
}
RESULT = "toy/scenarios/one"
# The figures and the report would take most of the time, and add no kind of job.
UP_TO_THE_RESULT = f"""
import sys
from pathlib import Path
from peerwatt.pipeline.launch import run_workflow
from peerwatt.pipeline.plan import Plan
from peerwatt.pipeline.settings import load_settings, with_absolute_paths
from peerwatt.yaml_file import Layer, read_yaml
layers = [read_yaml(Path("mine.yaml")), Layer("test", dict(papers=["toy"], out=sys.argv[1]))]
settings = load_settings(Path.cwd(), [with_absolute_paths(layer, Path.cwd()) for layer in layers])
print(run_workflow(Plan(settings), targets=[{RESULT!r}]))
"""


def notebook(code):
    first = new_code_cell('scenario = "one"\nresults = "out"\njob = None', metadata={"tags": ["parameters"]})
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    return nbformat.writes(new_notebook(cells=[first, new_code_cell(code)], metadata=kernel))


class SmallProject:
    def __init__(self, root, folder):
        self.folder, self.numbers = folder, {}
        for part in ("src", "workflow", "config", "article", "notebooks"):
            shutil.copytree(root / part, folder / part)
        shutil.copy(root / "Snakefile", folder)
        for name, text in (FILES | {"notebooks/toy/figures.ipynb": notebook(FIGURES)}).items():
            self.write(name, text)
        for place in PLACES:
            self.set(place, 1)
        self.environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(folder / "src"), str(folder / "site")])}

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")

    def set(self, place, number, time_ns=None):
        """Every version of a file has the same size. With `time_ns` it is dated back, like a copy that is restored."""
        readings = "".join(f"2013-01-01T{hour:02}:00Z,a,{number / (hour + 1):.3f}\n" for hour in range(24))
        texts = {
            "data": "time,member,kwh\n" + readings,
            "setting": CONFIG % number,
            "cell": notebook(SCENARIO % number),
        }
        self.write(PLACES[place], texts.get(place, f"NUMBER = {number}\n"))
        if time_ns is not None:
            os.utime(self.folder / PLACES[place], ns=(time_ns, time_ns))
        if place == "library":  # As pip would.
            self.write("site/toylib-1.dist-info/METADATA", f"Metadata-Version: 2.1\nName: toylib\nVersion: {number}\n")
            shutil.rmtree(self.folder / "site" / "__pycache__", ignore_errors=True)
        self.numbers[place] = number

    def python(self, *arguments, python=sys.executable, **environment):
        options = {"cwd": self.folder, "env": self.environment | environment, "capture_output": True, "text": True}
        return subprocess.run([python, *arguments], **options)

    def peerwatt(self, *arguments):
        return self.python("-m", "peerwatt", *arguments)

    def run(self, out="out", **options):
        """Return how many jobs ran."""
        done = self.python("-c", UP_TO_THE_RESULT, out, **options)
        assert done.returncode == 0 and "changed during the run" not in done.stdout, done.stdout + done.stderr
        return int(done.stdout.split()[-1])

    def table(self, out="out"):
        return pd.read_parquet(self.folder / out / RESULT / "numbers.parquet").iloc[0].to_dict()

    @contextmanager
    def paused_in_the_model(self, then_killed=False):
        """Start a run, and hold it in the model's job, after that has imported most of its code."""
        gate, reached = self.folder / "gate", self.folder / "gate.reached"
        gate.touch()
        reached.unlink(missing_ok=True)
        options = {"cwd": self.folder, "env": self.environment | {"GATE": str(gate)}, "start_new_session": True}
        with subprocess.Popen([sys.executable, "-c", UP_TO_THE_RESULT, "out"], **options) as running:
            try:
                while not reached.exists():
                    assert running.poll() is None, "The run ended before it built the model."
                    time.sleep(0.02)
                yield
                if then_killed:
                    os.killpg(running.pid, signal.SIGKILL)
            finally:
                gate.unlink()
        assert then_killed or running.returncode == 0
