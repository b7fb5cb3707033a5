"""The one problem: run some equipment behind some meters, and trade between them, for the least cost to them all."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.scheduling.costs import Costs
from peerwatt.scheduling.equipment import Asset, Shiftable, Store, is_battery
from peerwatt.scheduling.pooling import Traded, offers_and_needs, pro_rata

_ROUNDING = 1e-5
"""The share of a limit by which a solver's last digits may pass it."""
_PENALTY = 100
"""On a kWh drawn beyond the limit, as a multiple of the highest price."""
_SAME_FOR_ANY_ASSETS = ("generation_kwh", "costs", "day_starts", "grid_charging", "limit_kwh", "feeds_in")


def beyond(flow: Floats, limit: float) -> Floats:
    """Return by how much each step's flow, either way, passes the limit."""
    excess = np.abs(flow) - limit
    return np.where(excess > _ROUNDING * limit, excess, 0)


class Pull(NamedTuple):
    """A proximal term: weight / 2 * (net - near)**2 for each meter and step. It is in no bill."""

    near_kwh: Floats
    weight: float


@dataclass(frozen=True)
class Problem:
    """Series have a row for each meter and a column for each step. A surplus is positive.

    A solution is `added_kwh`: what each asset adds to its owner's demand in each step.
    """

    idle_kwh: Floats
    """Net energy with all the assets idle."""
    generation_kwh: Floats
    assets: list[Asset]
    costs: Costs
    day_starts: Ints
    grid_charging: bool = True
    """If not, the batteries together charge no more than is generated."""
    charged_elsewhere_kwh: Floats | float = 0.0
    """What batteries that are not among the assets take of that."""
    limit_kwh: float | None = None
    """At the connection in a step, either way."""
    feeds_in: bool = True
    """If not, no surplus reaches the connection."""
    pull: Pull | None = None
    """Only for one meter `alone`."""

    @cached_property
    def most_charged_kwh(self) -> Floats | None:
        if self.grid_charging:
            return None
        return np.maximum(np.maximum(self.generation_kwh, 0).sum(axis=0) - self.charged_elsewhere_kwh, 0)

    @cached_property
    def typical_price(self) -> float:
        return float(np.abs(self.costs.buy[-1]).mean()) or 1.0

    @cached_property
    def unit_kwh(self) -> float:
        """A typical amount in a step."""
        stores = (asset.capacity_kwh for asset in self.assets if isinstance(asset, Store))
        return float(np.abs(self.idle_kwh).mean()) or next(stores, 1.0)

    @cached_property
    def penalty(self) -> float:
        """What a planner counts for a kWh drawn beyond the limit. It is in no bill."""
        return _PENALTY * (float(np.abs(self.costs.buy).max()) or 1.0)

    @property
    def plans_its_trades(self) -> bool:
        """Whether the best trades cannot be told from each step's prices per kWh, as `cheapest_trades` does."""
        costs = self.costs
        is_plain_slope = costs.is_one_tariff and costs.may_trade.all() and costs.both_ways_kwh is None
        return len(self.idle_kwh) > 1 and bool(costs.cap or (costs.slope and not is_plain_slope))

    @cached_property
    def metered(self) -> list[int]:
        """The rows that must be planned one by one. For the others, only the sums over each tariff matter."""
        costs, meters = self.costs, len(self.idle_kwh)
        if costs.slope or (costs.cap and (costs.passed_on is not None or costs.both_ways_kwh is not None)):
            return list(range(meters))
        exporting = np.flatnonzero(self.idle_kwh.max(axis=1) > 0).tolist() if costs.cap else []
        return sorted({*exporting, *(asset.row for asset in self.assets)})

    @cached_property
    def _rounding_kwh(self) -> float:
        """A meter that its equipment balances is left with a solver's last digits. They must not bid in an auction."""
        return 1e-7 * float(np.abs(self.idle_kwh).mean())

    @cached_property
    def _rounded_idle_kwh(self) -> Floats:
        return np.where(np.abs(self.idle_kwh) < self._rounding_kwh, 0, self.idle_kwh)

    def net_with(self, added_kwh: Floats, curtailed_kwh: Floats | None = None) -> Floats:
        net_kwh = self._rounded_idle_kwh.copy()
        for asset, its_kwh in zip(self.assets, added_kwh, strict=True):
            net_kwh[asset.row] -= its_kwh
        if curtailed_kwh is not None:
            net_kwh -= curtailed_kwh
        for row in {asset.row for asset in self.assets}:
            net_kwh[row, np.abs(net_kwh[row]) < self._rounding_kwh] = 0
        return net_kwh

    def alone(self, row: int) -> "Problem":
        """Return the problem of one meter with its own assets, no one to trade with, and no limit."""
        rows, own = slice(row, row + 1), [replace(asset, row=0) for asset in self.assets if asset.row == row]
        series = self.idle_kwh[rows], self.generation_kwh[rows]
        return Problem(*series, own, self.costs.of(row), self.day_starts, self.grid_charging)

    def around(self, added_kwh: Floats, chosen: Sequence[int]) -> "Problem":
        """Return the problem of the chosen assets, while the others keep these flows."""
        others_kwh = added_kwh.copy()
        others_kwh[list(chosen)] = 0
        charged_kwh = np.maximum(others_kwh[[is_battery(asset) for asset in self.assets]], 0).sum(axis=0)
        return Problem(
            idle_kwh=self.net_with(others_kwh),
            assets=[self.assets[index] for index in chosen],
            charged_elsewhere_kwh=self.charged_elsewhere_kwh + charged_kwh,
            **{name: getattr(self, name) for name in _SAME_FOR_ANY_ASSETS},
        )

    def inconvenience(self, added_kwh: Floats) -> Floats:
        """Return what moving load is worth avoiding to each meter's owner. It is in no bill."""
        costs = np.zeros(len(self.idle_kwh))
        for asset, its_kwh in zip(self.assets, added_kwh, strict=True):
            if isinstance(asset, Shiftable):
                costs[asset.row] += asset.inconvenience * (its_kwh**2).sum()
        return costs

    def cost(self, added_kwh: Floats, traded: Traded | None = None) -> float:
        """Return what is owed outside after any curtailment, plus inconvenience. Trades default to the cheapest."""
        net_kwh = self.net_with(added_kwh, self.curtailed_kwh(added_kwh))
        owed = self.costs.of_meters(net_kwh, traded or self.costs.cheapest_trades(net_kwh))
        if self.pull:
            owed += self.pull.weight / 2 * ((net_kwh - self.pull.near_kwh) ** 2).sum(axis=1)
        return float(self.costs.fixed + owed.sum() + self.inconvenience(added_kwh).sum())

    def _with_the_grid(self, added_kwh: Floats) -> tuple[Floats, Floats]:
        """Return each meter's import and export after the cheapest trades."""
        net_kwh = self.net_with(added_kwh)
        (offers_kwh, needs_kwh), traded = offers_and_needs(net_kwh), self.costs.cheapest_trades(net_kwh)
        export_kwh = np.maximum(offers_kwh - traded.given_kwh, 0) if self.feeds_in else np.zeros_like(net_kwh)
        return needs_kwh - traded.received_kwh, export_kwh

    def drawn_kwh(self, added_kwh: Floats) -> Floats:
        """Return the flow at the connection in each step. A surplus is negative."""
        import_kwh, export_kwh = self._with_the_grid(added_kwh)
        return (import_kwh - export_kwh).sum(axis=0)

    def keeps_the_limit(self, added_kwh: Floats) -> bool:
        return self.limit_kwh is None or not beyond(self.drawn_kwh(added_kwh), self.limit_kwh).any()

    def curtailed_kwh(self, added_kwh: Floats) -> Floats | None:
        """Cut no more generation than the limit demands. Each step is decided from its own flows, with no foresight.

        Generation that is exported goes first, pro rata. The rest is cut only if stores feed in beyond the limit.
        """
        if self.limit_kwh is None:
            return None
        import_kwh, export_kwh = self._with_the_grid(added_kwh)
        to_cut_kwh = beyond(np.maximum((export_kwh - import_kwh).sum(axis=0), 0), self.limit_kwh)
        if not to_cut_kwh.any():
            return None
        generation_kwh = np.maximum(self.generation_kwh, 0)
        exported_kwh, cut_kwh = np.minimum(generation_kwh, export_kwh), np.zeros_like(generation_kwh)
        for available_kwh in (exported_kwh, generation_kwh - exported_kwh):
            still_to_cut_kwh = np.clip(to_cut_kwh - cut_kwh.sum(axis=0), 0, available_kwh.sum(axis=0))
            cut_kwh += pro_rata(available_kwh, still_to_cut_kwh)
        return cut_kwh
