"""A community's equipment with its limits and prices: all that is needed to schedule it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.community.description.car_batteries import car_battery
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.description.heating import heat_pumps
from peerwatt.community.description.keys import BatteryKeys, RuleKeys, TermKeys
from peerwatt.community.description.rates import Rates
from peerwatt.community.operation.marginal_costs import marginal_costs, price_bounds
from peerwatt.markets.settlement import Tariff
from peerwatt.scheduling.equipment import Asset, Shiftable, Store
from peerwatt.scheduling.pooling import Traded
from peerwatt.scheduling.problem import Problem

Kind = Literal["car", "battery", "load", "heat", "shared"]


@dataclass(frozen=True)
class Schedule:
    added_kwh: Floats
    """What each asset adds to its owner's demand in each step."""
    public_kwh: Floats
    """What each asset takes from public chargers."""
    days_settled: float = np.nan
    """After bidding in rounds: the share of days on which prices came to rest."""
    curtailed_kwh: Floats | None = None
    """By meter and step: generation that is cut to keep the connection's limit."""
    plans: Sequence["Schedule"] | None = None
    """Under forecasts: what was planned at each midnight."""
    traded: Traded | None = None
    """The trades of a planner who has to plan them too."""
    missed: float = 0.0
    """With perfect foresight: the most by which whoever made it could have done better."""
    is_central: bool = False
    """Whether a user's market took it from the central model. Its batteries then follow all meters together."""

    def with_assets(self, chosen: Sequence[int], added_kwh: Floats | float) -> "Schedule":
        changed = replace(self, added_kwh=self.added_kwh.copy())
        changed.added_kwh[list(chosen)] = added_kwh
        return changed


@dataclass(frozen=True, kw_only=True)
class Plant(Problem):
    """A community's problem. Its meters are the members', and then the community's own."""

    kinds: list[Kind]
    tariff: Tariff
    """The bounds of a local price."""
    rates: Rates
    rules: RuleKeys
    public_kwh: Floats
    """What each car must buy at public chargers, however it is run."""
    public_price: float
    premium: Floats
    """On a kWh shared. `costs` count it as if the receiver got it."""
    first_step: int = 0
    """Of the community's period. It is later in a day's outlook."""

    @property
    def own_meter(self) -> int:
        """The row of the community's own meter, which is also the number of members."""
        return len(self.idle_kwh) - 1

    @property
    def members(self) -> slice:
        return slice(self.own_meter)

    @property
    def is_one_meter(self) -> bool:
        """Whether there is one member, with no shared generation, and so no one to trade with."""
        return self.own_meter == 1 and not self.generation_kwh[self.own_meter].any()

    @property
    def knows_the_future(self) -> bool:
        """Without equipment there is nothing to plan, and foresight changes nothing."""
        return self.rules.foresight == "perfect" or not self.assets

    def of_kind(self, *kinds: Kind) -> list[int]:
        return [index for index, kind in enumerate(self.kinds) if kind in kinds]

    def idle(self) -> Schedule:
        public_kwh = np.zeros(len(self.assets))
        public_kwh[self.of_kind("car")] = self.public_kwh
        return Schedule(np.zeros((len(self.assets), self.idle_kwh.shape[1])), public_kwh)

    def net_kwh(self, schedule: Schedule) -> Floats:
        return self.net_with(schedule.added_kwh, schedule.curtailed_kwh)

    def public_costs(self, schedule: Schedule) -> Floats:
        """Return what each meter's owner pays at public chargers."""
        rows = np.array([asset.row for asset in self.assets], dtype=int)
        return self.public_price * np.bincount(rows, schedule.public_kwh, len(self.idle_kwh)).astype(float)


def _battery(community: AssembledCommunity, row: int, battery: BatteryKeys) -> Store:
    limit_kwh = np.full(len(community.times), battery.kw * community.step_h)
    if row < len(community.names):
        limit_kwh[~community.present[row]] = 0
    return Store(row, battery.kwh, battery.round_trip**0.5, limit_kwh, limit_kwh)


def shiftable_load(community: AssembledCommunity, row: int, kwh: Floats, day_starts: Ints) -> Shiftable:
    """Load stays within its day's lowest and highest (Eq. 14 of Meinke et al.), and within the member's share."""
    shiftable, day_lengths = community.members[row].shiftable, np.diff(day_starts, append=len(kwh))
    assert shiftable
    lowest_kwh = np.minimum.reduceat(kwh, day_starts).repeat(day_lengths)
    highest_kwh = np.maximum.reduceat(kwh, day_starts).repeat(day_lengths)
    most_down_kwh = np.clip(shiftable.share * kwh, 0, kwh - lowest_kwh)
    return Shiftable(row, most_down_kwh, highest_kwh - kwh, shiftable.inconvenience / community.step_h)


def _shiftable_loads(community: AssembledCommunity) -> list[Asset]:
    rows = [row for row, member in enumerate(community.members) if member.shiftable]
    return [shiftable_load(community, row, community.demand_kwh[row], community.day_starts) for row in rows]


def plant_of(community: AssembledCommunity, terms: TermKeys) -> Plant:
    rules, shared = terms.rules, community.setup.shared_battery
    rates, kept, slope = Rates(community, rules.feed_in), 1 - terms.loss, rules.grid_price_slope / community.step_h
    costs = marginal_costs(rates, kept, slope)
    cars = [car_battery(community, number) for number in range(len(community.cars))]
    by_kind: dict[Kind, list[Asset]] = {
        "car": [car.store for car in cars],
        "battery": [
            _battery(community, row, each.battery) for row, each in enumerate(community.members) if each.battery
        ],
        "load": _shiftable_loads(community),
        "heat": [*heat_pumps(community)],
        "shared": [_battery(community, len(community.names), shared)] if shared else [],
    }
    own_kwh, limit_kw = community.shared_generation_kwh, community.setup.connection_kw
    if own_kwh is None:
        own_kwh = np.zeros((1, len(community.times)))
    public_price = rules.public_charging_price or max(2 * float(costs.buy.max()), 0.01)
    return Plant(
        idle_kwh=np.vstack([community.generation_kwh - community.demand_kwh, own_kwh]),
        generation_kwh=np.vstack([community.generation_kwh, own_kwh]),
        assets=[asset for assets in by_kind.values() for asset in assets],
        kinds=[kind for kind, assets in by_kind.items() for _ in assets],
        costs=replace(costs, fixed=costs.fixed + public_price * sum(car.public_kwh for car in cars)),
        grid_charging=rules.grid_charging,
        feeds_in=rules.feed_in,
        tariff=price_bounds(rates, kept, slope),
        rates=rates,
        premium=rates.premium,
        day_starts=community.day_starts,
        rules=rules,
        public_kwh=np.array([car.public_kwh for car in cars]),
        public_price=public_price,
        limit_kwh=None if limit_kw is None else limit_kw * community.step_h,
    )
