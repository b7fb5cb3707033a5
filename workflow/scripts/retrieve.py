"""Put a data set's files from the register into data/raw/."""

import os
import shutil
from pathlib import Path
from typing import Any

from peerwatt.data.retrieve import Entry, fetch
from peerwatt.errors import InputError, collecting
from peerwatt.files import read_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step
from peerwatt.progress import progress


def retrieve(dataset: str, entries: list[dict[str, Any]]) -> None:
    # The hashes pin the contents, so the mirror is no parameter of the job: naming another reruns nothing.
    # Snakemake empties the output if a job fails, so checked files wait in a cache beside it.
    mirror = read_json(Path(paths.MIRROR))
    folder, problems = Path(paths.raw(dataset)), list[str]()
    folder.mkdir(parents=True, exist_ok=True)
    for entry in progress([Entry(**fields) for fields in entries], f"files of {dataset}"):
        with collecting(problems):
            cached = fetch(entry, Path(paths.DOWNLOADS), mirror and Path(mirror))
            try:
                os.link(cached, folder / cached.name)
            except OSError:
                shutil.copyfile(cached, folder / cached.name)
        if len(problems) >= (10 if mirror else 1):
            break
    if problems:
        raise InputError(*problems)


run_step(retrieve)
