"""Reading and checking a community file, without yet opening the files that it names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from peerwatt.community.description.contradictions import contradictions
from peerwatt.community.description.keys import CommunityFile
from peerwatt.community.description.price_files import price_files
from peerwatt.community.description.schemes import with_preset
from peerwatt.errors import InputError, collecting, nearest
from peerwatt.yaml_file import Key, Layer, place_of, read_yaml, validated

if TYPE_CHECKING:
    import pandas as pd

Frame: TypeAlias = "pd.DataFrame | pd.Series"


@dataclass(frozen=True)
class Described:
    path: Path
    settings: CommunityFile
    layer: Layer
    frames: Mapping[Path, Frame] = field(default_factory=dict)
    """Tables given from Python. In the settings, each is a file with the name of its key, like `tariff.import`."""

    def place(self, *key: str | int) -> str:
        return place_of([key], [self.layer])

    def resolved(self, file: Path) -> Path:
        """Return a path as seen from the community file. One written on Windows works elsewhere too."""
        if file in self.frames:
            return file
        path = self.path.parent / file.expanduser()
        return path if path.exists() else self.path.parent / Path(str(file).replace("\\", "/")).expanduser()

    def named_files(self) -> dict[Key, Path]:
        settings = self.settings
        sections: dict[Key, object] = {
            ("load",): settings.load,
            ("generation",): settings.generation,
            ("weather",): settings.weather,
            ("shared_generation",): settings.shared_generation,
            **price_files(settings),
            **{
                ("members", name, "ev", key): section
                for name, member in settings.members.items()
                for key, section in (member.ev.files if member.ev else {}).items()
            },
        }
        return {
            key: self.resolved(file) for key, section in sections.items() if (file := getattr(section, "file", None))
        }

    def files(self) -> list[Path]:
        """Return every file that is read, or refuse all that are missing."""
        from peerwatt.data.cells.sources import files_named

        found, problems = [], []
        for key, path in self.named_files().items():
            if path in self.frames:
                continue
            try:
                found += files_named(path)
            except InputError as error:
                problems.append(f"{self.place(*key)}: {error}")
        if problems:
            raise InputError(*problems)
        return found


def _without_frames(value: Any, key: tuple[str, ...], frames: dict[Path, Frame]) -> Any:
    """Move each DataFrame or Series into `frames`, and leave the name of a file in its place."""
    if isinstance(value, dict):
        return {inner: _without_frames(item, (*key, inner), frames) for inner, item in value.items()}
    if not hasattr(value, "iloc"):  # Asked this way, checking a file does not wait for pandas to load.
        return value
    name = ".".join(key).removesuffix(".file")
    frames[Path(name)] = value
    return name if key[-1] == "file" else {"file": name}


def read_community_file(path: Path) -> Described:
    return describe(path, read_yaml(path))


def describe(path: Path, layer: Layer) -> Described:
    """Check a community's keys. The files that they name are looked for beside `path`."""
    frames: dict[Path, Frame] = {}
    values = with_preset(_without_frames(layer.values, (), frames), layer)
    described = Described(path, validated(CommunityFile, values, [layer]), layer, frames)
    settings, problems = described.settings, list(contradictions(described.settings, described.place))
    buses = {bus for line in settings.feeder.lines for bus in (line.start, line.end)} if settings.feeder else set()
    for name, member in settings.members.items():
        if (member.pv or member.wind) and not settings.weather:
            problems.append(
                f"{described.place('members', name)}: PV and wind are modelled from weather. "
                "Add weather: {file: ...}."
            )
        if member.heat_pump and not settings.weather:
            problems.append(
                f"{described.place('members', name, 'heat_pump')}: heat demand is modelled from weather. "
                "Add weather: {file: ...}."
            )
        if member.bus and member.bus not in buses:
            hint = nearest(member.bus, sorted(buses)) if buses else "Add a feeder, or delete the key."
            problems.append(f"{described.place('members', name, 'bus')}: no line reaches '{member.bus}'. {hint}")
        if member.ev and len(keys := ["trips"] * bool(member.ev.trips) + list(member.ev.files)) > 1:
            problems.append(f"{described.place('members', name, 'ev')}: has both {keys[0]} and {keys[1]}. Keep one.")
        if member.ev and member.ev.diary and member.ev.diary.file in frames:
            problems.append(f"{described.place('members', name, 'ev', 'diary')}: must be a file. Give its path.")
        if member.ev and member.ev.profile and member.ev.profile.file not in frames:
            place = described.place("members", name, "ev", "profile")
            problems.append(f"{place}: must be a DataFrame, given from Python. For a file, use diary or charger_log.")
    with collecting(problems):
        described.files()
    if problems:
        raise InputError(*problems)
    return described
