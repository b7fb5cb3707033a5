"""A generated day of driving for a region like Flanders: its zones, and each car's trips between them.

The days have the statistics of the drivers in the travel survey of Loire-Atlantique in 2015; `driving_days.py` has the
model. The zones vary in size as much as that survey's do. The map is assumed. A stop is in a zone about as far from
home as the trip to it is long, and of such zones a larger one is likelier. Nothing is fitted to any paper's totals.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, Ints, random_stream
from peerwatt.data.cells.canonical import Reading
from peerwatt.data.readers.car_trips import GENERATED_SCHEDULES
from peerwatt.data.sample.driving_days import HOME, PLACES, draw_days
from peerwatt.data.sample.surveyed_habits import EDGT, EDGT_ZONE_VARIATION

_HALF_AXES_KM = (115, 37.5)  # An ellipse of 13,500 km2.
_CITIES = [(5, -22, 0.11), (10, 20, 0.10), (-42, 2, 0.06), (-78, 14, 0.03), (72, -8, 0.03), (32, -16, 0.03)]
"""East and north of the centre in km, and the share of the zones."""
_CITY_RADIUS_KM, _CITY_WEIGHT = 5, 2.5
_DETOUR = 1.3
_RING_EDGES_KM = np.array([0, 2, 4, 7, 11, 17, 25, 40, 60, np.inf])
"""A stop lies in the same ring round home, by road, as the length of the trip to it."""


def zones(count: int, seed: int) -> pd.DataFrame:
    """Return each zone's place and share of the cars. Zones in cities are closer together and more populous."""
    rng = random_stream(seed, "sample zones")
    angle, radius = rng.uniform(0, 2 * np.pi, count), np.sqrt(rng.random(count))
    place = np.column_stack([np.cos(angle), np.sin(angle)]) * radius[:, None] * _HALF_AXES_KM
    shares = [share for *_, share in _CITIES]
    city = rng.choice(len(_CITIES) + 1, count, p=[*shares, 1 - sum(shares)])
    urban = city < len(_CITIES)
    place[urban] = np.array(_CITIES)[city[urban], :2] + rng.normal(0, _CITY_RADIUS_KM, (urban.sum(), 2))
    size = np.where(urban, _CITY_WEIGHT, 1)
    # The cities give part of the survey's variation in size, and a log-normal factor gives the rest.
    sigma = np.sqrt(np.log1p(EDGT_ZONE_VARIATION**2) - np.log1p((size.std() / size.mean()) ** 2))
    size = size * rng.lognormal(0, sigma, count)
    names = [f"Z{zone + 1:04d}" for zone in range(count)]
    return pd.DataFrame(
        {"zone": names, "x_km": place[:, 0], "y_km": place[:, 1], "share": size / size.sum(), "urban": urban}
    )


def _zones_of_stops(table: pd.DataFrame, homes: Ints, km: Floats, rng: np.random.Generator) -> Ints:
    """Draw each stop's zone from its ring, by size. If a ring has no zone, the next zone further out is taken."""
    x, y, share = table.x_km.to_numpy(), table.y_km.to_numpy(), table.share.to_numpy()
    road_km = _DETOUR * np.hypot(x[:, None] - x, y[:, None] - y)
    nearest_first = np.argsort(road_km, axis=1, kind="stable")
    share_inside = np.transpose([(road_km < edge) @ share for edge in _RING_EDGES_KM])
    ring = np.searchsorted(_RING_EDGES_KM, km, side="right") - 1
    drawn = np.minimum(rng.uniform(share_inside[homes, ring], share_inside[homes, ring + 1]), 1 - 1e-9)
    # Each home's running shares are raised by its number, so that one search serves all homes.
    running = (np.cumsum(share[nearest_first], axis=1) + np.arange(len(x))[:, None]).ravel()
    return nearest_first.ravel()[np.searchsorted(running, homes + drawn + 1e-10)]


def generate(vehicles: int, zone_count: int, seed: int) -> Reading:
    """Return the canonical trips of one weekday, on which every car is driven."""
    table, rng = zones(zone_count, seed), random_stream(seed, "sample schedules")
    works = rng.random(vehicles) < EDGT.work_share[0]
    trips = draw_days(EDGT, works, rng.normal(size=(4, vehicles)), rng).rename(columns={"day": "vehicle"})
    homes = np.sort(rng.choice(zone_count, vehicles, p=table.share))[trips.vehicle]
    away, zone = (trips.destination != HOME).to_numpy(), homes.copy()
    zone[away] = _zones_of_stops(table, homes[away], trips.km.to_numpy()[away], rng)
    trips = trips.astype({"vehicle": "int32", "depart_min": "float32", "arrive_min": "float32"}).assign(
        origin_zone=pd.Categorical.from_codes(np.where(trips.origin == HOME, homes, np.roll(zone, 1)), table.zone),
        destination_zone=pd.Categorical.from_codes(zone, table.zone),
        origin=pd.Categorical.from_codes(trips.origin, PLACES),
        destination=pd.Categorical.from_codes(trips.destination, PLACES),
    )
    return Reading(trips, diary_days=1, origin="generated", zones=table.round(6).to_dict("list"))


def write_raw(folder: Path, vehicles: int, zones: int, seed: int) -> None:
    """Millions of trips would be slow as text, so they are written in the canonical form."""
    generate(vehicles, zones, seed).save(folder / GENERATED_SCHEDULES)
