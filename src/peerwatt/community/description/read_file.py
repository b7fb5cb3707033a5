"""Reading and checking a community file, without yet opening the files that it names."""

from dataclasses import dataclass
from pathlib import Path

from peerwatt.community.description.keys import CommunityFile
from peerwatt.errors import InputError, collecting, nearest
from peerwatt.yaml_file import Key, Layer, place_of, read_yaml, validated


@dataclass(frozen=True)
class Described:
    path: Path
    settings: CommunityFile
    layer: Layer

    def place(self, *key: str | int) -> str:
        return place_of([key], [self.layer])

    def resolved(self, file: Path) -> Path:
        """Return a path as seen from the community file. One written on Windows works elsewhere too."""
        path = self.path.parent / file.expanduser()
        return path if path.exists() else self.path.parent / Path(str(file).replace("\\", "/")).expanduser()

    def named_files(self) -> dict[Key, Path]:
        settings, tariff = self.settings, self.settings.tariff
        sections: dict[Key, object] = {
            ("load",): settings.load,
            ("generation",): settings.generation,
            ("weather",): settings.weather,
            ("tariff", "import"): tariff.import_price,
            ("tariff", "export"): tariff.export_price,
            **{
                ("members", name, "ev", "diary"): member.ev and member.ev.diary
                for name, member in settings.members.items()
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
            try:
                found += files_named(path)
            except InputError as error:
                problems.append(f"{self.place(*key)}: {error}")
        if problems:
            raise InputError(*problems)
        return found


def read_community_file(path: Path) -> Described:
    layer = read_yaml(path)
    described = Described(path, validated(CommunityFile, layer.values, [layer]), layer)
    settings, problems = described.settings, []
    buses = {bus for line in settings.feeder.lines for bus in (line.start, line.end)} if settings.feeder else set()
    for name, member in settings.members.items():
        if (member.pv or member.wind) and not settings.weather:
            problems.append(
                f"{described.place('members', name)}: PV and wind are modelled from weather. "
                "Add weather: {file: ...}."
            )
        if member.bus and member.bus not in buses:
            hint = nearest(member.bus, sorted(buses)) if buses else "Add a feeder, or delete the key."
            problems.append(f"{described.place('members', name, 'bus')}: no line reaches '{member.bus}'. {hint}")
        if member.ev and member.ev.trips and member.ev.diary:
            problems.append(f"{described.place('members', name, 'ev')}: has both trips and a diary. Keep one.")
    with collecting(problems):
        described.files()
    if problems:
        raise InputError(*problems)
    return described
