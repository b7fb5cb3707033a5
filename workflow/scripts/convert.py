"""Turn an R file into CSV, so that it is read slowly only once."""

from pathlib import Path

from peerwatt.data.cells.r_files import content_of, tables_as_csv
from peerwatt.data.cells.sources import sources
from peerwatt.errors import InputError
from peerwatt.pipeline.step import run_step
from peerwatt.progress import MARKER


def convert(path: str, folder: str) -> None:
    source = sources([Path(path)])[0]
    if not (content := content_of(source)):
        raise InputError(f"{path}: is named as an R file, and is not one. Copy it again, or give it its true ending.")
    tables = tables_as_csv(source, content, lambda line: print(f"{MARKER}{line}", flush=True))
    Path(folder).mkdir(parents=True, exist_ok=True)
    for number, text in enumerate(tables.values(), start=1):
        Path(folder, f"{source.stem}{f'-{number}' if len(tables) > 1 else ''}.csv").write_bytes(text)


run_step(convert)
