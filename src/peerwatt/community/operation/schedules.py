"""Who runs the batteries, cars and shiftable load, and against which prices.

Net energy here has a row for each member, and a last one for the shared battery.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.description.community import Community
from peerwatt.community.description.keys import Battery, Terms
from peerwatt.markets import central, settlement
from peerwatt.markets.bidding import step_limit
from peerwatt.markets.demand_shift import market as demand_shift
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.markets.sdr import Prices, surplus_and_deficit
from peerwatt.markets.stores import Store, cheapest_flows

_STEP_LIMITS_KW = ((2, 1.0), (6, 0.2), (12, 0.1))
"""Eq. 8 of Hutty et al., as power."""
_RATIO_TOLERANCE = 0.02
_PASSES = 3
"""For a member with both a battery and a car, each is rescheduled around the other this often."""


@dataclass(frozen=True)
class Schedule:
    flows_kwh: Floats
    """Into each store, in the order of `Assets.stores`."""
    public_kwh: Floats
    shifts_kwh: Floats | float = 0.0
    """Added to each row's demand."""


@dataclass(frozen=True)
class Assets:
    community: Community
    terms: Terms

    @cached_property
    def tariff(self) -> settlement.Tariff:
        buy, sell = self.community.grid
        return settlement.Tariff(Prices(buy, np.minimum(sell * self.terms.rules.feed_in, buy)), 1 - self.terms.loss)

    @cached_property
    def idle_kwh(self) -> Floats:
        community = self.community
        return np.vstack([community.generation_kwh - community.demand_kwh, np.zeros(len(community.times))])

    @cached_property
    def stores(self) -> list[Store]:
        """The cars, the members' batteries, and then the shared battery."""
        community, stores = self.community, []
        public_price = self.terms.rules.public_charging_price or max(2 * community.grid.buy.max(), 0.01)
        cars = [(row, member.ev) for row, member in enumerate(community.members) if member.ev]
        for (row, car), drive_kwh, at_home in zip(cars, community.drive_kwh, community.at_home, strict=True):
            limit = car.kw * community.step_h * at_home
            given = {"V1G": 0 * limit, "V2H": np.clip(-self.idle_kwh[row], 0, limit), "V2G": limit}[car.charger]
            stores.append(
                Store(
                    row, car.kwh, car.round_trip**0.5, limit, given, car.kwh / 2, drive_kwh, at_home < 1, public_price
                )
            )
        batteries: list[Battery | None] = [
            *(member.battery for member in community.members),
            community.setup.shared_battery,
        ]
        for row, battery in enumerate(batteries):
            if battery:
                limit = np.full(len(community.times), battery.kw * community.step_h)
                stores.append(Store(row, battery.kwh, battery.round_trip**0.5, limit, limit))
        return stores

    def indices(self, *kinds: str) -> list[int]:
        """Return the places in `stores` of each `car`, `battery` or `shared` battery."""
        shared = len(self.community.names)
        kind = ["shared" if s.row == shared else "battery" if s.drive_kwh is None else "car" for s in self.stores]
        return [index for index, its in enumerate(kind) if its in kinds]

    @cached_property
    def shiftable(self) -> list[central.Shiftable]:
        """Load stays within its day's lowest and highest (Eq. 14 of Meinke et al.), and within the member's share."""
        community, loads = self.community, []
        lengths = np.diff(community.day_starts, append=len(community.times))
        for row, (member, kwh) in enumerate(zip(community.members, community.demand_kwh, strict=True)):
            if member.shiftable:
                least, most = (
                    extreme.reduceat(kwh, community.day_starts).repeat(lengths) for extreme in (np.minimum, np.maximum)
                )
                loads.append(central.Shiftable(row, np.minimum(kwh - least, member.shiftable.share * kwh), most - kwh))
        return loads

    def net_kwh(self, schedule: Schedule) -> Floats:
        net_kwh = self.idle_kwh - schedule.shifts_kwh
        for store, flow_kwh in zip(self.stores, schedule.flows_kwh, strict=True):
            net_kwh[store.row] -= flow_kwh
        return net_kwh

    def _answer(self, schedule: Schedule, prices: Prices, limit_kwh: float = np.inf) -> Schedule:
        """Let each member reschedule its own stores, moving none by more than a limit."""
        net_kwh, flows_kwh, public_kwh = self.net_kwh(schedule), schedule.flows_kwh.copy(), schedule.public_kwh.copy()
        own = self.indices("car", "battery")
        rows = [self.stores[index].row for index in own]
        for index in own + [k for k, row in zip(own, rows, strict=True) if rows.count(row) > 1] * (_PASSES - 1):
            store, before = self.stores[index], schedule.flows_kwh[index]
            most = store.charge_limit
            if store.drive_kwh is None and not self.terms.rules.grid_charging:
                most = np.minimum(most, self.community.generation_kwh[store.row])
            net_kwh[store.row] += flows_kwh[index]
            least, most = np.maximum(-store.discharge_limit, before - limit_kwh), np.minimum(most, before + limit_kwh)
            flows_kwh[index], public_kwh[index] = cheapest_flows(store, net_kwh[store.row], prices, least, most)
            net_kwh[store.row] -= flows_kwh[index]
        return Schedule(flows_kwh, public_kwh)

    @cached_property
    def alone(self) -> Schedule:
        """Each member runs its own battery and car against the grid's tariff."""
        idle = Schedule(np.zeros((len(self.stores), len(self.community.times))), np.zeros(len(self.stores)))
        return self._answer(idle, self.tariff.grid)

    def by_bidding(self) -> tuple[Schedule, float]:
        """Members answer SDR prices, as in Hutty et al. Return the schedule, and the share of days that settled."""
        schedule, issued = self.alone, settlement.delivered_ratio(self.net_kwh(self.alone), self.tariff)
        gaps = np.zeros_like(issued)
        for round_number in range(1, self.terms.rules.rounds * bool(self.indices("car", "battery")) + 1):
            limit_kwh = step_limit(_STEP_LIMITS_KW, round_number) * self.community.step_h
            schedule = self._answer(schedule, settlement.sdr_signal(issued, self.tariff), limit_kwh)
            resulting = settlement.delivered_ratio(self.net_kwh(schedule), self.tariff)
            gaps, issued = np.abs(resulting - issued), (issued + resulting) / 2
            if gaps.max() < _RATIO_TOLERANCE:
                break
        return schedule, float((np.maximum.reduceat(gaps, self.community.day_starts) < _RATIO_TOLERANCE).mean())

    def by_shifting(self) -> tuple[Schedule, float]:
        """Members shift load under SDR prices, as in Meinke et al. Return the same as `by_bidding`."""
        community, loads, net_kwh = self.community, self.shiftable, self.net_kwh(self.alone)
        rows, lengths = [load.row for load in loads], np.diff(community.day_starts, append=len(community.times))
        real = np.arange(lengths.max()) < lengths[:, None]

        def by_day(series: Floats) -> Floats:
            padded = np.zeros((*series.shape[:-1], *real.shape))
            padded[..., real] = series
            return padded

        # Those who cannot shift count as one seller and one buyer.
        surplus_kwh, deficit_kwh = surplus_and_deficit(np.delete(net_kwh, rows, axis=0))
        demand_kwh = np.vstack([community.demand_kwh[rows], 0 * surplus_kwh, deficit_kwh])
        supply_kwh = demand_kwh + np.vstack([net_kwh[rows], surplus_kwh, -deficit_kwh])
        limits_kwh = np.array([demand_kwh, demand_kwh])
        limits_kwh[:, :-2] += np.array([[-load.most_down_kwh for load in loads], [load.most_up_kwh for load in loads]])
        alphas = [member.shiftable.inconvenience / community.step_h for member in community.members if member.shiftable]
        peers = Peers(by_day(demand_kwh), by_day(supply_kwh), np.array([*alphas, 1, 1]), by_day(limits_kwh))
        outcome = demand_shift.settle(
            peers, Prices(*by_day(np.array(self.tariff.grid))), demand_shift.Rules(self.terms.rules.rounds)
        )
        shifts_kwh = np.zeros_like(net_kwh)
        shifts_kwh[rows] = outcome.demand_kwh[:-2, real] - community.demand_kwh[rows]
        return replace(self.alone, shifts_kwh=shifts_kwh), float(outcome.converged.mean())

    def centrally(self, schedule: Schedule, chosen: Sequence[int], with_shifting: bool = False) -> Schedule:
        """Reschedule some stores for the community's least cost, leaving the others as they are."""
        chosen, flows_kwh, public_kwh = list(chosen), schedule.flows_kwh.copy(), schedule.public_kwh.copy()
        flows_kwh[chosen] = 0
        loads, most_charged_kwh = self.shiftable * with_shifting, None
        if not self.terms.rules.grid_charging:
            charged_kwh = np.maximum(flows_kwh[self.indices("battery", "shared")], 0).sum(axis=0)
            most_charged_kwh = np.maximum(self.community.generation_kwh.sum(axis=0) - charged_kwh, 0)
        net_kwh, stores = self.net_kwh(Schedule(flows_kwh, public_kwh)), [self.stores[index] for index in chosen]
        added_kwh, public_kwh[chosen] = central.least_cost(
            net_kwh, stores, loads, self.tariff, self.community.day_starts, most_charged_kwh
        )
        shifts_kwh = np.zeros_like(net_kwh)
        flows_kwh[chosen], shifts_kwh[[load.row for load in loads]] = np.split(added_kwh, [len(chosen)])
        return Schedule(flows_kwh, public_kwh, shifts_kwh)
