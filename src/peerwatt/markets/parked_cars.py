"""One slot of the market between parked cars, in every zone at once (Alvaro-Hermana et al. 2016, Eqs. 8-20)."""

from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Floats, Ints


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


def asking_price(share_sold: Floats, lowest: float, grid_price: float | Floats) -> Floats:
    """Return Eq. 8: the price rises in a straight line to the grid's as the offer is used up."""
    return lowest + (grid_price - lowest) * share_sold


def clear(
    zone: Ints, offer_kwh: Floats, limit_kwh: float, demand_kwh: Floats, lowest: float, grid_price: float
) -> Clearing:
    """Meet each zone's demand at least cost (Eq. 11), by the capping algorithm of section V-C.

    `zone` and `offer_kwh` describe the sellers; offers are above zero. Demand is shared in proportion to the offers
    (Eq. 20). Sellers pushed past the limit are held at it, and the others share again. If Eq. 12 fails, all sell what
    they can. Nobody sells unless the grid price is above the lowest that sellers accept.
    """

    def by_zone(values: Floats) -> Floats:
        return np.bincount(zone, values, len(demand_kwh)).astype(float)

    most_kwh = np.minimum(offer_kwh, limit_kwh)  # Eq. 9
    available_kwh = by_zone(most_kwh)
    traded_kwh = np.minimum(demand_kwh, available_kwh) * (grid_price > lowest)

    def share_of(wanted_kwh: Floats, offered_kwh: Floats) -> Floats:
        all_or_none = np.where(traded_kwh > 0, 1.0, 0.0)  # For a zone with no offer left to share.
        return np.minimum(np.divide(wanted_kwh, offered_kwh, out=all_or_none, where=offered_kwh > 0), 1)

    can_be_capped = offer_kwh.max(initial=0) > limit_kwh
    share = share_of(traded_kwh, by_zone(offer_kwh) if can_be_capped else available_kwh)
    sold_kwh = share[zone] * offer_kwh  # Eq. 20
    capped = np.zeros(len(zone), dtype=bool)
    while can_be_capped and (over := sold_kwh > most_kwh).any():
        capped |= over
        share = share_of(traded_kwh - by_zone(np.where(capped, most_kwh, 0)), by_zone(np.where(capped, 0, offer_kwh)))
        sold_kwh = np.where(capped, most_kwh, share[zone] * offer_kwh)
    revenue = sold_kwh * asking_price(sold_kwh / offer_kwh, lowest, grid_price)
    return Clearing(sold_kwh, revenue, share, available_kwh, traded_kwh, by_zone(revenue))
