"""Write manifest.json."""

from pathlib import Path

from peerwatt.files import read_json, write_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step
from peerwatt.reporting.manifest import describe_run


def manifest(digest: str) -> None:
    write_json(Path("manifest.json"), describe_run(read_json(Path(paths.SNAPSHOT)), Path(__file__).parents[2]))


run_step(manifest)
