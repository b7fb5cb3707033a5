"""Figs. 5 to 11 of Zheng et al. (2021), and the voltage profile."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from peerwatt.network.feeder import Feeder
from peerwatt.reporting import style
from peerwatt.reporting.style import COLUMN_IN, day_axis, day_steps, grouped_bars, legend_above, letter, panels
from peerwatt.studies.tables import Tables
from peerwatt.studies.zheng2021.config import Parameters


def feeder_diagram(parameters: Parameters) -> Figure:
    """Draw the tree with its root on the left. Each branch after a bus's first starts a new row."""
    network = parameters.network
    feeder = Feeder.from_lines(network.lines, network.root)
    places, rows_used = {0: (0, 0)}, 0

    def place_children(bus: int) -> None:
        nonlocal rows_used
        for order, line in enumerate(np.flatnonzero(feeder.parent == bus).tolist()):
            rows_used += order > 0
            places[line + 1] = (places[bus][0] + 1, rows_used if order else places[bus][1])
            place_children(line + 1)

    place_children(0)
    depth = max(x for x, _ in places.values())
    figure, axis = panels(width=min(7, 1.4 * (depth + 1)), height=min(8, 0.85 * (rows_used + 1)))
    for line, parent in enumerate(feeder.parent):
        (left, top), (right, bottom) = places[parent], places[line + 1]
        axis.plot([left, left, right], [top, bottom, bottom], color=style.INK, zorder=1)
    for index, bus in enumerate(feeder.buses):
        axis.annotate(
            bus, places[index], ha="center", va="center", bbox={"boxstyle": "circle", "fc": "white", "ec": style.INK}
        )
        groups = ((network.units, style.RED), (parameters.sellers, style.GREEN), (parameters.buyers, style.BLUE))
        here = [(name, colour) for items, colour in groups for name, item in items.items() if item.bus == bus]
        for row, (name, colour) in enumerate(here + [("load", "#666666")] * (bus in network.loads)):
            axis.annotate(name, places[index], (9, 4 + 9 * row), textcoords="offset points", color=colour)
    axis.set(xlim=(-0.2, depth + 0.5), ylim=(rows_used + 0.25, -0.7))
    axis.set_axis_off()
    return figure


def purchases(peers: pd.DataFrame) -> Figure:
    buyers = peers[peers.role == "buyer"]
    figure, axis = panels(width=COLUMN_IN, height=2.6)
    from_grid = buyers.kwh - buyers.p2p_kwh
    for label, kwh, bottom, colour in (
        ("From the grid", from_grid, 0, style.GREY),
        ("From peers", buyers.p2p_kwh, from_grid, style.SKY),
    ):
        axis.bar_label(
            axis.bar(buyers.peer, kwh, 0.6, bottom, label=label, color=colour), fmt="%.3g", label_type="center"
        )
    axis.set(xlabel="Buyer", ylabel="Energy (kWh)")
    legend_above(figure, axis)
    return figure


def costs_and_revenues(peers: pd.DataFrame) -> Figure:
    roles = {"buyer": "Cost ($)", "seller": "Revenue ($)"}
    figure, axes = panels(1, 2, height=2.6, width_ratios=[(peers.role == role).sum() for role in roles])
    for axis, (role, label) in zip(axes, roles.items(), strict=True):
        amounts = peers[peers.role == role].set_index("peer")[["without", "with_p2p"]]
        grouped_bars(axis, amounts.set_axis(["Without P2P", "With P2P"], axis=1), [style.GREY, style.BLUE])
        for bars in axis.containers:
            axis.bar_label(bars, fmt="%.2f", size=7)
        axis.set(ylabel=label, ymargin=0.1)
    letter(axes, ["Buyers", "Sellers"])
    legend_above(figure, axes[0])
    return figure


def demand_sweep(tables: Tables, buyer: str) -> Figure:
    figure, axis = panels(width=COLUMN_IN, height=2.7)
    axis.plot(tables["sweep"].demand_kwh, tables["sweep"].bought_kwh)
    for point, shift, side in zip(tables["turns"].to_numpy(), ((12, 0), (-10, 2)), ("left", "right"), strict=True):
        axis.plot(*point, "o", color=style.RED)
        axis.annotate(
            f"({round(point[0], 2):g}, {round(point[1], 2):g})", point, shift, textcoords="offset points", ha=side
        )
    axis.set(xlabel=f"{buyer}'s demand (kWh)", ylabel="Bought from peers (kWh)", ymargin=0.08)
    return figure


def day_amounts(day: pd.DataFrame, role: str) -> Figure:
    figure, axis = panels(width=COLUMN_IN, height=2.6)
    for index, (peer, hours) in enumerate(day[day.role == role].groupby("peer", sort=False)):
        day_steps(axis, hours.kwh, label=peer, color=style.PALETTE[index % len(style.PALETTE)])
    axis.set(ylabel=f"{'Demand' if role == 'buyer' else 'Supply'} (kWh an hour)", ylim=0)
    day_axis(axis)
    legend_above(figure, axis)
    return figure


def day_prices(day: pd.DataFrame) -> Figure:
    figure, axis = panels(width=COLUMN_IN, height=2.6)
    hours = day.groupby("hour")[["grid_price", "price"]].first()
    day_steps(axis, hours.grid_price, label="Grid, base price", color=style.INK)
    day_steps(axis, hours.price, label="P2P equilibrium", color=style.RED, ls="--")
    axis.set(ylabel="Price (EUR/kWh)", ylim=(min(0, hours.grid_price.min()), None))
    day_axis(axis)
    legend_above(figure, axis)
    return figure


def voltages(table: pd.DataFrame, parameters: Parameters) -> Figure:
    figure, axis = panels(width=COLUMN_IN, height=2.6)
    table = table.sort_values("bus", key=lambda names: names.str.zfill(9))
    axis.plot(table.bus, table.without_trades, "o", color=style.GREY, ms=6, label="Without trades")
    axis.plot(table.bus, table.with_trades, "x", color=style.BLUE, ms=6, label="With trades")
    axis.axhline(parameters.network.v_max, color=style.INK, ls=":", lw=0.8, label="Upper limit")
    axis.set(xlabel="Bus", ylabel="Voltage (p.u.)")
    axis.grid(axis="y")
    legend_above(figure, axis)
    return figure
