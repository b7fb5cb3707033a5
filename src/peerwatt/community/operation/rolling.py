"""A rolling horizon: at each midnight, plan today and tomorrow on a forecast, and carry out today."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.operation.carrying_out import RealEquipment
from peerwatt.community.operation.outlook import Outlook
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.scheduling.costs import PeakCharge
from peerwatt.scheduling.equipment import HeatPump, Store, with_public_charging

Planner = Callable[[Plant, Schedule, list[int]], Schedule]
"""It reschedules the chosen assets, and leaves the others as they are."""


def _from_level(store: Store, level_kwh: float, is_last_plan: bool) -> Store:
    """A plan ends no emptier than it starts, and the last no emptier than the period started, as far as a car can."""
    store = replace(store, initial_kwh=level_kwh, final_kwh=store.least_final_kwh if is_last_plan else level_kwh)
    return store if store.drive_kwh is None else with_public_charging(store)[0]


def _peak_from_now(peak: PeakCharge, net_kwh: Floats, now: int) -> PeakCharge:
    """Only a draw above the month's largest so far costs more."""
    month = int(np.searchsorted(peak.month_starts, now, side="right")) - 1
    so_far_kwh = -net_kwh[:, peak.month_starts[month] : now].min(axis=1, initial=0)
    return PeakCharge(peak.per_kwh[:, [month]], np.maximum(peak.least_kwh, so_far_kwh), np.array([0]))


def _as_it_stands(outlook: Outlook, equipment: RealEquipment) -> Plant:
    """Return the expected plant with the real stored energy and the real peaks."""
    assets, costs = list(outlook.plant.assets), outlook.plant.costs
    is_last_day = outlook.today.stop == equipment.net_kwh.shape[1]
    last_step = outlook.today.start + outlook.plant.idle_kwh.shape[1] - 1
    stays = [*equipment.plant.rates.community.present[:, last_step], True]
    for index in equipment.chosen:
        asset, level_kwh = assets[index], float(equipment.held_kwh[index])
        if isinstance(asset, Store):
            assets[index] = _from_level(asset, level_kwh, is_last_day or not stays[asset.row])
        elif isinstance(asset, HeatPump):
            assets[index] = replace(asset, initial_kwh=level_kwh)
    if peak := equipment.plant.costs.peak:
        costs = replace(costs, peak=_peak_from_now(peak, equipment.net_kwh, outlook.today.start))
    return replace(outlook.plant, assets=assets, costs=costs)


def day_by_day(outlooks: list[Outlook], equipment: RealEquipment, start: Schedule, planner: Planner) -> Schedule:
    """Return what really flows. Of assets that are not chosen, the planner sees the plans behind `start`."""
    plans = []
    for day, outlook in enumerate(outlooks):
        expected, today = _as_it_stands(outlook, equipment), slice(outlook.steps_today)
        plan = planner(expected, start.plans[day] if start.plans else expected.idle(), equipment.chosen)
        equipment.centrally |= plan.is_central
        equipment.carry_out(outlook.today, plan.added_kwh[:, today], expected.net_kwh(plan)[:, today])
        plans.append(plan)
    days_settled = float(np.mean([plan.days_settled for plan in plans]))
    return replace(equipment.finished(), plans=plans, days_settled=days_settled)
