"""What a paper's package declares, so that the workflow can run it without knowing it.

`studies/<paper>/config.py` defines `STUDY`. Each model in it is a module `studies/<paper>/<model>_model.py`
with a function `build(settings, data, seed) -> Tables`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from peerwatt.errors import nearest
from peerwatt.schema import Section


@dataclass(frozen=True)
class Model:
    """A step between canonical tables and scenarios."""

    datasets: tuple[str, ...]
    settings: type[Section]
    """The part of the paper's `inputs` that the model sees. A change to any other part does not rerun it."""


class NoSettings(Section):
    pass


def main_is_a_scenario(inputs: Any, scenarios: Mapping[str, Any], analysis: Any) -> list[str]:
    return [] if analysis.main in scenarios else [f"analysis.main: is no scenario. {nearest(analysis.main, scenarios)}"]


@dataclass(frozen=True)
class Study:
    inputs: type[Section]
    """Shared by all scenarios."""
    parameters: type[Section]
    """What a scenario may override."""
    models: Mapping[str, Model]
    analysis: type[Section] = NoSettings
    """What only the figures and tables depend on."""
    check: Callable[[Any, Mapping[str, Any], Any], list[str]] = lambda inputs, scenarios, analysis: []
    """Returns the problems that span sections, each as `key.path: text`."""

    @property
    def datasets(self) -> list[str]:
        return list(dict.fromkeys(name for model in self.models.values() for name in model.datasets))


def study_of(paper: str) -> Study:
    return import_module(f"peerwatt.studies.{paper}.config").STUDY
