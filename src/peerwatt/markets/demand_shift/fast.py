"""A peer's day from its optimality conditions, in which the day's energy is valued at the dual of Eq. 13."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.compiled import compiled
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.scheduling.costs import Prices
from peerwatt.scheduling.response import shift_day


@compiled()
def _shift_all(
    demand: Floats, generation: Floats, limits: Floats, alpha: Floats, buy: Floats, sell: Floats, shifted: Floats
) -> None:
    for peer in range(demand.shape[0]):
        for day in range(demand.shape[1]):
            shift_day(
                demand[peer, day],
                generation[peer, day],
                limits[:, peer, day],
                alpha[peer],
                buy[day],
                sell[day],
                shifted[peer, day],
            )


def shift(peers: Peers, prices: Prices) -> Floats:
    """Return the same optimum as the reference engine."""
    shape, shifted_kwh = peers.demand_kwh.shape, np.empty(peers.demand_kwh.shape)
    arrays = (peers.demand_kwh, peers.generation_kwh, peers.limits(), peers.inconvenience, prices.buy, prices.sell)
    if [array.shape for array in arrays] != [shape, shape, (2, *shape), shape[:1], shape[1:], shape[1:]]:
        raise ValueError("Series must be peers by days by steps, and prices days by steps.")
    demand, generation, limits, alpha, buy, sell = (np.array(array, dtype=float, order="C") for array in arrays)
    _shift_all(demand, generation, limits, alpha, buy, sell, shifted_kwh)
    return shifted_kwh
