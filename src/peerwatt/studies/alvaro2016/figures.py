"""Figs. 2 to 12 of Alvaro-Hermana et al. (2016), and who gains."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure

from peerwatt.arrays import Floats
from peerwatt.reporting import style
from peerwatt.reporting.style import COLUMN_IN, day_axis, day_steps, legend_above, letter, panels, thousands
from peerwatt.studies.alvaro2016.analysis import Results
from peerwatt.studies.alvaro2016.fleet import MOVING, SLOT_MIN, SLOTS

_SET_COLOURS = {"A": style.BLUE, "B": style.ORANGE, "C": style.INK}
_ZONE_LINES = [{"color": style.BLUE}, {"color": style.GREEN}, {"color": style.RED}]


def consumption(results: Results) -> Figure:
    figure, (specific, own) = panels(1, 2, height=2.7)
    vehicles = results.fleet["vehicles"]
    for mass, cars in vehicles.groupby("mass_kg"):
        for axis, values in ((specific, cars.specific), (own, cars.specific * mass)):
            counts, edges = np.histogram(values, min(40, 1 + int(len(values) ** 0.5)), density=True)
            axis.plot((edges[1:] + edges[:-1]) / 2, counts, label=f"{mass:,.0f} kg")
    specific.set(xlabel="kWh per 100 km and kg", ylabel="Probability density", ylim=0)
    specific.locator_params(axis="x", nbins=4)
    own.set(xlabel="kWh per 100 km", ylabel="Probability density", ylim=0)
    letter((specific, own), ["Normalised by mass", "As driven"])
    legend_above(figure, own, columns=6)
    return figure


def sets(results: Results) -> Figure:
    figure, axis = panels(width=COLUMN_IN)
    km, membership = results.fleet["vehicles"].km, results.main["vehicles"].set
    edges = np.arange(0, max(km.quantile(0.999), 10) + 10, 10)
    for name, colour in _SET_COLOURS.items():
        cars = km[membership == name]
        axis.stairs(
            np.histogram(cars, edges)[0], edges, baseline=None, color=colour, lw=1.2, label=f"Set {name}: {len(cars):,}"
        )
    axis.set(xlabel="Distance driven in the day (km)", ylabel="Vehicles in each 10 km band", yscale="log", xlim=0)
    thousands(axis)
    axis.legend()
    return figure


def energy_histogram(results: Results, name: str) -> Figure:
    figure, axis = panels(width=COLUMN_IN, height=2.6)
    vehicles = results.main["vehicles"]
    kwh = (vehicles.used_kwh[vehicles.set == name] - results.parameters.battery_kwh).abs()
    axis.hist(kwh, np.arange(0, np.nan_to_num(kwh.quantile(0.999)) + 2, 2), color=_SET_COLOURS[name], rwidth=0.9)
    what = "left at the day's end" if name == "A" else "needed to finish the day"
    total = f"{kwh.sum() / 1000:,.1f} MWh" if kwh.sum() >= 1000 else f"{kwh.sum():.1f} kWh"
    axis.set(xlabel=f"Energy {what} (kWh)", ylabel="Vehicles", title=f"Set {name}: {total} in all")
    axis.locator_params(integer=True)
    thousands(axis)
    return figure


def _grid_price(axis: Axes, price: Floats) -> None:
    day_steps(axis, price, color=style.INK, ls="--", lw=1, label="Grid price")
    axis.set(ylabel="Price (EUR/MWh)", ylim=(min(0, price.min()), None))
    day_axis(axis)


def car_day(results: Results, day: pd.DataFrame, with_market: bool) -> Figure:
    figure, (battery, prices) = panels(2, height=3.6, sharex=True)
    battery.plot(np.linspace(0, 24, SLOTS + 1), [results.parameters.battery_kwh, *day.level_kwh], color=style.BLUE)
    battery.set(ylabel="State of charge (kWh)", ylim=(-0.4, 1.05 * results.parameters.battery_kwh))
    shades = dict(zip(results.stops, (style.SKY, style.ORANGE, style.GREY), strict=True))
    for _, stay in day[day.zone != MOVING].groupby((day.zone != day.zone.shift()).cumsum()):
        zone, hours = stay.zone.iloc[0], np.array([stay.index[0], stay.index[-1] + 1]) * SLOT_MIN / 60
        name = f"Parked in {results.fleet['zones'].zone[zone]}"
        battery.axvspan(*hours, color=shades[zone], alpha=0.22, lw=0)
        prices.axvspan(
            *hours,
            color=shades[zone],
            alpha=0.22,
            lw=0,
            label=None if name in prices.get_legend_handles_labels()[1] else name,
        )
    if with_market:
        day_steps(prices, day.price, color=style.RED, label="P2P delivery price")
    _grid_price(prices, day.grid_price.to_numpy())
    legend_above(figure, prices, columns=5)
    return figure


def busiest_zone(results: Results) -> Figure:
    figure, (demand, prices) = panels(2, height=3.4, sharex=True)
    zone = results.example_zones["Busiest"]
    day_steps(demand, results.grid("demand_kwh")[zone], fill=True, baseline=0, color=style.BLUE)
    demand.set(ylabel="Demand (kWh a slot)", title=f"Zone {results.fleet['zones'].zone[zone]}")
    _grid_price(prices, results.grid_price)
    prices.set_ylabel("Grid price (EUR/MWh)")
    return figure


def demand_map(results: Results) -> Figure:
    """Draw the peak slot's demand on a map, or as bars for zones that have no places."""
    demand, zones = results.grid("demand_kwh"), results.fleet["zones"]
    slot = int(demand.sum(axis=0).argmax())
    zones = zones.assign(kwh=demand[:, slot]).sort_values("kwh", kind="stable")
    label = f"Demand at {slot * SLOT_MIN // 60:02d}:{slot * SLOT_MIN % 60:02d} (kWh)"
    figure, axis = panels(height=2.9)
    if "x_km" not in zones:
        axis.barh(zones.zone[-15:], zones.kwh[-15:])
        axis.set(xlabel=label, ylabel="Zone")
        return figure
    size = 3 + 45 * zones.kwh / max(zones.kwh.max(), 1e-9)
    dots = axis.scatter(zones.x_km, zones.y_km, size, zones.kwh, cmap="viridis_r", norm=PowerNorm(0.5), lw=0)
    axis.set(xlabel="East (km)", ylabel="North (km)", aspect="equal")
    figure.colorbar(dots, label=label, shrink=0.8, pad=0.02)
    return figure


