"""What a job's results depend on, and whether the results in a folder were made from that.

A job's *recipe* is its settings, and the hashes of its code, its notebook's cells and the user's files, with the
versions of the libraries that compute its numbers. When a job ends it writes a *record*: the recipe that it really ran,
and the hashes of the results that it read and wrote. A job is up to date if its record agrees with all that is there
now. No file's date decides anything.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from peerwatt.errors import some
from peerwatt.files import read_json
from peerwatt.imports import PACKAGE, Imports
from peerwatt.pipeline import paths
from peerwatt.pipeline.contents import MISSING, WORKING_CELLS, Contents
from peerwatt.pipeline.libraries import Libraries
from peerwatt.pipeline.notebook_cells import all_cells, working_cells

Recipe = dict[str, Any]
_DATA_SUFFIXES = {".yaml", ".yml", ".json", ".toml", ".csv", ".tsv", ".txt", ".parquet", ".npy", ".npz", ".xlsx"}


@dataclass(frozen=True)
class Job:
    """One call of a script in workflow/scripts/. Inputs and outputs are paths in the results folder."""

    id: str
    """Names its log and its record."""
    title: str
    script: str
    settings: Mapping[str, Any]
    """The script's arguments."""
    outputs: Sequence[str]
    inputs: Sequence[str] = ()
    """Other jobs' outputs."""
    code: Sequence[str] = ()
    """Beside the script and its imports: modules by name, and any other file by its place in the project."""
    files: Sequence[Path] = ()
    """The user's own files that it reads."""
    is_pinned: bool = False
    """Whether its settings hold the hashes of its outputs, so that neither code nor library can change those."""

    @property
    def record(self) -> str:
        return paths.record(self.id)


def notebook_settings(source: str, target: str, label: str, **parameters: Any) -> dict[str, Any]:
    return {"source": source, "target": target, "label": label, "parameters": parameters}


def templates(root: Path) -> list[str]:
    files = sorted((root / "workflow" / "report").iterdir())
    return [f"workflow/report/{file.name}" for file in files if file.is_file() and not file.name.startswith(".")]


@dataclass
class Recipes:
    """Works out recipes from the project as it is now. Make a new one after any change."""

    contents: Contents
    _imports: Imports = field(default_factory=Imports)
    _libraries: Libraries = field(default_factory=Libraries)
    _by_code: dict[tuple[str, ...], Recipe] = field(default_factory=dict)
    _beside: dict[Path, list[Path]] = field(default_factory=dict)

    def _data_beside(self, folder: Path) -> list[Path]:
        """Return the data files that a package's modules may read: in its folder, and in plain folders within it."""
        if folder not in self._beside:
            inside = [path for path in folder.iterdir() if not path.name.startswith((".", "_"))]
            plain = [path for path in inside if path.is_dir() and not any(path.glob("*.py"))]
            files = [*inside, *(file for path in plain for file in path.iterdir() if not file.name.startswith("."))]
            self._beside[folder] = [file for file in files if file.suffix.lower() in _DATA_SUFFIXES]
        return self._beside[folder]

    def _code_and_libraries(self, script: str, *code: str) -> Recipe:
        contents, packages = self.contents, set[str]()
        starts, names = {contents.root / "workflow" / "scripts" / f"{script}.py"}, set[str]()
        for name in code:
            if name.startswith("peerwatt."):
                starts.update(self._imports.files_of(name))
                continue
            names.add(name)
            if (file := contents.file_of(name)).suffix == ".ipynb":
                cells = (working_cells if name.endswith(WORKING_CELLS) else all_cells)(contents.notebook(file))
                ours, others = self._imports.of_code("\n".join(c["text"] for c in cells if c["type"] == "code"))
                starts, packages = starts | ours, packages | others
            elif file.suffix == ".py":
                starts.add(file)
        modules, others = self._imports.followed(starts)
        folders = {file.parent for file in modules if file.is_relative_to(PACKAGE) and file.parent.name != "scripts"}
        names.update(map(contents.name_of, [*modules, *(file for each in folders for file in self._data_beside(each))]))
        hashes = {name: contents.of_code(name) for name in sorted(names)}
        return {"code": hashes, "libraries": self._libraries.behind(packages | others)}

    def of(self, job: Job) -> Recipe:
        if (key := (job.script, *job.code)) not in self._by_code:
            self._by_code[key] = {"code": {}, "libraries": {}} if job.is_pinned else self._code_and_libraries(*key)
        files = {str(file): self.contents.of_file(file) for file in job.files}
        return {"settings": json.loads(json.dumps(job.settings)), "files": files} | self._by_code[key]

    def why_stale(self, job: Job) -> list[str]:
        """Return each way in which a job's record differs from what is there now."""
        contents = self.contents
        if (record := record_of(contents.out, job)) is None:
            is_there = any((contents.out / output).exists() for output in job.outputs)
            return ["nothing records what its results were made from" if is_there else "it has not run"]
        recipe = self.of(job)
        # The record also has the modules that the job imported by a computed name.
        code = {name: contents.of_code(name) for name in record["code"]} | recipe["code"]
        versions = [
            f"{name} is {now}, and was {was}"
            for name, was in record["libraries"].items()
            if (now := self._libraries.version(name)) != was
        ]
        written = contents.of_results(job.outputs)
        lost = [name for name in record["outputs"] if written.get(name, MISSING) == MISSING]
        found = {
            "{} changed": [*changed(record["code"], code), *changed(record["files"], recipe["files"])],
            "its settings changed ({})": list(_changed_settings(record["settings"], recipe["settings"])),
            "{}": versions,
            "it was made from another {}": changed(record["inputs"], contents.of_results(job.inputs)),
            "{} went missing": lost,
            "{} is not as the job left it": [name for name in changed(record["outputs"], written) if name not in lost],
        }
        return [words.format(some(names, 3)) for words, names in found.items() if names]


