"""What a notebook that draws figures and tables opens and saves."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from peerwatt.arrays import seed_global_generators
from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.tidy import Tables, load_tables
from peerwatt.errors import InputError
from peerwatt.pipeline import paths
from peerwatt.pipeline.scenario_notebook import load_models
from peerwatt.reporting.csv_file import save_csv
from peerwatt.reporting.plotted import plotted_table
from peerwatt.reporting.provenance import inputs_line
from peerwatt.reporting.style import save_figure, use_style
from peerwatt.reporting.values import Implied, Value, save_values
from peerwatt.studies.study import study_of


@dataclass(frozen=True)
class Chapter:
    """A chapter of the report: a paper, or the data."""

    name: str
    _job: dict[str, Any]
    _results: Path
    _saved: Path

    @property
    def _folder(self) -> str:
        return str(self._job["folder"])

    @property
    def is_sample(self) -> bool:
        return bool(self._job["is_sample"])

    @property
    def seed(self) -> int:
        return int(self._job["seed"])

    @property
    def datasets(self) -> list[str]:
        return list(self._job["datasets"])

    def reading(self, dataset: str, rows: bool = True) -> Reading:
        """Return a canonical table, with its origin and the notes on how it was read."""
        file = self._job.get("stand_ins", {}).get(dataset, paths.canonical(dataset))
        return Reading.load(self._results / file, rows)

    @cached_property
    def inputs(self) -> Any:
        return study_of(self.name).inputs.model_validate(self._job["inputs"])

    @cached_property
    def analysis(self) -> Any:
        return study_of(self.name).analysis.model_validate(self._job["analysis"])

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """Each scenario's parameters."""
        schema = study_of(self.name).parameters
        return {name: schema.model_validate(values) for name, values in self._job["scenarios"].items()}

    @cached_property
    def models(self) -> dict[str, Tables]:
        return load_models(self._results, self.name, self._job)

    @cached_property
    def scenarios(self) -> dict[str, Tables]:
        """Each scenario's results."""
        own = {name: paths.scenario(self._folder, name) for name in self.parameters}
        return {
            name: load_tables(self._results / folder) for name, folder in self._job.get("scenario_folders", own).items()
        }

    def _inputs_line(self, datasets: list[str]) -> str:
        return inputs_line({dataset: self.reading(dataset, rows=False).origin for dataset in datasets})

    @property
    def published(self) -> dict[str, float]:
        """The paper's numbers by claim, to mark on a figure. The notebook that computes the claims is told none."""
        return dict(self._job["published"])

    def figure(self, name: str, figure: Figure, data: pd.DataFrame | None = None) -> Figure:
        """Save a figure as PNG and PDF, and the table that it shows as CSV. The report shows those listed in config."""
        if self._folder == self.name:  # A further draw keeps its figures in its notebook alone.
            stem = self._saved / self.name / "figures" / name
            save_figure(figure, stem, self._inputs_line(self._job["figures"].get(name, self.datasets)))
            save_csv(plotted_table(figure) if data is None else data, stem.with_name(f"{name}.csv"))
        return figure

    def table(self, name: str, table: pd.DataFrame) -> pd.DataFrame:
        """Save a table as CSV. The report shows those listed in config."""
        save_csv(table, self._saved / self._folder / "tables" / f"{name}.csv")
        return table

    def values(
        self, computations: Mapping[str, Callable[[], Value | float]], implied: Mapping[str, Implied] | None = None
    ) -> pd.DataFrame:
        """Compute and save our side of each claim. The published side is joined to it later, elsewhere.

        `implied` holds, for any claim, what the paper's other printed numbers make of it.
        """
        return save_values(computations, self._saved / paths.values(self._folder), implied)

    def finish(self) -> None:
        """Record each table's inputs, and check that all that the config lists was saved."""
        if self._job["tables"] is not None:
            lines = [(f"{name}.csv", self._inputs_line(datasets)) for name, datasets in self._job["tables"].items()]
            self.table("inputs", pd.DataFrame(lines, columns=["table", "inputs"]))
        if missing := [file for file in self._job["must_save"] if not (self._saved / file).exists()]:
            raise InputError(
                f"article/{self.name}/exhibits.yaml, or `report` in a config file, lists {', '.join(missing)}, which "
                "the notebook did not save. Save each with chapter.figure() or chapter.table(), name its `notebook` "
                "there, or take it off the list."
            )


def open_chapter(name: str, results: str, job: dict[str, Any] | None = None) -> Chapter:
    """Return a chapter's results. Without a `job`, compute any that are missing or stale, and save to by-hand/."""
    folder = saved = Path(results)
    if job is None:
        from peerwatt.pipeline.by_hand import chapter_job

        folder, job = chapter_job(name, results)
        saved = folder / "by-hand"
    seed_global_generators(job["seed"], f"{name} chapter")
    use_style()
    return Chapter(name, job, folder, saved)
