"""Each figure of the papers, with our version of it."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd


class Counterpart(NamedTuple):
    number: int
    """The paper's number for its figure."""
    ours: str
    """The name of our figure. It is empty if this run has none."""
    remark: str


def counterparts(chapter: Mapping[str, Any]) -> list[Counterpart]:
    """Return the figures in a chapter's `paper_figures`, and any other for which we have one named like `fig03`."""
    by_name = {int(name[3:]): name for name in chapter["figures"] if re.fullmatch(r"fig\d+", name)}
    found = {number: Counterpart(number, name, "") for number, name in by_name.items()}
    for number, entry in chapter.get("paper_figures", {}).items():
        ours, remark = entry["ours"] or "", entry["remark"]
        if ours and ours not in chapter["figures"]:
            ours, remark = "", f"This run leaves out our figure {ours}."
        found[int(number)] = Counterpart(int(number), ours, remark)
    return sorted(found.values())


def figure_index(snapshot: Mapping[str, Any]) -> pd.DataFrame:
    """Return report/figure_index.csv, where `ours` is a file in the results folder."""
    rows = [
        (paper, figure.number, figure.ours and f"{paper}/figures/{figure.ours}.png", figure.remark)
        for paper, chapter in snapshot["papers"].items()
        for figure in counterparts(chapter)
    ]
    return pd.DataFrame(rows, columns=["paper", "paper_figure", "ours", "remark"])
