"""What is known at each midnight: the plant of today and tomorrow, with forecasts in place of what will happen."""

from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.community.description.car_batteries import home_need_kwh
from peerwatt.community.operation.forecasts import as_yesterday, forecast
from peerwatt.community.operation.plant import Plant, shiftable_load
from peerwatt.scheduling.costs import Costs, Prices
from peerwatt.scheduling.equipment import Asset, HeatPump, Shiftable


@dataclass(frozen=True)
class Outlook:
    today: slice
    """The steps for which the plan is carried out."""
    plant: Plant
    """Over today and tomorrow. It has no charge on peaks and no real stored energy, which differ between ways."""

    @property
    def steps_today(self) -> int:
        return int(self.today.stop - self.today.start)


def _prices_at(prices: Floats, steps: Ints) -> Floats:
    """Rows that are a view of one row stay so."""
    if prices.strides[0] == 0:
        return np.broadcast_to(prices[0, steps], (len(prices), len(steps)))
    return prices[:, steps]


def _costs_at(costs: Costs, steps: Ints) -> Costs:
    return replace(
        costs,
        buy=_prices_at(costs.buy, steps),
        sell=_prices_at(costs.sell, steps),
        may_trade=costs.may_trade[steps],
        on_received=None if costs.on_received is None else _prices_at(costs.on_received, steps),
        on_given=None if costs.on_given is None else _prices_at(costs.on_given, steps),
        peak=None,
        cap=None,
        passed_on=None,
        both_ways_kwh=None,
    )


def _expected_heating(pump: HeatPump, horizon: slice, steps_a_day: int) -> HeatPump:
    """The weather is expected to be yesterday's. Where there was none yet, no heat is, and the COP is of no account."""
    most_kwh = pump.most_kwh[horizon]
    last_day = slice(max(horizon.start - steps_a_day, 0), horizon.start)
    heat_kwh, cop = as_yesterday(np.array([pump.heat_kwh[last_day], pump.cop[last_day]]), len(most_kwh), steps_a_day)
    cop = np.maximum(cop, 1)
    return replace(pump, heat_kwh=np.minimum(heat_kwh, cop * most_kwh), cop=cop, most_kwh=most_kwh)


def _expected(
    plant: Plant, asset: Asset, horizon: slice, day_starts: Ints, demand_kwh: Floats, generation_kwh: Floats
) -> Asset:
    """Return an asset over the horizon. Limits that depend on its owner's demand are taken from the forecast."""
    community = plant.rates.community
    if isinstance(asset, Shiftable):
        load = shiftable_load(community, asset.row, demand_kwh, day_starts)
        for tomorrow in day_starts[1:]:  # Load moves within a day, so tomorrow's can wait for tomorrow's plan.
            load.most_down_kwh[tomorrow:] = load.most_up_kwh[tomorrow:] = 0
        return load
    if isinstance(asset, HeatPump):
        return _expected_heating(asset, horizon, round(24 / community.step_h))
    store = asset.during(horizon)
    if store.drive_kwh is not None and (car := community.members[asset.row].ev) and car.charger == "V2H":
        return replace(store, discharge_limit=home_need_kwh(demand_kwh, generation_kwh, store.charge_limit))
    return store


def _outlook(plant: Plant, start: int, midnight: int, end: int) -> Outlook:
    community, horizon, steps = plant.rates.community, slice(start, end), np.arange(start, end)
    steps_a_day = round(24 / community.step_h)
    # Tomorrow's prices are not yet published, so today's stand in for them.
    priced = np.where(steps < max(midnight, steps_a_day), steps, steps - steps_a_day)
    priced = np.where(priced < max(midnight, steps_a_day), priced, priced - steps_a_day)  # A day of 25 hours.
    demand_kwh, generation_kwh = forecast(plant, horizon)
    day_starts = np.array([0, midnight - start] if midnight < end else [0])
    expected = replace(
        plant,
        idle_kwh=generation_kwh - demand_kwh,
        generation_kwh=generation_kwh,
        assets=[
            _expected(plant, asset, horizon, day_starts, demand_kwh[asset.row], generation_kwh[asset.row])
            for asset in plant.assets
        ],
        costs=_costs_at(plant.costs, priced),
        tariff=replace(plant.tariff, grid=Prices(*(each[priced] for each in plant.tariff.grid))),
        day_starts=day_starts,
        premium=plant.premium[priced],
        first_step=start,
    )
    return Outlook(slice(start, midnight), expected)


def outlooks(plant: Plant) -> list[Outlook]:
    """Return one for each day. The last day has no tomorrow."""
    end = plant.idle_kwh.shape[1]
    midnights = [*map(int, plant.day_starts), end, end]
    return [_outlook(plant, *midnights[day : day + 3]) for day in range(len(plant.day_starts))]
