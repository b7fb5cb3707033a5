"""Put a data set's files from the register into data/raw/."""

import os
import shutil
from pathlib import Path

from peerwatt.data.retrieve import fetch, read_register
from peerwatt.errors import InputError, collecting
from peerwatt.files import read_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step
from peerwatt.progress import progress

REGISTER = Path(__file__).parents[2] / "config" / "datasets.csv"


def retrieve(dataset: str, digest: str) -> None:
    # The hashes pin the contents, so the mirror is no parameter of the job: naming another reruns nothing.
    # Snakemake empties the output if a job fails, so checked files wait in a cache beside it.
    mirror = read_json(Path(paths.MIRROR))
    folder, problems = Path(paths.raw(dataset)), list[str]()
    folder.mkdir(parents=True, exist_ok=True)
    entries = [entry for entry in read_register(REGISTER) if entry.dataset == dataset]
    for entry in progress(entries, f"files of {dataset}"):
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
