"""Rules that turn members' metered energy into bills, under one tariff and one loss rate.

Net energy has a row for each member and a column for each step, and is positive for a surplus.
"""

from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Bools, Floats
from peerwatt.markets.equilibrium import fast as equilibrium_engine
from peerwatt.markets.equilibrium.problem import Market
from peerwatt.markets.sdr import Prices, bills, sdr_prices, surplus_and_deficit


@dataclass(frozen=True)
class Tariff:
    grid: Prices
    kept: float
    """The share of a traded kWh that arrives."""

    @property
    def floor(self) -> Floats:
        """The price for a delivered kWh at which its seller does as well by exporting."""
        return self.grid.sell / self.kept

    @property
    def worth_trading(self) -> Bools:
        return self.floor <= self.grid.buy

    def delivered_kwh(self, surplus_kwh: Floats, deficit_kwh: Floats) -> Floats:
        return np.minimum(self.kept * surplus_kwh, deficit_kwh) * self.worth_trading


@dataclass(frozen=True)
class Settled:
    bills: Floats
    import_kwh: Floats
    """Bought from the grid in each step."""
    export_kwh: Floats
    surcharge: float = 0.0
    """Paid to the grid beyond the tariff."""

    def grid_cost(self, tariff: Tariff) -> float:
        return float(self.import_kwh @ tariff.grid.buy - self.export_kwh @ tariff.grid.sell) + self.surcharge


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.zeros_like(whole), where=whole > 0)


def _after_trades(net_kwh: Floats, tariff: Tariff, traded_kwh: Floats, price: Floats) -> Settled:
    """Bill each member's trades at the local price, and the rest at the grid's. Trades are signed like net energy."""
    left_kwh = net_kwh - traded_kwh
    local = bills(traded_kwh, Prices(price, tariff.kept * price))
    return Settled(local + bills(left_kwh, tariff.grid), *surplus_and_deficit(left_kwh)[::-1])


def no_trade(net_kwh: Floats, tariff: Tariff) -> Settled:
    return _after_trades(net_kwh, tariff, np.zeros_like(net_kwh), tariff.grid.buy)


def at_price(net_kwh: Floats, tariff: Tariff, price: Floats) -> Settled:
    """Trade all that can be traded at a given price, pro rata on each side."""
    surplus_kwh, deficit_kwh = surplus_and_deficit(net_kwh)
    delivered_kwh = tariff.delivered_kwh(surplus_kwh, deficit_kwh)
    share = np.where(net_kwh > 0, _ratio(delivered_kwh / tariff.kept, surplus_kwh), _ratio(delivered_kwh, deficit_kwh))
    return _after_trades(net_kwh, tariff, share * net_kwh, price)


def mid_market(net_kwh: Floats, tariff: Tariff) -> Settled:
    return at_price(net_kwh, tariff, (tariff.grid.buy + tariff.floor) / 2)


def delivered_ratio(net_kwh: Floats, tariff: Tariff) -> Floats:
    """Return the supply-demand ratio, counting supply after losses."""
    surplus_kwh, deficit_kwh = surplus_and_deficit(net_kwh)
    return np.where(deficit_kwh > 0, np.minimum(_ratio(tariff.kept * surplus_kwh, deficit_kwh), 1), 1)


def sdr_signal(ratio: Floats, tariff: Tariff) -> Prices:
    """Return what a member pays or gets for a kWh at its own meter."""
    local = sdr_prices(ratio, tariff.grid.buy, tariff.floor)
    return Prices(*np.where(tariff.worth_trading, [local.buy, tariff.kept * local.sell], tariff.grid))


def sdr(net_kwh: Floats, tariff: Tariff) -> Settled:
    return at_price(net_kwh, tariff, sdr_prices(delivered_ratio(net_kwh, tariff), tariff.grid.buy, tariff.floor).sell)


