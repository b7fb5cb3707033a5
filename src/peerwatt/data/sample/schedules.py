"""A generated day of driving for a region like Flanders: zones, and home-based tours between them.

A tour goes from home to one or two activities and back. A destination's chance is

    its attraction * (1 + distance / reach) ** -6

Every trip also has some local driving. REACH_KM and LOCAL_KM are fitted, by `tools/fit_sample_schedules.py`, to the two
totals of Alvaro-Hermana et al. (2016): 13,246 MWh spare in set A and 363.67 MWh needed by set B. All else is assumed.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, Ints, random_stream
from peerwatt.data.cells.canonical import Reading
from peerwatt.data.readers.car_trips import DAY_MIN, GENERATED_SCHEDULES

REACH_KM, LOCAL_KM = 24.47, 4.45
_DECAY = 6

_HALF_AXES_KM = (115, 37.5)  # An ellipse of 13,500 km2.
_CITIES = [(5, -22, 0.11), (10, 20, 0.10), (-42, 2, 0.06), (-78, 14, 0.03), (72, -8, 0.03), (32, -16, 0.03)]
"""East and north of the centre in km, and the share of the zones."""
_CITY_RADIUS_KM, _CITY_WEIGHT = 5, 2.5
_DETOUR = 1.3
_WORKER_SHARE, _SECOND_STOP_SHARE = 0.5, 0.25
_PLACES = ["home", "work", "other"]
_HOME, _WORK, _OTHER = range(3)
_WORK_REACH = 2
"""How many times further people go for work than for anything else."""


def zones(count: int, seed: int) -> pd.DataFrame:
    """Return each zone's place and share of the cars. Zones in cities are closer together and more populous."""
    rng = random_stream(seed, "sample zones")
    angle, radius = rng.uniform(0, 2 * np.pi, count), np.sqrt(rng.random(count))
    place = np.column_stack([np.cos(angle), np.sin(angle)]) * radius[:, None] * _HALF_AXES_KM
    shares = [share for *_, share in _CITIES]
    city = rng.choice(len(_CITIES) + 1, count, p=[*shares, 1 - sum(shares)])
    urban = city < len(_CITIES)
    place[urban] = np.array(_CITIES)[city[urban], :2] + rng.normal(0, _CITY_RADIUS_KM, (urban.sum(), 2))
    size = rng.lognormal(0, 0.8, count) * np.where(urban, _CITY_WEIGHT, 1)
    names = [f"Z{zone + 1:04d}" for zone in range(count)]
    return pd.DataFrame(
        {"zone": names, "x_km": place[:, 0], "y_km": place[:, 1], "share": size / size.sum(), "urban": urban}
    )


