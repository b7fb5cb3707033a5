"""The papers' own communities, on which any market can be tried."""

import warnings
from collections.abc import Mapping, Sequence
from importlib import import_module
from os import PathLike
from pathlib import Path

from peerwatt.api.arguments import as_path, given
from peerwatt.api.community import Community, TestbedOrigin
from peerwatt.data.cells.tidy import Tables
from peerwatt.errors import InputError, nearest
from peerwatt.pipeline.cached_models import built_models, cache_folder
from peerwatt.pipeline.plan import Plan
from peerwatt.pipeline.project import own_project
from peerwatt.pipeline.settings import load_settings, with_absolute_paths
from peerwatt.studies.case import PaperCase
from peerwatt.yaml_file import Layer

TESTBEDS = ("hutty2021", "luth2018", "meinke2020", "zheng2021")


def community_of_paper(name: str, plan: Plan, models: Mapping[str, Tables]) -> Community:
    """Return a paper's testbed from its settings and its models."""
    paper, run = plan.settings.papers[name], plan.settings.run
    module = import_module(f"peerwatt.studies.{name}.testbed")
    case: PaperCase = module.case(paper.inputs, paper.scenarios, paper.analysis, models, run.seed)
    data = f"it is built from {run.data} data"
    if run.data == "sample":
        data += ", which are generated but for the weather"
    elif generated := [dataset for dataset in paper.study.datasets if plan.source(dataset) == "sample"]:
        data += f", but its {' and '.join(generated)} are generated"
    origin = TestbedOrigin(name, run.data, (f"this is {case.summary}", data, *case.departures))
    return Community._of_testbed(case.keys, origin)


def testbeds_named(
    names: Sequence[str], data: str | None, mirror: str | PathLike[str] | None, argument: str
) -> dict[str, Community]:
    """Build several testbeds in one run of the workflow. `argument` is what the caller's user gave the names as."""
    if unknown := [name for name in names if name not in TESTBEDS]:
        raise InputError(*(f"{argument}: {name!r} is no testbed. {nearest(str(name), TESTBEDS)}" for name in unknown))
    if data not in (None, "sample", "measured"):
        raise InputError(f"data: {data!r} is no kind of data. Give 'sample' or 'measured'.")
    data, mirror = data or "sample", None if mirror is None else as_path(mirror, "mirror", "the path of a folder")
    if data == "sample" and mirror:
        warnings.warn("The mirror is not used, because the testbeds are on sample data (see `data`).", stacklevel=3)
        mirror = None
    out = cache_folder() / "testbeds" / data
    request = Layer("testbed", given(papers=names, data=data, mirror=mirror, out=out, explain=False))
    plan = Plan(load_settings(own_project(), [with_absolute_paths(request, Path())]))
    return {name: community_of_paper(name, plan, models) for name, models in built_models(plan).items()}


def testbed(name: str, *, data: str | None = None, mirror: str | PathLike[str] | None = None) -> Community:
    """Return a paper's homes, equipment and tariff as a `Community`. Its `notes` say how it departs from the paper.

    The first call builds the paper's inputs in the user's cache folder. They are built again whenever the code, the
    config or the libraries behind them have changed.

    Args:
        name: `hutty2021`, `luth2018`, `meinke2020` or `zheng2021`.
        data: `sample`, which is the default and needs no network, or `measured`.
        mirror: A folder that holds the measured files. Without it they are downloaded.
    """
    if not isinstance(name, str):
        raise InputError(f"name: is of type {type(name).__name__}. Give one of {', '.join(TESTBEDS)}.")
    return testbeds_named([name], data, mirror, "name")[name]


testbed.__test__ = False  # type: ignore[attr-defined]  # Or pytest would run it in any file that imports it by name.
