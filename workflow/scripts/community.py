"""Read a user's community into tables."""

from pathlib import Path
from typing import Any

from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.read_file import read_community_file
from peerwatt.data.cells.tidy import save_tables
from peerwatt.files import digest, write_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.comparison_jobs import settings_to_read
from peerwatt.pipeline.recording import ChangedError
from peerwatt.pipeline.step import run_step


def community(path: str, settings: dict[str, Any]) -> None:
    described = read_community_file(Path(path))
    if digest(settings_to_read(described)) != digest(settings):
        raise ChangedError(path)
    tables = assemble(described).tables()
    save_tables(tables, Path(paths.COMMUNITY))
    # The command prints the notes, and reads JSON without waiting for pandas.
    write_json(Path(paths.COMMUNITY_NOTES), tables["notes"].astype(str).to_numpy().tolist())


run_step(community)
