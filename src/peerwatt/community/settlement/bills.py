"""From a schedule and a market's rule to every flow and every bill."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.operation.planning import credit_depends_on_the_key
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.community.operation.ways import Ways
from peerwatt.community.settlement.invoice import Items, MeterFlows, invoice, total
from peerwatt.community.settlement.markets import CATALOGUE, Design
from peerwatt.markets.settlement import PricedTrades, unpaid
from peerwatt.scheduling.costs import Prices
from peerwatt.scheduling.pooling import offers_and_needs, pro_rata
from peerwatt.scheduling.problem import beyond

_ROUNDING = 1e-4
"""Of money, by a solver."""


@dataclass(frozen=True)
class Outcome:
    schedule: Schedule
    flows: MeterFlows
    local_prices: Prices
    """Of a kWh received from or given to a neighbour."""
    owed: Floats
    """To suppliers and public chargers, by meter."""
    items: Items
    """Of each member's bill: what it owes outside, and what it pays or earns within the community."""
    inconvenience: Floats
    battery_kwh: tuple[Floats, Floats] | None = None
    """The parts of what was received and given that passed the shared battery, and so have no local price."""
    cost_without_battery: float | None = None
    """The sum of the bills had the shared battery stood idle, where settling found that on the way."""

    @property
    def bills(self) -> Floats:
        return total(self.items)

    @property
    def operator_balance(self) -> float:
        return float(self.bills.sum() - self.owed.sum())

    @property
    def real_cost(self) -> float:
        return float(self.owed.sum() + self.inconvenience.sum())

    def drawn_kwh(self, feeds_in: bool) -> Floats:
        """Return the flow at the community's connection in each step. A surplus is negative."""
        import_kwh = self.flows.import_kwh.sum(axis=0)
        return import_kwh - self.flows.export_kwh.sum(axis=0) if feeds_in else import_kwh


def _is_below(cost: float, other: float) -> bool:
    return cost < other - 1e-7 * abs(other)


