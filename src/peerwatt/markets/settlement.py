"""Rules that say who trades how much with the neighbours, and at what price.

Net energy has a row for each member and a column for each step, and is positive for a surplus. No rule trades in a
step in which sellers do better by exporting than buyers could pay them.
"""

from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Bools, Floats
from peerwatt.markets.sdr import sdr_prices, surplus_and_deficit
from peerwatt.scheduling.costs import Costs, Prices
from peerwatt.scheduling.pooling import Traded, clear_auction, offers_and_needs, pro_rata, share_of, water_level


@dataclass(frozen=True)
class Tariff:
    """The grid's prices in each step, which bound the price of a trade."""

    grid: Prices
    kept: float
    """The share of a traded kWh that arrives."""
    slope: float = 0.0
    """A member who imports g kWh in a step pays (buy + slope * g) * g (Eq. 7 of Zheng et al. 2021)."""

    @property
    def floor(self) -> Floats:
        """The price for a delivered kWh at which its seller does as well by exporting."""
        return self.grid.sell / self.kept

    @property
    def worth_trading(self) -> Bools:
        return (self.floor <= self.grid.buy) & (self.grid.sell <= self.grid.buy)

    def delivered_kwh(self, surplus_kwh: Floats, deficit_kwh: Floats) -> Floats:
        return np.where(self.worth_trading, np.minimum(self.kept * surplus_kwh, deficit_kwh), 0)


@dataclass(frozen=True)
class PricedTrades:
    received_kwh: Floats
    given_kwh: Floats
    """Before any loss on the way."""
    prices: Prices
    """In each step, what a kWh received costs, and what a kWh given earns."""
    lump_sums: Floats | float = 0.0
    """What each member pays besides, over the whole period."""
    unused_kwh: Floats | None = None
    """Under fixed shares: what was allotted to each member and not taken."""
    own_prices: Prices | None = None
    """By member and step, where members trade at prices of their own. `prices` are then their means."""

    def purchases(self) -> Floats:
        if self.own_prices:
            return np.einsum("mt,mt->m", self.received_kwh, self.own_prices.buy)
        return self.received_kwh @ self.prices.buy

    def sales(self) -> Floats:
        return (
            np.einsum("mt,mt->m", self.given_kwh, self.own_prices.sell)
            if self.own_prices
            else self.given_kwh @ self.prices.sell
        )

    def payments(self) -> Floats:
        return self.purchases() - self.sales() + self.lump_sums


def _at_one_price(received_kwh: Floats, given_kwh: Floats, price: Floats, tariff: Tariff) -> PricedTrades:
    """The price is that of a kWh delivered, so sellers bear the loss."""
    return PricedTrades(received_kwh, given_kwh, Prices(price, tariff.kept * price))


def unpaid(traded: Traded) -> PricedTrades:
    no_price = np.zeros(traded.given_kwh.shape[1])
    return PricedTrades(*traded, Prices(no_price, no_price))


def no_trade(net_kwh: Floats, tariff: Tariff) -> PricedTrades:
    return PricedTrades(np.zeros(net_kwh.shape), np.zeros(net_kwh.shape), tariff.grid)


def at_price(net_kwh: Floats, tariff: Tariff, price: Floats) -> PricedTrades:
    """Trade all that can be traded at a given price, pro rata on each side."""
    offers_kwh, needs_kwh = offers_and_needs(net_kwh)
    delivered_kwh = tariff.delivered_kwh(offers_kwh.sum(axis=0), needs_kwh.sum(axis=0))
    return _at_one_price(
        pro_rata(needs_kwh, delivered_kwh), pro_rata(offers_kwh, delivered_kwh / tariff.kept), price, tariff
    )


def mid_market(net_kwh: Floats, tariff: Tariff) -> PricedTrades:
    return at_price(net_kwh, tariff, (tariff.grid.buy + tariff.floor) / 2)


