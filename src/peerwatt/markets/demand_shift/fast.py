"""A peer's day from its optimality conditions.

Give the day's energy a value, the dual of Eq. 13. Each step's best demand is then a formula that rises with that value
in straight pieces, so a search for the value at which the day adds up ends exactly.
"""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.compiled import compiled
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.markets.sdr import Prices


@compiled()
def _shift_day(
    demand: Floats, generation: Floats, limits: Floats, alpha: float, buy: Floats, sell: Floats, shifted: Floats
) -> None:
    total, give = demand.sum(), 1 / (2 * alpha)
    low, high = sell.min(), buy.max()  # At these values, no step gains demand, or none loses any.
    value = (low + high) / 2
    for _ in range(200):
        excess, rate = -total, 0.0
        for step in range(len(demand)):
            as_buyer, as_seller = demand[step] + give * (value - buy[step]), demand[step] + give * (value - sell[step])
            least, most = limits[0, step], limits[1, step]
            wanted = min(max(generation[step], as_buyer), as_seller)
            shifted[step] = min(max(wanted, least), most)
            excess += shifted[step]
            if least < wanted < most and not as_buyer < generation[step] < as_seller:
                rate += give
        if abs(excess) <= 1e-12 * total:
            return
        low, high = (low, value) if excess > 0 else (value, high)
        newton = value - excess / rate if rate else low
        value = newton if low < newton < high else (low + high) / 2


@compiled()
def _shift_all(
    demand: Floats, generation: Floats, limits: Floats, alpha: Floats, buy: Floats, sell: Floats, shifted: Floats
) -> None:
    for peer in range(demand.shape[0]):
        for day in range(demand.shape[1]):
            _shift_day(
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
