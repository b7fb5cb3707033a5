"""Table 3's six cases for every community, and section 4.4's two tests for the first."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.assets.battery import Battery
from peerwatt.data.cells.tidy import stacked
from peerwatt.errors import InputError
from peerwatt.markets.local_storage import fast
from peerwatt.markets.local_storage.problem import Flows, Neighbourhood, StoragePrices, bills, curtailed_kwh, pairwise
from peerwatt.progress import progress
from peerwatt.schema import Engine
from peerwatt.studies.luth2018.config import Parameters, Storage
from peerwatt.studies.luth2018.period import STEP_H, months
from peerwatt.studies.tables import Tables

STORAGE = ("none", "private", "central")


def _engine(engine: Engine) -> Any:
    if engine == "fast":
        return fast
    from peerwatt.markets.local_storage import reference

    return reference


def _battery(storage: Storage, count: int = 1) -> Battery:
    return Battery.symmetric(count * storage.kwh, count * storage.kw, storage.round_trip)


def _hub(battery: Battery, parameters: Parameters) -> Battery:
    """Return the hub. The engines always apply the network's loss, so a hub without it makes up for that loss."""
    kept = 1.0 if parameters.loss_on_hub else 1 - parameters.loss
    return replace(
        battery,
        charge_kw=battery.charge_kw * kept,
        discharge_kw=battery.discharge_kw / kept,
        charge_efficiency=battery.charge_efficiency / kept,
        discharge_efficiency=battery.discharge_efficiency / kept,
    )


@dataclass(frozen=True)
class Street:
    """One community's series, from which each case is made."""

    bare: Neighbourhood
    """With neither trade nor storage."""
    pv_kwh: Floats
    prices: StoragePrices
    parameters: Parameters

    @classmethod
    def of(cls, demand_kwh: Floats, series: pd.DataFrame, parameters: Parameters) -> "Street":
        pv_kwh = np.outer([house.pv_kw for house in parameters.houses], series.pv_kwh_per_kw)
        generation_kwh = pv_kwh + np.outer([house.wind_kw for house in parameters.houses], series.wind_kwh_per_kw)
        scale = 1.0
        if parameters.generation_kwh and generation_kwh.any():
            scale = parameters.generation_kwh * months(len(series)) / 9 / generation_kwh.sum()
        spot = series.spot_price.to_numpy()
        if spot.mean() <= 0:
            raise InputError("The spot price averages zero or less, so it cannot be scaled to mean_grid_price.")
        grid_price = spot * parameters.mean_grid_price / spot.mean()
        series_in = demand_kwh, scale * generation_kwh, grid_price
        bare = Neighbourhood(
            *series_in, STEP_H, parameters.loss, trade=False, grid_to_storage=parameters.grid_to_storage
        )
        local = parameters.local_price_share * _engine(parameters.engine).willingness_to_pay(*series_in)
        return cls(bare, scale * pv_kwh, StoragePrices(spot, local), parameters)

    def during(self, steps: slice) -> "Street":
        """Return a part of the period, with generation and prices still scaled as for the whole of it."""
        bare = replace(
            self.bare,
            demand_kwh=self.bare.demand_kwh[:, steps],
            generation_kwh=self.bare.generation_kwh[:, steps],
            grid_price=self.bare.grid_price[steps],
        )
        prices = StoragePrices(self.prices.compensation[steps], self.prices.local[:, steps])
        return Street(bare, self.pv_kwh[:, steps], prices, self.parameters)

    def optimise(self, community: Neighbourhood) -> Flows:
        """Solve one of its cases, on the engine and with any extension that its parameters name."""
        if extend := self.parameters.extend:
            return _engine("reference").optimise(community, extend)
        return _engine(self.parameters.engine).optimise(community)

    def case(self, storage: str, trade: bool) -> Neighbourhood:
        parameters, community = self.parameters, replace(self.bare, trade=trade and self.parameters.trading)
        if storage == "private":
            owners = [row for row, house in enumerate(parameters.houses) if house.battery]
            return replace(community, batteries=dict.fromkeys(owners, _battery(parameters.battery)))
        if storage == "central":
            return replace(community, hub=_hub(_battery(parameters.hub), parameters), storage_prices=self.prices)
        return community


def _cover(street: Street, community: Neighbourhood, flows: Flows) -> dict[str, Floats]:
    """Say how each house's demand is met: by the grid, then storage, then purchases, then its own generation."""
    grid = np.minimum(flows.grid_kwh, community.demand_kwh)
    battery = np.minimum(flows.discharge_kwh, community.demand_kwh - grid)
    p2p = np.minimum(flows.bought_kwh, community.demand_kwh - grid - battery)
    own = community.demand_kwh - grid - battery - p2p
    solar = np.divide(
        street.pv_kwh, community.generation_kwh, out=np.zeros_like(own), where=community.generation_kwh > 0
    )
    return {"grid": grid, "wind": own * (1 - solar), "pv": own * solar, "battery": battery, "p2p": p2p}


