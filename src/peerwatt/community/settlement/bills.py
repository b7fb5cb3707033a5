"""From a schedule and a market's rule to every flow and every bill."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.description.community import Community
from peerwatt.community.operation.centrally import cheapest_trades, why_not_surely_best
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.community.operation.ways import Schedules
from peerwatt.community.settlement.invoice import Flows, Items, invoice
from peerwatt.community.settlement.markets import CATALOGUE, Design
from peerwatt.markets.sdr import Prices
from peerwatt.markets.settlement import Trades, offers_and_needs, pro_rata, share_of


@dataclass(frozen=True)
class Outcome:
    schedule: Schedule
    flows: Flows
    local_prices: Prices
    """Of a kWh received from or given to a neighbour."""
    owed: Floats
    """To suppliers and public chargers, by meter."""
    items: Items
    """Of each member's bill: what it owes outside, and what it pays or earns within the community."""
    inconvenience: Floats

    @property
    def bills(self) -> Floats:
        return _total(self.items)

    @property
    def operator_balance(self) -> float:
        return float(self.bills.sum() - self.owed.sum())

    @property
    def real_cost(self) -> float:
        return float(self.owed.sum() + self.inconvenience.sum())


def _total(items: Items) -> Floats:
    return np.sum(list(items.values()), axis=0)


