"""What a user's market is given to run the equipment with, and the plans that it gets from that."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.operation.breaches import ROUNDING, levels_kwh, refuse_breaches
from peerwatt.community.operation.labels import GENERATION, MarketLabels
from peerwatt.community.operation.planning import centrally, each_alone
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.community.operation.rolling import Planner
from peerwatt.scheduling.costs import Costs
from peerwatt.scheduling.equipment import Shiftable
from peerwatt.scheduling.one_way import temptations
from peerwatt.scheduling.planner import least_cost
from peerwatt.scheduling.pooling import Traded
from peerwatt.scheduling.problem import Problem, Pull
from peerwatt.solvers.libraries import NoOptimumError

if TYPE_CHECKING:
    from peerwatt.scheduling.reference import Reference

_EQUIPMENT = {"battery": "battery", "car": "ev", "load": "shiftable", "heat": "heat_pump", "shared": "shared_battery"}
"""By the keys of a community file."""


def _asset_names(plant: Plant) -> list[tuple[str, str]]:
    owners = [*plant.rates.community.names, GENERATION]
    return [(owners[asset.row], _EQUIPMENT[kind]) for asset, kind in zip(plant.assets, plant.kinds, strict=True)]


class EquipmentPlan:
    """How all equipment is run. If you change `net_kwh` or `equipment_kwh` and return the plan, the change counts."""

    def __init__(self, plant: Plant, labels: MarketLabels, added_kwh: Floats, is_central: bool = False) -> None:
        self._plant, self._labels, self._added_kwh, self._is_central = plant, labels, added_kwh, is_central

    def _net_kwh_with(self, added_kwh: Floats) -> Floats:
        """The shared battery is left out, as it is for `settle`."""
        owned_kwh = (
            np.where(np.equal(self._plant.kinds, "shared")[:, None], 0, added_kwh) if len(added_kwh) else added_kwh
        )
        return self._plant.net_with(owned_kwh)[: len(self._labels.members)]

    def _by_equipment(self, kwh: Floats) -> pd.DataFrame:
        columns = pd.MultiIndex.from_tuples(_asset_names(self._plant), names=["member", "equipment"])
        return pd.DataFrame(kwh.T, self._labels.times.copy(deep=True), columns, copy=True)

    @cached_property
    def net_kwh(self) -> pd.DataFrame:
        """By time and member. A surplus is positive."""
        return self._labels.frame(self._net_kwh_with(self._added_kwh))

    @cached_property
    def equipment_kwh(self) -> pd.DataFrame:
        """What each piece of equipment takes, by time and (member, equipment). What it gives is negative."""
        return self._by_equipment(self._added_kwh)

    @property
    def level_kwh(self) -> pd.DataFrame:
        """What each battery, car and heat store holds at the end of each step, as the plan was made."""
        levels = np.full(self._added_kwh.shape, np.nan)
        for place, asset in enumerate(self._plant.assets):
            if not isinstance(asset, Shiftable):
                levels[place] = levels_kwh(asset.reservoir, self._added_kwh[place])
        return self._by_equipment(levels).dropna(axis="columns")

    def __repr__(self) -> str:
        return f"A plan for {len(self._added_kwh)} pieces of equipment. See net_kwh, equipment_kwh and level_kwh."


class MarketHomes:
    """The members and their equipment, over the time that is being planned.

    That is the whole period, or under forecasts today and tomorrow as they are expected.
    """

    def __init__(self, market: str, plant: Plant, alone: Callable[[], Schedule]) -> None:
        self._plant, self._labels, self._alone = plant, MarketLabels.of(market, plant), alone
        self._references: list[Reference] = []

    @property
    def tariff(self) -> pd.DataFrame:
        """`import` and `export` by time, as `settle` gets them. Unlike tariffs are averaged."""
        return self._labels.tariff(self._plant)

    @cached_property
    def _beyond_a_price(self) -> tuple[Floats, Floats, Floats]:
        """By meter: the factor for VAT and the charges on a kWh bought locally, and what one sold still earns."""
        plant = self._plant
        owed, earned = np.array([plant.costs.of_trading(row) for row in range(len(plant.idle_kwh))]).swapaxes(0, 1)
        return 1 + plant.rates.local_vat[:, None], owed + plant.premium, earned

    @property
    def import_prices(self) -> pd.DataFrame:
        """By time and member: the local price at which buying costs that member as much as importing."""
        with_vat, owed, _ = self._beyond_a_price
        return self._labels.frame((self._plant.costs.buy - owed) / with_vat)

    @property
    def export_prices(self) -> pd.DataFrame:
        """By time and member: the local price at which selling earns that member as much as exporting."""
        return self._labels.frame(self._plant.costs.sell - self._beyond_a_price[2])

    @cached_property
    def _alone_kwh(self) -> Floats:
        return self._alone().added_kwh

    @property
    def alone(self) -> EquipmentPlan:
        """The plan without trading: each member at its own least cost under its tariff."""
        return EquipmentPlan(self._plant, self._labels, self._alone_kwh)

    @property
    def step_h(self) -> float:
        """The length of a step in hours. A power of 1 kW is this many kWh in a step."""
        return self._plant.rates.community.step_h

    def cost(self, plan: EquipmentPlan) -> float:
        """Return what a plan costs the whole community at the cheapest trades, counting inconvenience.

        Charges that no plan can change, such as those per day, are left out.
        """
        return self._plant.cost(self._flows_of(plan)) - self._plant.costs.fixed

    def costs_without_trading(self, plan: EquipmentPlan) -> pd.Series:
        """Return the same by member, if nobody traded. For `alone`, that is what each can get by itself."""
        plant, added_kwh = self._plant, self._flows_of(plan)
        nothing = np.zeros(plant.idle_kwh.shape)
        costs = plant.costs.of_meters(plant.net_with(added_kwh), Traded(nothing, nothing)) + plant.inconvenience(
            added_kwh
        )
        return pd.Series(costs[: len(self._labels.members)], self._labels.members.copy(deep=True), name="cost")

    @cached_property
    def _owners(self) -> dict[int, tuple[list[int], Problem]]:
        """Each member that has equipment, with the places of its assets and its problem without trading."""
        plant = self._plant
        rows = sorted({asset.row for asset in plant.assets} - {plant.own_meter})
        return {
            row: ([k for k, asset in enumerate(plant.assets) if asset.row == row], plant.alone(row)) for row in rows
        }

    def _prices(self, prices: Any, what: str) -> Floats:
        if isinstance(prices, pd.DataFrame):
            return self._labels.finite_table(prices, what)
        return np.broadcast_to(self._labels.price(prices, what), (len(self._labels.members), len(self._labels.times)))

    def respond(
        self, buy: Any, sell: Any, near: EquipmentPlan | pd.DataFrame | None = None, weight: float = 0.0
    ) -> EquipmentPlan:
        """Return the plan in which each member runs its equipment at its own least cost at these prices.

        `buy` is the price of each kWh that a member draws, and `sell` of each that it feeds in. Each is a number, a
        Series by time, or a DataFrame by time and member. A member adds the VAT and charges that it owes on a kWh
        bought locally, and still minds its peak charge.

        With `near`, a plan or its `net_kwh`, each member also counts weight / 2 * (net_kwh - near)**2 in each step.
        `weight` is in money per kWh squared.
        """
        labels, (with_vat, owed, earned) = self._labels, self._beyond_a_price
        buy, sell = self._prices(buy, "buy"), self._prices(sell, "sell")
        if isinstance(weight, bool) or not isinstance(weight, Real) or not 0 <= float(weight) < np.inf:
            raise labels.error(f"weight is {weight!r}. Give a number of zero or more.")
        if near is None and weight:
            raise labels.error("weight is given without near. Give the plan to stay near, as near=plan.")
        if near is not None and not weight:
            raise labels.error("near has no effect at a weight of 0. Give a weight above zero, or leave near out.")
        near_kwh = None if near is None else labels.finite_table(getattr(near, "net_kwh", near), "near")
        added_kwh = self._plant.idle().added_kwh
        for row, (own, problem) in self._owners.items():
            prices = {"buy": with_vat[row] * buy[[row]] + owed[row], "sell": sell[[row]] + earned[row]}
            pull = None if near_kwh is None else Pull(near_kwh[[row]], float(weight))
            problem = replace(problem, costs=replace(problem.costs, **prices), pull=pull)
            added_kwh[own] = least_cost(problem, effort="quick").added_kwh
        return EquipmentPlan(self._plant, labels, added_kwh)

    def model(self) -> Any:
        """Return the central problem as a new Pyomo model, to change and then give to `solve`."""
        from peerwatt.scheduling.reference import Reference  # Pyomo takes a second to import.

        plant = self._plant
        meters = [*plant.rates.community.names, GENERATION]
        if meters.count(GENERATION) > 1:
            raise self._labels.error(f"a member is named '{GENERATION}', as the model's last meter is. Rename it.")
        self._references.append(Reference(plant, _asset_names(plant), meters, temptations(plant)))
        return self._references[-1].model

    def solve(self, model: Any) -> EquipmentPlan:
        """Minimise the `cost` of a model from `model()`, and return its plan. Its variables then hold the solution."""
        reference = next((each for each in self._references if each.model is model), None)
        if reference is None:
            raise self._labels.error("solve takes a model that this homes.model() returned, and no copy of one.")
        try:
            return EquipmentPlan(self._plant, self._labels, reference.solve(), is_central=True)
        except NoOptimumError as error:
            limit = ", and that connection_kw can be kept" * (self._plant.limit_kwh is not None)
            if error.is_infeasible:
                raise self._labels.error(f"the model has no solution. Check what was added to it{limit}.") from error
            raise self._labels.error(
                f"the solver found no optimum of the model ({error}). Check that the cost has a least value. If the "
                "model has many integer variables, in `directions` or of your own, plan a shorter period."
            ) from error
        except ValueError as error:
            raise self._labels.error(f"the model cannot be solved. {error}") from error

    def _giving(self, row: int, net_kwh: Floats) -> Floats:
        """Return the flows of a member's equipment that give this net energy. Those of one asset are checked later."""
        labels, wanted_kwh = self._labels, self._plant.idle_kwh[row] - net_kwh
        own, problem = self._owners.get(row, ([], None))
        if len(own) == 1:
            return wanted_kwh[None]
        flows_kwh = np.zeros((0, len(net_kwh)))
        if problem:
            no_price = np.zeros((1, len(net_kwh)))
            free = Costs(no_price, no_price, problem.costs.may_trade)
            indifferent = [
                replace(each, inconvenience=1e-6) if isinstance(each, Shiftable) else each for each in problem.assets
            ]
            nearest = replace(problem, assets=indifferent, costs=free, pull=Pull(net_kwh[None], 1.0))
            flows_kwh = least_cost(nearest, effort="bounded").added_kwh
        off_kwh = wanted_kwh - flows_kwh.sum(axis=0)
        if np.abs(off_kwh).max() > (100 if own else 1) * ROUNDING * max(np.abs(net_kwh).max(), 1):
            step, kinds = int(np.abs(off_kwh).argmax()), " and ".join(_asset_names(self._plant)[k][1] for k in own)
            limit = (
                f"the limits of its {kinds} allow" if own else "it has no equipment, so its load and generation give"
            )
            raise labels.error(
                f"its plan cannot be carried out. At {labels.when(step)}, the net_kwh of '{labels.members[row]}' is "
                f"{net_kwh[step]:.4g}, but {limit} {net_kwh[step] + off_kwh[step]:.4g}. To get the nearest plan that "
                "can, use homes.respond(0, 0, near=plan, weight=1)."
            )
        return flows_kwh

    def _flows_of(self, plan: Any) -> Floats:
        """Return a plan's flows, with any change that was made to its tables."""
        labels, names = self._labels, _asset_names(self._plant)
        if isinstance(plan, pd.DataFrame):
            plan, wanted_kwh = self.alone, plan
            plan.net_kwh = wanted_kwh
        if not isinstance(plan, EquipmentPlan):
            raise labels.error(
                f"a value of type {type(plan).__name__} is no plan. Let operate return one from homes.alone, "
                "homes.respond or homes.solve, or a DataFrame like its net_kwh."
            )
        if plan._plant is not self._plant:
            raise labels.error("this plan is from an earlier call. Make one from the homes that operate is given.")
        table = plan.equipment_kwh
        if not isinstance(table, pd.DataFrame) or sorted(table.columns) != sorted(names):
            raise labels.error("equipment_kwh has other columns than it came with. Change only its values.")
        steps = labels.order(table.index, labels.times, "equipment_kwh", "Change only its values.")
        added_kwh = labels.numbers(table[names], "equipment_kwh")[steps].T.astype(float)
        net_kwh = labels.finite_table(plan.net_kwh, "net_kwh")
        is_changed = ~np.isclose(net_kwh, plan._net_kwh_with(plan._added_kwh), rtol=0, atol=1e-9).all(axis=1)
        follows = np.isclose(net_kwh, plan._net_kwh_with(added_kwh), rtol=0, atol=1e-9).all(axis=1)
        for row in map(int, np.flatnonzero(is_changed & ~follows)):
            added_kwh[self._owners.get(row, ([],))[0]] = self._giving(row, net_kwh[row])
        return added_kwh


def planner_of(market: str, operate: Callable[[MarketHomes], Any]) -> Planner:
    """Return the planner that asks a user's function, and checks its plan."""

    def planner(plant: Plant, start: Schedule, chosen: list[int]) -> Schedule:
        # Under forecasts, `start` was planned from other stored energy.
        homes = MarketHomes(market, plant, lambda: start if plant.knows_the_future else each_alone(plant))
        labels, plan = homes._labels, operate(homes)
        refuse_breaches(plant, added_kwh := homes._flows_of(plan), labels)
        schedule, shared = plant.idle().with_assets(chosen, added_kwh), plant.of_kind("shared")
        if isinstance(plan, EquipmentPlan) and plan._is_central:
            return replace(schedule, curtailed_kwh=plant.curtailed_kwh(added_kwh), is_central=True)
        return schedule if added_kwh[shared].any() else replace(centrally(plant, schedule, shared), traded=None)

    return planner
