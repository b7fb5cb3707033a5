import pytest

from peerwatt.studies.zheng2021 import analysis, grid, market
from peerwatt.studies.zheng2021.claims import computations


@pytest.fixture(scope="module")
def paper(settings_with):
    return settings_with(quick=True).papers["zheng2021"]


@pytest.fixture(scope="module")
def tables(paper, models_of):
    parameters = paper.scenarios["benchmark"]
    hour, solve = market.benchmark(parameters), market.solver_of(parameters)
    peers = market.peers_table(solve(hour), parameters)
    return {
        "peers": peers,
        "big_m": market.big_m_table(hour, [10, 150]),
        "day": market.day_table(models_of("zheng2021", paper)["day"], parameters),
        **market.demand_sweep(hour, solve, 300),
        **grid.flow_tables(peers, parameters, 1),
    }


def test_table_4_and_fig_8(tables):
    assert analysis.totals_table(tables["peers"]).iloc[0].tolist() == pytest.approx([173.8, 60, 166.875, 84.75, 31.675])
    assert tables["turns"].to_numpy().ravel() == pytest.approx([100 / 3, 0, 250, 150], abs=1e-3)
    assert tables["big_m"].feasible.tolist() == [False, True]


def test_the_day_is_scaled_to_the_benchmark_and_nobody_loses(tables):
    day = tables["day"]
    assert day.groupby("peer", sort=False).kwh.max().tolist() == pytest.approx([50, 100, 50, 100, 80, 70])
    assert day.grid_price.mean() == pytest.approx(0.15) and analysis.day_totals_table(day).benefit.min() >= -1e-9


def test_every_claim_has_a_computation(paper, tables):
    assert set(computations({"benchmark": tables}, "benchmark")) == set(paper.claims)
