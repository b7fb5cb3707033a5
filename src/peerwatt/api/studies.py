"""Running a paper's study from Python, and opening a finished run."""

import json
import re
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from functools import reduce
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from peerwatt.api import display
from peerwatt.api.arguments import as_path, given, plain
from peerwatt.errors import InputError, nearest
from peerwatt.pipeline.own_source import run_with_source
from peerwatt.pipeline.project import other_source, project_root
from peerwatt.yaml_file import Layer, merged, read_yaml


def _read_csv(path: Path) -> pd.DataFrame:
    """Read a result, without the apostrophes that keep a spreadsheet from running text as a formula."""
    table = pd.read_csv(path, keep_default_na=False, na_values=[""])
    for name in table.select_dtypes(exclude=["number", "bool"]):
        table[name] = table[name].map(_unguarded)
    return table.rename(columns=_unguarded)


def _unguarded(cell: Any) -> Any:
    return cell[1:] if isinstance(cell, str) and cell.startswith(("'=", "'+", "'-", "'@", "'\t", "'\r")) else cell


class Results:
    """A folder that `peerwatt reproduce` wrote, in this release or an earlier one."""

    def __init__(self, folder: str | PathLike[str]) -> None:
        self.folder = as_path(folder, "folder").absolute()
        if not (self.folder / "claims.csv").is_file():
            raise InputError(
                f"{folder}: has no claims.csv, so it is no finished run. "
                "Name a folder that peerwatt reproduce wrote, like results/sample."
            )

    @property
    def claims(self) -> pd.DataFrame:
        """claims.csv: each published claim, with our value and the verdict."""
        return _read_csv(self.folder / "claims.csv")

    @property
    def report(self) -> Path:
        """The path of the report's page."""
        return self.folder / "report" / "index.html"

    def _file(self, paper: str, kind: str, name: str, suffix: str) -> Path:
        papers = sorted(path.parent.name for path in self.folder.glob(f"*/{kind}s"))
        if paper not in papers:
            raise InputError(f"{self.folder}: has no {kind}s of '{paper}'. {nearest(str(paper), papers)}")
        files = {path.stem: path for path in sorted((self.folder / paper / f"{kind}s").glob(f"*{suffix}"))}
        if name not in files:
            raise InputError(f"{self.folder / paper}: has no {kind} '{name}'. {nearest(str(name), files)}")
        return files[name]

    def table(self, paper: str, name: str) -> pd.DataFrame:
        """Return `<paper>/tables/<name>.csv`."""
        return _read_csv(self._file(paper, "table", name, ".csv"))

    def figure(self, paper: str, name: str) -> Path:
        """Return the path of `<paper>/figures/<name>.png`."""
        return self._file(paper, "figure", name, ".png")

    def __repr__(self) -> str:
        return f"Results({str(self.folder)!r})"

    def _repr_html_(self) -> str:
        claims = self.claims
        verdicts = pd.crosstab(claims.paper, claims.verdict).rename_axis(columns=None).reset_index()
        return display.paragraph(f"Claims by verdict. The report is {self.report}") + display.table(verdicts)


def _config_layer(config: Any) -> tuple[Layer, Path]:
    """Return the user's settings, and the folder from which their paths start."""
    if isinstance(config, Mapping):
        return Layer("config", plain(config)), Path()
    path = as_path(config, "config", "a dict of settings, or the path of a YAML file")
    return read_yaml(path), path.parent


def _by_the_command(source: Path, layers: list[Layer], flags: Mapping[str, Any]) -> Results:
    """Run the command of a project's own source, which may be of an earlier release, on these settings."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "config")
        file.write_text(
            json.dumps(reduce(merged, (layer.values for layer in layers), {}), default=str), encoding="utf-8"
        )
        options = [f"--{name}={value}" for name, value in {"config": file, **flags}.items() if value is not None]
        try:
            lines = run_with_source(source, "-m", "peerwatt", "reproduce", *options)
        except InputError as error:
            raise InputError(re.sub(rf"{re.escape(str(file))}(, line \d+)?", layers[0].name, str(error))) from None
    report = next(line for line in reversed(lines) if line.startswith("Report: ")).removeprefix("Report: ")
    return Results(Path(report).parents[1])


def reproduce(
    papers: str | Sequence[str] | None = None,
    *,
    config: Mapping[str, Any] | str | PathLike[str] | None = None,
    data: str | None = None,
    mirror: str | PathLike[str] | None = None,
    quick: bool | None = None,
    out: str | PathLike[str] | None = None,
    replicates: int | None = None,
    cores: int | None = None,
    profile: str | None = None,
) -> Results:
    """Run the workflow as `peerwatt reproduce` does, and open its results. Only what is out of date is run.

    `config` overrides any setting. It is a dict with the keys of a config file, or such a file's path. In a project
    from `peerwatt init`, the project's own source is run.
    """
    from peerwatt.pipeline.launch import run_workflow
    from peerwatt.pipeline.plan import Plan
    from peerwatt.pipeline.settings import load_settings, with_absolute_paths

    if cores is not None and not (isinstance(cores, int) and cores >= 1):
        raise InputError(f"cores: should be a whole number of 1 or more, not {cores!r}.")
    names = [papers] if isinstance(papers, str) else papers
    arguments = given(papers=names, data=data, mirror=mirror, quick=quick, out=out, replicates=replicates)
    layers = [] if config is None else [with_absolute_paths(*_config_layer(config))]
    layers.append(with_absolute_paths(Layer("reproduce", arguments), Path()))
    if source := other_source():
        return _by_the_command(source, layers, {"cores": cores, "profile": profile})
    settings = load_settings(project_root(), layers)
    if settings.run.data == "sample" and settings.run.mirror:
        warnings.warn("The mirror is not used, because this run is on sample data (see `data`).", stacklevel=2)
    run_workflow(Plan(settings), cores, profile=profile)
    return Results(settings.out)