@dataclass(frozen=True)
class Accounts:
    community: AssembledCommunity
    schedules: Ways
    _real_costs: dict[Design, float] = field(default_factory=dict, init=False, repr=False, compare=False)
    """Of the markets settled so far. Their flows are too large to keep."""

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

    def _metered(self, flows: MeterFlows) -> MeterFlows:
        """Add what passed both ways within a step. A supplier bills each register whole."""
        if self.community.both_ways_kwh is None:
            return flows
        import_kwh, export_kwh = flows.import_kwh.copy(), flows.export_kwh.copy()
        import_kwh[self.plant.members] += self.community.both_ways_kwh
        export_kwh[self.plant.members] += self.community.both_ways_kwh
        return replace(flows, import_kwh=import_kwh, export_kwh=export_kwh)

    def _owed(self, schedule: Schedule, metered: MeterFlows, purchases: Floats | None, trades: PricedTrades) -> Items:
        items = invoice(self.plant, metered, purchases, trades.unused_kwh)
        return items | {"public charging": self.plant.public_costs(schedule)}

    def _through_the_battery(
        self, flows: MeterFlows, charging_kwh: Floats, discharging_kwh: Floats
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
        net_kwh, generated_kwh = plant.net_kwh(schedule), np.maximum(plant.idle_kwh[own], 0)
        at_own_meter_kwh = net_kwh[own].copy()
        net_kwh[own] = np.clip(at_own_meter_kwh, np.minimum(plant.idle_kwh[own], 0), generated_kwh)
        battery_kwh = at_own_meter_kwh - net_kwh[own]  # It charges from the community's generation first.
        trades = design.rule(net_kwh, plant)
        flows, purchases = MeterFlows.of(net_kwh, trades), trades.purchases()
        metered = self._metered(flows)
        owed = self._owed(schedule, metered, None if design.way == "apart" else purchases, trades)
        lump_sums = trades.lump_sums
        if np.isscalar(lump_sums):  # One sum for each member, and none for the community's own meter.
            lump_sums = np.append(np.full(own, lump_sums, dtype=float), 0)
        items = owed | {
            "bought locally": purchases,
            "sold locally": -trades.sales(),
            "share of the common bill": np.asarray(lump_sums),
        }
        own_bill = total(items)[own]
        items = {name: amounts[members] for name, amounts in items.items()}
        items["shared generation"] = own_bill * plant.rates.ownership

        inconvenience = plant.inconvenience(schedule.added_kwh)[members]
        if not schedule.added_kwh[plant.of_kind("shared")].any():
            return Outcome(schedule, metered, trades.prices, total(owed), items, inconvenience)

        cost_without_battery = None if generated_kwh.any() else float(total(items).sum())
        discharging_kwh, charging_kwh = offers_and_needs(battery_kwh)
        flows.import_kwh[own] += charging_kwh
        flows.export_kwh[own] += discharging_kwh
        received_kwh, given_kwh = self._through_the_battery(flows, charging_kwh, discharging_kwh)
        metered, without = self._metered(flows.after(received_kwh, given_kwh)), total(owed)
        owed = self._owed(schedule, metered, purchases, trades)
        gain = without.sum() - total(owed).sum()
        credits = gain * self._shares_of_gain
        if design.hub_price:
            discounts = received_kwh[members] @ (plant.tariff.grid.buy - design.hub_price(plant))
            discounts *= 1 + plant.rates.local_vat[members]
            credits = discounts - max(discounts.sum() - gain, 0) * self._shares_of_gain
        # The supplier's lines are those of the real flows, and the battery's line makes up the difference.
        items |= {name: amounts[members] for name, amounts in owed.items()}
        items["shared battery"] = (without - total(owed))[members] - credits
        return Outcome(
            schedule,
            metered,
            trades.prices,
            total(owed),
            items,
            inconvenience,
            (received_kwh, given_kwh),
            cost_without_battery,
        )

    def _sharing_the_gain(self, outcome: Outcome) -> Outcome:
        """Make each member as well off as without trading, counting inconvenience, and then split what is left."""
        no_better_off = self.baseline.bills + self.baseline.inconvenience - outcome.inconvenience
        bills = no_better_off - (no_better_off.sum() - outcome.owed.sum()) * self._shares_of_gain
        items = {name: amounts for name, amounts in outcome.items.items() if name != "share of the common bill"}
        return replace(outcome, items=items | {"share of the common bill": bills - total(items)})

    def settle(self, design: Design, schedule: Schedule) -> Outcome:
        if design.rule:
            return self._by_rule(design, schedule)
        net_kwh, members = self.plant.net_kwh(schedule), self.plant.members
        trades = unpaid(schedule.traded or self.plant.costs.cheapest_trades(net_kwh))
        metered = self._metered(MeterFlows.of(net_kwh, trades))
        owed = self._owed(schedule, metered, np.zeros(len(net_kwh)), trades)
        items = {name: amounts[members] for name, amounts in owed.items()}
        inconvenience = self.plant.inconvenience(schedule.added_kwh)[members]
        return self._sharing_the_gain(Outcome(schedule, metered, trades.prices, total(owed), items, inconvenience))

    def _keeps_the_limit(self, outcome: Outcome) -> bool:
        """Only such an outcome can stand in for the optimum."""
        if self.plant.limit_kwh is None:
            return True
        return not beyond(outcome.drawn_kwh(self.plant.rules.feed_in), self.plant.limit_kwh).any()

    def _no_dearer_than_any_market(self, planned: Outcome) -> Outcome:
        """Where the programme is not exact, the optimum is the cheapest of its own plan and all the markets'."""
        least_cost, cheapest = planned.real_cost, None
        for design in CATALOGUE.values():
            if design.rule and design.way != "apart" and not design.why_not(self.plant):
                cost = self._real_costs[design] if design in self._real_costs else self.outcome(design).real_cost
                if _is_below(cost, least_cost) and (
                    self.plant.limit_kwh is None or self._keeps_the_limit(self.outcome(design))
                ):
                    least_cost, cheapest = cost, design
        best = self._sharing_the_gain(self.outcome(cheapest)) if cheapest else planned
        return replace(best, schedule=replace(best.schedule, days_settled=np.nan), cost_without_battery=None)

    def outcome(self, design: Design) -> Outcome:
        if design.way == "apart":
            return self.baseline
        outcome = self.settle(
            design, self.schedules.by(design.planner) if design.planner else self.schedules.of(design.way)
        )
        if design.rule:
            self._real_costs[design] = outcome.real_cost
            return outcome
        if not self.plant.knows_the_future:  # To choose the cheapest afterwards would be hindsight.
            return outcome
        missed, baseline = outcome.schedule.missed, self.baseline
        least_cost = outcome.real_cost - missed
        if missed or credit_depends_on_the_key(self.plant):
            outcome = self._no_dearer_than_any_market(outcome)
        # A fee for taking part may be more than all that there is to gain.
        if _is_below(baseline.real_cost + _ROUNDING, outcome.real_cost) and self._keeps_the_limit(baseline):
            outcome, least_cost = baseline, min(least_cost, baseline.real_cost - baseline.schedule.missed)
        missed = outcome.real_cost - least_cost
        return replace(outcome, schedule=replace(outcome.schedule, missed=missed if missed > _ROUNDING else 0.0))