def delivered_ratio(net_kwh: Floats, tariff: Tariff) -> Floats:
    """Return the supply-demand ratio, counting supply after losses."""
    surplus_kwh, deficit_kwh = surplus_and_deficit(net_kwh)
    return np.where(deficit_kwh > 0, np.minimum(share_of(tariff.kept * surplus_kwh, deficit_kwh), 1), 1)


def sdr_signal(ratio: Floats, tariff: Tariff) -> Prices:
    """Return what a member pays or gets for a kWh at its own meter."""
    local = sdr_prices(ratio, tariff.grid.buy, tariff.floor)
    return Prices(*np.where(tariff.worth_trading, [local.buy, tariff.kept * local.sell], tariff.grid))


def sdr(net_kwh: Floats, tariff: Tariff) -> PricedTrades:
    return at_price(net_kwh, tariff, sdr_prices(delivered_ratio(net_kwh, tariff), tariff.grid.buy, tariff.floor).sell)


def bill_sharing(net_kwh: Floats, tariff: Tariff, costs: Costs | None = None) -> PricedTrades:
    """Share the whole period's cost of energy by kWh drawn, and its income by kWh given. Trades are unpaid.

    `costs` holds what is owed and earned per kWh, if that is more than the tariff's two prices.
    """
    trades = at_price(net_kwh, tariff, np.zeros(net_kwh.shape[1]))
    offers_kwh, needs_kwh = offers_and_needs(net_kwh)
    buy, sell = (np.broadcast_to(price, net_kwh.shape) for price in tariff.grid)
    costs = costs or Costs(buy, sell, tariff.worth_trading, slope=tariff.slope)
    owed = costs.of_energy(needs_kwh - trades.received_kwh, trades.received_kwh)
    earned = costs.income(offers_kwh - trades.given_kwh, trades.given_kwh)
    cost_shares = pro_rata(needs_kwh.sum(axis=1), owed.sum(keepdims=True))
    income_shares = pro_rata(offers_kwh.sum(axis=1), earned.sum(keepdims=True))
    return replace(trades, lump_sums=cost_shares - income_shares - (owed - earned))


def equilibrium(net_kwh: Floats, tariff: Tariff) -> PricedTrades:
    """Clear each step as Zheng et al. (2021) do: all buyers who trade are left with the same import."""
    offers_kwh, needs_kwh = offers_and_needs(net_kwh)
    demand_kwh = needs_kwh.sum(axis=0)
    delivered_kwh = tariff.delivered_kwh(offers_kwh.sum(axis=0), demand_kwh)
    is_scarce = delivered_kwh < demand_kwh * (1 - 1e-9)
    import_kwh = np.where(is_scarce, water_level(needs_kwh, delivered_kwh), 0)
    price = np.where(is_scarce, tariff.grid.buy + 2 * tariff.slope * import_kwh, tariff.floor)
    received_kwh = np.maximum(needs_kwh - import_kwh, 0)
    return _at_one_price(received_kwh, pro_rata(offers_kwh, delivered_kwh / tariff.kept), price, tariff)


def double_auction(net_kwh: Floats, tariff: Tariff, shading: float, rng: np.random.Generator) -> PricedTrades:
    """Hold a uniform-price auction in each step, among bidders of zero intelligence.

    Each moves its price from the grid's towards the other side's by a uniform share, of up to `shading`, of the gap.
    """
    steps = tariff.delivered_kwh(*surplus_and_deficit(net_kwh)) > 0
    offers_kwh, needs_kwh = offers_and_needs(net_kwh[:, steps])
    floor, ceiling = tariff.floor[steps], tariff.grid.buy[steps]
    margins = shading * (ceiling - floor) * rng.random(net_kwh.T.shape).T[:, steps]
    limits = np.where(offers_kwh > 0, floor + margins, ceiling - margins)
    received_kwh, sold_kwh, price = np.zeros_like(net_kwh), np.zeros_like(net_kwh), tariff.grid.buy.copy()
    sold_kwh[:, steps], received_kwh[:, steps], price[steps] = clear_auction(
        tariff.kept * offers_kwh, needs_kwh, limits
    )
    return _at_one_price(received_kwh, sold_kwh / tariff.kept, price, tariff)