@dataclass
class _Region:
    km: Floats
    chances: dict[int, Floats]
    """For each purpose, every origin's cumulative chances, each row raised by its number and all joined up."""
    rng: np.random.Generator

    @classmethod
    def of(cls, table: pd.DataFrame, reach_km: float, local_km: float, rng: np.random.Generator) -> "_Region":
        x, y = table.x_km.to_numpy(), table.y_km.to_numpy()
        km = _DETOUR * np.hypot(x[:, None] - x, y[:, None] - y)
        chances = {}
        for purpose, reach, pull in ((_WORK, _WORK_REACH * reach_km, 1.3), (_OTHER, reach_km, 1.0)):
            weights = np.cumsum(table.share.to_numpy() ** pull * (1 + km / reach) ** -_DECAY, axis=1)
            chances[purpose] = (weights / weights[:, -1:] + np.arange(len(km))[:, None]).ravel()
        return cls(km + local_km, chances, rng)

    def destinations(self, origins: Ints, purpose: int) -> Ints:
        return np.searchsorted(self.chances[purpose], origins + self.rng.random(len(origins))) % len(self.km)

    def tours(self, cars: Ints, homes: Ints, leave_min: Floats, purpose: int) -> tuple[pd.DataFrame, Floats]:
        """Return one tour's trips for each car, and when the car is home again."""
        count, rng = len(cars), self.rng
        first = self.destinations(homes, purpose)
        stops_twice = rng.random(count) < _SECOND_STOP_SHARE
        second = np.where(stops_twice, self.destinations(first, _OTHER), first)
        stay_min = (
            rng.lognormal(np.log(480), 0.25, count) if purpose == _WORK else rng.lognormal(np.log(70), 0.8, count)
        )
        last_place = np.where(stops_twice, _OTHER, purpose)
        legs: list[tuple[Any, ...]] = [
            (homes, first, _HOME, purpose, True, np.minimum(stay_min, 660)),
            (first, second, purpose, _OTHER, stops_twice, rng.lognormal(np.log(35), 0.7, count)),
            (second, homes, last_place, _HOME, True, 0),
        ]
        trips, clock = [], np.floor(leave_min)
        for origin, destination, place_from, place_to, made, stay in legs:
            km = self.km[origin, destination]
            arrive = clock + np.ceil(3 + 60 * km / (85 - 60 * np.exp(-km / 25)))  # 25 to 85 km/h
            leg = {
                "vehicle": cars,
                "depart_min": clock,
                "arrive_min": arrive,
                "km": km.round(2),
                "origin": place_from,
                "destination": place_to,
                "origin_zone": origin,
                "destination_zone": destination,
            }
            trips.append(pd.DataFrame(leg).astype(_TYPES)[np.broadcast_to(made, count)])
            clock = np.where(made, np.ceil(arrive + stay), clock)
        return pd.concat(trips), clock


_TYPES = {
    "vehicle": "int32",
    "depart_min": "float32",
    "arrive_min": "float32",
    "origin": "int8",
    "destination": "int8",
    "origin_zone": "int32",
    "destination_zone": "int32",
}


def generate(
    vehicles: int, zone_count: int, seed: int, reach_km: float = REACH_KM, local_km: float = LOCAL_KM
) -> Reading:
    """Return the canonical trips. Every car makes a tour, and some a second or third that is over by midnight."""
    table, rng = zones(zone_count, seed), random_stream(seed, "sample schedules")
    region = _Region.of(table, reach_km, local_km, rng)
    homes = np.sort(rng.choice(zone_count, vehicles, p=table.share))
    works, back_min, parts = rng.random(vehicles) < _WORKER_SHARE, np.zeros(vehicles), []
    first_leave = {
        _WORK: np.clip(rng.normal(460, 75, vehicles), 300, 780),
        _OTHER: rng.triangular(420, 570, 1170, vehicles),
    }
    for purpose, cars in ((_WORK, np.flatnonzero(works)), (_OTHER, np.flatnonzero(~works))):
        trips, back_min[cars] = region.tours(cars, homes[cars], first_leave[purpose][cars], purpose)
        parts.append(trips)
    for chance in (0.45, 0.15):
        cars = np.flatnonzero(rng.random(vehicles) < chance)
        leave_min = back_min[cars] + rng.uniform(30, 210, len(cars))
        trips, back = region.tours(cars, homes[cars], leave_min, _OTHER)
        in_time = back < DAY_MIN
        parts.append(trips[in_time[trips.index]])
        back_min[cars[in_time]] = back[in_time]

    trips = pd.concat(parts, ignore_index=True)
    trips = trips.take(np.argsort(trips.vehicle.to_numpy(), kind="stable")).reset_index(drop=True)
    for column, names in {
        "origin": _PLACES,
        "destination": _PLACES,
        "origin_zone": table.zone,
        "destination_zone": table.zone,
    }.items():
        trips[column] = pd.Categorical.from_codes(trips[column], names)
    return Reading(trips, diary_days=1, origin="generated", zones=table.round(6).to_dict("list"))


def write_raw(folder: Path, vehicles: int, zones: int, seed: int) -> None:
    """Millions of trips would be slow as text, so they are written in the canonical form."""
    generate(vehicles, zones, seed).save(folder / GENERATED_SCHEDULES)