def zone_series(results: Results, prices: bool) -> Figure:
    figure, axis = panels()
    ratio = results.grid("buyers") / np.where(results.grid("sellers") > 0, results.grid("sellers"), np.nan)
    for (kind, zone), line in zip(results.example_zones.items(), _ZONE_LINES, strict=True):
        values = results.grid("price")[zone] if prices else ratio[zone]
        day_steps(axis, values, label=f"{kind}: {results.fleet['zones'].zone[zone]}", **line)
    if prices:
        _grid_price(axis, results.grid_price)
    else:
        axis.set(ylabel="Vehicles buying for each one offering", ylim=0)
        day_axis(axis)
    legend_above(figure, axis)
    return figure


def gains(results: Results) -> Figure:
    figure, axes = panels(1, 3, height=2.4)
    buyers, sellers = results.main["buyers"], results.main["sellers"]
    for axis, cents, colour, who in (
        (axes[0], 100 * (buyers.grid_cost - buyers.cost), style.ORANGE, "Saving"),
        (axes[1], 100 * sellers.gain, style.BLUE, "Gain"),
    ):
        axis.hist(cents, 25, (min(0, cents.min()), max(1e-3, cents.quantile(0.995))), color=colour)
        axis.set(xlabel=f"{who} in the day (cents)", ylabel="Vehicles")
        thousands(axis)
    to_mw = 60 / SLOT_MIN / 1000
    demand, traded = (results.grid(column).sum(axis=0) * to_mw for column in ("demand_kwh", "traded_kwh"))
    day_steps(axes[2], demand, fill=True, baseline=0, color=style.GREY, label="Without trade")
    day_steps(axes[2], demand - traded, color=style.RED, label="With trade")
    axes[2].set(ylabel="From the grid (MW)", ylim=(0, 1.35 * max(demand.max(), 1e-9)))
    axes[2].legend(loc="upper left")
    day_axis(axes[2], every=6)
    letter(axes, ["All buyers", "All of set A", "Set B's charging"])
    return figure
