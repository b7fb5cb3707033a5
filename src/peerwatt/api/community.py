"""A community, from the keys of a community file given in Python."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from peerwatt.api import display
from peerwatt.api.arguments import as_path, plain
from peerwatt.arrays import Floats
from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.community import notes_table
from peerwatt.community.description.read_file import describe
from peerwatt.data.cells.canonical import Note
from peerwatt.yaml_file import Layer, read_yaml


@dataclass(frozen=True)
class TestbedOrigin:
    """The testbed that a community is, or was made from."""

    name: str
    data: str
    said: tuple[str, ...]
    """What it is, and how it departs from its paper."""
    replaced: tuple[str, ...] = ()
    """The keys that the user has replaced since."""

    def before(self, notes: pd.DataFrame) -> pd.DataFrame:
        """Put these notes first. A testbed's turbines and CHP units run at night, which is no sign of a wrong zone."""
        if "generation" not in self.replaced:
            notes = notes.loc[[": generation at night in " not in text for text in notes.text]]
        return pd.concat([self.notes(), notes], ignore_index=True)

    def notes(self) -> pd.DataFrame:
        changed = f"these notes describe the testbed as it was before you replaced {', '.join(self.replaced)}"
        texts = [changed] * bool(self.replaced) + list(self.said)
        return notes_table([Note(f"testbed {self.name}", "assumed", text) for text in texts])


class Community:
    """A community that has been read and checked. It takes the keys in docs/community.md.

    In place of a file, `load` and `generation` take a DataFrame of kWh with a row for each step and a column for each
    member, any price and `shared_generation` take a Series, and `weather` takes a DataFrame.

    Bad input raises `peerwatt.InputError`.
    """

    def __init__(self, **keys: Any) -> None:
        self._read(Path("Community"), Layer("Community", plain(keys)))

    def _read(self, path: Path, layer: Layer, origin: TestbedOrigin | None = None) -> None:
        described = describe(path, layer)
        self._path, self._layer, self._origin = path, layer, origin
        self._terms, self._assembled = described.settings, assemble(described)
        if origin:
            self._assembled = replace(self._assembled, notes=origin.before(self._assembled.notes))

    @classmethod
    def _of(cls, path: Path, layer: Layer, origin: TestbedOrigin | None = None) -> "Community":
        community = cls.__new__(cls)
        community._read(path, layer, origin)
        return community

    @classmethod
    def _of_testbed(cls, keys: dict[str, Any], origin: TestbedOrigin) -> "Community":
        return cls._of(Path("Community"), Layer("Community", plain(keys)), origin)

    @classmethod
    def from_file(cls, community_file: str | PathLike[str]) -> "Community":
        """Read a community file, and the files that it names."""
        path = as_path(community_file, "community_file", "the path of a community file")
        return cls._of(path.absolute(), read_yaml(path))

    def replace(self, **keys: Any) -> "Community":
        """Return a copy in which each of these keys is replaced whole. None removes a key."""
        lines = {key: line for key, line in self._layer.lines.items() if key and key[0] not in keys}
        name = "Community" if self._path == Path("Community") else f"{self._path.name} after replace"
        origin = self._origin and replace(self._origin, replaced=tuple(dict.fromkeys([*self._origin.replaced, *keys])))
        return self._of(self._path, Layer(name, self._layer.values | plain(keys), lines), origin)

    def _by_time_and_member(self, kwh: Floats) -> pd.DataFrame:
        times, names = self._assembled.local_times.rename("time"), pd.Index(self._assembled.names, name="member")
        return pd.DataFrame(kwh.T, times, names, copy=True)

    @property
    def load(self) -> pd.DataFrame:
        """kWh by time and member, on the steps that are billed."""
        return self._by_time_and_member(self._assembled.demand_kwh)

    @property
    def generation(self) -> pd.DataFrame:
        """kWh by time and member, measured and modelled together."""
        return self._by_time_and_member(self._assembled.generation_kwh)

    @property
    def notes(self) -> pd.DataFrame:
        """`file, kind, text`: all that was assumed, repaired or warned of."""
        return self._assembled.notes.copy()

    def __repr__(self) -> str:
        times, minutes = self._assembled.local_times, round(60 * self._assembled.step_h)
        return (
            f"Community of {len(self._assembled.names):,}, from {times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d} "
            f"in steps of {minutes} minutes"
        )

    def _repr_html_(self) -> str:
        members = pd.DataFrame(
            {
                "member": self._assembled.names,
                "load_kwh": self._assembled.demand_kwh.sum(axis=1),
                "generation_kwh": self._assembled.generation_kwh.sum(axis=1),
                "keys": [", ".join(member.model_dump(exclude_defaults=True)) for member in self._assembled.members],
            }
        )
        said = [f"{self!r}", *(self._origin.notes().text if self._origin else [])]
        opening = "".join(display.paragraph(f"{text[0].upper()}{text[1:]}.") for text in said)
        return opening + display.table(members) + display.warnings_of(self.notes)
