"""Reading the series that a community names, and keeping the notes and problems found on the way."""

from dataclasses import dataclass, field, replace

import pandas as pd

from peerwatt.community.description import frames
from peerwatt.community.description.keys import MAX_MEMBERS, CarFile
from peerwatt.community.description.price_files import other_price_files
from peerwatt.community.description.read_file import Described
from peerwatt.community.description.span import ALWAYS, Cover, Span, span_of_days
from peerwatt.data import read
from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.options import Options
from peerwatt.data.clock.resample import step_s
from peerwatt.errors import InputError, collecting, nearest, some

ENERGY = ("load", "generation")


@dataclass
class InputsRead:
    """What has been read so far. Series are by kind, then by name."""

    described: Described
    series: dict[str, dict[str, pd.Series]] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    gaps: dict[str, list[Note]] = field(default_factory=dict)
    exported: set[str] = field(default_factory=set)
    """The series, by their names in the files, that a reader knows to be export registers."""
    unpaired: dict[str, set[str]] = field(default_factory=dict)
    """By kind, the members whose series is the import or the production of a file that lacks their consumption."""
    load_may_generate: bool = False
    notes: list[Note] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def options(self, section: Options | CarFile) -> Options:
        given = section.model_dump(include=set(Options.model_fields))
        return Options(**given | {"timezone": section.timezone or self.described.settings.timezone})

    def keep(self, kind: str, file: object, found: read.Series) -> None:
        self.series[kind], self.files[kind] = {str(each.name): each for each in found.values}, str(file)
        self.gaps[kind] = [note for note in found.notes if note.span_s]
        self.notes += [note for note in found.notes if not note.span_s]
        self.exported |= found.exported

    def membership(self, kind: str, name: str) -> Span:
        """Return when a series is needed."""
        settings = self.described.settings
        member = settings.members.get(name) if kind in ENERGY else None
        return span_of_days(member.joined, member.left, settings.timezone) if member else ALWAYS

    def covers(self) -> list[Cover]:
        return [
            Cover(
                kind,
                name,
                self.files[kind],
                Span(each.index[0], each.index[-1] + pd.Timedelta(seconds=step_s(each))),
                self.membership(kind, name),
            )
            for kind, named in self.series.items()
            for name, each in named.items()
        ]

    def note(self, kind: str, text: str) -> None:
        self.notes.append(Note(self.described.path.name, "warning" if kind == "warning" else "assumed", text))


def _read_exports(inputs: InputsRead) -> None:
    """Take the export registers or the production in the load's files as the generation."""
    described, section = inputs.described, inputs.described.settings.load
    path = described.resolved(section.file)
    shared = described.settings.shared_generation
    is_shared = shared and shared.file and described.resolved(shared.file) == path
    if not section.with_export or section.column or is_shared or not inputs.load_may_generate:
        return
    try:
        found = frames.energy_series(described, "generation", path, inputs.options(section), optional=True)
    except InputError as error:
        remedy = f"{described.place('load')}: its export could not be read. To do without it, add `with_export: false`."
        raise InputError(*error.problems, remedy) from None
    if not (exporting := {str(kwh.name): kwh for kwh in found.values if kwh.any()}):
        inputs.notes += found.notes if path in described.frames else []
        return
    said = set(inputs.notes)
    inputs.keep("generation", path, replace(found, notes=[note for note in found.notes if note not in said]))
    inputs.series["generation"] = {section.member or name: kwh for name, kwh in exporting.items()}
    what = "export registers" if set(exporting) <= found.exported else "production and any export registers"
    inputs.note("assumed", f"with no `generation` key, the {what} in the load's files are the generation")


def _refuse_import_with_production(inputs: InputsRead) -> None:
    if names := sorted(inputs.unpaired.get("load", set()) & inputs.unpaired.get("generation", set())):
        inputs.problems.append(
            f"{inputs.described.place('generation')}: for {some(names)}, the load is the grid's import but this is the "
            "whole production, so what was used at home would count twice. Name the file as `load` alone, or choose "
            "its export here with `column` or `where`."
        )


def read_series(inputs: InputsRead) -> None:
    described, settings = inputs.described, inputs.described.settings
    for kind, section in {"load": settings.load, "generation": settings.generation}.items():
        with collecting(inputs.problems):
            if section:
                path = described.resolved(section.file)
                found = frames.energy_series(described, kind, path, inputs.options(section))
                if len(found.values.names) > MAX_MEMBERS:
                    raise InputError(f"{path}: holds more than the limit of {MAX_MEMBERS:,} members. Name fewer files.")
                inputs.keep(kind, path, found)
                inputs.unpaired[kind] = {section.member or name for name in found.unpaired}
                inputs.load_may_generate |= kind == "load" and found.may_generate
                if section.member and len(inputs.series[kind]) > 1:
                    raise InputError(
                        f"{described.place(kind, 'member')}: {path} holds several members. Delete this key."
                    )
                inputs.series[kind] = {section.member or name: each for name, each in inputs.series[kind].items()}
    _refuse_import_with_production(inputs)
    if not (settings.generation or inputs.problems):
        with collecting(inputs.problems):
            _read_exports(inputs)
    with collecting(inputs.problems):
        if (shared := settings.shared_generation) and shared.file:
            path = described.resolved(shared.file)
            found = frames.energy_series(described, "generation", path, inputs.options(shared))
            inputs.keep("shared_generation", path, found)
    common = {"import": settings.tariff.import_price, "export": settings.tariff.export_price}
    for kind, price in (common | other_price_files(settings)).items():
        side = "export" if kind.endswith("export") else "import"
        with collecting(inputs.problems):
            if price.file:
                found = frames.price_series(described, side, described.resolved(price.file), inputs.options(price))
                inputs.keep(kind, described.resolved(price.file), found)
                if other := found.currencies - {
                    settings.currency.upper(),
                    *(["EUR", "GBP"] if settings.currency in "€£" else []),
                }:
                    raise InputError(
                        f"{inputs.files[kind]}: is in {other.pop()}, and the community in {settings.currency}. "
                        "Set currency to match."
                    )


def member_names(inputs: InputsRead) -> list[str]:
    described, load, generation = inputs.described, inputs.series["load"], inputs.series.get("generation", {})
    names = list({**load, **generation})
    if extra := [name for name in generation if name not in load]:
        inputs.note(
            "warning",
            f"{some(extra)}: generation but no load, so billed as a member of its own. "
            "If it belongs to another, match the names or use the `member` key",
        )
    for name, member in described.settings.members.items():
        if name not in names:
            hint = nearest(name, names).split(" Valid here")[0]
            inputs.problems.append(
                f"{described.place('members', name)}: no series has this name. {hint} The files have {some(names, 8)}."
            )
        elif name in generation and (member.pv or member.wind):
            remedy = "" if described.settings.generation else ". To model it alone, add `with_export: false` to `load`"
            inputs.note("warning", f"{name}: its modelled PV or wind is added to its measured generation{remedy}")
    inputs.notes += read.night_warnings(
        iter(generation.values()), described.settings.timezone, inputs.files.get("generation", "")
    )
    return names
