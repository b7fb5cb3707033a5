"""One week of the microgrid under one system."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, random_stream
from peerwatt.assets.battery import Battery
from peerwatt.markets.bidding import BiddingDay, BiddingRules, Settlement, settle_by_bidding, settle_with_grid
from peerwatt.markets.community_storage.problem import CommunityStore
from peerwatt.markets.ev_dispatch.problem import Equipment, Homes, idle_net_kwh
from peerwatt.studies.hutty2021.config import Parameters
from peerwatt.studies.hutty2021.ownership import Ownership
from peerwatt.studies.hutty2021.ownership import assign_ownership as assign_ownership  # Notebooks import it from here.
from peerwatt.studies.hutty2021.weeks import SLOTS_A_DAY, STEP_H
from peerwatt.studies.tables import Tables


@dataclass(frozen=True)
class Week:
    """One season's inputs: a row for each home (for PV, each orientation) and a column for each slot."""

    load_kwh: Floats
    drive_kwh: Floats
    at_home: Floats
    pv_kwh_per_kw: Floats
    orientations: list[str]
    tie_break: Floats
    """Uniform on 0 to 1; the same in every round, case and system."""

    @classmethod
    def of(cls, models: Mapping[str, Tables], season: str, seed: int) -> "Week":
        def rows(model: str) -> pd.DataFrame:
            return models[model]["profiles"].query("season == @season", local_dict={"season": season})

        def grid(model: str, column: str) -> Floats:
            return rows(model)[column].to_numpy().reshape(-1, rows(model).slot.nunique())

        load_kwh = grid("load", "load_kwh")
        tie_break = random_stream(seed, f"hutty2021 ties {season}").random(load_kwh.shape)
        pv = grid("pv", "kwh_per_kw"), list(rows("pv").orientation.unique())
        return cls(load_kwh, grid("ev", "drive_kwh"), grid("ev", "at_home"), *pv, tie_break)

    def first_day(self) -> "Week":
        """Return the week cut to its first day, as a small case to try things on."""
        return replace(
            self,
            load_kwh=self.load_kwh[:, :SLOTS_A_DAY],
            drive_kwh=self.drive_kwh[:, :SLOTS_A_DAY],
            at_home=self.at_home[:, :SLOTS_A_DAY],
            pv_kwh_per_kw=self.pv_kwh_per_kw[:, :SLOTS_A_DAY],
            tie_break=self.tie_break[:, :SLOTS_A_DAY],
        )


def equipment_of(parameters: Parameters) -> Equipment:
    car = parameters.car
    return Equipment(
        step_h=STEP_H,
        min_kwh=car.min_soc * car.capacity_kwh,
        max_kwh=car.max_soc * car.capacity_kwh,
        final_min_kwh=car.final_min_kwh,
        v2x_min_kwh=car.v2x_min_kwh,
        charge_kw=car.charge_kw,
        discharge_kw=car.discharge_kw,
        battery_efficiency=car.battery_efficiency,
        inverter_efficiency=parameters.inverter.efficiency,
        inverter_kw=parameters.inverter.kw,
        final_price=car.final_price,
        rapid_price=car.rapid_price,
    )


def _rules(parameters: Parameters) -> BiddingRules:
    bidding = parameters.bidding
    limits = tuple(bidding.step_limits_kwh)
    return BiddingRules(bidding.max_rounds, bidding.damping, limits, bidding.ratio_tolerance, bidding.drift_kwh)


def _store(parameters: Parameters, stored_kwh: float) -> CommunityStore | None:
    storage, tariff = parameters.storage, parameters.tariff
    if storage.kwh == 0:
        return None
    power_kw = storage.kwh * storage.kw_per_kwh
    battery = Battery(storage.kwh, power_kw, power_kw, storage.charge_efficiency, storage.discharge_efficiency)
    prices = tariff.import_price, tariff.export_price, storage.capacity_price, storage.final_price
    return CommunityStore(battery, STEP_H, stored_kwh, *prices)


@dataclass(frozen=True)
class WeekFlows:
    """A week's flows: a row for each home and a column for each slot."""

    idle_net_kwh: Floats
    """Net energy with the cars left out (Eq. 6)."""
    net_kwh: Floats
    days: list[Settlement]
    problems: list[BiddingDay]
    """What was settled on each day."""


def simulate(week: Week, owners: Ownership, parameters: Parameters) -> WeekFlows:
    """Settle the days in turn. The cars and the community store carry their charge from day to day."""
    equipment, tariff, cars = equipment_of(parameters), parameters.tariff, owners.has_ev
    per_kw = week.pv_kwh_per_kw[owners.roof(len(week.orientations))]
    pv_kwh = parameters.pv_kw * per_kw * owners.has_pv[:, None]
    idle_kwh = idle_net_kwh(week.load_kwh, pv_kwh, equipment)
    net_kwh, days, problems = idle_kwh.copy(), [], []
    in_cars_kwh = np.full(cars.sum(), parameters.car.initial_kwh)
    in_store_kwh = parameters.storage.initial_soc * parameters.storage.kwh
    drive_kwh = parameters.driving_factor * week.drive_kwh
    exports_freely = owners.has_pv[cars] if parameters.v2h_export == "homes_with_pv" else None
    for first in range(0, net_kwh.shape[1], SLOTS_A_DAY):
        today = slice(first, first + SLOTS_A_DAY)
        load, pv, drive, at_home, noise = (
            np.ascontiguousarray(series[cars, today])
            for series in (week.load_kwh, pv_kwh, drive_kwh, week.at_home, week.tie_break)
        )
        day = BiddingDay(
            Homes(equipment, parameters.charger, load, pv, drive, at_home, in_cars_kwh, exports_freely),
            idle_kwh[~cars, today],
            tariff.import_price,
            tariff.export_price,
            parameters.bidding.tie_break_price * noise,
            _store(parameters, in_store_kwh),
        )
        if parameters.market == "grid":
            settled = settle_with_grid(day, parameters.engine_used, parameters.extend)
        else:
            settled = settle_by_bidding(day, _rules(parameters), parameters.engine_used, parameters.extend)
        net_kwh[cars, today] = settled.schedules.net_kwh
        in_cars_kwh = np.clip(settled.schedules.stored_kwh[:, -1], equipment.min_kwh, equipment.max_kwh)
        if settled.store:
            in_store_kwh = float(np.clip(settled.store.stored_kwh[-1], 0, parameters.storage.kwh))
        days.append(settled)
        problems.append(day)
    return WeekFlows(idle_kwh, net_kwh, days, problems)
