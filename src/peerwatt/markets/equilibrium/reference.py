"""The equilibrium as the paper has it: all peers' KKT conditions, as a big-M MILP in Pyomo (Eqs. 9-19)."""

import warnings
from typing import Any

import numpy as np
import pyomo.environ as pyo

from peerwatt.errors import InputError
from peerwatt.markets.equilibrium.problem import Equilibrium, MarketHour, without_trade
from peerwatt.schema import Extend
from peerwatt.solvers import reference
from peerwatt.solvers.sparse import NoOptimumError

_NOTHING_KWH = 1e-6


def sufficient_m(market: MarketHour) -> float:
    """Return an M that cuts off no equilibrium: no slack exceeds a peer's amount, and no dual the range of prices."""
    dearest = market.grid_price + 2 * market.slope * market.demand_kwh.max()
    price_range = max(dearest, market.floor) - min(market.grid_price, market.floor)
    return float(max(market.supply_kwh.max(), market.demand_kwh.max(), price_range))


def _complementary(block: pyo.Block, slack: Any, dual: Any, m: float) -> None:
    """Make one of a slack and its dual zero. `block.breach` is Eq. 15, linearised."""
    z = block.z = pyo.Var(within=pyo.Binary)
    h1 = block.h1 = pyo.Var(within=pyo.NonNegativeReals)  # z * dual
    h2 = block.h2 = pyo.Var(within=pyo.NonNegativeReals)  # (1 - z) * slack
    block.eq13 = pyo.Constraint(range(2), rule=lambda b, k: (slack >= 0, slack <= m * (1 - z))[k])
    block.eq14 = pyo.Constraint(expr=dual <= m * z)
    block.eq17 = pyo.Constraint(range(3), rule=lambda b, k: (h1 <= m * z, h1 <= dual, dual - h1 <= m * (1 - z))[k])
    block.eq18 = pyo.Constraint(range(3), rule=lambda b, k: (h2 <= m * (1 - z), h2 <= slack, slack - h2 <= m * z)[k])
    block.breach = pyo.Expression(expr=(slack - h2) + (dual - h1))


def build(market: MarketHour, m: float) -> pyo.ConcreteModel:
    model = pyo.ConcreteModel(name="equilibrium")
    model.sellers, model.buyers = (pyo.RangeSet(0, len(peers) - 1) for peers in (market.supply_kwh, market.demand_kwh))
    model.pairs = model.sellers * model.buyers
    model.trade = pyo.Var(model.pairs, within=pyo.NonNegativeReals)
    model.price = pyo.Var(model.pairs)
    model.supply_dual = pyo.Var(model.sellers, within=pyo.NonNegativeReals)
    model.demand_dual = pyo.Var(model.buyers, within=pyo.NonNegativeReals)
    model.sale_dual = pyo.Var(model.pairs, within=pyo.NonNegativeReals)
    model.purchase_dual = pyo.Var(model.pairs, within=pyo.NonNegativeReals)
    model.seller_cost = pyo.Expression(model.sellers, initialize=market.floor)  # Of a kWh traded and not fed in.
    unsold = [market.supply_kwh[s] - sum(model.trade[s, :]) for s in model.sellers]
    from_grid = [market.demand_kwh[b] - sum(model.trade[:, b]) for b in model.buyers]
    model.eq09 = pyo.Constraint(
        model.pairs, rule=lambda x, s, b: x.seller_cost[s] - x.price[s, b] + x.supply_dual[s] - x.sale_dual[s, b] == 0
    )
    model.eq10 = pyo.Constraint(
        model.pairs,
        rule=lambda x, s, b: (
            x.price[s, b]
            - (2 * market.slope * from_grid[b] + market.grid_price)
            + x.demand_dual[b]
            - x.purchase_dual[s, b]
            == 0
        ),
    )
    conditions = [
        *zip(unsold, model.supply_dual.values(), strict=True),
        *zip(from_grid, model.demand_dual.values(), strict=True),
        *((model.trade[pair], duals[pair]) for pair in model.pairs for duals in (model.sale_dual, model.purchase_dual)),
    ]
    model.conditions = pyo.Block(range(len(conditions)), rule=lambda block, k: _complementary(block, *conditions[k], m))
    model.eq19 = pyo.Objective(expr=sum(block.breach for block in model.conditions.values()))
    return model


def solve(market: MarketHour, m: float | None = None, seconds: float = np.inf, extend: Extend = None) -> Equilibrium:
    """By default M is derived from the data."""
    if not market.supply_kwh.any() or not market.demand_kwh.any():
        return without_trade(market)
    model = build(market, m or sufficient_m(market))
    breach = model.eq19.expr
    try:
        reference.solve_extended(model, extend, time_limit=seconds)
    except NoOptimumError as error:
        if not error.is_infeasible or m is None or m >= sufficient_m(market):
            raise
        raise InputError(
            f"M = {m:g} is too small: it cuts off every equilibrium. "
            f"Leave it out, or use {sufficient_m(market):g} or more."
        ) from error
    if model.eq19.expr is not breach or not model.eq19.active:
        warnings.warn(
            "extend: the constraints of this model fix the equilibrium, so a change to its objective only chooses "
            "among equal ones. To make trading dearer, add to model.seller_cost[s].expr.",
            stacklevel=2,
        )
    trades = np.maximum(reference.values(model.trade), 0).reshape(len(market.supply_kwh), -1)
    if trades.sum() < _NOTHING_KWH:
        return without_trade(market)
    all_met = (market.demand_kwh - trades.sum(axis=0)).max() < _NOTHING_KWH
    prices, trading = reference.values(model.price).reshape(trades.shape), trades >= min(trades.max(), _NOTHING_KWH)
    if extend and np.ptp(prices[trading]) > 1e-5:
        raise InputError(
            f"extend: after {extend}, pairs trade at different prices, and the results hold only one. "
            "Give each seller the same cost with every buyer."
        )
    price = prices.flat[trades.argmax()]
    if all_met:  # Of the prices that clear, take the lowest that Eq. 9 allows.
        price = (prices - reference.values(model.supply_dual)[:, None])[trading].max()
    return Equilibrium(market, float(price), trades.sum(axis=1), trades.sum(axis=0), trades if extend else None)
