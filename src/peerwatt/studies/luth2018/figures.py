"""Figs. 3 to 5 of Lüth et al. (2018), and each house's saving."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from peerwatt.reporting import style
from peerwatt.reporting.style import grouped_bars, legend_above, letter, panels
from peerwatt.studies.luth2018.analysis import DESIGNS, Results
from peerwatt.studies.luth2018.period import STEP_H

_SOURCES = {
    "grid": ("Grid", style.GREY),
    "wind": ("Own wind", style.SKY),
    "pv": ("Own PV", style.YELLOW),
    "battery": ("Battery discharge", style.RED),
    "p2p": ("P2P purchase", style.BLUE),
}


def cover(results: Results, storage: str, trade: bool = True) -> pd.DataFrame:
    """Return how the first community's demand is met in the main scenario, with each step's date and hour."""
    table = results.tables["cover"]
    table = table[(table.scenario == results.analysis.main) & (table.storage == storage) & (table.trade == trade)]
    times = results.times[table.step]
    return table.assign(date=times.date, hour=times.hour + times.minute / 60)


def _stack(axis: Axes, by_hour: pd.DataFrame) -> None:
    labels, shades = zip(*_SOURCES.values(), strict=True)
    kw = by_hour[list(_SOURCES)].to_numpy() / STEP_H
    axis.stackplot(
        np.append(by_hour.index, 24), np.vstack([kw, kw[-1]]).T, labels=labels, colors=shades, step="post", lw=0
    )
    axis.set(xlim=(0, 24), xticks=range(0, 25, 6))


def example_day(results: Results, storage: str) -> Figure:
    table = cover(results, storage)
    day = min(set(table.date), key=lambda date: abs(date - results.analysis.example_day))
    houses = results.parameters[results.analysis.main].houses
    figure, axes = panels(-(-len(houses) // 2), 2, height=0.7 + 0.9 * len(houses), sharex=True, squeeze=False)
    titles = []
    for axis, (number, house) in zip(axes.flat, enumerate(houses, start=1), strict=False):
        _stack(axis, table[(table.date == day) & (table.house == number)].set_index("hour"))
        owned = {"wind": house.wind_kw, "PV": house.pv_kw, "battery": house.battery and storage == "private"}
        titles.append(f"House {number}: {', '.join(name for name, has in owned.items() if has) or 'no equipment'}")
    letter(axes.flat, titles)
    figure.supxlabel(f"Time on {day.day} {day:%B %Y} (h, GMT)")
    figure.supylabel("Demand (kW)")
    legend_above(figure, axes[0, 0], columns=5)
    return figure


def average_day(results: Results) -> Figure:
    figure, axes = panels(1, 2, sharey=True)
    for axis, storage in zip(axes, DESIGNS, strict=True):
        table = cover(results, storage)
        _stack(axis, table.groupby("hour")[list(_SOURCES)].sum() / table.date.nunique())
        axis.set_xlabel("Time (h, GMT)")
    axes[0].set_ylabel("Mean demand of the community (kW)")
    letter(axes, DESIGNS.values())
    legend_above(figure, axes[0], columns=5)
    return figure


def house_savings(results: Results) -> Figure:
    names = {
        ("none", True): "Trade only",
        ("private", False): "Private batteries only",
        ("private", True): "Flexi User",
        ("central", False): "Hub only",
        ("central", True): "Pool Hub",
    }
    figure, axes = panels(1, len(results.parameters), sharey=True, squeeze=False)
    for axis, scenario in zip(axes.flat, results.parameters, strict=True):
        bills = results.tables["bills"].query("community == 1")
        bills = bills[bills.scenario == scenario].pivot(index="house", columns=["storage", "trade"], values="bill")
        savings = pd.DataFrame({name: bills["none", False] - bills[case] for case, name in names.items()})
        grouped_bars(axis, savings.rename(index="House {}".format))
    axes[0, 0].set_ylabel("Saving over the period (GBP)")
    letter(axes.flat, results.parameters)
    legend_above(figure, axes[0, 0], columns=5)
    return figure
