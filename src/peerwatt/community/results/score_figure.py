"""A table of scores as one figure."""

import textwrap
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator

from peerwatt.reporting.style import GREY, INK, PALETTE, letter, panels

_MARKERS = "osD^vP<X>"
_SHORTEST_S = 1e-3
_OF_OPTIMUM = "% of the optimum's saving"
_PANELS = {
    # The title, then the axis's label, the value that is marked by a line, and the least span of the axis.
    "Efficiency": (f"Net saving\n({_OF_OPTIMUM})", 100, (0, 100)),
    "Who loses": ("Members whose bill rises\n(% of members)", 0, (0, 10)),
    "Does the money balance?": (f"Operator's balance\n({_OF_OPTIMUM})", 0, (-5, 5)),
    "Would a group leave?": (f"Largest excess\n({_OF_OPTIMUM})", 0, (-5, 5)),
    "Peak": ("Peak at the connection\n(% of that without trading)", 100, (95, 105)),
    "Time": ("Scheduling and settling\n(s; 0.001 or less at the left)", None, (_SHORTEST_S, 1)),
}


def _values(rows: pd.DataFrame) -> list[pd.Series]:
    """Return each panel's values. Money is a share of the optimum's saving, since currencies and periods differ."""
    best_saving = rows.optimum_saving.where(rows.share_of_optimum.notna())
    return [
        100 * rows.share_of_optimum,
        100 * rows.members_worse_off / rows.members,
        100 * rows.operator_balance / best_saving,
        100 * rows.largest_excess / best_saving,
        100 * rows.peak_kw / rows.grid_peak_kw.where(rows.grid_peak_kw > 0),
        rows.seconds.clip(lower=_SHORTEST_S),
    ]


def _are_sure(rows: pd.DataFrame) -> list[np.ndarray]:
    always = np.ones(len(rows), dtype=bool)
    return [
        (rows.optimum_may_miss == 0).to_numpy(),
        always,
        always,
        (rows.excess_is == "exact").to_numpy(),
        always,
        always,
    ]


def _described(name: str, row: pd.Series) -> str:
    days = f"{row.days:,.3g} day{'s' * bool(row.days != 1)}" if row.days < 1000 else f"{row.days:,.0f} days"
    data = "" if row.data == "own" else f", {row.data} data"
    members = f"{row.members:,.0f} member{'s' * bool(row.members != 1)}"
    return f"{name}: {members}, {days}{data}; the optimum saves {row.optimum_saving:z,.2f} {row.currency}"


def _caveats(card: pd.DataFrame) -> str:
    ran, said = card[card.applies.astype(bool)], []
    if (ran.optimum_may_miss != 0).any():
        said.append("A hollow mark in (a) is against an optimum that is not proven.")
    if kinds := [kind for kind in ("lower bound", "estimate") if (ran.excess_is == kind).any()]:
        what = " or ".join(f"{'an' if kind == 'estimate' else 'a'} {kind}" for kind in kinds)
        said.append(f"A hollow mark in (d) is {what}.")
    said.append("Above zero in (d), some group gains by leaving.")
    if ran.share_of_optimum.isna().any():
        said.append("Where the optimum saves nothing, (a), (c) and (d) have no mark.")
    if len(ran) < len(card):
        said.append("A market has no marks for a testbed to which it does not apply.")
    return textwrap.fill(" ".join(said), 138)


def _frame(axis: Axes, markets: int, label: str, marked: float | None, least_span: tuple[float, float]) -> None:
    for row in range(0, markets, 2):
        axis.axhspan(row - 0.5, row + 0.5, color="#F3F3F3", lw=0, zorder=0)
    axis.update_datalim([(end, 0) for end in least_span])
    if marked is None:
        axis.set_xscale("log")
        axis.xaxis.set_major_locator(LogLocator(numticks=5))
        axis.xaxis.set_major_formatter("{x:g}")
        axis.xaxis.set_minor_formatter("")
    else:
        axis.axvline(marked, color=GREY, lw=0.8, zorder=1)
        axis.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
    axis.margins(x=0.07)
    axis.set(xlabel=label, ylim=(markets - 0.5, -0.5))
    axis.tick_params(axis="y", length=0)
    axis.grid(axis="x")


def draw_scores(card: pd.DataFrame) -> Figure:
    """Draw a panel for each measure, with a row for each market and a mark for each testbed."""
    markets, testbeds = pd.Index(card.market.unique()), card.testbed.unique()
    labels = [textwrap.fill(str(market), 24) for market in markets]
    row_in = max(0.065 * len(testbeds), *(0.2 + 0.13 * label.count("\n") for label in labels))
    height_in = 1.75 + 0.16 * len(testbeds) + 2 * max(row_in * len(markets), 0.5)
    figure, grid = panels(2, 3, height=height_in, sharey=True)
    axes, handles = list(grid.flat), []
    for place, (name, colour, marker) in enumerate(zip(testbeds, cycle(PALETTE), cycle(_MARKERS))):
        rows = card[card.testbed == name]
        heights = markets.get_indexer(rows.market) + 0.8 * ((place + 0.5) / len(testbeds) - 0.5)
        look: dict[str, Any] = {"marker": marker, "color": colour, "ls": "", "ms": 4, "mew": 0.9}
        for axis, values, is_sure in zip(axes, _values(rows), _are_sure(rows), strict=True):
            numbers = values.to_numpy(dtype=float)
            axis.plot(numbers[is_sure], heights[is_sure], **look)
            axis.plot(numbers[~is_sure], heights[~is_sure], mfc="white", **look)
        handles.append(Line2D([], [], label=_described(name, rows.iloc[0]), **look))
    for axis, (label, marked, least_span) in zip(axes, _PANELS.values(), strict=True):
        _frame(axis, len(markets), label, marked, least_span)
    axes[0].set_yticks(range(len(markets)), labels)
    letter(axes, _PANELS)
    figure.legend(handles, [str(handle.get_label()) for handle in handles], loc="outside upper left", labelspacing=0.3)
    figure.supxlabel(_caveats(card), x=0.01, ha="left", size=6.5, color=INK)
    return figure
