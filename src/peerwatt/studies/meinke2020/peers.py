"""Scaling the year's shapes to the peers of a scenario."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from peerwatt.arrays import Bools, Floats
from peerwatt.errors import InputError
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.markets.sdr import bills
from peerwatt.scheduling.costs import Prices
from peerwatt.studies.meinke2020.config import Building, Parameters
from peerwatt.studies.tables import Tables

_LEAST_SUN = 0.5
"""Of the year's mean. A darker day gives the original bills only with implausibly large PV."""


@dataclass(frozen=True)
class Buildings:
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

    most_kwh = 1000 * np.abs(demand).sum()
    if excess(0) < 0 or excess(most_kwh) > 0:
        raise InputError(
            f"No size of generation gives peer {name} a bill of {bill:g} EUR; with none it is {excess(0) + bill:.2f}. "
            "Change fit_to_bill, or set it to null and give generation_kwh."
        )
    return float(brentq(excess, 0, most_kwh))


def one_day(model: Tables, day: int) -> Tables:
    """Cut the model down to one day, which becomes the typical one."""
    hours = slice(24 * day, 24 * (day + 1))
    days = model["days"].iloc[[day]].assign(typical=True)
    return {"shapes": model["shapes"].iloc[hours], "homes": model["homes"].iloc[hours], "days": days}


def bright_weekdays(model: Tables) -> list[int]:
    """Return the days among which the matched day is chosen: weekdays with at least half the mean PV yield."""
    days, sun = model["days"], model["shapes"].pv.to_numpy().reshape(-1, 24).sum(axis=1)
    return list(days.index[(days.date.dt.day_of_week < 5) & (sun >= _LEAST_SUN * sun.mean())])


def chp_per_kw(heat_led: Floats, demand_kwh: Floats, parameters: Parameters) -> Floats:
    """Return a CHP unit's output as a share of its rating, in days by hours."""
    following = heat_led if parameters.chp_led_by == "heat" else demand_kwh / demand_kwh.max()
    if parameters.chp_hours is None:
        return following
    rank = np.argsort(np.argsort(-following, axis=1, kind="stable"), axis=1)
    return np.where(rank < parameters.chp_hours, 1.0, 0.0)


def _pv_and_chp_kwh(name: str, peer: Building, demand: Floats, shapes: Floats, parameters: Parameters) -> Floats:
    """Return the typical day's generation from each. `shapes` holds their hours' shares of that day."""
    shares = np.array([1 - peer.chp_share, peer.chp_share])
    if peer.fit_to_bill is None:
        return peer.generation_kwh * shares
    if peer.fit_pv_to_bill is None:
        return _fitted_kwh(name, peer.fit_to_bill, demand, np.tensordot(shares, shapes, 1), parameters) * shares
    pv_shape, chp_shape = shapes
    pv_kwh = _fitted_kwh(name, peer.fit_pv_to_bill, demand, pv_shape, parameters)
    if peer.fit_to_bill == peer.fit_pv_to_bill:
        return np.array([pv_kwh, 0])
    return np.array([pv_kwh, _fitted_kwh(name, peer.fit_to_bill, demand - pv_kwh * pv_shape, chp_shape, parameters)])


def community_of(model: Tables, parameters: Parameters) -> Buildings:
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
        pv, heat_led = (model["shapes"][column].to_numpy().reshape(-1, 24) for column in ("pv", f"chp_{peer.load}"))
        per_kw = np.array([pv, chp_per_kw(heat_led, demand, parameters)])
        kwh_per_kw = per_kw[:, typical].sum(axis=(1, 2))
        if not kwh_per_kw.all():
            raise InputError(f"Peer {name} has no sun or no demand for heat on the typical day. Choose another day.")
        kwh = _pv_and_chp_kwh(name, peer, demand[typical], per_kw[:, typical] / kwh_per_kw[:, None, None], parameters)
        kw = kwh / kwh_per_kw
        demands.append(demand)
        generations.append(np.tensordot(kw, per_kw, 1))
        sizes.append((name, peer.load, source, peer.kwh_a_day, peer.inconvenience, *kw, kwh.sum()))
    columns = ["peer", "building", "load_from", "kwh_a_day", "inconvenience", "pv_kw", "chp_kw", "generation_kwh"]
    table = pd.DataFrame(sizes, columns=columns)
    return Buildings(Peers(np.array(demands), np.array(generations), table.inconvenience.to_numpy()), typical, table)
