"""The limit on the connection, held to the reference. tests/community/test_optimum.py does that for each tariff."""

from dataclasses import replace

import numpy as np
import pyomo.environ as pyo
import pytest

from peerwatt.scheduling.costs import Costs, Prices
from peerwatt.scheduling.equipment import HeatPump, Shiftable, Store
from peerwatt.scheduling.planner import least_cost, least_draw_kwh
from peerwatt.scheduling.problem import Problem
from peerwatt.scheduling.reference import solved_model
from peerwatt.solvers.sparse import NoOptimumError

STEPS, DAYS = 12, np.array([0, 6])


def case(seed):
    rng, ones, away = np.random.default_rng(seed), np.ones(STEPS), np.arange(STEPS) % 6 == 3
    net = -rng.uniform(0.5, 1.5, (4, STEPS))
    net[[0, 3]] += np.tile([0, 0, 1, 1, 0, 0], 2) * rng.uniform(6, 12, (2, STEPS))
    assets = [
        Store(0, 4, 0.93, 2 * ones, 2 * ones),
        Store(1, 2, 0.93, ones, ones),
        Store(1, 10, 0.9, 3.0 * ~away, 3.0 * ~away, 5, 3.0 * away, least_kwh=np.roll(4.0 * away, -1)),
        HeatPump(2, rng.uniform(1, 3, STEPS), rng.uniform(2, 4, STEPS), 2 * ones, 5, 0.95),
        Shiftable(2, 0.3 * ones, 0.5 * ones, 0.05),
    ]
    prices, kept = Prices(rng.uniform(0.1, 0.4, STEPS), 0.05 * ones), [1, 0.9][seed % 2]
    costs = Costs(*(np.tile(each, (4, 1)) for each in prices), may_trade=ones > 0, kept=kept)
    return Problem(net, net.clip(0), assets[: 5 if seed < 2 else 4], costs, DAYS)


@pytest.mark.parametrize(("seed", "is_limited"), [(0, False), (1, True), (2, True), (3, False), (4, True), (5, True)])
def test_the_sparse_programme_finds_the_reference_optimum(seed, is_limited):
    problem = case(seed)
    problem = replace(problem, limit_kwh=1.1 * least_draw_kwh(problem) if is_limited else None)
    added = least_cost(problem).added_kwh

    net, costs = problem.net_with(added), problem.costs
    short = np.maximum(-net, 0).sum(axis=0) - costs.kept * np.maximum(net, 0).sum(axis=0)
    imported, exported = np.maximum(short, 0), np.clip(-short / costs.kept, 0, problem.limit_kwh)
    cost = costs.buy[0] @ imported - costs.sell[0] @ exported + 0.05 * (added[4:] ** 2).sum()
    assert cost == pytest.approx(pyo.value(solved_model(problem).cost), abs=1e-4)
    if is_limited:
        assert imported.max() == pytest.approx(problem.limit_kwh)


@pytest.mark.parametrize("seed", [2, 4])
def test_below_the_least_draw_the_reference_has_no_schedule(seed):
    """These have no loss. With one, the reference could draw a little less by refusing to trade."""
    with pytest.raises(NoOptimumError):
        solved_model(replace(case(seed), limit_kwh=0.99 * least_draw_kwh(case(seed))))
