"""Figures of one market's flows and prices over time."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from peerwatt.reporting import style


def _time_axis(axis: Axes, times: pd.DatetimeIndex) -> None:
    locator = AutoDateLocator(tz=times.tz)
    axis.xaxis.set_major_locator(locator)
    axis.xaxis.set_major_formatter(ConciseDateFormatter(locator, tz=times.tz))
    axis.set(xlabel=f"Time ({times.tz})", xmargin=0)


def flows(table: pd.DataFrame, title: str) -> Figure:
    kwh = table.drop(columns="member").groupby("time").sum()
    kw = kwh / ((kwh.index[1] - kwh.index[0]) / pd.Timedelta(hours=1))
    figure, axis = style.panels()
    drawn, given = [kw.received_kwh, kw.import_kwh], [-kw.given_kwh, -kw.export_kwh]
    look = {"step": "post", "lw": 0}
    axis.stackplot(kw.index, drawn, labels=["Received locally", "Imported"], colors=[style.BLUE, style.GREY], **look)
    axis.stackplot(kw.index, given, labels=["Given locally", "Exported"], colors=[style.ORANGE, style.GREEN], **look)
    axis.axhline(0, color=style.INK, lw=0.6)
    axis.set(title=title, ylabel="Power drawn by all members (kW)")
    _time_axis(axis, kw.index)
    style.legend_above(figure, axis)
    return figure


def prices(table: pd.DataFrame, grid: pd.DataFrame, title: str, currency: str) -> Figure:
    figure, axis = style.panels()
    axis.fill_between(grid.time, grid.sell, grid.buy, step="post", color="#E6E6E6", label="Between the grid's prices")
    axis.step(table.time, table.buy, where="post", color=style.BLUE, label="Paid for a kWh drawn")
    axis.step(table.time, table.sell, where="post", color=style.ORANGE, ls="--", label="Earned for a kWh given")
    axis.set(title=title, ylabel=f"Price ({currency}/kWh)")
    _time_axis(axis, pd.DatetimeIndex(table.time))
    style.legend_above(figure, axis)
    return figure
