"""Expanding a survey's drivers, by their weights, to the paper's whole fleet.

One diary then stands for about a hundred cars. Exact copies would all charge in one zone in the same quarter of an
hour, and make a peak that belongs to one respondent. So each copy keeps its diary's distances and durations, and is
spread by three rules:

1. Its whole day is moved by a time drawn evenly from `shift_min` early to `shift_min` late.
2. The zones are ranked by size, which is the weighted number of trips that start or end in them, and cut into
   `size_classes` classes with equal shares of those trips. Each zone that the copy visits is replaced by one of the
   same class, drawn by size. A copy that returns to a zone still does.
3. A stop outside the surveyed area goes to any zone inside it, drawn by size. The survey has nobody who lives out
   there, so a buyer would meet no seller.

Zones thus keep their sizes, and drivers who stop in large zones still do. Which zone of a class a driver chose is lost.
"""

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, Ints, random_stream, repeated_by_weight
from peerwatt.errors import InputError
from peerwatt.studies.alvaro2016.config import Expansion


class _ZonesBySize:
    """The zones of the surveyed area in one line, smallest first, each as long as its share of the trips."""

    def __init__(self, size: Floats, classes: int | None) -> None:
        self.line = np.flatnonzero(size)[np.argsort(size[size > 0], kind="stable")]
        self.ends = np.cumsum(size[self.line]) / size.sum()
        starts = np.append(0, self.ends[:-1])
        rank = np.arange(len(starts)) if classes is None else (classes * (starts + self.ends) / 2).astype(int)
        # The stretch of the line from which each zone's replacement is drawn: its class, or all for one outside.
        self.lowest, self.highest = np.zeros(len(size)), np.ones(len(size))
        self.lowest[self.line] = starts[np.searchsorted(rank, rank)]
        self.highest[self.line] = self.ends[np.searchsorted(rank, rank, side="right") - 1]

    def replacements(self, zones: Ints, draws: Floats) -> Ints:
        """Return places in the line. `draws` are even between 0 and 1."""
        drawn = self.lowest[zones] + draws * (self.highest - self.lowest)[zones]
        return np.searchsorted(self.ends[:-1], drawn, side="right")


def expanded(
    trips: pd.DataFrame, zones: pd.DataFrame, settings: Expansion, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the fleet's trips, each with the `diary` that it copies, and the fleet's zones.

    In `trips` and in the result, `vehicle` counts from 0 in order, and zones are row numbers of the table of zones.
    Each surveyed zone is divided into equal parts, so that there are about `settings.zones`. A copy keeps to one part.
    """
    rng = random_stream(seed, "alvaro2016 copies")
    ends = [trips[f"{end}_zone"].to_numpy(int) for end in ("origin", "destination")]
    size = sum(np.bincount(end, trips.weight, len(zones)) for end in ends) * np.asarray(zones.get("in_area", True))
    if not size.any():
        raise InputError("No trip of measured.schedules has a weight and a zone in the surveyed area. Check its files.")
    by_size = _ZonesBySize(size, settings.size_classes)
    parts = max(1, round(settings.zones / len(by_size.line)))

    counts = np.bincount(trips.vehicle)
    first_row = np.cumsum(counts) - counts
    diary = repeated_by_weight(trips.weight.to_numpy()[first_row], settings.vehicles, rng)
    vehicle = np.repeat(np.arange(settings.vehicles, dtype=np.int32), counts[diary])
    rows = np.arange(len(vehicle)) + (first_row[diary] - np.cumsum(counts[diary]) + counts[diary])[vehicle]

    shift_min = rng.uniform(-settings.shift_min, settings.shift_min, settings.vehicles)
    shift_min = np.maximum(shift_min, -trips.depart_min.to_numpy()[first_row[diary]])[vehicle]  # Not before 00:00.
    copies = {time: trips[time].to_numpy()[rows] + shift_min for time in ("depart_min", "arrive_min")}
    # One draw for a car plus one for a zone gives the same replacement each time that the car is in that zone.
    by_car, by_zone = rng.random(settings.vehicles)[vehicle], rng.random(len(zones))
    part = rng.integers(0, parts, settings.vehicles)[vehicle]
    for name, end in zip(("origin_zone", "destination_zone"), ends, strict=True):
        copies[name] = parts * by_size.replacements(end[rows], (by_car + by_zone[end[rows]]) % 1) + part

    names = [f"{name}-{k + 1}" if parts > 1 else name for name in zones.zone[by_size.line] for k in range(parts)]
    fleet_zones = pd.DataFrame({"zone": names, "urban": (by_size.ends > 0.5).repeat(parts)})
    return pd.DataFrame(
        {"vehicle": vehicle, "diary": diary[vehicle], "km": trips.km.to_numpy()[rows], **copies}
    ), fleet_zones
