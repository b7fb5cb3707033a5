"""The real equipment, as it carries out one plan after another."""

import math
from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.description.car_batteries import car_battery, refuse_fast_public_charging
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.errors import InputError
from peerwatt.scheduling.equipment import TOLERANCE_KWH, HeatPump, Shiftable, Store
from peerwatt.scheduling.following import (
    follow_with_batteries,
    follow_with_car,
    follow_with_heat_pump,
    follow_with_load,
)

_ROUNDING = 1e-6
"""The share of a store that a solver's last digits may leave unfilled."""


class RealEquipment:
    """The chosen assets. The others keep the flows that they have in `start`."""

    def __init__(self, plant: Plant, start: Schedule, chosen: list[int], centrally: bool) -> None:
        self.plant, self.chosen, self.centrally = plant, chosen, centrally
        self.schedule = replace(start.with_assets(chosen, 0), plans=None)
        self.held_kwh = np.array([getattr(asset, "initial_kwh", 0.0) for asset in plant.assets])
        """What each store holds, and how far each load is ahead of its plans."""
        self.net_kwh = plant.idle_kwh.copy()
        """At each meter, with all that has been carried out."""
        for asset, added_kwh in zip(plant.assets, self.schedule.added_kwh, strict=True):
            self.net_kwh[asset.row] -= added_kwh
        self._public_kwh = {car: np.zeros(plant.idle_kwh.shape[1]) for car in plant.of_kind("car") if car in chosen}
        """By step, what each car lacks beyond what it must buy under any schedule."""
        self._batteries = [index for index in plant.of_kind("battery", "shared") if index in chosen]
        self._others = [index for index in chosen if index not in self._batteries]
        stores = [store for index in self._batteries if isinstance(store := plant.assets[index], Store)]
        self._rows = np.array([store.row for store in stores], dtype=int)
        self._sizes = np.array([[each.capacity_kwh for each in stores], [each.efficiency for each in stores]], float)
        self._limits_kwh = np.array([[each.discharge_limit for each in stores], [each.charge_limit for each in stores]])
        self._most_charged_kwh = np.full(plant.idle_kwh.shape[1], np.inf)
        if stores and not plant.rules.grid_charging:
            generated_kwh = np.maximum(plant.generation_kwh, 0)
            charged_kwh = np.maximum(self.schedule.added_kwh[plant.of_kind("battery", "shared")], 0).sum(axis=0)
            self._most_charged_kwh = np.maximum(generated_kwh.sum(axis=0) - charged_kwh, 0)

    def _heat(self, index: int, pump: HeatPump, steps: slice, planned_kwh: Floats) -> Floats:
        series, store = (pump.heat_kwh[steps], pump.cop[steps], pump.most_kwh[steps]), float(pump.store_kwh)
        drawn_kwh, lack_kwh, self.held_kwh[index] = follow_with_heat_pump(
            planned_kwh, *series, store, pump.retained, self.held_kwh[index]
        )
        if lack_kwh > TOLERANCE_KWH:
            community = self.plant.rates.community
            enough_kw = math.ceil(100 * (pump.heat_kwh / pump.cop).max() / community.step_h) / 100
            raise InputError(
                f"members.{community.names[pump.row]}.heat_pump.kw: the home would go cold, because without perfect "
                f"foresight the store is not filled before a cold spell. Give at least {enough_kw:g} kW."
            )
        return drawn_kwh

    def _run_one(self, index: int, steps: slice, planned_kwh: Floats) -> Floats:
        asset, community = self.plant.assets[index], self.plant.rates.community
        if isinstance(asset, HeatPump):
            return self._heat(index, asset, steps, planned_kwh)
        if isinstance(asset, Shiftable):
            # The asset's own limits rest on the day's lowest load, which is not known until the day is over.
            shiftable = community.members[asset.row].shiftable
            assert shiftable
            most_down_kwh = shiftable.share * np.maximum(community.demand_kwh[asset.row, steps], 0)
            added_kwh, self.held_kwh[index] = follow_with_load(planned_kwh, most_down_kwh, self.held_kwh[index])
            return added_kwh
        assert asset.drive_kwh is not None
        series = asset.charge_limit[steps], asset.discharge_limit[steps], asset.drive_kwh[steps]
        added_kwh, self._public_kwh[index][steps], levels_kwh = follow_with_car(
            planned_kwh, *series, float(asset.capacity_kwh), asset.efficiency, self.held_kwh[index]
        )
        self.held_kwh[index] = levels_kwh[-1]
        return added_kwh

    def _run_batteries(self, steps: slice, planned_kwh: Floats, planned_net_kwh: Floats) -> Floats:
        levels_kwh, limits_kwh = self.held_kwh[self._batteries], self._limits_kwh[:, :, steps].copy()
        if not (self.centrally or self.plant.grid_charging):
            limits_kwh[1] = np.clip(self.plant.generation_kwh[self._rows, steps], 0, limits_kwh[1])
        added_kwh = follow_with_batteries(
            planned_kwh,
            planned_net_kwh.copy(),
            self.net_kwh[:, steps].copy(),
            self._rows,
            self.plant.costs.may_trade[steps] & self.centrally,
            limits_kwh,
            self._most_charged_kwh[steps],
            self._sizes[0],
            self._sizes[1],
            levels_kwh,
            self.plant.limit_kwh if self.centrally and self.plant.limit_kwh else np.inf,
            float(self.plant.costs.kept),
        )
        self.held_kwh[self._batteries] = levels_kwh
        return added_kwh

    def carry_out(self, steps: slice, planned_kwh: Floats, planned_net_kwh: Floats) -> None:
        """Run some steps, given each asset's and each meter's planned flow. Batteries answer to all the rest."""
        for index in self._others:
            self.schedule.added_kwh[index, steps] = added_kwh = self._run_one(index, steps, planned_kwh[index])
            self.net_kwh[self.plant.assets[index].row, steps] -= added_kwh
        if self._batteries:
            added_kwh = self._run_batteries(steps, planned_kwh[self._batteries], planned_net_kwh)
            self.schedule.added_kwh[self._batteries, steps] = added_kwh
            self.net_kwh[self._rows, steps] -= added_kwh

    def finished(self) -> Schedule:
        """A car that ends emptier than it began buys the rest at a public charger, so that no energy is free."""
        public_kwh, community = self.schedule.public_kwh.copy(), self.plant.rates.community
        for number, index in enumerate(self.plant.of_kind("car")):
            if index in self._public_kwh and isinstance(car := self.plant.assets[index], Store):
                on_the_road_kwh = self._public_kwh[index]
                if on_the_road_kwh.any():
                    always_kwh = car_battery(community, number).on_the_road_kwh
                    refuse_fast_public_charging(community, number, always_kwh + on_the_road_kwh)
                lacking_kwh = on_the_road_kwh.sum() + max(car.least_final_kwh - self.held_kwh[index], 0)
                is_rounding = lacking_kwh <= _ROUNDING * car.capacity_kwh
                public_kwh[index] = self.plant.public_kwh[number] + (0 if is_rounding else lacking_kwh)
        return replace(self.schedule, public_kwh=public_kwh)


def without_a_plan(plant: Plant, start: Schedule, chosen: list[int], centrally: bool) -> Schedule:
    """Batteries take any surplus and cover any deficit. Cars charge at once, and nothing else moves in time."""
    planned_kwh = plant.idle().added_kwh
    for index in plant.of_kind("car"):
        planned_kwh[index] = np.inf
    equipment = RealEquipment(plant, start, chosen, centrally)
    equipment.carry_out(slice(None), planned_kwh, np.zeros_like(plant.idle_kwh))
    return equipment.finished()
