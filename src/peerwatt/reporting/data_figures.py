"""Figures and tables on the data itself: coverage, repairs, and generated against measured."""

from collections.abc import Mapping
from pathlib import PurePath

import matplotlib.dates as mdates
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.readers.car_trips import DAY_MIN, KM_PER_MILE
from peerwatt.data.sample import load as sample_load
from peerwatt.data.sample.load_statistics import LOCAL_ZONE, LONDON_2013, describe, usable_year, wide
from peerwatt.reporting.provenance import dataset_name
from peerwatt.reporting.style import BLUE, ORANGE, legend_above, letter, panels

_QUANTITIES = {"ghi_w_m2": "irradiance", "temp_c": "temperature", "wind_m_s": "wind speed"}


def _series(reading: Reading) -> pd.DataFrame | None:
    """Return a table of time series as one column each, on every step of its span."""
    if "time" not in reading.table:
        return None
    table = wide(reading.table) if "member" in reading.table else reading.table.set_index("time")
    return table.asfreq(table.index.diff().min()).rename(columns=_QUANTITIES)


def summary_table(readings: Mapping[str, Reading]) -> pd.DataFrame:
    rows = []
    for name, reading in readings.items():
        row = {"data_set": dataset_name(name), "origin": reading.origin, "rows": len(reading.table)}
        if (series := _series(reading)) is None:
            row["series"] = reading.table.iloc[:, 0].nunique()
        else:
            row |= {
                "series": series.shape[1],
                "first": f"{series.index[0]:%Y-%m-%d}",
                "last": f"{series.index[-1]:%Y-%m-%d}",
            }
        rows.append(
            row
            | {
                "repairs": sum(note.kind == "repaired" for note in reading.notes),
                "open_gaps": sum(note.kind == "gap" for note in reading.notes),
            }
        )
    return pd.DataFrame(rows).reindex(
        columns=["data_set", "origin", "series", "rows", "first", "last", "repairs", "open_gaps"]
    )


def repairs_table(readings: Mapping[str, Reading]) -> pd.DataFrame:
    rows = [
        (
            dataset_name(name),
            ", ".join(PurePath(file).name for file in note.file.split(", ")),
            note.kind,
            note.rows,
            note.text,
        )
        for name, reading in readings.items()
        for note in reading.notes
    ]
    return pd.DataFrame(rows, columns=["data_set", "file", "kind", "rows", "what"])


def coverage(readings: Mapping[str, Reading]) -> Figure:
    series = {name: table for name, reading in readings.items() if (table := _series(reading)) is not None}
    heights = [min(0.3 + 0.12 * table.shape[1], 2.2) for table in series.values()]
    figure, axes = panels(len(series), height=sum(heights) + 0.55 * len(series), height_ratios=heights, squeeze=False)
    for axis, table in zip(axes[:, 0], series.values(), strict=True):
        share = 100 * table.notna().resample("D").mean()
        days = mdates.date2num([share.index[0], share.index[-1] + pd.Timedelta(days=1)])
        extent = (*days, table.shape[1] + 0.5, 0.5)
        image = axis.imshow(
            share.T, aspect="auto", cmap="cividis_r", vmin=0, vmax=100, extent=extent, interpolation="nearest"
        )
        axis.xaxis.set_major_locator(mdates.AutoDateLocator(maxticks=9))
        axis.xaxis.set_major_formatter(mdates.DateFormatter("%b %Y"))
        if table.shape[1] <= len(_QUANTITIES):
            axis.set_yticks(np.arange(table.shape[1]) + 1, table.columns)
        else:
            axis.set_ylabel("Home")
    letter(axes[:, 0], (name[0].upper() + name[1:] for name in map(dataset_name, series)))
    figure.colorbar(image, ax=axes, label="Share of the day with data (%)", aspect=30, pad=0.02)
    return figure


