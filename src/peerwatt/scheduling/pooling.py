"""Dividing the energy that meters pool in each step. Series have a row for each meter, and a surplus is positive."""

from typing import NamedTuple

import numpy as np

from peerwatt.arrays import Floats


class Traded(NamedTuple):
    received_kwh: Floats
    given_kwh: Floats
    """Before any loss on the way."""


def share_of(part: Floats, whole: Floats) -> Floats:
    """Return part / whole, and zero where the whole is nothing."""
    return np.divide(part, whole, out=np.zeros(np.broadcast(part, whole).shape), where=whole > 0)


def pro_rata(amounts_kwh: Floats, total_kwh: Floats) -> Floats:
    """Split each step's total in proportion to the members' amounts."""
    return amounts_kwh * share_of(total_kwh, amounts_kwh.sum(axis=0))


def offers_and_needs(net_kwh: Floats) -> tuple[Floats, Floats]:
    offers_kwh = np.maximum(net_kwh, 0)
    return offers_kwh, offers_kwh - net_kwh


def water_level(demand_kwh: Floats, supply_kwh: Floats | float) -> Floats:
    """Return the level above which the buyers' demand adds up to the supply. Buyers lie along the first axis."""
    so_far_kwh = np.cumsum(-np.sort(-demand_kwh, axis=0), axis=0)
    buyers = np.cumsum(np.ones_like(so_far_kwh), axis=0)
    return ((so_far_kwh - supply_kwh) / buyers).max(axis=0)


def _served(amounts_kwh: Floats, ranks: Floats, volume_kwh: Floats) -> tuple[Floats, Floats]:
    """Serve the lowest ranks first, and equal ranks pro rata. Return what each gets, and the last rank served."""
    order = np.argsort(ranks, axis=0)
    so_far_kwh = np.cumsum(np.take_along_axis(amounts_kwh, order, axis=0), axis=0)
    last = np.take_along_axis(order, (so_far_kwh >= volume_kwh * (1 - 1e-12)).argmax(axis=0)[None], axis=0)
    last_rank = np.take_along_axis(ranks, last, axis=0)[0]
    in_full_kwh, at_the_margin_kwh = (
        np.where(ranks < last_rank, amounts_kwh, 0),
        np.where(ranks == last_rank, amounts_kwh, 0),
    )
    return in_full_kwh + pro_rata(at_the_margin_kwh, volume_kwh - in_full_kwh.sum(axis=0)), last_rank


def clear_auction(supply_kwh: Floats, demand_kwh: Floats, limits: Floats) -> tuple[Floats, Floats, Floats]:
    """Match the lowest asks with the highest bids, in every step. `limits` holds each member's ask or bid.

    Return kWh sold and bought, and the middle of the last match.
    """
    order = np.lexsort((demand_kwh > 0, limits), axis=0)  # By price, and an ask before a bid that equals it.
    offered_kwh = np.cumsum(np.take_along_axis(supply_kwh, order, axis=0), axis=0)
    wanted_kwh = np.flip(np.cumsum(np.take_along_axis(demand_kwh, np.flip(order, axis=0), axis=0), axis=0), axis=0)
    volume_kwh = np.minimum(offered_kwh, wanted_kwh).max(axis=0)
    sold_kwh, last_ask = _served(supply_kwh, limits, volume_kwh)
    bought_kwh, minus_last_bid = _served(demand_kwh, -limits, volume_kwh)
    return sold_kwh, bought_kwh, (last_ask - minus_last_bid) / 2
