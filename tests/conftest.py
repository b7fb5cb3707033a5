import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def pytest_collection_modifyitems(items):
    """Start the slow files first, so that neither worker is left alone with one at the end."""
    items.sort(
        key=lambda item: (
            item.path.name not in ("test_workflow.py", "test_installed.py", "test_staleness.py", "test_released.py")
        )
    )


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def measured():
    """The mirror of the measured files, which are not part of the project."""
    folder = Path(os.environ.get("PEERWATT_MIRROR", ROOT.parent / "shared" / "data"))
    if not (folder / "load" / "lcl").is_dir():
        pytest.skip("needs the measured data: set PEERWATT_MIRROR to a mirror folder")
    return folder


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return path

    return write


@pytest.fixture(scope="session")
def settings_with():
    from peerwatt.pipeline.settings import load_settings
    from peerwatt.yaml_file import Layer

    return lambda **overrides: load_settings(ROOT, [Layer("test", overrides)])


@pytest.fixture(scope="session")
def sample_data(tmp_path_factory):
    """Small sample data sets, written as raw files and read back."""
    from dataclasses import replace
    from functools import cache
    from importlib import import_module

    from peerwatt.data import read
    from peerwatt.data.cells.canonical import Reading
    from peerwatt.data.cells.options import Options
    from peerwatt.data.sample.catalogue import GENERATORS
    from peerwatt.data.sample.weather import on_london_clock
    from peerwatt.studies.tables import Data

    sizes = {"homes": 12, "cars": 600, "years": (2012, 2013), "seed": 1, "vehicles": 5000, "zones": 60}

    @cache
    def reading(name):
        folder, generator = tmp_path_factory.mktemp(name), GENERATORS[name]
        import_module(generator.module).write_raw(folder, **{key: sizes.get(key, name) for key in generator.settings})
        if name == "schedules":
            return Reading.load(next(folder.iterdir()))
        found = (
            read.read_trips([folder])
            if name == "trips"
            else getattr(read, f"read_{name.split('_')[0]}")([folder], Options())
        )
        return replace(on_london_clock(found, *sizes["years"]) if name == "weather" else found, origin=generator.origin)

    return lambda *names: Data({name: reading(name) for name in names}, is_sample=True)


@pytest.fixture(scope="session")
def models_of(sample_data):
    """Build a paper's models as the workflow does."""
    from importlib import import_module

    def build(name, paper, seed=1):
        return {
            model: import_module(f"peerwatt.studies.{name}.{model}_model").build(
                paper.inputs, sample_data(*declared.datasets), seed
            )
            for model, declared in paper.study.models.items()
        }

    return build
