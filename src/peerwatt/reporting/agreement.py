"""The first page's figure: every paper's headline numbers, ours against published."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.transforms import blended_transform_factory

from peerwatt.reporting import claim_words
from peerwatt.reporting.chapter import Reported
from peerwatt.reporting.judged import Judged
from peerwatt.reporting.style import BLUE, INK, ORANGE, panels
from peerwatt.reporting.verdicts import half_band

_MOST_PCT = 200
_BAND = "#DDDDDD"
_DESCRIBED: dict[str, Any] = {"marker": "o", "ms": 4.2, "color": BLUE, "ls": "", "mew": 0}
_MATCHED: dict[str, Any] = {"marker": "D", "ms": 3.8, "color": ORANGE, "ls": "", "mew": 0}
_COLUMNS = {"Paper": 0.648, "Described": 0.735, "Matched": 0.812, "Draws": 0.87}
"""The right edge of each, as a share of the figure's width."""
_NAMES, _VERDICT_COLUMN = 0.405, 0.883


def _numbers(paper: Reported) -> list[Judged]:
    return [claim for claim in paper.headlines if claim.published]


def agreement_table(papers: Sequence[Reported]) -> pd.DataFrame:
    rows = [
        (
            *(claim.paper, claim.id, claim.text, claim.unit, float(claim.published)),
            half_band(claim.kind, claim.published, claim.unit),
            *(claim.ours, claim.matched.ours if claim.matched else np.nan, *(claim.spread or (np.nan, np.nan))),
            *(claim.draws_in_band, len(claim.draws), claim.sureness, claim.explained),
        )
        for paper in papers
        for claim in _numbers(paper)
        if claim.published
    ]
    columns = ["paper", "id", "text", "unit", "published", "half_band", "ours", "ours_matched", "least", "most"]
    return pd.DataFrame(rows, columns=[*columns, "draws_in_band", "draws", "sureness", "explained"])


def _mark(axis: Axes, percent: float, row: float, look: dict[str, Any]) -> None:
    beyond: dict[str, Any] = {} if 0 <= percent <= _MOST_PCT else {"marker": "<" if percent < 0 else ">", "ms": 5}
    axis.plot(np.clip(percent, 0, _MOST_PCT), row, clip_on=False, zorder=4, **look | beyond)


def _write(axis: Axes, place: float, row: float, text: str, **look: Any) -> None:
    across = blended_transform_factory(axis.figure.transFigure, axis.transData)
    axis.text(place, row, text, {"va": "center", "ha": "right", "size": 7.5} | look, transform=across)


def _draw_claim(axis: Axes, claim: Judged, row: float) -> None:
    assert claim.published
    to_percent = 100 / float(claim.published)
    band = abs(to_percent) * half_band(claim.kind, claim.published, claim.unit)
    axis.barh(row, 2 * band, 0.8, left=100 - band, color=_BAND)
    if claim.spread:
        axis.plot(np.multiply(claim.spread, to_percent), [row - 0.15] * 2, color=BLUE, lw=0.8)
    _mark(axis, claim.ours * to_percent, row - 0.15, _DESCRIBED)
    if claim.matched:
        _mark(axis, claim.matched.ours * to_percent, row + 0.15, _MATCHED)

    _write(axis, _NAMES, row, textwrap.shorten(claim_words.with_its_unit(claim), 60, placeholder="…"))
    numbers = [claim_words.published(claim), claim_words.shown(claim, claim.ours), claim_words.matched(claim)]
    numbers.append(f"{claim.draws_in_band}/{len(claim.draws)}" if len(claim.draws) > 1 else "")
    for place, text in zip(_COLUMNS.values(), numbers, strict=True):
        _write(axis, place, row, text.replace(" (fitted)", " fit"))
    verdict = claim.sureness or f"differs: {claim.explained}"
    _write(axis, _VERDICT_COLUMN, row, verdict, ha="left", color=BLUE if claim.sureness else INK)


def agreement_figure(papers: Sequence[Reported]) -> Figure:
    shown = [paper for paper in papers if _numbers(paper)]
    rows = sum(1 + len(_numbers(paper)) for paper in shown)
    height_in = 0.62 + 0.13 * max(rows, 2)
    figure, axis = panels(height=height_in)
    figure.set_layout_engine(None)
    figure.subplots_adjust(left=0.417, right=0.587, bottom=0.37 / height_in, top=1 - 0.25 / height_in)
    row = 0
    for paper in shown:
        _write(axis, _NAMES, row, paper.authors, weight="bold")
        for claim in _numbers(paper):
            row += 1
            _draw_claim(axis, claim, row)
        row += 1
    if not shown:
        axis.text(100, 0.5, "This run has no headline number.", ha="center", backgroundcolor="white")
    for name, place in _COLUMNS.items():
        if name != "Draws" or any(claim.spread for paper in shown for claim in _numbers(paper)):
            _write(axis, place, 0, name, style="italic")
    _write(axis, _VERDICT_COLUMN, 0, "How sure", style="italic", ha="left")
    axis.axvline(100, color=INK, lw=0.6, ls="--")
    axis.set(xlim=(0, _MOST_PCT), ylim=(max(rows, 2) - 0.4, -0.3), yticks=[], xticks=range(0, _MOST_PCT + 1, 50))
    axis.set_xlabel("Ours, as a share of the published value (%)")
    axis.spines["left"].set_visible(False)
    key = [Line2D([], [], label="Inputs as described", **_DESCRIBED), Patch(color=_BAND, label="Confirmed within")]
    if any(claim.matched for paper in shown for claim in _numbers(paper)):
        key.insert(1, Line2D([], [], label="Matched inputs", **_MATCHED))
    if any(claim.spread for paper in shown for claim in _numbers(paper)):
        key.append(Line2D([], [], color=BLUE, lw=0.8, label="Range over draws"))
    figure.legend(handles=key, loc="upper center", ncols=len(key), borderaxespad=0, handletextpad=0.4)
    return figure
