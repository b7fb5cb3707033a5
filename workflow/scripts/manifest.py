"""Write manifest.json."""

from pathlib import Path
from typing import Any

from peerwatt.files import read_json, write_json
from peerwatt.pipeline.step import run_step
from peerwatt.reporting.manifest import describe_run


def manifest(snapshot: dict[str, Any], records: dict[str, str]) -> None:
    recorded = {job: read_json(Path(file)) for job, file in records.items()}
    write_json(Path("manifest.json"), describe_run(snapshot, recorded, Path(__file__).parents[2]))


run_step(manifest)