def _untraded(net_kwh: Floats) -> Flows:
    offers_kwh, needs_kwh = offers_and_needs(net_kwh)
    nothing = np.broadcast_to(0.0, net_kwh.shape)
    return Flows(needs_kwh, offers_kwh, nothing, nothing)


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
        """A gain that no price divides goes by members' shares, or else by the energy through their meters."""
        if any(member.share for member in self.community.members):
            return self.plant.rates.ownership
        metered_kwh = np.abs(self.plant.net_kwh(self.schedules.apart)[self.plant.members]).sum(axis=1)
        return metered_kwh / metered_kwh.sum() if metered_kwh.any() else self.plant.rates.ownership

    def _metered(self, flows: Flows) -> Flows:
        """Add what passed both ways within a step. A supplier bills each register whole."""
        if self.community.both_ways_kwh is None:
            return flows
        both_kwh = np.vstack([self.community.both_ways_kwh, np.zeros(len(self.community.times))])
        return replace(flows, import_kwh=flows.import_kwh + both_kwh, export_kwh=flows.export_kwh + both_kwh)

    def _as_credited(self, flows: Flows, trades: Trades) -> Flows:
        """Where the law says so, what the community's own meter exports is credited to those who did not use it."""
        if self.plant.rates.sharing.unused == "producer":
            return flows
        members, own = self.plant.members, self.plant.own_meter
        parts = self.plant.rates.ownership[:, None]
        if trades.unused_kwh is not None:
            unused_kwh = np.where(self.community.present, trades.unused_kwh[members], 0)
            parts = np.where(unused_kwh.any(axis=0), share_of(unused_kwh, unused_kwh.sum(axis=0)), parts)
        credited_kwh = flows.export_kwh[members] + parts * flows.export_kwh[own]
        return replace(flows, export_kwh=np.vstack([credited_kwh, np.zeros(credited_kwh.shape[1])]))

    def _owed(self, design: Design, schedule: Schedule, flows: Flows, trades: Trades) -> Items:
        purchases = None if design.way == "apart" else trades.received_kwh @ trades.prices.buy
        items = invoice(self.plant, self._as_credited(self._metered(flows), trades), purchases)
        return items | {"public charging": self.plant.public_costs(schedule)}

    def _through_the_battery(
        self, flows: Flows, charging_kwh: Floats, discharging_kwh: Floats
    ) -> tuple[Floats, Floats]:
        """The shared battery takes from the surplus that trading left, and gives to the need that it left."""
        members, kept, may_trade = self.plant.members, self.plant.costs.kept, self.plant.costs.may_trade
        left_over_kwh, still_needed_kwh = flows.export_kwh[members], flows.import_kwh[members]
        charged_kwh = np.where(may_trade, np.minimum(kept * left_over_kwh.sum(axis=0), charging_kwh), 0)
        supplied_kwh = np.where(may_trade, np.minimum(kept * discharging_kwh, still_needed_kwh.sum(axis=0)), 0)
        received_kwh = np.vstack([pro_rata(still_needed_kwh, supplied_kwh), charged_kwh])
        return received_kwh, np.vstack([pro_rata(left_over_kwh, charged_kwh / kept), supplied_kwh / kept])

    def _by_rule(self, design: Design, schedule: Schedule) -> Outcome:
        """Members and any shared generation trade by the market's rule. Then the shared battery trades with them."""
        assert design.rule
        plant, members, own = self.plant, self.plant.members, self.plant.own_meter
        net_kwh = plant.net_kwh(schedule)
        charging_kwh, discharging_kwh = np.maximum(-net_kwh[own], 0), np.maximum(net_kwh[own] - plant.idle_kwh[own], 0)
        net_kwh[own] = np.clip(net_kwh[own], 0, plant.idle_kwh[own])  # Generation that the battery leaves.
        trades = design.rule(net_kwh, plant)
        flows = _untraded(net_kwh).after(trades.received_kwh, trades.given_kwh)
        owed = self._owed(design, schedule, flows, trades)
        items = owed | {
            "bought locally": trades.received_kwh @ trades.prices.buy,
            "sold locally": -(trades.given_kwh @ trades.prices.sell),
            "share of the common bill": np.zeros(len(net_kwh)) + trades.lump_sums,
        }
        own_bill = _total(items)[own]
        items = {name: amounts[members] for name, amounts in items.items()}
        items["shared generation"] = own_bill * plant.rates.ownership

        if schedule.added_kwh[plant.of_kind("shared")].any():
            flows.import_kwh[own] += charging_kwh
            flows.export_kwh[own] += discharging_kwh
            received_kwh, given_kwh = self._through_the_battery(flows, charging_kwh, discharging_kwh)
            flows, without = flows.after(received_kwh, given_kwh), _total(owed)
            owed = self._owed(design, schedule, flows, trades)
            gain = without.sum() - _total(owed).sum()
            credits = gain * self._shares_of_gain
            if design.hub_price:
                discounts = received_kwh[members] @ (plant.tariff.grid.buy - design.hub_price(plant))
                credits = discounts - max(discounts.sum() - gain, 0) * self._shares_of_gain
            # The supplier's lines are those of the real flows, and the battery's line makes up the difference.
            items |= {name: amounts[members] for name, amounts in owed.items()}
            items["shared battery"] = (without - _total(owed))[members] - credits
        inconvenience = plant.inconvenience(schedule)[members]
        return Outcome(schedule, self._metered(flows), trades.prices, _total(owed), items, inconvenience)

    def _sharing_the_gain(self, outcome: Outcome) -> Outcome:
        """Make each member as well off as without trading, counting inconvenience, and then split what is left."""
        no_better_off = self.baseline.bills + self.baseline.inconvenience - outcome.inconvenience
        bills = no_better_off - (no_better_off.sum() - outcome.owed.sum()) * self._shares_of_gain
        items = {name: amounts for name, amounts in outcome.items.items() if name != "share of the common bill"}
        return replace(outcome, items=items | {"share of the common bill": bills - _total(items)})

    def settle(self, design: Design, schedule: Schedule) -> Outcome:
        if design.rule:
            return self._by_rule(design, schedule)
        net_kwh, members = self.plant.net_kwh(schedule), self.plant.members
        trades = cheapest_trades(self.plant, net_kwh)
        flows = _untraded(net_kwh).after(trades.received_kwh, trades.given_kwh)
        owed, inconvenience = self._owed(design, schedule, flows, trades), self.plant.inconvenience(schedule)[members]
        items = {name: amounts[members] for name, amounts in owed.items()}
        return self._sharing_the_gain(
            Outcome(schedule, self._metered(flows), trades.prices, _total(owed), items, inconvenience)
        )

    def _no_dearer_than_any_market(self, planned: Outcome) -> Outcome:
        """Where the programme is not exact, the optimum is the cheapest of its own plan and all the markets'."""
        best = planned
        for design in CATALOGUE.values():
            if design.rule and design.way != "apart" and not design.why_not(self.plant):
                outcome = self.outcome(design)
                if outcome.real_cost < best.real_cost - 1e-7 * abs(best.real_cost):
                    best = outcome
        return replace(self._sharing_the_gain(best), schedule=replace(best.schedule, days_settled=np.nan))

    def outcome(self, design: Design) -> Outcome:
        if design.way == "apart":
            return self.baseline
        outcome = self.settle(design, self.schedules.of(design.way))
        if design.rule is None and why_not_surely_best(self.plant):
            return self._no_dearer_than_any_market(outcome)
        return outcome
