"""From a schedule and a market's rule to every flow and every bill."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.description.community import Community
from peerwatt.community.operation.centrally import cheapest_trades
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.community.operation.ways import Schedules
from peerwatt.community.settlement.markets import CATALOGUE, Design
from peerwatt.markets.sdr import Prices
from peerwatt.markets.settlement import Trades, offers_and_needs, pro_rata


@dataclass(frozen=True)
class Flows:
    """kWh by meter and step: the members' meters, and then the community's own."""

    import_kwh: Floats
    export_kwh: Floats
    """Without feed-in, this is curtailed."""
    received_kwh: Floats
    given_kwh: Floats

    def after(self, received_kwh: Floats, given_kwh: Floats) -> "Flows":
        """Return the flows with some of the imports and exports traded instead."""
        return Flows(
            np.maximum(self.import_kwh - received_kwh, 0),
            np.maximum(self.export_kwh - given_kwh, 0),
            self.received_kwh + received_kwh,
            self.given_kwh + given_kwh,
        )


@dataclass(frozen=True)
class Outcome:
    schedule: Schedule
    flows: Flows
    local_prices: Prices
    """Of a kWh received from or given to a neighbour."""
    owed: Floats
    """To suppliers and public chargers, by meter."""
    bills: Floats
    """By member: what it owes outside, with what it pays or earns within the community."""
    inconvenience: Floats

    @property
    def operator_balance(self) -> float:
        return float(self.bills.sum() - self.owed.sum())


def _with_own_meter(members_kwh: Floats) -> Floats:
    return np.vstack([members_kwh, np.zeros(members_kwh.shape[1])])


@dataclass(frozen=True)
class Accounts:
    community: Community
    schedules: Schedules

    @property
    def plant(self) -> Plant:
        return self.schedules.plant

    @cached_property
    def baseline(self) -> Outcome:
        return self.settle(CATALOGUE["grid"], self.schedules.apart)

    @cached_property
    def _shares_of_gain(self) -> Floats:
        """A gain that no price divides goes to the members by the energy through their meters without trading."""
        metered_kwh = np.abs(self.plant.net_kwh(self.schedules.apart)[self.plant.members]).sum(axis=1)
        return metered_kwh / metered_kwh.sum() if metered_kwh.any() else np.full(len(metered_kwh), 1 / len(metered_kwh))

    def _metered(self, flows: Flows) -> Flows:
        """Add what passed both ways within a step. A supplier bills each register whole."""
        if self.community.both_ways_kwh is None:
            return flows
        both_kwh = _with_own_meter(self.community.both_ways_kwh)
        return replace(flows, import_kwh=flows.import_kwh + both_kwh, export_kwh=flows.export_kwh + both_kwh)

    def _owed(self, flows: Flows, schedule: Schedule) -> Floats:
        metered = self._metered(flows)
        return self.plant.costs.of_meters(metered.import_kwh, metered.export_kwh) + self.plant.public_costs(schedule)

    def _through_the_battery(self, flows: Flows) -> tuple[Floats, Floats]:
        """The shared battery takes from the surplus that trading left, and gives to the need that it left."""
        tariff, members, battery = self.plant.tariff, self.plant.members, self.plant.own_meter
        left_over_kwh, still_needed_kwh = flows.export_kwh[members], flows.import_kwh[members]
        charged_kwh = tariff.delivered_kwh(left_over_kwh.sum(axis=0), flows.import_kwh[battery])
        supplied_kwh = tariff.delivered_kwh(flows.export_kwh[battery], still_needed_kwh.sum(axis=0))
        received_kwh = np.vstack([pro_rata(still_needed_kwh, supplied_kwh), charged_kwh])
        given_kwh = np.vstack([pro_rata(left_over_kwh, charged_kwh / tariff.kept), supplied_kwh / tariff.kept])
        return received_kwh, given_kwh

    def _by_rule(self, design: Design, trades: Trades, schedule: Schedule, untraded: Flows) -> tuple[Flows, Floats]:
        """Members trade with each other by the market's rule, and then with the shared battery."""
        members = self.plant.members
        flows = untraded.after(_with_own_meter(trades.received_kwh), _with_own_meter(trades.given_kwh))
        bills = self._owed(flows, schedule)[members] + trades.payments()
        if not schedule.added_kwh[self.plant.of_kind("shared")].any():
            return flows, bills
        received_kwh, given_kwh = self._through_the_battery(flows)
        with_battery = flows.after(received_kwh, given_kwh)
        gain = self._owed(flows, schedule)[members].sum() - self._owed(with_battery, schedule).sum()
        if design.hub_price is None:
            return with_battery, bills - gain * self._shares_of_gain
        discounts = received_kwh[members] @ (self.plant.tariff.grid.buy - design.hub_price(self.plant))
        loss = max(discounts.sum() - gain, 0)
        return with_battery, bills - discounts + loss * self._shares_of_gain

    def _sharing_the_gain(self, flows: Flows, schedule: Schedule) -> Floats:
        """Make each member as well off as without trading, counting inconvenience, and then split what is left."""
        inconvenience = self.plant.inconvenience(schedule)[self.plant.members]
        no_better_off = self.baseline.bills + self.baseline.inconvenience - inconvenience
        return no_better_off - (no_better_off.sum() - self._owed(flows, schedule).sum()) * self._shares_of_gain

    def settle(self, design: Design, schedule: Schedule) -> Outcome:
        plant, net_kwh = self.plant, self.plant.net_kwh(schedule)
        offers_kwh, needs_kwh = offers_and_needs(net_kwh)
        untraded = Flows(needs_kwh, offers_kwh, np.zeros_like(net_kwh), np.zeros_like(net_kwh))
        if design.rule is None:
            trades = cheapest_trades(plant, net_kwh)
            flows = untraded.after(trades.received_kwh, trades.given_kwh)
            bills = self._sharing_the_gain(flows, schedule)
        else:
            trades = design.rule(net_kwh[plant.members], plant)
            flows, bills = self._by_rule(design, trades, schedule, untraded)
        owed, inconvenience = self._owed(flows, schedule), plant.inconvenience(schedule)[plant.members]
        return Outcome(schedule, self._metered(flows), trades.prices, owed, bills, inconvenience)

    def outcome(self, design: Design) -> Outcome:
        return self.baseline if design.way == "apart" else self.settle(design, self.schedules.of(design.way))