def bill_sharing(net_kwh: Floats, tariff: Tariff) -> Settled:
    """Share the whole period's import cost by kWh drawn, and its export income by kWh given. Trades are unpaid."""
    pooled = at_price(net_kwh, tariff, tariff.grid.buy)
    given_kwh, drawn_kwh = surplus_and_deficit(net_kwh.T)
    cost, income = pooled.import_kwh @ tariff.grid.buy, pooled.export_kwh @ tariff.grid.sell
    shares = cost * drawn_kwh / (drawn_kwh.sum() or 1) - income * given_kwh / (given_kwh.sum() or 1)
    return Settled(shares, pooled.import_kwh, pooled.export_kwh)


def _steps_with_both_sides(net_kwh: Floats, tariff: Tariff) -> list[int]:
    return np.flatnonzero(tariff.delivered_kwh(*surplus_and_deficit(net_kwh)) > 0).tolist()


def equilibrium(net_kwh: Floats, tariff: Tariff, slope: float) -> Settled:
    """Clear each step as Zheng et al. (2021) do. `slope` raises the grid's price with each kWh that a member takes."""
    traded_kwh, price, floor = np.zeros_like(net_kwh), np.zeros(net_kwh.shape[1]), tariff.floor
    for step in _steps_with_both_sides(net_kwh, tariff):
        supply_kwh, demand_kwh = tariff.kept * np.maximum(net_kwh[:, step], 0), np.maximum(-net_kwh[:, step], 0)
        found = equilibrium_engine.solve(Market(supply_kwh, demand_kwh, tariff.grid.buy[step], slope, floor[step], 0))
        traded_kwh[:, step], price[step] = found.sold_kwh / tariff.kept - found.bought_kwh, np.nan_to_num(found.price)
    settled = _after_trades(net_kwh, tariff, traded_kwh, price)
    surcharges = slope * (np.minimum(net_kwh - traded_kwh, 0) ** 2).sum(axis=1)
    return Settled(settled.bills + surcharges, settled.import_kwh, settled.export_kwh, float(surcharges.sum()))


def clear_auction(supply_kwh: Floats, asks: Floats, demand_kwh: Floats, bids: Floats) -> tuple[Floats, Floats, float]:
    """Match the lowest asks with the highest bids. Return kWh sold and bought, and the middle of the last match."""
    sellers, buyers = np.argsort(asks, kind="stable"), np.argsort(-bids, kind="stable")
    offered, wanted = np.cumsum(supply_kwh[sellers]), np.cumsum(demand_kwh[buyers])
    willing = np.searchsorted(-bids[buyers], -asks[sellers], side="right")
    volume = np.minimum(offered, np.append(0, wanted)[willing]).max()
    sold_kwh, bought_kwh = np.empty_like(supply_kwh), np.empty_like(demand_kwh)
    sold_kwh[sellers], bought_kwh[buyers] = (np.diff(np.minimum(side, volume), prepend=0) for side in (offered, wanted))
    price = (asks[sold_kwh > 0].max() + bids[bought_kwh > 0].min()) / 2 if volume > 0 else 0.0
    return sold_kwh, bought_kwh, float(price)


def double_auction(net_kwh: Floats, tariff: Tariff, shading: float, rng: np.random.Generator) -> Settled:
    """Hold a uniform-price auction in each step, among bidders of zero intelligence.

    Each moves its price from the grid's towards the other side's by a uniform share, of up to `shading`, of the gap.
    """
    traded_kwh, price, floor = np.zeros_like(net_kwh), np.zeros(net_kwh.shape[1]), tariff.floor
    for step in _steps_with_both_sides(net_kwh, tariff):
        net, ceiling = net_kwh[:, step], tariff.grid.buy[step]
        margin = shading * (ceiling - floor[step]) * rng.random(len(net))
        sold_kwh, bought_kwh, price[step] = clear_auction(
            tariff.kept * np.maximum(net, 0), floor[step] + margin, np.maximum(-net, 0), ceiling - margin
        )
        traded_kwh[:, step] = sold_kwh / tariff.kept - bought_kwh
    return _after_trades(net_kwh, tariff, traded_kwh, price)
