"""Read a user's community into tables."""

from pathlib import Path

from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.read_file import read_community_file
from peerwatt.data.cells.tidy import save_tables
from peerwatt.files import write_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step


def community(path: str, digest: str) -> None:
    tables = assemble(read_community_file(Path(path))).tables()
    save_tables(tables, Path(paths.COMMUNITY))
    # The command prints the notes, and reads JSON without waiting for pandas.
    write_json(Path(paths.COMMUNITY_NOTES), tables["notes"].astype(str).to_numpy().tolist())


run_step(community)
