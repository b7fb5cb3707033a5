"""The equilibrium found directly, by water-filling.

A buyer takes energy from the grid until its marginal price there reaches the local price. So all buyers who trade take
the same amount from the grid, and the price follows from the level at which their remaining demand equals the supply.
"""

import numpy as np

from peerwatt.markets.equilibrium.problem import Equilibrium, MarketHour, without_trade
from peerwatt.scheduling.pooling import water_level


def solve(market: MarketHour) -> Equilibrium:
    """With a zero slope, buyers are indifferent. They then share the supply as they would at a very small slope."""
    supply_kwh = market.supply_kwh.sum()
    if supply_kwh == 0 or not market.demand_kwh.any():
        return without_trade(market)
    level_kwh = float(water_level(market.demand_kwh, supply_kwh))
    price = market.grid_price + 2 * market.slope * level_kwh
    if (
        level_kwh <= 1e-12 * supply_kwh or price < market.floor
    ):  # Sellers have energy left, so the price is their floor.
        price, premium = market.floor, max(market.floor - market.grid_price, 0)
        level_kwh = premium and (premium / (2 * market.slope) if market.slope else np.inf)
    bought_kwh = np.maximum(market.demand_kwh - level_kwh, 0)
    if not bought_kwh.any():
        return without_trade(market)
    return Equilibrium(market, float(price), market.supply_kwh * bought_kwh.sum() / supply_kwh, bought_kwh)
