from fnmatch import fnmatchcase
from itertools import product

import pandas as pd
import pytest

from peerwatt.errors import InputError
from peerwatt.network import branch_flow
from peerwatt.studies.fitting import Unmatched
from peerwatt.studies.zheng2021 import analysis, grid, market
from peerwatt.studies.zheng2021.claims import computations
from peerwatt.studies.zheng2021.fit import fit
from peerwatt.yaml_file import merged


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


def test_a_looser_solver_leaves_a_wider_gap_and_the_same_cost(paper, tables):
    problem = grid.problem_of(paper.scenarios["benchmark"].network)
    loose, tight = (branch_flow.optimal_flow(problem, precision=precision) for precision in (1e-6, 1e-10))
    local = tables["flows"].query("case == 'without trades' and method == 'non-convex'").cost.item()
    assert loose.gap > 100 * tight.gap and [loose.cost, tight.cost] == pytest.approx([local, local], abs=1e-4)


def test_every_claim_has_a_computation(paper, tables):
    assert set(computations({"benchmark": tables}, "benchmark")) == set(paper.claims)


def test_a_bound_on_each_peers_total_needs_the_100_kwh_that_seller_2_sells(paper):
    hour = market.benchmark(paper.scenarios["benchmark"])
    assert market.big_m_table(hour, [50]).feasible.all()
    table = market.big_m_table(hour, [99, 100], on_totals=True)
    assert table.feasible.tolist() == [False, True] and table.benefit[1] == pytest.approx(31.675)


def test_trades_are_split_pro_rata(paper):
    parameters = paper.scenarios["benchmark"]
    trades = market.trades_table(market.solver_of(parameters)(market.benchmark(parameters)), parameters)
    kwh = trades.set_index(["seller", "buyer"]).kwh
    assert [kwh["S1", "B1"], kwh["S2", "B2"], kwh.sum()] == pytest.approx([12.5 / 3, 62.5 * 2 / 3, 150])


def test_the_lines_flows_give_the_solvers_losses_and_voltages(tables):
    lines, squared = tables["lines"].set_index("to_bus"), tables["buses"].set_index("bus").voltage_pu ** 2
    losses = tables["flows"].query("case == 'with trades' and method == 'non-convex'").losses.item()
    assert lines.p_lost_pu.sum() == pytest.approx(losses, abs=1e-5)
    assert lines.p_pu["2"] == pytest.approx(-0.0125)  # All that bus 1 needs is buyer 1's 12.5 kW.
    line, r, x = lines.loc["6"], 0.056, 0.078
    drop = 2 * (r * line.p_pu + x * line.q_pu) - (r**2 + x**2) * line.p_lost_pu / r  # Eq. 23
    assert squared["3"] - squared["6"] == pytest.approx(drop)


def test_no_placement_of_the_peers_gives_the_papers_cost(paper):
    # The least cost is convex in the demands, so it is greatest with all buyers at one bus and all sellers at one.
    problem = grid.problem_of(paper.scenarios["benchmark"].network)
    corners = (grid.with_trades(problem, buses, [0.15, -0.15]) for buses in product(problem.feeder.buses, repeat=2))
    assert max(branch_flow.optimal_flow(corner).cost for corner in corners) < 12.4  # Table 6 has 12.65.


def test_a_lead_of_rounding_noise_is_a_tie(tables):
    peers = tables["peers"].assign(with_p2p=lambda table: table.without - 1e-12 * (table.peer == "B2"))
    assert computations({"benchmark": tables}, "benchmark")["b2_gains_most"]().value
    assert not computations({"benchmark": tables | {"peers": peers}}, "benchmark")["b2_gains_most"]().value


@pytest.mark.parametrize(("b3_eur", "holds"), [(87.76, True), (92.0, False)])
def test_every_buyer_must_gain_more_than_every_seller(tables, b3_eur, holds):
    day = tables["peers"].assign(  # Table 7. At 92 EUR, buyer 3 would gain 4.00 %, and seller 1 gains 4.24 %.
        without=[97.13, 68.234, 45.23, 72.62, 95.83, 128.53], with_p2p=[101.25, 70.96, 38.95, 62.0, b3_eur, 110.21]
    )
    assert computations({"benchmark": tables | {"day": day}}, "benchmark")["day_buyers_gain_more"]().value is holds


