"""What models and scenarios are given, and the tidy tables that they return."""

from collections.abc import Mapping
from dataclasses import dataclass

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.tidy import Tables, stacked

__all__ = ["Data", "Tables", "by_scenario"]


@dataclass(frozen=True)
class Data:
    """The canonical tables that a model asked for."""

    readings: Mapping[str, Reading]
    is_sample: bool

    def __getitem__(self, dataset: str) -> Reading:
        return self.readings[dataset]


def by_scenario(scenarios: Mapping[str, Tables], column: str = "scenario") -> Tables:
    """Stack all scenarios' tables, with a first column that names each."""
    parts = [{name: table.copy() for name, table in tables.items()} for tables in scenarios.values()]
    for scenario, tables in zip(scenarios, parts, strict=True):
        for table in tables.values():
            table.insert(0, column, scenario)
    return stacked(parts)
