"""The ways of running a community's equipment. Every way has all of it, and each is worked out once."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from peerwatt.community.operation.bidding import by_bidding
from peerwatt.community.operation.carrying_out import RealEquipment, without_a_plan
from peerwatt.community.operation.outlook import Outlook, outlooks
from peerwatt.community.operation.planning import centrally, each_alone, with_twins_alike
from peerwatt.community.operation.plant import Kind, Plant, Schedule
from peerwatt.community.operation.rolling import Planner, day_by_day
from peerwatt.scheduling.planner import can_be_searched

Way = Literal["apart", "alone", "stores_bid", "loads_bid", "batteries_centrally", "all_centrally", "own"]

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
    if way == "own":
        return dict.fromkeys(_ALONE, "the market's own function")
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
    _planned: dict[Planner, Schedule] = field(default_factory=dict, init=False, repr=False, compare=False)

    def by(self, planner: Planner) -> Schedule:
        """Return the schedule of a user's planner of everything."""
        if planner not in self._planned:
            self._planned[planner] = self._run(planner, self.apart, list(range(len(self.plant.assets))))
        return self._planned[planner]

    def of(self, way: Way) -> Schedule:
        """Only a planner of everything may curtail generation."""
        schedule: Schedule = getattr(self, way)
        if way != "all_centrally":
            return schedule
        curtailed_kwh = self.plant.curtailed_kwh(schedule.added_kwh)
        return schedule if curtailed_kwh is None else replace(schedule, curtailed_kwh=curtailed_kwh, traded=None)

    @cached_property
    def _outlooks(self) -> list[Outlook]:
        return outlooks(self.plant)

    @property
    def _has_no_plans(self) -> bool:
        return self.plant.rules.foresight == "self_consumption"

    @property
    def _has_nothing_to_add(self) -> bool:
        """Whether a planner's problem is that of the one member."""
        return self.plant.is_one_meter and not self.plant.of_kind("shared") and self.plant.limit_kwh is None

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
        if self._has_nothing_to_add or not plant.of_kind(*kinds) or self._has_no_plans:
            return self.alone
        return self._run(
            centrally, self.alone if plant.knows_the_future else self.apart, plant.of_kind(*kinds, "shared")
        )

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
    def _batteries_planned(self) -> Schedule:
        return self._centrally("battery")

    @cached_property
    def batteries_centrally(self) -> Schedule:
        planned = self._batteries_planned
        return planned if planned is self.alone else with_twins_alike(self.plant, planned, self.alone)

    @cached_property
    def all_centrally(self) -> Schedule:
        """With batteries alone, their central plan is the optimum already, unless a search could improve it."""
        plant, has_others = self.plant, bool(self.plant.of_kind("car", "load", "heat"))
        if not plant.knows_the_future or self._has_nothing_to_add:
            return self._centrally("car", "battery", "load", "heat") if has_others else self._batteries_planned
        start = self.alone if has_others or plant.plans_its_trades else self._batteries_planned
        if has_others or plant.plans_its_trades or (start.missed and can_be_searched(plant)):
            return centrally(plant, start, list(range(len(plant.assets))), is_the_optimum=True)
        return start