def changed(paper, **changes):
    parameters = paper.scenarios["benchmark"]
    return type(parameters).model_validate(merged(parameters.model_dump(), changes))


def two_hours(pv=(1.0, 0.5), price=(1.0, 1.0)):
    """Every home needs as much in one hour as in the other."""
    homes = pd.DataFrame({name: [1.0, 1.0] for name in "abcd"})
    return {"homes": homes, "hours": pd.DataFrame({"hour": [0, 1], "pv": pv, "price": price})}


def fitted(paper, figures, model):
    return fit(figures, Unmatched(paper.inputs, paper.scenarios, {"day": model}, None, 1))


def test_the_fit_finds_the_sizes_worked_out_by_hand(paper):
    # A seller of 40 kWh earns 0.7 * 0.15 * (40 + 20). A buyer of 10 kWh pays 2 * (0.15 + 0.001 * 10) * 10.
    found = fitted(paper, {"S2": 6.3, "B3": 3.2}, two_hours())
    assert [row.value for row in found.fitted] == pytest.approx([40, 10])
    assert [row.before for row in found.fitted] == pytest.approx([15.75, 36.8])  # At 100 and 80 kWh.
    day = market.day_table(two_hours(), changed(paper, **found.changes["benchmark"]))
    assert day.groupby("peer", sort=False).kwh.max().tolist() == pytest.approx([50, 40, 50, 100, 10, 70])


def test_the_fit_is_told_each_figure_without_trading_and_no_other(paper):
    figures = paper.variants["matched"].declared.figures
    told = {claim: figure.value for figure in figures.values() for claim in figure.claims}
    stated = {name: claim.published for name, claim in paper.claims.items() if fnmatchcase(name, "day_*_without")}
    assert len(figures) == 6 and told == {name: float(published) for name, published in stated.items()}


def test_the_fitted_figures_leave_the_gain_from_trading_open(paper):
    gains = []
    for pv in ((1.0, 1.0), (1.0, 0.0)):  # The same figures, with the sun spread over both hours or in one.
        sizes = fitted(paper, {"S1": 6.3, "S2": 6.3} | dict.fromkeys(["B1", "B2", "B3", "B4"], 6.8), two_hours(pv=pv))
        day = market.day_table(two_hours(pv=pv), changed(paper, **sizes.changes["benchmark"]))
        gains.append(analysis.day_totals_table(day).benefit_pct[0])
    # The buyers need 80 kWh an hour. Against 60 kWh of supply the price is 0.15 + 0.002 * 5, and against 120 the floor.
    assert gains == pytest.approx([100 * (0.16 - 0.11) / 0.105, 0])


@pytest.mark.parametrize(("peer", "pv", "reason"), [("S9", (1.0, 1.0), "one seller"), ("S1", (0.0, 0.0), "has sun")])
def test_the_fit_refuses_a_missing_peer_and_a_day_without_sun(paper, peer, pv, reason):
    with pytest.raises(InputError, match=reason):
        fitted(paper, {peer: 10}, two_hours(pv=pv))


def test_a_size_for_an_unknown_peer_is_refused(paper):
    with pytest.raises(ValueError, match="no seller or buyer"):
        changed(paper, day={"peak_kwh": {"S9": 1}})


def test_a_price_range_sets_the_cheapest_and_the_dearest_hour(paper):
    markets = market.day_markets(two_hours(price=(7.0, 3.0)), changed(paper, day={"price_range": [0.1, 0.2]}))
    assert [hour.grid_price for hour in markets] == pytest.approx([0.2, 0.1])


def test_with_the_market_off_nobody_trades_or_gains(paper):
    parameters = changed(paper, trading=False)
    day = market.day_table(two_hours(), parameters)
    assert not day.p2p_kwh.any() and analysis.day_totals_table(day).benefit_pct.tolist() == [0] * 6
    assert market.big_m_table(market.benchmark(parameters), [150], trading=False).benefit.tolist() == [0]
