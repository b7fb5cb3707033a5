"""The figures of a comparison. None shows a member's name, so any name is safe in them."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from peerwatt.data.cells.tidy import Tables
from peerwatt.reporting import style
from peerwatt.reporting.style import day_axis, day_steps, legend_above, panels


def _titles(tables: Tables) -> pd.Series:
    return tables["markets"].set_index("market").title


def member_savings(tables: Tables) -> pd.DataFrame:
    """Return each member's saving, with a column for each market."""
    members, bills = tables["members"].set_index("member"), tables["bills"]
    wide = bills.pivot(index="member", columns="market", values="bill").reindex(
        index=members.index, columns=tables["summary"].market
    )
    return wide.rsub(members.grid_bill, axis=0)


def savings(tables: Tables) -> Figure:
    summary = tables["summary"].query("market != 'grid'").round({"saving": 2}).sort_values("saving", kind="stable")
    figure, axis = panels(height=0.8 + 0.25 * len(summary))
    shades = [style.GREY if market == "optimum" else style.BLUE for market in summary.market]
    bars = axis.barh(summary.market.map(_titles(tables)).tolist(), summary.saving, 0.7, color=shades)
    axis.bar_label(bars, [f"{saving + 0.0:,.2f}" for saving in summary.saving], padding=3)
    axis.set(xlabel=f"The community's saving against no trading ({tables['about'].currency[0]})", xmargin=0.1)
    return figure


def who_gains(tables: Tables) -> Figure:
    saved, generates = (
        member_savings(tables).drop(columns="grid", errors="ignore"),
        tables["members"].generation_kwh.to_numpy() > 0,
    )
    figure, axis = panels(height=1.1 + 0.32 * saved.shape[1])
    groups = (
        ("Members who generate", generates, style.ORANGE, "^", -0.17),
        ("Other members", ~generates, style.BLUE, "o", 0.17),
    )
    for label, rows, colour, marker, shift in groups:
        places = np.tile(np.arange(saved.shape[1]) + shift, rows.sum())
        axis.scatter(saved[rows].to_numpy().ravel(), places, 14, colour, marker=marker, alpha=0.65, lw=0, label=label)
    axis.axvline(0, color=style.INK, lw=0.7)
    axis.set_yticks(range(saved.shape[1]), saved.columns.map(_titles(tables)))
    axis.set(xlabel=f"A member's saving ({tables['about'].currency[0]})", ylim=(max(saved.shape[1], 1) - 0.5, -0.5))
    axis.grid(axis="x")
    legend_above(figure, axis)
    return figure


def mean_day(tables: Tables) -> Figure:
    """Draw one line for each market whose flows differ from those already drawn."""
    figure, axis = panels(height=2.9)
    days, titles, drawn = tables["mean_day"].set_index("hour"), _titles(tables), list[str]()
    for market in ["grid", *tables["summary"].market]:
        if not any(np.allclose(days[market], days[other], atol=0.01 * days.abs().max(axis=None)) for other in drawn):
            drawn.append(market)
    for index, (market, colour) in enumerate(style.colours(drawn).items()):
        day_steps(
            axis,
            days[market],
            color=colour,
            ls=["-", "--"][index > 0 and index % 2 == 0],
            label=titles.get(market, "No trading"),
        )
    axis.axhline(0, color=style.INK, lw=0.6)
    axis.set_ylabel("Mean power drawn from the grid (kW)")
    day_axis(axis)
    legend_above(figure, axis, columns=6)
    return figure


FIGURES = {"savings": savings, "who_gains": who_gains, "mean_day": mean_day}
