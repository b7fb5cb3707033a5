"""Writing a job's record, and refusing to if what it runs on changes under it. recipes.py says what a record is."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from peerwatt import source_loader
from peerwatt.errors import some
from peerwatt.files import PROJECT_VARIABLE, write_json
from peerwatt.pipeline import notebook_cells
from peerwatt.pipeline.contents import Contents, stamp
from peerwatt.pipeline.libraries import Libraries


class ChangedError(Exception):
    """Something that a job depends on changed after the run was planned, so its results would be of neither version."""

    def __init__(self, *names: str) -> None:
        super().__init__(f"{some(list(dict.fromkeys(names)), 3)} changed during the run.")


def _imported(log: Path, contents: Contents) -> list[tuple[str, str]]:
    """Return each module that the job or its kernel imported, with its hash at that time."""
    logged = [line.split(" ", 1)[::-1] for line in log.read_text(encoding="utf-8").splitlines()]
    files = [(Path(path).resolve(), found) for path, found in [*source_loader.IMPORTED.items(), *logged]]
    return [(contents.name_of(file), found) for file, found in files if not file.name.startswith("warm_")]


@contextmanager
def recording(told: Mapping[str, Any], root: Path) -> Iterator[None]:
    """Run a job in the results folder, and record it. `told` has its `recipe`, `inputs`, `outputs` and `record`."""
    recipe, contents, libraries = told["recipe"], Contents(root, Path.cwd()), Libraries()
    Path(told["record"]).unlink(missing_ok=True)
    watched = {name: contents.file_of(name) for name in recipe["code"]} | {name: Path(name) for name in recipe["files"]}
    for name, file in list(watched.items()):
        if file.suffix == ".ipynb":
            notebook_cells.AS_FIRST_READ[watched.pop(name).resolve()] = contents.notebook(file)
    stamps = {name: stamp(file) for name, file in watched.items()}
    if moved := [
        *(name for name, planned in recipe["code"].items() if contents.of_code(name) != planned),
        *(name for name, planned in recipe["files"].items() if contents.of_file(Path(name)) != planned),
        *(name for name, planned in recipe["libraries"].items() if libraries.version(name) != planned),
    ]:
        raise ChangedError(*moved)
    inputs = contents.of_results(told["inputs"])
    watched |= {name: Path(name) for name in inputs}
    stamps |= {name: stamp(Path(name)) for name in inputs}

    os.environ[PROJECT_VARIABLE] = str(root)
    with tempfile.TemporaryDirectory(prefix="pw") as scratch:
        (log := Path(scratch, "imports")).touch()
        os.environ[source_loader.LOG_VARIABLE] = str(log)
        try:
            yield
        finally:  # A job that failed on a half-made edit is one to run again, too.
            del os.environ[source_loader.LOG_VARIABLE]
            contents = Contents(root, Path.cwd())
            imported = _imported(log, contents) if recipe["code"] else []
            moved = [name for name, file in watched.items() if stamp(file) != stamps[name]]
            if moved := moved + [name for name, found in imported if contents.of_code(name) != found]:
                raise ChangedError(*moved)
    code = dict(sorted((dict(imported) | recipe["code"]).items()))
    write_json(
        Path(told["record"]), recipe | {"code": code, "inputs": inputs, "outputs": contents.of_results(told["outputs"])}
    )
