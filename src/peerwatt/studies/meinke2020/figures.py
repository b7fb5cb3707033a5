"""Figs. 2 to 6 of Meinke et al. (2020), the trade matrix, the sweep and the year. A panel is a scenario."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure

from peerwatt.reporting import style
from peerwatt.reporting.style import day_axis, day_steps, letter, number_grid, panels
from peerwatt.studies.meinke2020.analysis import Results, totals

_METHODS = {"pricing only": style.GREY, "one pass": style.BLUE, "fixed point": style.RED}


def _by_scenario(
    results: Results,
    table: pd.DataFrame,
    draw: Callable[[Axes, pd.DataFrame], None],
    height: float = 2.7,
    share: bool = True,
) -> Figure:
    """Draw the panels, and one legend for all their lines."""
    figure, axes = panels(1, len(results.parameters), height, sharey=share, squeeze=False)
    entries: dict[str, Artist] = {}
    for axis, scenario in zip(axes.flat, results.parameters, strict=True):
        draw(axis, table[table.scenario == scenario])
        entries |= {label: handle for handle, label in zip(*axis.get_legend_handles_labels(), strict=True)}
        if share:
            axis.label_outer()
    letter(axes.flat, results.parameters)
    if entries:
        figure.legend(list(entries.values()), list(entries), loc="outside upper center", ncols=6)
    return figure


def _matrix(trades: pd.DataFrame, column: str) -> pd.DataFrame:
    return trades.pivot_table(column, "seller", "buyer", sort=False)


def distances(results: Results) -> Figure:
    def draw(axis: Axes, trades: pd.DataFrame) -> None:
        whole = bool((trades.distance % 1 == 0).all())
        number_grid(
            axis,
            _matrix(trades, "distance"),
            PowerNorm(1, 0, 1.3 * trades.distance.max()),
            "Greys",
            0 if whole else 1,
            7,
        )
        axis.set(xlabel="To", ylabel="From")

    return _by_scenario(results, results.tables["trades"], draw, 2.3, share=False)


def profiles(results: Results, column: str, label: str) -> Figure:
    hours = results.chosen("hours")
    shades = {peer: style.PALETTE[k % len(style.PALETTE)] for k, peer in enumerate(hours.peer.unique())}

    def draw(axis: Axes, rows: pd.DataFrame) -> None:
        for peer, own in rows.groupby("peer", sort=False):
            day_steps(axis, own[column], label=peer, color=shades[peer])
        axis.set(ylabel=label, ylim=(0, 1.05 * max(hours[column].max(), 1e-9)))
        day_axis(axis, 6)

    return _by_scenario(results, hours, draw)


def net_power(results: Results) -> Figure:
    def draw(axis: Axes, rows: pd.DataFrame) -> None:
        for method, colour in _METHODS.items():
            sums = rows[rows.method == method].groupby("hour")[["shifted_kwh", "generation_kwh"]].sum()
            label = "Original" if method == "pricing only" else f"Shifted: {method}"
            day_steps(
                axis,
                sums.shifted_kwh - sums.generation_kwh,
                label=label,
                color=colour,
                ls="--" if method == "fixed point" else "-",
            )
        axis.axhline(0, color=style.INK, lw=0.6)
        axis.set_ylabel("Net demand of the community (kW)")
        day_axis(axis, 6)

    return _by_scenario(results, results.tables["hours"], draw)


def prices(results: Results) -> Figure:
    def draw(axis: Axes, rows: pd.DataFrame) -> None:
        chosen = results.parameters[rows.scenario.iloc[0]].method
        for method, when, line in (("pricing only", "before shifting", ":"), (chosen, "as billed", "-")):
            hours = rows[rows.method == method].groupby("hour").first()
            day_steps(axis, hours.buy, label=f"Buying, {when}", color=style.BLUE, ls=line)
            day_steps(axis, hours.sell, label=f"Selling, {when}", color=style.ORANGE, ls=line)
        axis.set(ylabel="Price (EUR/kWh)", ylim=(0, 1.08 * results.tables["hours"].buy.max()))
        day_axis(axis, 6)

    return _by_scenario(results, results.tables["hours"], draw)


def trade_matrix(results: Results) -> Figure:
    def draw(axis: Axes, trades: pd.DataFrame) -> None:
        kwh = _matrix(trades, "kwh")
        number_grid(axis, kwh.where(kwh > 0.005), PowerNorm(0.5, 0, results.tables["trades"].kwh.max()), "Blues", 1, 7)
        axis.set(xlabel="Buyer", ylabel="Seller")

    return _by_scenario(results, results.tables["trades"], draw, 2.4, share=False)


def sweep(results: Results) -> Figure:
    def draw(axis: Axes, rows: pd.DataFrame) -> None:
        for method, colour in _METHODS.items():
            sums = totals(rows[rows.method == method], ["factor"]).sort_values("factor")
            axis.plot(sums.factor, sums.saving_pct, color=colour, marker="o", label=method.capitalize())
            axis.plot(
                sums.factor,
                sums.net_saving_pct,
                color=colour,
                ls=":",
                label="Less inconvenience" if method == "fixed point" else None,
            )
        axis.set(xscale="log", xlabel="Inconvenience, relative to Table I", ylabel="Community's saving (%)")
        axis.xaxis.set_major_formatter("{x:g}")

    return _by_scenario(results, results.tables["sweep"], draw)


def year(results: Results) -> Figure:
    def draw(axis: Axes, rows: pd.DataFrame) -> None:
        months = results.dates.dt.month.to_numpy()
        for method, colour in _METHODS.items():
            sums = totals(rows[rows.method == method], ["day"])
            saving = sums.original - sums.p2p
            axis.plot(saving.groupby(months).mean(), color=colour, marker="o", label=f"{method.capitalize()}, mean")
            if method == "one pass":
                spread = saving.groupby(months).quantile([0.1, 0.9]).unstack()
                axis.fill_between(
                    spread.index, spread[0.1], spread[0.9], color=colour, alpha=0.15, lw=0, label="Middle 80 % of days"
                )
        axis.set(xlabel="Month", ylabel="Community's saving (EUR a day)")
        axis.set_xticks(np.arange(1, 13), list("JFMAMJJASOND"))

    return _by_scenario(results, results.tables["year"], draw)
