"""Scaling the year's shapes to the peers of a scenario."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from peerwatt.arrays import Bools, Floats
from peerwatt.errors import InputError
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.markets.sdr import Prices, bills
from peerwatt.studies.meinke2020.config import Parameters
from peerwatt.studies.tables import Tables


@dataclass(frozen=True)
class Community:
    year: Peers
    typical: Bools
    """True for the typical day."""
    sizes: pd.DataFrame
    """Table I, with the equipment."""


def grid_prices(parameters: Parameters, days: int) -> Prices:
    return Prices(np.full((days, 24), parameters.buy_price), np.full((days, 24), parameters.sell_price))


def _fitted_kwh(name: str, bill: float, demand: Floats, shape: Floats, parameters: Parameters) -> float:
    def excess(kwh: float) -> float:
        return float(bills(kwh * shape - demand, grid_prices(parameters, 1))[0] - bill)

    most_kwh = 1000 * demand.sum()
    if excess(0) < 0 or excess(most_kwh) > 0:
        raise InputError(
            f"No size of generation gives peer {name} a bill of {bill:g} EUR; with none it is {excess(0) + bill:.2f}. "
            "Change fit_to_bill, or set it to null and give generation_kwh."
        )
    return float(brentq(excess, 0, most_kwh))


def community_of(model: Tables, parameters: Parameters) -> Community:
    """Scale each peer's whole year by what brings the typical day to Table I."""
    typical, homes = model["days"].typical.to_numpy(), iter(model["homes"].items())
    demands, generations, sizes = [], [], []
    for name, peer in parameters.peers.items():
        source, shape = next(homes, (None, None)) if peer.load == "home" else ("BDEW", model["shapes"][peer.load])
        if shape is None or not shape.to_numpy().reshape(-1, 24)[typical].any():
            raise InputError(
                f"No complete, occupied home is left for peer {name}. Raise home_pool, or supply more homes."
            )
        demand = shape.to_numpy().reshape(-1, 24)
        demand = demand * peer.kwh_a_day / demand[typical].sum()
        per_kw = np.array([model["shapes"]["pv"], model["shapes"][f"chp_{peer.load}"]]).reshape(2, -1, 24)
        kw_per_kwh = np.array([1 - peer.chp_share, peer.chp_share]) / per_kw[:, typical].sum(axis=(1, 2))
        per_kwh = np.tensordot(kw_per_kwh, per_kw, 1)
        kwh = peer.generation_kwh
        if peer.fit_to_bill is not None:
            kwh = _fitted_kwh(name, peer.fit_to_bill, demand[typical], per_kwh[typical], parameters)
        demands.append(demand)
        generations.append(kwh * per_kwh)
        sizes.append((name, peer.load, source, peer.kwh_a_day, peer.inconvenience, *(kwh * kw_per_kwh), kwh))
    columns = ["peer", "building", "load_from", "kwh_a_day", "inconvenience", "pv_kw", "chp_kw", "generation_kwh"]
    table = pd.DataFrame(sizes, columns=columns)
    return Community(Peers(np.array(demands), np.array(generations), table.inconvenience.to_numpy()), typical, table)
