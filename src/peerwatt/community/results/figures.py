"""The figures of a comparison. None shows a member's name, so any name is safe in them."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from peerwatt.community.results.ranking import PARTS, member_savings, titles
from peerwatt.data.cells.tidy import Tables
from peerwatt.reporting import style
from peerwatt.reporting.style import day_axis, day_steps, legend_above, panels


def _labels(tables: Tables) -> dict[str, str]:
    """Between two dollar signs, Matplotlib would read a market's name as mathematics."""
    return {market: title.replace("$", r"\$") for market, title in titles(tables).items()}


def _best_first(tables: Tables) -> pd.DataFrame:
    summary = tables["summary"].query("market != 'grid'").round({"net_saving": 2})
    return summary.sort_values("net_saving", ascending=False, kind="stable")


def savings(tables: Tables) -> Figure:
    """Stack the three parts of each saving: gains to the right of zero, and losses to the left."""
    summary = _best_first(tables)
    figure, axis = panels(height=1.2 + 0.25 * len(summary))
    places, right, left = np.arange(len(summary)), np.zeros(len(summary)), np.zeros(len(summary))
    for (column, label), colour in zip(PARTS.items(), (style.BLUE, style.ORANGE, style.GREEN), strict=True):
        part = summary[column].to_numpy()
        axis.barh(places, part, 0.7, left=np.where(part >= 0, right, left), color=colour, label=label)
        right, left = right + np.maximum(part, 0), left + np.minimum(part, 0)
    for place, end, saving in zip(places, right, summary.saving, strict=True):
        axis.annotate(f"{saving:z,.2f}", (end, place), (3, 0), textcoords="offset points", va="center")
    axis.axvline(0, color=style.INK, lw=0.7)
    axis.set_yticks(places, summary.market.map(_labels(tables)))
    axis.set_xlim(1.05 * left.min(initial=0), 1.15 * right.max(initial=0.01))
    axis.set_ylim(max(len(summary), 1) - 0.5, -0.5)
    axis.set_xlabel(f"The fall in the members' bills against no trading ({tables['about'].currency[0]})")
    if len(summary):
        legend_above(figure, axis)
    return figure


def who_gains(tables: Tables) -> Figure:
    saved = member_savings(tables)[_best_first(tables).market.tolist()]
    generates = tables["members"].generation_kwh.to_numpy() > 0
    figure, axis = panels(height=1.1 + 0.32 * saved.shape[1])
    groups = (
        ("Members who generate", generates, style.ORANGE, "^", -0.17),
        ("Other members", ~generates, style.BLUE, "o", 0.17),
    )
    for label, rows, colour, marker, shift in groups:
        places = np.tile(np.arange(saved.shape[1]) + shift, rows.sum())
        axis.scatter(saved[rows].to_numpy().ravel(), places, 22, colour, marker=marker, alpha=0.75, lw=0, label=label)
    axis.axvline(0, color=style.INK, lw=0.7)
    axis.set_yticks(range(saved.shape[1]), saved.columns.map(_labels(tables)))
    axis.set(xlabel=f"A member's saving ({tables['about'].currency[0]})", ylim=(max(saved.shape[1], 1) - 0.5, -0.5))
    axis.grid(axis="x")
    legend_above(figure, axis)
    return figure


def mean_day(tables: Tables) -> Figure:
    """Draw one line for each market whose flows differ from those already drawn."""
    figure, axis = panels(height=2.9)
    days, labels, drawn = tables["mean_day"].set_index("hour"), _labels(tables), list[str]()
    for market in ["grid", *tables["summary"].market]:
        if not any(np.allclose(days[market], days[other], atol=0.01 * days.abs().max(axis=None)) for other in drawn):
            drawn.append(market)
    for index, (market, colour) in enumerate(style.colours(drawn).items()):
        day_steps(axis, days[market], color=colour, ls=["-", "--"][index > 0 and index % 2 == 0], label=labels[market])
    axis.axhline(0, color=style.INK, lw=0.6)
    axis.set_ylabel("Mean power drawn from the grid (kW)")
    day_axis(axis)
    legend_above(figure, axis, columns=6)
    return figure


FIGURES = {"savings": savings, "who_gains": who_gains, "mean_day": mean_day}
