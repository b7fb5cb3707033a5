"""The market's part of a scenario: the benchmark hour, Table 5, Fig. 8 and the 24-hour case."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import perf_counter

import numpy as np
import pandas as pd
import pyomo.environ as pyo

from peerwatt.arrays import Floats
from peerwatt.errors import InputError
from peerwatt.markets.equilibrium import fast, reference
from peerwatt.markets.equilibrium.problem import Equilibrium, MarketHour, without_trade
from peerwatt.schema import Extend
from peerwatt.solvers import reference as milp
from peerwatt.solvers.libraries import NoOptimumError
from peerwatt.studies.tables import Tables
from peerwatt.studies.zheng2021.config import Day, Parameters

Solver = Callable[[MarketHour], Equilibrium]


def solver_of(parameters: Parameters) -> Solver:
    if not parameters.trading:
        if parameters.extend:
            raise parameters.unsolved("no model is solved with trading off")
        return without_trade
    if parameters.engine_used == "fast":
        return fast.solve
    return partial(reference.solve, m=parameters.big_m, extend=parameters.extend)


def benchmark(parameters: Parameters) -> MarketHour:
    supply_kwh, demand_kwh = (
        np.array([peer.kwh for peer in peers.values()]) for peers in (parameters.sellers, parameters.buyers)
    )
    return MarketHour(supply_kwh, demand_kwh, **parameters.tariff.model_dump())


def peers_table(found: Equilibrium, parameters: Parameters) -> pd.DataFrame:
    """`without` and `with_p2p` are a seller's revenue or a buyer's cost."""
    market, alone = found.market, without_trade(found.market)
    return pd.DataFrame(
        {
            "peer": [*parameters.sellers, *parameters.buyers],
            "role": ["seller"] * len(parameters.sellers) + ["buyer"] * len(parameters.buyers),
            "kwh": np.append(market.supply_kwh, market.demand_kwh),
            "p2p_kwh": np.append(found.sold_kwh, found.bought_kwh),
            "without": np.append(alone.revenues(), alone.costs()),
            "with_p2p": np.append(found.revenues(), found.costs()),
            "price": found.price,
        }
    )


def trades_table(found: Equilibrium, parameters: Parameters) -> pd.DataFrame:
    """Return what each seller delivers to each buyer."""
    pairs = pd.MultiIndex.from_product([list(parameters.sellers), list(parameters.buyers)], names=["seller", "buyer"])
    return pd.DataFrame({"kwh": found.trades_kwh().ravel(), "price": found.price}, pairs).reset_index()


def _is_feasible_on_totals(market: MarketHour, m: float) -> bool:
    """Return whether the MILP has a solution once z * sum(p) is linearised for each peer, in the manner of Eq. 17.

    Eq. 15 holds z * (P - sum(p)). Eq. 18 linearises the bracket whole. Multiplied out, it leaves this product instead.
    """
    model = reference.build(market, m)
    totals = [*(sum(model.trade[s, :]) for s in model.sellers), *(sum(model.trade[:, b]) for b in model.buyers)]
    for block, total in zip(model.conditions.values(), totals, strict=False):  # The peers' own conditions come first.
        product = block.product = pyo.Var(within=pyo.NonNegativeReals)
        block.on_total = pyo.ConstraintList()
        for limit in (product <= m * block.z, product <= total, total - product <= m * (1 - block.z)):
            block.on_total.add(limit)
    try:
        milp.solve(model)
    except NoOptimumError as error:
        if error.is_infeasible:
            return False
        raise
    return True


def big_m_table(
    market: MarketHour, values: list[float], trading: bool = True, on_totals: bool = False, extend: Extend = None
) -> pd.DataFrame:
    """Return Table 5. `on_totals` is the parameter `big_m_on_totals`, which can only make an M infeasible."""
    rows = []
    for m in values:
        start = perf_counter()
        try:
            benefit = (reference.solve(market, m, extend=extend) if trading else without_trade(market)).benefit()
        except InputError:
            benefit = np.nan
        if trading and on_totals and not _is_feasible_on_totals(market, m):
            benefit = np.nan
        rows.append((m, not np.isnan(benefit), benefit, perf_counter() - start))
    return pd.DataFrame(rows, columns=["m", "feasible", "benefit", "seconds"]).astype({"feasible": bool})


def demand_sweep(market: MarketHour, solve: Solver, most_kwh: float) -> Tables:
    """Return the first buyer's purchases as its demand grows, and where they start and stop growing."""

    def bought(demand_kwh: float) -> float:
        return float(solve(replace(market, demand_kwh=np.append(demand_kwh, market.demand_kwh[1:]))).bought_kwh[0])

    def first_above(kwh: float) -> float:
        low, high = 0.0, most_kwh
        while high - low > 1e-4:
            middle = (low + high) / 2
            low, high = (low, middle) if bought(middle) > kwh else (middle, high)
        return high

    turns = [first_above(1e-5), first_above(bought(most_kwh) - 1e-5)]
    demands = np.unique([*np.linspace(0, most_kwh, 61), *turns])
    return {
        name: pd.DataFrame({"demand_kwh": points, "bought_kwh": [bought(point) for point in points]})
        for name, points in {"sweep": demands, "turns": np.array(turns)}.items()
    }


def _to_peak(shape: Floats, peaks: Floats) -> Floats:
    return np.divide(shape, shape.max(axis=0), out=np.zeros_like(shape), where=shape.max(axis=0) > 0) * peaks


def _scaled_prices(shape: Floats, terms: Day) -> Floats:
    if terms.price_range:
        return np.interp(shape, (shape.min(), shape.max()), terms.price_range)
    return shape * terms.mean_price / shape.mean()


def day_markets(model: Tables, parameters: Parameters) -> list[MarketHour]:
    """Return the market of each hour. A peer's highest hour is its `day.peak_kwh`, or its amount in the benchmark."""
    hours, terms, buyers = model["hours"], parameters.day, len(parameters.buyers)
    if model["homes"].shape[1] < buyers:
        raise InputError(
            f"Only {model['homes'].shape[1]} homes are complete on zheng2021.inputs.day, and there are "
            f"{buyers} buyers. Choose another day, or supply more homes."
        )
    peak_supply_kwh, peak_demand_kwh = (
        np.array([terms.peak_kwh.get(name, peer.kwh) for name, peer in peers.items()])
        for peers in (parameters.sellers, parameters.buyers)
    )
    demand_kwh = _to_peak(model["homes"].to_numpy()[:, :buyers], peak_demand_kwh)
    supply_kwh = _to_peak(hours[["pv"]].to_numpy(), peak_supply_kwh)
    markets = []
    for hour, price in enumerate(_scaled_prices(hours.price.to_numpy(), terms)):
        feed_in = min(terms.feed_in_share * price, price)
        markets.append(
            MarketHour(supply_kwh[hour], demand_kwh[hour], price, parameters.tariff.slope, feed_in, terms.trade_cost)
        )
    return markets


def day_table(model: Tables, parameters: Parameters) -> pd.DataFrame:
    """Return each peer in each hour."""
    solve = solver_of(parameters)
    tables = [
        peers_table(solve(market), parameters).assign(hour=hour, grid_price=market.grid_price)
        for hour, market in enumerate(day_markets(model, parameters))
    ]
    return pd.concat(tables, ignore_index=True)
