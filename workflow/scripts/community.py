"""Read a user's community into tables."""

from pathlib import Path

from peerwatt.pipeline import paths
from peerwatt.pipeline.step import run_step
from peerwatt.studies.compare.assemble import assemble
from peerwatt.studies.compare.community_file import read_community_file
from peerwatt.studies.tables import save_tables


def community(path: str, digest: str) -> None:
    save_tables(assemble(read_community_file(Path(path))).tables(), Path(paths.COMMUNITY))


run_step(community)