def _case_tables(street: Street, community: Neighbourhood, flows: Flows, with_trades: bool, with_steps: bool) -> Tables:
    cover, house_bills = _cover(street, community, flows), bills(community, flows, street.prices.local)
    wasted_kwh = curtailed_kwh(community, flows)
    case = {
        "cost": flows.cost,
        "grid_kwh": flows.grid_kwh.sum(),
        "demand_kwh": community.demand_kwh.sum(),
        "generation_kwh": community.generation_kwh.sum(),
        "curtailed_kwh": wasted_kwh.sum(),
        "battery_kwh": cover["battery"].sum(),
        "p2p_kwh": cover["p2p"].sum(),
        "own_kwh": cover["pv"].sum() + cover["wind"].sum(),
        "storage_margin": flows.cost - (flows.grid_kwh @ community.grid_price).sum(),
    }
    balance = {  # The terms of Eq. 1.
        "generation_kwh": community.generation_kwh,
        "grid_kwh": flows.grid_kwh,
        "discharge_kwh": flows.discharge_kwh,
        "bought_kwh": flows.bought_kwh,
        "demand_kwh": community.demand_kwh,
        "charge_kwh": flows.charge_kwh,
        "sold_kwh": flows.sold_kwh,
        "curtailed_kwh": wasted_kwh,
    }
    houses = {"house": np.arange(len(house_bills)) + 1}
    tables = {
        "cases": pd.DataFrame([case]),
        "bills": pd.DataFrame(houses | {"bill": house_bills}),
        "balances": pd.DataFrame(houses | {name: kwh.sum(axis=1) for name, kwh in balance.items()}),
    }
    if with_trades:
        seller, buyer = np.nonzero(~np.eye(len(house_bills), dtype=bool))
        amounts = {"kwh": pairwise(flows)[seller, buyer], "paid": pairwise(flows, street.prices.local)[seller, buyer]}
        tables["trades"] = pd.DataFrame({"seller": seller + 1, "buyer": buyer + 1, **amounts})
    if with_steps:
        house, step = np.indices(flows.grid_kwh.shape).reshape(2, -1)
        tables["cover"] = pd.DataFrame(
            {"house": house + 1, "step": step} | {name: kwh.ravel() for name, kwh in cover.items()}
        )
    return tables


def _sensitivity(street: Street) -> pd.DataFrame:
    flexi, hub = street.case("private", True), street.case("central", True)
    tests = {
        "matched_hub": replace(
            hub, hub=_hub(_battery(street.parameters.battery, len(flexi.batteries)), street.parameters)
        ),
        "priced_private": replace(flexi, storage_prices=street.prices),
    }
    return pd.DataFrame(
        {"test": list(tests), "cost": [street.optimise(community).cost for community in tests.values()]}
    )


def _mean_prices(street: Street) -> pd.DataFrame:
    """Return the time averages of Table 2's prices in GBP per kWh, as a house that is short faces them."""
    grid, charge = street.bare.grid_price, street.prices.compensation.mean()
    trade = street.parameters.local_price_share * np.maximum(grid, 0).mean()
    return pd.DataFrame([{"charge": charge, "trade": trade, "discharge": trade + charge, "grid": grid.mean()}])


def streets(models: Mapping[str, Tables], parameters: Parameters) -> dict[int, Street]:
    series = models["generation"]["profiles"]
    return {
        int(number): Street.of(rows.kwh.to_numpy().reshape(-1, len(series)), series, parameters)
        for number, rows in models["load"]["profiles"].groupby("community")
    }


def run(models: Mapping[str, Tables], parameters: Parameters) -> Tables:
    """Return `cases`, `bills`, `balances`, `trades` and `cover` for each case; and `sensitivity` and `prices`."""
    communities, parts = streets(models, parameters), []
    pair_steps = sum(street.bare.demand_kwh.size for street in communities.values()) * len(parameters.houses)
    parameters.warn_if_slow(1e-3 * pair_steps, "use --quick, or bring inputs.start and inputs.end closer")
    solved: dict[tuple[int, str, bool], Flows] = {}  # With trading off, each case comes up twice.
    for number, trade, storage in progress(list(product(communities, (False, True), STORAGE)), "cases"):
        community = communities[number].case(storage, trade)
        case = number, storage, community.trade
        if case not in solved:
            solved[case] = communities[number].optimise(community)
        tables = _case_tables(communities[number], community, solved[case], with_trades=trade, with_steps=number == 1)
        parts.append(
            {name: table.assign(community=number, storage=storage, trade=trade) for name, table in tables.items()}
        )
    return stacked(parts) | {"sensitivity": _sensitivity(communities[1]), "prices": _mean_prices(communities[1])}
