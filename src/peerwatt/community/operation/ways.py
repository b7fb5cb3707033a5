"""The ways of running a community's equipment. Every way has all of it, and each is worked out once."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from peerwatt.community.operation.bidding import by_bidding
from peerwatt.community.operation.carrying_out import RealEquipment, without_a_plan
from peerwatt.community.operation.outlook import Outlook, outlooks
from peerwatt.community.operation.planning import centrally, each_alone, why_not_surely_best
from peerwatt.community.operation.plant import Kind, Plant, Schedule
from peerwatt.community.operation.rolling import Planner, day_by_day

Way = Literal["apart", "alone", "stores_bid", "loads_bid", "batteries_centrally", "all_centrally"]

_OWNER, _PRICES, _PLANNER = "its owner, against the tariff", "its owner, against local prices", "a central planner"
_ALONE: dict[Kind, str] = {"battery": _OWNER, "car": _OWNER, "load": _OWNER, "heat": _OWNER, "shared": _PLANNER}
WHO_RUNS: dict[Way, dict[Kind, str]] = {
    "apart": _ALONE | {"shared": "no one"},
    "alone": _ALONE,
    "stores_bid": _ALONE | {"battery": _PRICES, "car": _PRICES, "heat": _PRICES},
    "loads_bid": _ALONE | {"load": _PRICES},
    "batteries_centrally": _ALONE | {"battery": _PLANNER},
    "all_centrally": dict.fromkeys(_ALONE, _PLANNER),
}


def who_runs(plant: Plant, way: Way) -> dict[Kind, str]:
    if plant.rules.foresight != "self_consumption":
        return WHO_RUNS[way]
    return {
        "battery": "its controller, by its own meter",
        "car": "its charger, at once",
        "load": "no one",
        "heat": "its thermostat",
        "shared": "no one" if way == "apart" else "its controller, by all meters together",
    }


@dataclass(frozen=True)
class Ways:
    plant: Plant

    def of(self, way: Way) -> Schedule:
        """Only a planner of everything may curtail generation."""
        schedule: Schedule = getattr(self, way)
        if way != "all_centrally":
            return schedule
        return replace(schedule, curtailed_kwh=self.plant.curtailed_kwh(schedule.added_kwh))

    @cached_property
    def _outlooks(self) -> list[Outlook]:
        return outlooks(self.plant)

    @property
    def _has_no_plans(self) -> bool:
        return self.plant.rules.foresight == "self_consumption"

    def _run(self, planner: Planner, start: Schedule, chosen: list[int]) -> Schedule:
        """Run the chosen assets by a planner, with the foresight that the rules allow."""
        plant, is_central = self.plant, planner is centrally
        if plant.knows_the_future or not chosen:
            return planner(plant, start, chosen)
        if self._has_no_plans:
            return without_a_plan(plant, start, chosen, is_central)
        return day_by_day(self._outlooks, RealEquipment(plant, start, chosen, is_central), start, planner)

    def _bidding(self, *kinds: Kind) -> Schedule:
        if self._has_no_plans:
            return self.alone
        bidders = [] if self.plant.is_one_meter else self.plant.of_kind(*kinds)
        return self._with_shared_battery(self._run(by_bidding, self.apart, bidders))

    def _with_shared_battery(self, schedule: Schedule) -> Schedule:
        if schedule.added_kwh is self.apart.added_kwh and schedule is not self.apart:
            return replace(self.alone, days_settled=schedule.days_settled)
        return self._run(centrally, schedule, self.plant.of_kind("shared"))

    def _centrally(self, *kinds: Kind) -> Schedule:
        """Plan these kinds of the members' assets together with the shared battery."""
        plant = self.plant
        has_nothing_to_add = plant.is_one_meter and not plant.of_kind("shared") and plant.limit_kwh is None
        if has_nothing_to_add or not plant.of_kind(*kinds) or self._has_no_plans:
            return self.alone
        start = self.alone if plant.knows_the_future and why_not_surely_best(plant) else self.apart
        return self._run(centrally, start, plant.of_kind(*kinds, "shared"))

    @cached_property
    def apart(self) -> Schedule:
        """As if there were no community."""
        owned = [index for index, kind in enumerate(self.plant.kinds) if kind != "shared"]
        return self._run(lambda plant, start, chosen: each_alone(plant), self.plant.idle(), owned)

    @cached_property
    def alone(self) -> Schedule:
        """Members keep those schedules, and the shared battery is run around them."""
        return self._with_shared_battery(self.apart)

    @cached_property
    def stores_bid(self) -> Schedule:
        return self._bidding("car", "battery", "heat")

    @cached_property
    def loads_bid(self) -> Schedule:
        return self._bidding("load")

    @cached_property
    def batteries_centrally(self) -> Schedule:
        return self._centrally("battery")

    @cached_property
    def all_centrally(self) -> Schedule:
        if not self.plant.of_kind("car", "load", "heat"):
            return self.batteries_centrally
        return self._centrally("car", "battery", "load", "heat")