def load_sets(reading: Reading, seed: int) -> dict[str, pd.DataFrame]:
    """Return the run's homes over their best-covered year and, beside measured ones, as many generated."""
    load_kwh = wide(reading.table)
    year = int(load_kwh.notna().sum(axis=1).groupby(load_kwh.index.year).sum().iloc[::-1].idxmax())
    homes = usable_year(load_kwh, year)
    homes = homes if homes.shape[1] else load_kwh[load_kwh.index.year == year].dropna(axis=1, how="all")
    if reading.origin == "generated":
        return {"generated": homes}
    return {"measured": homes, "generated": sample_load.generate(homes.shape[1], year, year, seed).reindex(homes.index)}


def load_table(sets: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    columns = {f"{name}_in_this_run": describe(homes) for name, homes in sets.items()}
    return pd.DataFrame({"London_homes_2013": LONDON_2013, **columns}).round(2).rename_axis("statistic").reset_index()


def load_comparison(sets: Mapping[str, pd.DataFrame]) -> Figure:
    figure, axes = panels(2, 2, height=4.6)
    (shape, sizes), (peaks, example) = axes
    for name, homes in sets.items():
        style = {"color": BLUE, "ls": "-"} if name == "measured" else {"color": ORANGE, "ls": "--"}
        kw, local = 2 * homes, homes.index.tz_convert(LOCAL_ZONE)
        by_hour = kw.groupby(local.hour + local.minute / 60).mean()
        shape.plot(by_hour.mean(axis=1), label=f"{homes.shape[1]} {name} homes", **style)
        shape.fill_between(
            by_hour.index, *by_hour.quantile([0.1, 0.9], axis=1).to_numpy(), color=style["color"], alpha=0.18, lw=0
        )
        sizes.plot(np.linspace(0, 100, homes.shape[1]), np.sort(24 * kw.mean()), **style)
        rarity = np.geomspace(1e-4, 1, 60)
        peaks.plot(100 * rarity, np.nanquantile(kw.to_numpy(), 1 - rarity), **style)
        days = kw[kw.mean().sort_values().index[homes.shape[1] // 2]].dropna().iloc[: 3 * 48]
        example.plot(np.arange(len(days)) / 2, days.to_numpy(), color=style["color"], lw=0.9)
    shape.set(xlabel="Local time (h)", ylabel="Load (kW)", xticks=range(0, 25, 6), ylim=0)
    sizes.set(xlabel="Percentile of homes", ylabel="Use (kWh a day)", ylim=0)
    peaks.set(xlabel="Share of half hours above (%)", ylabel="Load (kW)", xscale="log", ylim=0)
    peaks.set_xticks([0.01, 0.1, 1, 10, 100], ["0.01", "0.1", "1", "10", "100"])
    example.set(xlabel="Time (h)", ylabel="Load (kW)", xticks=range(0, 73, 12), ylim=0)
    titles = [
        "Mean day, with the middle 80 % of homes",
        "Spread of homes",
        "Peaks",
        "The median home's first three days",
    ]
    letter(axes.flat, titles)
    legend_above(figure, shape)
    return figure


def diaries(trips: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 3, height=2.2)
    cars = trips.groupby("vehicle").km.agg(["count", "sum"])
    series = [
        (cars["count"], np.arange(0, 52, 2), "Trips a week", "Cars (%)"),
        (cars["sum"] / KM_PER_MILE, np.arange(0, 420, 20), "Miles a week", "Cars (%)"),
        (trips.depart_min.dropna() % DAY_MIN / 60, np.arange(25), "Start time (h)", "Trips (%)"),
    ]
    for axis, (values, bins, across, up) in zip(axes, series, strict=True):
        axis.hist(values, bins, weights=np.full(len(values), 100 / len(values)), rwidth=0.85)
        axis.set(xlabel=across, ylabel=up)
    axes[2].set_xticks(range(0, 25, 6))
    letter(axes, ["Trips", "Distance", "Departures"])
    return figure
