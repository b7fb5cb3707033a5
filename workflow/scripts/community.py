"""Read a user's community into tables."""

from pathlib import Path

from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.read_file import read_community_file
from peerwatt.data.cells.tidy import save_tables
from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step


def community(path: str, digest: str) -> None:
    save_tables(assemble(read_community_file(Path(path))).tables(), Path(paths.COMMUNITY))


run_step(community)
