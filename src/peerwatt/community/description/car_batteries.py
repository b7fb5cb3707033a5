"""Each member's car as a store of energy, and what it must buy at public chargers."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.errors import InputError
from peerwatt.scheduling.equipment import Store, with_public_charging

_ROUNDING = 1e-6
"""The share of a battery that a solver's last digits may leave unfilled."""


@dataclass(frozen=True)
class CarBattery:
    store: Store
    """What is left to schedule at home."""
    on_the_road_kwh: Floats
    """What its trips lack in each step."""
    at_the_end_kwh: float
    """What it lacks to end the period as full as it began. That is billed at the public price too."""

    @property
    def public_kwh(self) -> float:
        lacking_kwh = float(self.on_the_road_kwh.sum()) + self.at_the_end_kwh
        return lacking_kwh if lacking_kwh > _ROUNDING * self.store.capacity_kwh else 0.0


def home_need_kwh(demand_kwh: Floats, generation_kwh: Floats, limit_kwh: Floats) -> Floats:
    """Return the most that a car may give under V2H."""
    return np.clip(demand_kwh - generation_kwh, 0, limit_kwh)


def car_battery(community: AssembledCommunity, number: int) -> CarBattery:
    """Return one of `community.cars`. It starts half full, or full if it has a charger's log."""
    row, car = community.cars[number]
    present, least_kwh = community.present[row], community.car_least_kwh
    charge_limit = np.where(present, car.kw * community.step_h * community.at_home[number], 0)
    if car.charger == "V2G":
        discharge_limit = charge_limit
    elif car.charger == "V2H":
        discharge_limit = home_need_kwh(community.demand_kwh[row], community.generation_kwh[row], charge_limit)
    else:
        discharge_limit = np.zeros_like(charge_limit)
    driven = Store(
        row,
        car.kwh,
        car.round_trip**0.5,
        charge_limit,
        discharge_limit,
        initial_kwh=float(car.kwh if car.charger_log else car.kwh / 2),
        drive_kwh=np.where(present, community.drive_kwh[number], 0),
        least_kwh=least_kwh[number] if car.charger_log and least_kwh is not None else None,
    )
    store, on_the_road_kwh = with_public_charging(driven)
    return CarBattery(store, on_the_road_kwh, store.initial_kwh - store.least_final_kwh)


def refuse_fast_public_charging(community: AssembledCommunity, number: int, bought_kwh: Floats) -> None:
    """Refuse a car that lacks more than `public_kw` could have given it since it left home."""
    row, car = community.cars[number]
    away_h = (1 - community.at_home[number]).clip(min=0) * community.step_h
    since_leaving = pd.DataFrame({"kwh": bought_kwh, "h": away_h}).groupby(np.cumsum(away_h == 0)).cumsum()
    lacking = since_leaving[(since_leaving.kwh > _ROUNDING * car.kwh) & (since_leaving.h > 0)]
    needed_kw = lacking.kwh / lacking.h
    if needed_kw.max() > (1 + _ROUNDING) * car.public_kw:
        step = needed_kw.idxmax()
        raise InputError(
            f"members.{community.names[row]}.ev: on {community.local_times[step]:%Y-%m-%d} the car would have to buy "
            f"{lacking.kwh[step]:,.1f} kWh at public chargers within {60 * lacking.h[step]:,.0f} minutes of leaving "
            f"home, and public_kw is {car.public_kw:g}. Check that trip's distance and times, and the car's kwh. "
            f"If they are right, set public_kw to at least {math.ceil(needed_kw[step])}."
        )
