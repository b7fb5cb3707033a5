"""The trades that a planner makes, whatever the schedule."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.operation.plant import Plant
from peerwatt.markets import settlement
from peerwatt.markets.equilibrium.fast import water_level
from peerwatt.markets.sdr import Prices
from peerwatt.markets.settlement import Trades, offers_and_needs, pro_rata


def cheapest_trades(plant: Plant, net_kwh: Floats) -> Trades:
    """Return the trades that leave the least to pay outside. They have no price.

    Those who save most by a kWh receive first, and those who lose least give first. If the grid's price rises with a
    member's demand, the largest importers come first.
    """
    costs, no_price = plant.costs, np.zeros(net_kwh.shape[1])
    offers_kwh, needs_kwh = offers_and_needs(net_kwh)
    if costs.is_one_tariff:
        most_kwh = np.minimum(costs.kept * offers_kwh.sum(axis=0), needs_kwh.sum(axis=0))
        delivered_kwh = np.where(costs.may_trade, most_kwh, 0)
        sold_kwh, received_kwh = pro_rata(offers_kwh, delivered_kwh), pro_rata(needs_kwh, delivered_kwh)
        if costs.slope:
            received_kwh = np.maximum(needs_kwh - water_level(needs_kwh, delivered_kwh), 0)
    else:
        saved, lost = np.array([costs.gains_of_trading(row) for row in range(len(net_kwh))]).swapaxes(0, 1)
        worth = np.where(net_kwh > 0, lost / costs.kept, saved)
        sold_kwh, received_kwh, _ = settlement.clear_auction(costs.kept * offers_kwh, needs_kwh, worth)
    return Trades(received_kwh, sold_kwh / costs.kept, Prices(no_price, no_price))
