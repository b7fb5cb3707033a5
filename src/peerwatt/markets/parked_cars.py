"""One slot of the market between parked cars, in every zone at once (Alvaro-Hermana et al. 2016, Eqs. 8-20).

A slot has up to a million sellers, so each pass over them is one compiled loop.
"""

from dataclasses import dataclass

import numpy as np
from numba.extending import register_jitable

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.compiled import compiled


@dataclass(frozen=True)
class Clearing:
    sold_kwh: Floats
    """By seller, like `revenue`."""
    revenue: Floats
    share: Floats
    """By zone, like the rest: the share of its offer that a seller sells, unless its limit stops it."""
    available_kwh: Floats
    traded_kwh: Floats
    payment: Floats
    """What the zone's buyers pay to sellers. They buy the rest of their demand from the grid."""


@register_jitable
def asking_price(share_sold: Floats, lowest: float, grid_price: float | Floats) -> Floats:
    """Return Eq. 8: the price rises in a straight line to the grid's as the offer is used up."""
    return lowest + (grid_price - lowest) * share_sold


@compiled()
def _add_offers(zone: Ints, offer_kwh: Floats, limit_kwh: float, available_kwh: Floats, offered_kwh: Floats) -> None:
    """Add up, by zone, what the sellers can deliver (Eq. 9) and what they offer."""
    for seller in range(len(zone)):
        available_kwh[zone[seller]] += min(offer_kwh[seller], limit_kwh)
        offered_kwh[zone[seller]] += offer_kwh[seller]


@compiled()
def _cap(
    zone: Ints, offer_kwh: Floats, limit_kwh: float, share: Floats, capped: Bools, held_kwh: Floats, free_kwh: Floats
) -> bool:
    """Mark the sellers whom their zone's share pushes past the limit, and return whether there are any more.

    Add up, by zone, what the capped sellers deliver and what the others offer.
    """
    any_more = False
    for seller in range(len(zone)):
        if not capped[seller] and share[zone[seller]] * offer_kwh[seller] > limit_kwh:
            capped[seller] = any_more = True
        if capped[seller]:
            held_kwh[zone[seller]] += limit_kwh
        else:
            free_kwh[zone[seller]] += offer_kwh[seller]
    return any_more


@compiled(error_model="numpy")
def _sell(
    zone: Ints,
    offer_kwh: Floats,
    limit_kwh: float,
    share: Floats,
    capped: Bools,
    lowest: float,
    grid_price: float,
    sold_kwh: Floats,
    revenue: Floats,
    payment: Floats,
) -> None:
    """Fill in each seller's sale (Eq. 20) and revenue, and add up each zone's payment."""
    for seller in range(len(zone)):
        sale_kwh = limit_kwh if capped[seller] else share[zone[seller]] * offer_kwh[seller]
        sold_kwh[seller] = sale_kwh
        revenue[seller] = sale_kwh * asking_price(sale_kwh / offer_kwh[seller], lowest, grid_price)
        payment[zone[seller]] += revenue[seller]


def clear(
    zone: Ints, offer_kwh: Floats, limit_kwh: float, demand_kwh: Floats, lowest: float, grid_price: float
) -> Clearing:
    """Meet each zone's demand at least cost (Eq. 11), by the capping algorithm of section V-C.

    `zone` and `offer_kwh` describe the sellers; offers are above zero. Demand is shared in proportion to the offers
    (Eq. 20). Sellers pushed past the limit are held at it, and the others share again. If Eq. 12 fails, all sell what
    they can. Nobody sells unless the grid price is above the lowest that sellers accept.
    """
    zone, offer_kwh, zones = np.asarray(zone), np.asarray(offer_kwh, dtype=float), len(demand_kwh)
    if len(zone) != len(offer_kwh) or (len(zone) > 0 and not 0 <= zone.min() <= zone.max() < zones):
        raise ValueError(f"Each seller needs one offer, and a zone from 0 to {zones - 1}.")
    sellers = zone, offer_kwh, float(limit_kwh)
    available_kwh, offered_kwh = np.zeros((2, zones))
    _add_offers(*sellers, available_kwh, offered_kwh)
    traded_kwh = np.minimum(demand_kwh, available_kwh) * (grid_price > lowest)

    def share_of(wanted_kwh: Floats, offered_kwh: Floats) -> Floats:
        all_or_none = np.where(traded_kwh > 0, 1.0, 0.0)  # For a zone with no offer left to share.
        return np.minimum(np.divide(wanted_kwh, offered_kwh, out=all_or_none, where=offered_kwh > 0), 1)

    share = share_of(traded_kwh, offered_kwh)
    capped = np.zeros(len(zone), dtype=bool)
    can_be_capped = (offered_kwh > available_kwh).any()
    while can_be_capped:
        held_kwh, free_kwh = np.zeros((2, zones))
        if not _cap(*sellers, share, capped, held_kwh, free_kwh):
            break
        share = share_of(traded_kwh - held_kwh, free_kwh)
    sold_kwh, revenue, payment = np.empty(len(zone)), np.empty(len(zone)), np.zeros(zones)
    _sell(*sellers, share, capped, float(lowest), float(grid_price), sold_kwh, revenue, payment)
    return Clearing(sold_kwh, revenue, share, available_kwh, traded_kwh, payment)
