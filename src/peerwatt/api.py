"""Comparing markets from Python. `peerwatt.compare` and `peerwatt.Comparison` are the stable names for these."""

from os import PathLike
from pathlib import Path

import pandas as pd

from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.read_file import read_community_file
from peerwatt.community.results.answer import answer
from peerwatt.community.results.comparison import compare_markets
from peerwatt.data.cells.tidy import Tables
from peerwatt.pipeline.project import own_project


class Comparison:
    """The result of `compare`."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables

    @property
    def answer(self) -> str:
        """The result in plain words."""
        return " ".join(answer(self._tables))

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each market, as in summary.csv."""
        return self._tables["summary"]

    @property
    def bills(self) -> pd.DataFrame:
        """`market, member, bill`, as in bills.csv. A cost is positive."""
        return self._tables["bills"]

    @property
    def not_applicable(self) -> dict[str, str]:
        """The reason for each market that was left out."""
        return self._tables["markets"].query("not applies").set_index("market").reason.to_dict()

    @property
    def notes(self) -> pd.DataFrame:
        """`file, kind, text`: all that was assumed, repaired or warned of."""
        return self._tables["notes"]

    def write(self, out: str | PathLike[str]) -> None:
        """Write summary.csv, bills.csv and index.html into a folder."""
        from peerwatt.community.results.page import write_comparison

        write_comparison(self._tables, own_project() / "workflow" / "report" / "compare.html", Path(out))


def compare(community_file: str | PathLike[str]) -> Comparison:
    """Run the markets on a community. Bad input raises `peerwatt.InputError`, which lists every problem found."""
    described = read_community_file(Path(community_file))
    return Comparison(compare_markets(assemble(described), described.settings))
