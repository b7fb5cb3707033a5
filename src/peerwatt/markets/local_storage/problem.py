"""What both engines take and return, the rules that they share, and who then pays whom.

Series have a row for each house and a column for each step. Energy is in kWh a step.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.assets.battery import Battery
from peerwatt.errors import InputError
from peerwatt.scheduling.equipment import FRICTION


@dataclass(frozen=True)
class StoragePrices:
    """What a house is paid to charge, and pays to discharge (section 4.1)."""

    compensation: Floats
    """One value for each step."""
    local: Floats
    """Each house's price for a local purchase."""

    @property
    def discharge(self) -> Floats:
        return self.local + self.compensation


@dataclass(frozen=True)
class Neighbourhood:
    demand_kwh: Floats
    generation_kwh: Floats
    grid_price: Floats
    step_h: float
    loss: float
    """The share lost on a trade, and on each way between a house and the hub."""
    trade: bool
    batteries: Mapping[int, Battery] = field(default_factory=dict)
    """Private ones, by the row of their house. All batteries start empty."""
    hub: Battery | None = None
    storage_prices: StoragePrices | None = None
    """Without them, storage is free to use."""
    grid_to_storage: bool = False
    """The printed equations let grid energy be stored and resold. The paper's text does not."""

    def __post_init__(self) -> None:
        problems = []
        if self.generation_kwh.shape != self.demand_kwh.shape or self.grid_price.shape != self.demand_kwh.shape[1:]:
            raise InputError("Demand and generation must be houses by steps, with one grid price for each step.")
        for name, series in (("demand", self.demand_kwh), ("generation", self.generation_kwh)):
            if len(wrong := np.argwhere(~np.isfinite(series) | (series < 0))):
                house, step = wrong[0]
                problems.append(
                    f"House {house + 1} has a {name} of {series[house, step]:g} kWh in step {step + 1}, which no "
                    "schedule can meet. Give demand and generation apart, each as zero or more."
                )
        if len(steps := np.flatnonzero(~np.isfinite(self.grid_price))):
            problems.append(f"The grid price is missing or infinite in step {steps[0] + 1}. Fill it in.")
        if self.grid_to_storage and len(steps := np.flatnonzero(self.grid_price < 0)):
            problems.append(
                f"The problem is unbounded: the grid price is negative in step {steps[0] + 1}, and with "
                "grid_to_storage a house may buy any amount and throw it away. Turn grid_to_storage off."
            )
        if self.hub and self.batteries:
            problems.append("A community has private batteries or a hub, not both. Leave one out.")
        if problems:
            raise InputError(*problems)

    @property
    def users(self) -> list[int]:
        """The houses that can charge and discharge."""
        return list(range(len(self.demand_kwh))) if self.hub else sorted(self.batteries)

    def grid_limit_kwh(self) -> Floats:
        """Grid energy serves the buyer's own demand and nothing else."""
        return np.full_like(self.demand_kwh, np.inf) if self.grid_to_storage else self.demand_kwh

    def storage_limits_kwh(self) -> tuple[Floats, Floats]:
        """Return the most that each house may charge, and discharge.

        A house in surplus has a local price of zero. As printed, priced storage would then pay it to charge
        and discharge at once, wasting energy to make room. So only a house that is short may discharge priced
        storage, and only one in surplus may charge the hub, from its own generation.
        """
        short = self.demand_kwh > self.generation_kwh
        if self.hub:
            return np.where(short, 0, self.generation_kwh), np.where(short, self.demand_kwh, 0)
        charge, discharge = np.zeros((2, *self.demand_kwh.shape))
        for house, battery in self.batteries.items():
            charge[house], discharge[house] = battery.charge_kw * self.step_h, battery.discharge_kw * self.step_h
        return charge, discharge * (self.storage_prices.local > 0) if self.storage_prices else discharge


@dataclass(frozen=True)
class Flows:
    """The optimum. Charge and discharge are measured at the house."""

    grid_kwh: Floats
    sold_kwh: Floats
    bought_kwh: Floats
    """After losses."""
    charge_kwh: Floats
    discharge_kwh: Floats
    stored_kwh: Floats
    """A row for each private battery, or one for the hub."""
    cost: float
    """Eq. 6 or Eq. 11."""
    delivered_kwh: Floats | None = None
    """By seller, buyer and step, where an extended model has chosen the partners."""

    def friction(self) -> float:
        """Surplus is free, so without this the printed model has optima that trade or cycle energy to no end."""
        return FRICTION * float(self.sold_kwh.sum() + self.charge_kwh.sum() + self.discharge_kwh.sum())


def curtailed_kwh(community: Neighbourhood, flows: Flows) -> Floats:
    """Return the slack in Eq. 1."""
    supply = community.generation_kwh + flows.grid_kwh + flows.discharge_kwh + flows.bought_kwh
    return supply - community.demand_kwh - flows.charge_kwh - flows.sold_kwh


def pairwise(flows: Flows, price: Floats | float = 1.0) -> Floats:
    """Return what each seller (row) delivers to each buyer (column), in kWh or at the buyer's price.

    The optimum fixes only the totals. In each step a buyer draws on the sellers pro rata.
    """
    if flows.delivered_kwh is not None:
        return (price * flows.delivered_kwh).sum(axis=-1)
    sold = flows.sold_kwh.sum(axis=0)
    share = np.divide(flows.sold_kwh, sold, out=np.zeros_like(flows.sold_kwh), where=sold > 0)
    return share @ (price * flows.bought_kwh).T


def bills(community: Neighbourhood, flows: Flows, local_price: Floats) -> Floats:
    """Return each house's bill. Payments between houses cancel, so the bills add up to the cost."""
    payments = pairwise(flows, local_price)
    bill = flows.grid_kwh @ community.grid_price + payments.sum(axis=0) - payments.sum(axis=1)
    if prices := community.storage_prices:
        bill += (prices.discharge * flows.discharge_kwh - prices.compensation * flows.charge_kwh).sum(axis=1)
    return bill
