"""A peer's day from its optimality conditions, in which the day's energy is valued at the dual of Eq. 13."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.scheduling.costs import Prices
from peerwatt.scheduling.response import cheapest_demand


def shift(peers: Peers, prices: Prices) -> Floats:
    """Return the same optimum as the reference engine."""
    shape, limits_kwh = peers.demand_kwh.shape, peers.limits()
    arrays = (peers.generation_kwh, limits_kwh, peers.inconvenience, prices.buy, prices.sell)
    if [array.shape for array in arrays] != [shape, (2, *shape), shape[:1], shape[1:], shape[1:]]:
        raise ValueError("Series must be peers by days by steps, and prices days by steps.")
    in_a_row, day_starts = Prices(prices.buy.ravel(), prices.sell.ravel()), shape[2] * np.arange(shape[1])
    each_peer = zip(peers.demand_kwh, peers.generation_kwh, limits_kwh.swapaxes(0, 1), peers.inconvenience, strict=True)
    shifted_kwh = [
        cheapest_demand(demand.ravel(), generation.ravel(), limits.reshape(2, -1), alpha, in_a_row, day_starts)
        for demand, generation, limits, alpha in each_peer
    ]
    return np.reshape(shifted_kwh, shape)
