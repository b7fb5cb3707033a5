"""The fast engine against the MILP, on a few peers in the benchmark hour and in two hours of the day."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.markets.equilibrium import fast, reference
from peerwatt.markets.equilibrium.problem import Equilibrium, MarketHour
from peerwatt.studies.tables import Tables
from peerwatt.studies.trial import EngineTrial, a_few
from peerwatt.studies.zheng2021.config import Parameters
from peerwatt.studies.zheng2021.market import benchmark, day_markets

_MOST_SELLERS, _MOST_BUYERS = 2, 3


def _totals(solve: Callable[[MarketHour], Equilibrium], market: MarketHour) -> Floats:
    found = solve(market)
    return np.array([found.revenues().sum(), found.costs().sum()])


def trials(
    models: Mapping[str, Tables], parameters: Parameters, seed: int, rng: np.random.Generator
) -> Iterator[EngineTrial]:
    """The hours are those with the most and the least supply to spare, whose prices different conditions set."""
    if not parameters.trading:
        return
    hours = {
        f"hour {hour}": market
        for hour, market in enumerate(day_markets(models["day"], parameters))
        if min(market.supply_kwh.sum(), market.demand_kwh.sum()) > 0.1
    }
    by_spare = sorted(hours, key=lambda name: hours[name].supply_kwh.sum() - hours[name].demand_kwh.sum())
    markets = {"the benchmark hour": benchmark(parameters)} | {
        name: hours[name] for name in by_spare[:1] + by_spare[-1:]
    }
    sellers, buyers = (
        a_few(rng, len(parameters.sellers), _MOST_SELLERS),
        a_few(rng, len(parameters.buyers), _MOST_BUYERS),
    )
    for name, whole in markets.items():
        market = replace(whole, supply_kwh=whole.supply_kwh[sellers], demand_kwh=whole.demand_kwh[buyers])
        what = f"the sellers' revenue or the buyers' cost in {name}"
        yield EngineTrial(reference, what, _totals(fast.solve, market), partial(_totals, reference.solve, market), 1e-4)
