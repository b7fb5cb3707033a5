"""Figs. 2 to 9 of Hutty et al. (2021), and the convergence of the bidding."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm, Normalize
from matplotlib.figure import Figure

from peerwatt.assets.ev import economy_miles_per_kwh
from peerwatt.markets.sdr import sdr_prices
from peerwatt.reporting import style
from peerwatt.reporting.style import COLUMN_IN, colours, legend_above, letter, number_grid, panels
from peerwatt.studies.hutty2021.analysis import CASE, CLASSES, QUADRANTS, Results, class_mean
from peerwatt.studies.hutty2021.weeks import STEP_H

_FIG09_SYSTEMS = ("P2P_V1G", "P2P_V2H", "P2P_CES_500")


def fuel_economy(results: Results) -> Figure:
    ev = results.inputs.ev
    figure, axis = panels(width=COLUMN_IN, height=2.6)
    known_c = np.array([point[0] for point in ev.range_by_temperature])
    weeks = results.models["ev"]["weeks"]

    def economy(temp_c: np.ndarray) -> np.ndarray:
        return economy_miles_per_kwh(temp_c, ev.miles_per_kwh, ev.range_by_temperature)

    axis.axhline(ev.miles_per_kwh, color=style.GREY, ls=":", label="Rated")
    axis.plot(known_c, economy(known_c), marker="o", label="Adjusted for temperature")
    axis.plot(weeks.temp_c, economy(weeks.temp_c.to_numpy()), "D", color=style.RED, label="At each week's mean")
    axis.set(xlabel="Outdoor temperature (°C)", ylabel="Fuel economy (miles/kWh)", ylim=0)
    axis.legend(loc="lower right")
    return figure


def price_curves(results: Results) -> Figure:
    tariff = results.systems[results.analysis.baseline].tariff
    figure, axis = panels(width=COLUMN_IN, height=2.6)
    ratio = np.linspace(0, 1.4, 141)
    prices = sdr_prices(ratio, tariff.import_price, tariff.export_price)
    axis.plot(ratio, prices.buy, label="Household import")
    axis.plot(ratio, prices.sell, ls="--", label="Household export")
    axis.set(xlabel="Supply-demand ratio", ylabel="Price (GBP/kWh)", ylim=0, xlim=(0, 1.4))
    axis.legend()
    return figure


def _grid(table: pd.DataFrame, value: str, like: pd.DataFrame) -> pd.DataFrame:
    """Return the mean of a column for each penetration in `like`: EV down, PV across, both in percent."""
    grid = table.groupby(["ev", "pv"])[value].mean().unstack()
    grid = grid.reindex(index=sorted(set(like.ev)), columns=sorted(set(like.pv)))
    return grid.rename(index=lambda share: f"{100 * share:.0f}", columns=lambda share: f"{100 * share:.0f}")


def penetrations(results: Results) -> Figure:
    homes = results.annual[results.annual.system == results.analysis.baseline]
    figure, axis = panels(width=COLUMN_IN, height=3)
    both = _grid(homes.assign(both=100.0 * (homes.has_pv & homes.has_ev)), "both", homes)
    number_grid(axis, both, Normalize(0, 100), "Blues", 0, size=7.5)
    low = [sum(share <= results.analysis.quadrant_split for share in set(homes[key])) for key in ("pv", "ev")]
    axis.axvline(low[0], color=style.INK)
    axis.axhline(low[1], color=style.INK)
    for name, (left, top) in zip(QUADRANTS, product((0, low[0]), (0, low[1])), strict=True):
        if name in set(homes.quadrant):
            box = {"fc": "white", "ec": style.INK, "lw": 0.6, "pad": 1.2}
            axis.annotate(
                name, (left, top), (1.5, -1.5), textcoords="offset points", va="top", size=6.5, weight="bold", bbox=box
            )
    axis.set(xlabel="PV penetration (%)", ylabel="EV penetration (%)", title="Homes with both PV and an EV (%)")
    return figure


def _example(results: Results) -> pd.Series:
    wanted, cases = results.analysis.example, results.cases
    distance = (cases.pv - wanted.pv).abs() + (cases.ev - wanted.ev).abs()
    return cases.loc[(distance + 10 * (cases.system != wanted.system) + 5 * (cases.season != wanted.season)).idxmin()]


def example_week(results: Results) -> Figure:
    case = _example(results)
    slots = results.slots[(results.slots[["system", *CASE]] == case[["system", *CASE]]).all(axis=1)]
    hours, kw = slots.slot * STEP_H, slots.filter(like="_kwh") / STEP_H
    stacks = [
        {"PV": (kw.pv_kwh, style.ORANGE), "EV discharge": (kw.ev_discharge_kwh, style.BLUE)},
        {"Inflexible load": (kw.load_kwh, style.GREY), "EV charging": (kw.ev_charge_kwh, style.BLUE)},
        {
            "Self-consumed": (kw.load_kwh + kw.ev_charge_kwh - kw.deficit_kwh, style.GREEN),
            "Shared": (kw.shared_kwh, style.YELLOW),
            "Imported": (kw.import_kwh, style.INK),
        },
    ]
    figure, axes = panels(4, height=6.4, sharex=True)
    for axis, stack in zip(axes, stacks, strict=False):
        series, shades = zip(*stack.values(), strict=True)
        axis.stackplot(hours, *series, labels=list(stack), colors=shades, step="post", lw=0)
        axis.set_ylabel("Power (kW)")
    for axis in axes[1:3]:
        axis.sharey(axes[0])
    axes[3].step(hours, slots.buy_price, where="post", label="Household import", lw=1)
    axes[3].step(hours, slots.sell_price, where="post", label="Household export", lw=0.8)
    start = f"{results.inputs.day_start} on {results.inputs.weeks[case.season].start:%A %d %B %Y}".replace(" 0", " ")
    axes[3].set(xlabel=f"Hours from {start}", ylabel="Price (GBP/kWh)", ylim=0)
    axes[3].set(xticks=np.arange(0, hours.max() + 1, 24), xlim=(0, hours.max() + STEP_H))
    for axis in axes:
        axis.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=3, borderaxespad=0)
    letter(axes, ["Generation", "Consumption", "Where consumption came from", "Internal prices"])
    figure.suptitle(f"{case.system}, {case.season}, PV {case.pv:.0%}, EV {case.ev:.0%}", size=8)
    return figure


def _blocks(rows: list[str], columns: list[str]) -> tuple[Figure, Mapping[tuple[str, str], Axes]]:
    """Return a page of penetration grids, labelled along its edges."""
    figure, axes = panels(len(rows), len(columns), 0.75 + 1.1 * len(rows), sharex=True, sharey=True, squeeze=False)
    figure.get_layout_engine().set(w_pad=0.03, h_pad=0.02, wspace=0.01, hspace=0.01)  # type: ignore[union-attr, call-arg]
    for axis, column in zip(axes[0], columns, strict=True):
        axis.set_title(column, loc="center")
    for axis, row in zip(axes[:, -1], rows, strict=True):
        axis.annotate(row, (1.05, 0.5), xycoords="axes fraction", rotation=-90, va="center")
    figure.supxlabel("PV penetration (%)")
    figure.supylabel("EV penetration (%)")
    return figure, dict(zip(product(rows, columns), axes.flat, strict=True))


def indicators(results: Results) -> Figure:
    cases = results.cases[results.cases.season == _example(results).season]
    shown = {  # Column, factor, decimals, colour map. Darker is better throughout.
        "Self-sufficiency\n(%)": ("ssr", 100, 0, "Blues"),
        "Energy balance\nindex (%)": ("ebi", 100, 0, "Blues"),
        "Peak transformer\nload (kW)": ("peak_kw", 1, 0, "Purples_r"),
        "Shared energy\n(MWh)": ("shared_kwh", 1e-3, 1, "Greens"),
        "Saving\n(GBP a home)": ("saving", 1, 1, "Oranges"),
    }
    figure, axes = _blocks(list(results.systems), list(shown))
    for (system, title), axis in axes.items():
        column, factor, decimals, cmap = shown[title]
        norm = Normalize(factor * cases[column].min(), factor * cases[column].max())
        number_grid(axis, factor * _grid(cases[cases.system == system], column, cases), norm, cmap, decimals)
    return figure


def seasons(results: Results) -> Figure:
    cases, names = results.cases.assign(ssr=100 * results.cases.ssr), list(results.inputs.weeks)
    figure, axes = panels(2, len(names), height=4.5, sharey="row", squeeze=False)
    labels = {"ssr": "Self-sufficiency (%)", "saving": "Saving (GBP a home and week)"}
    for axis, (column, season) in zip(axes.flat, product(labels, names), strict=True):
        week = cases[cases.season == season].sort_values("quadrant", kind="stable")
        palette = colours(results.systems)
        sns.barplot(week, x="quadrant", y=column, hue="system", palette=palette, saturation=1, errorbar=None, ax=axis)
        axis.set(xlabel="", ylabel=labels[column])
        axis.grid(axis="y")
    letter(axes.flat, [name.capitalize() for name in names] * 2)
    figure.supxlabel(";  ".join(f"{name}: {meaning}" for name, meaning in QUADRANTS.items()), size=7.5)
    legend_above(figure, axes[0, 0])
    return figure


def _compared(results: Results) -> list[str]:
    return [name for name in results.systems if name != results.analysis.baseline] or list(results.systems)


def savings_by_class(results: Results) -> Figure:
    annual = results.annual
    titles = dict(zip(["All homes", "Neither", *CLASSES[1:]], [None, *CLASSES], strict=True))
    figure, axes = _blocks(_compared(results), list(titles))
    norm = CenteredNorm(0, max(class_mean(annual, ["system", "household", "pv", "ev"]).abs().max(), 1))
    for (system, title), axis in axes.items():
        homes = annual[(annual.system == system) & (titles[title] is None or annual.household == titles[title])]
        grid = _grid(homes, "saving", annual)
        number_grid(axis, grid if (grid.abs() > 1e-3).any(axis=None) else grid * np.nan, norm, "RdBu", 0)
    return figure


def savings_by_category(results: Results) -> Figure:
    systems = [name for name in _FIG09_SYSTEMS if name in results.systems] or _compared(results)
    annual = results.annual[results.annual.system.isin(systems)]
    groups = {"Neither": annual.household == "neither"}
    groups |= {f"EV,\n{name}".replace("non-", "non-\n"): annual.driver == name for name in ("commuter", "non-commuter")}
    groups |= {f"PV,\n{name}": annual.orientation == name for name in results.inputs.pv.azimuths_deg}
    homes = pd.concat(annual[rows].assign(category=name) for name, rows in groups.items())
    means = class_mean(homes, ["quadrant", "category", "system"]).reset_index()
    present = sorted(set(means.quadrant))
    figure, axes = panels(2, 2, height=4.6, sharey=True)
    for axis, name in zip(axes.flat, QUADRANTS, strict=True):
        if name in present:
            bars = {"x": "category", "y": "saving", "hue": "system", "order": list(groups), "saturation": 1}
            sns.barplot(means[means.quadrant == name], **bars, palette=colours(results.systems), ax=axis)
        axis.set(xlabel="", ylabel="Saving (GBP a year)")
        axis.tick_params(axis="x", labelsize=6.5)
        axis.grid(axis="y")
    letter(axes.flat, (f"{name}: {meaning}" for name, meaning in QUADRANTS.items()))
    legend_above(figure, axes.flat[list(QUADRANTS).index(present[0])])
    return figure


def convergence(results: Results) -> Figure:
    figure, (settled, gaps) = panels(1, 2, height=2.8)
    palette = colours(results.systems)
    for index, (system, days) in enumerate(results.days[results.days.rounds > 0].groupby("system", sort=False)):
        line = {"color": palette[system], "ls": ["-", "--", "-.", ":"][index % 4], "label": system}
        bidding = results.systems[system].bidding
        rounds = np.arange(1, bidding.max_rounds + 1)
        settled.step(rounds, [100 * (days.converged & (days.rounds <= k)).mean() for k in rounds], where="post", **line)
        by_round = results.rounds[results.rounds.system == system].pivot_table("ratio_gap", "round", [*CASE, "day"])
        gaps.plot(by_round.ffill().median(axis=1), **line)
        if index == 0:
            gaps.axhline(bidding.ratio_tolerance, color=style.INK, lw=0.6)
            gaps.annotate("Eq. 9", (1, bidding.ratio_tolerance), (0, 2), textcoords="offset points", size=7)
    settled.set(xlabel="Round", ylabel="Market days converged (%)", ylim=(0, 100))
    gaps.set(xlabel="Round", ylabel="Largest gap in the ratio", ylim=(0, 1.1))
    gaps.set_yscale("symlog", linthresh=0.01, linscale=0.4)
    gaps.set_yticks([0, 0.01, 0.03, 0.1, 0.3, 1], ["0", "0.01", "0.03", "0.1", "0.3", "1"])
    letter((settled, gaps), ["Days that have met Eqs. 9 and 10", "Issued against resulting ratio, median day"])
    legend_above(figure, settled, columns=5)
    return figure
