"""The `shapley` market: the cheapest trades are made, and each member keeps what it adds to their saving."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from peerwatt.arrays import Floats, random_stream
from peerwatt.community.operation.plant import Plant
from peerwatt.community.settlement.invoice import MeterFlows, invoice, total
from peerwatt.markets import coalitions
from peerwatt.markets.coalitions import Game, Shapley
from peerwatt.markets.settlement import PricedTrades, no_trade, unpaid
from peerwatt.scheduling.pooling import offers_and_needs, share_of

_MOST_WORK = 3 * 10**7
"""In tariffs times meters times steps."""


def averages_tariffs(plant: Plant) -> bool:
    """Whether there are too many tariffs to tell them apart in every group."""
    tariffs = len(plant.rates.contracts)
    return tariffs > 2 and tariffs * plant.idle_kwh.size > _MOST_WORK


def worth_of_trading(plant: Plant) -> tuple[Floats, Floats]:
    """Return, by meter and step, what a kWh delivered saves its receiver and what it loses its giver."""
    saved, lost = np.empty((2, *plant.idle_kwh.shape))
    for contract in plant.rates.contracts:
        gains = plant.costs.gains_of_trading(contract.rows[0])
        saved[contract.rows], lost[contract.rows] = gains.buy, gains.sell / plant.costs.kept
    return saved, lost


def _by_member(plant: Plant, by_meter: Floats) -> Floats:
    """Give each member its part of what is on the community's own meter."""
    return by_meter[plant.members] + np.multiply.outer(plant.rates.ownership, by_meter[plant.own_meter])


def game_of(net_kwh: Floats, plant: Plant) -> Game:
    """Return what any group of members saves by its cheapest trades. Each brings its part of the shared generation.

    Tariffs cut the gap between the keenest buyer and the keenest seller into bands of price. A band is gained on all
    the energy that could change hands at a price within it.
    """
    steps = (net_kwh > 0).any(axis=0) & (net_kwh < 0).any(axis=0)
    offers_kwh, needs_kwh = offers_and_needs(net_kwh[:, steps])
    saved, lost = (each[:, steps] for each in worth_of_trading(plant))
    if averages_tariffs(plant):
        saved = share_of((saved * needs_kwh).sum(axis=0), needs_kwh.sum(axis=0))[None]
        lost = share_of((lost * offers_kwh).sum(axis=0), offers_kwh.sum(axis=0))[None]
        edges = np.sort(np.vstack([saved, lost]), axis=0)
    else:
        one_of_each = [contract.rows[0] for contract in plant.rates.contracts]
        edges = np.sort(np.vstack([saved[one_of_each], lost[one_of_each]]), axis=0)
    games = []
    for low, high in pairwise(edges):
        offered_kwh = _by_member(plant, np.where(lost <= low, plant.costs.kept * offers_kwh, 0))
        wanted_kwh = _by_member(plant, np.where(saved >= high, needs_kwh, 0))
        games.append(Game.of_sharing(offered_kwh, wanted_kwh, high - low))
    return Game.sum_of(games)


def shapley_of(game: Game, plant: Plant) -> Shapley:
    return coalitions.shapley(game, random_stream(plant.rules.seed, "shapley"))


def _owed_by_member(plant: Plant, net_kwh: Floats, trades: PricedTrades) -> Floats:
    return _by_member(plant, total(invoice(plant, MeterFlows.of(net_kwh, trades), None)))


def by_shapley(net_kwh: Floats, plant: Plant) -> PricedTrades:
    """Trades are unpaid. Lump sums turn what each member saves outside into its Shapley value.

    Where a bill is not linear, the values are scaled to what is really saved.
    """
    trades, values = unpaid(plant.costs.cheapest_trades(net_kwh)), shapley_of(game_of(net_kwh, plant), plant).values
    if values.sum() <= 0:
        return trades
    saved = _owed_by_member(plant, net_kwh, no_trade(net_kwh, plant.tariff)) - _owed_by_member(plant, net_kwh, trades)
    return replace(trades, lump_sums=np.append(saved - saved.sum() * values / values.sum(), 0))
