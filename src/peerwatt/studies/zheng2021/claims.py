"""Our value for each claim of Zheng et al. (2021), keyed as in article/zheng2021/claims.yaml."""

from collections.abc import Mapping
from functools import partial

import pandas as pd

from peerwatt.reporting.values import (
    Computations,
    NotRunError,
    Value,
    exceeds,
    finding,
    greater,
    greatest,
    present,
    rows,
)
from peerwatt.studies.tables import Tables
from peerwatt.studies.zheng2021.analysis import day_totals_table, totals_table


def _cell(table: pd.DataFrame, column: str, **wanted: object) -> float:
    return float(rows(table, **wanted)[column].iloc[0])


def _market(tables: Tables) -> Computations:
    peers, big_m, turns = tables["peers"], tables["big_m"], tables["turns"]
    totals, gains, day = totals_table(peers), day_totals_table(peers), day_totals_table(tables["day"])

    def all_gain(table: pd.DataFrame) -> Value:
        return greater(table.benefit.min(), 0, "The least benefit")

    def same_from_grid() -> Value:
        kwh = rows(peers.eval("grid_kwh = kwh - p2p_kwh"), role="buyer").grid_kwh
        return finding(not exceeds(kwh.max(), kwh.min()), f"They take {kwh.min():.4g} to {kwh.max():.4g} kWh.")

    def small_m_fails() -> Value:
        small = present(big_m[big_m.m < 100])
        return finding(
            not small.feasible.any(),
            f"Feasible at M = {', '.join(f'{m:g}' for m in small.m[small.feasible]) or 'none'}.",
        )

    def large_m_agree() -> Value:
        large = present(big_m[big_m.m >= 100])
        most, least = large.benefit.max(), large.benefit.min()
        return finding(large.feasible.all() and not exceeds(most, least), f"The benefits span {most - least:.4f}.")

    def b2_leads(table: pd.DataFrame, column: str) -> Value:
        leaders = greatest(rows(table, role="buyer").set_index("peer")[column])
        return finding(leaders == ["B2"], f"{leaders[0]} does." if len(leaders) == 1 else f"{', '.join(leaders)} tie.")

    def buyers_gain_more() -> Value:
        buyers_pct, sellers_pct = (rows(day, role=role).benefit_pct for role in ("buyer", "seller"))
        return greater(buyers_pct.min(), sellers_pct.max(), "The least gain of a buyer and the most of a seller, in %")

    values: Computations = {
        "price": partial(_cell, peers, "price"),
        **{column: partial(_cell, totals, column) for column in totals},
        "b4_cost_with": partial(_cell, peers, "with_p2p", peer="B4"),
        "same_from_grid": same_from_grid,
        "all_gain": partial(all_gain, gains),
        "b2_gains_most": partial(b2_leads, gains, "benefit"),
        "b2_buys_most": partial(b2_leads, peers, "p2p_kwh"),
        "milp_benefit": partial(_cell, big_m, "benefit", m=150),
        "small_m_fails": small_m_fails,
        "large_m_agree": large_m_agree,
        "day_all_gain": partial(all_gain, day),
        "day_buyers_gain_more": buyers_gain_more,
    }
    for row, name in enumerate(("first", "second")):
        values |= {
            f"{name}_turn_{what}": partial(_cell, turns.iloc[row:], f"{what}_kwh") for what in ("demand", "bought")
        }
    for peer in ("S1", "S2", "B1", "B2", "B3", "B4"):
        values |= {
            f"day_{peer.lower()}_{column}": partial(_cell, day, column, peer=peer)
            for column in ("without", "with_p2p", "benefit_pct")
        }
    return values


def _network(scenarios: Mapping[str, Tables], main: str) -> Computations:
    flows = rows(scenarios[main]["flows"], case="with trades")

    def other_reading() -> float:
        if "units_at_1_2_3" not in scenarios:
            raise NotRunError
        return _cell(scenarios["units_at_1_2_3"]["flows"], "cost", case="with trades", method="relaxation")

    def exact(tolerance: float) -> Value:
        gap = _cell(flows, "gap", method="relaxation")
        return finding(gap <= tolerance, f"The gap is {gap:.0e}.")

    def agree() -> Value:
        apart = abs(_cell(flows, "cost", method="relaxation") - _cell(flows, "cost", method="non-convex"))
        return finding(apart < 0.005, f"They are {apart:.4f} apart.")

    def strict() -> Value:
        iterations = _cell(flows, "iterations", tolerance=1e-10)
        return finding(iterations > 0, f"It runs {iterations:.0f} iterations.")

    return {
        "flow_cost": partial(_cell, flows, "cost", method="relaxation"),
        "flow_cost_nonconvex": partial(_cell, flows, "cost", method="non-convex"),
        "flow_cost_strict": partial(_cell, flows, "cost", tolerance=1e-10),
        "flow_cost_other_reading": other_reading,
        "relaxation_exact": partial(exact, 1e-9),
        "relaxation_exact_loosely": partial(exact, 1e-6),
        "solvers_agree": agree,
        "strict_needs_recovery": strict,
    }


def computations(scenarios: Mapping[str, Tables], main: str) -> Computations:
    return _market(scenarios[main]) | _network(scenarios, main)


def further_values(tables: Tables) -> Computations:
    """Return what the report's sentences need beside the claims."""
    peers, flows = tables["peers"], tables["flows"]

    def day_gain_pct(role: str) -> float:
        group = rows(day_totals_table(tables["day"]), role=role)
        return float(100 * group.benefit.sum() / group.without.sum())

    return {
        "traded_kwh": lambda: float(rows(peers, role="seller").p2p_kwh.sum()),
        "day_sellers_gain_pct": partial(day_gain_pct, "seller"),
        "day_buyers_gain_pct": partial(day_gain_pct, "buyer"),
        "flow_cost_without_trades": partial(_cell, flows, "cost", case="without trades", method="relaxation"),
        "cheapest_placement": lambda: float(present(tables["placements"]).cost.min()),
        "dearest_placement": lambda: float(present(tables["placements"]).cost.max()),
    }