def changed(before: Mapping[str, str], now: Mapping[str, str]) -> list[str]:
    return [name for name in {**before, **now} if before.get(name) != now.get(name)]


def _changed_settings(before: Any, now: Any, key: str = "") -> Iterator[str]:
    if json.dumps(before) == json.dumps(now):
        return
    if isinstance(before, dict) and isinstance(now, dict) and before != now:
        for name in {**before, **now}:
            yield from _changed_settings(before.get(name, MISSING), now.get(name, MISSING), f"{key}{name}.")
    else:
        yield re.sub(r"^(parameters\.)?(job|snapshot)\.(?=.)", "", key).rstrip(".") or "their order"


def record_of(out: Path, job: Job) -> dict[str, Any] | None:
    try:
        record = read_json(out / job.record)
    except (OSError, ValueError):
        return None
    parts = ("settings", "code", "files", "libraries", "inputs", "outputs")
    return record if isinstance(record, dict) and all(isinstance(record.get(part), dict) for part in parts) else None


def needed_for(jobs: Sequence[Job], targets: Sequence[str]) -> list[Job]:
    """Return the jobs that lead to these outputs, or all if none is named. Jobs come after those that they read."""
    wanted, needed = set(targets), list[Job]()
    for job in reversed(jobs):
        if not targets or wanted & {*job.outputs, job.record}:
            needed.insert(0, job)
            wanted.update(job.inputs)
    return needed


def stale_jobs(jobs: Sequence[Job], contents: Contents) -> list[tuple[Job, str]]:
    """Return the jobs that a run would do, each with the reason. A job follows any that it reads."""
    recipes, stale = Recipes(contents), list[tuple[Job, str]]()
    remade: dict[str, str] = {}
    for job in jobs:
        reasons = recipes.why_stale(job)
        if follows := list(dict.fromkeys(remade[name] for name in job.inputs if name in remade)):
            reasons = [reason for reason in reasons if not reason.startswith("it was made from")]
            reasons = reasons or [f"it follows {some(follows, 2)}"]
        if reasons:
            stale.append((job, "; ".join(reasons)))
            remade |= dict.fromkeys([*job.outputs, job.record], f"'{job.title}'")
    return stale
