"""Tables 4 to 7. Times are kept in a table of their own, so that the others are the same in every run."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from peerwatt.studies.tables import Tables


def totals_table(peers: pd.DataFrame) -> pd.DataFrame:
    """Return Table 4."""
    cost, revenue = (peers[peers.role == role][["without", "with_p2p"]].sum() for role in ("buyer", "seller"))
    row = {
        "cost_without": cost.without,
        "revenue_without": revenue.without,
        "cost_with": cost.with_p2p,
        "revenue_with": revenue.with_p2p,
    }
    return pd.DataFrame([row | {"benefit": cost.without - cost.with_p2p + revenue.with_p2p - revenue.without}])


def flows_table(flows: pd.DataFrame) -> pd.DataFrame:
    """Return Table 6. Tolerances and gaps are text, to keep their orders of magnitude."""
    tolerance, gap = (
        flows[column].map(lambda value: f"{value:.0e}" if value > 0 else "") for column in ("tolerance", "gap")
    )
    return flows.drop(columns="seconds").assign(tolerance=tolerance, gap=gap)


def readings_table(scenarios: Mapping[str, Tables]) -> pd.DataFrame:
    """Return the cost of generation in each scenario, and its range over placements of the peers."""
    rows = []
    for name, tables in scenarios.items():
        cost, placed = (
            tables["flows"].query("method == 'recovery'").groupby("case").cost.last(),
            tables["placements"].cost,
        )
        rows.append((name, cost["without trades"], cost["with trades"], placed.min(), placed.max()))
    return pd.DataFrame(
        rows, columns=["scenario", "without_trades", "with_trades", "least_placement", "most_placement"]
    )


def day_totals_table(day: pd.DataFrame) -> pd.DataFrame:
    """Return Table 7."""
    table = day.groupby(["peer", "role"], sort=False)[["without", "with_p2p"]].sum().reset_index()
    benefit = np.where(table.role == "seller", 1, -1) * (table.with_p2p - table.without)
    return table.assign(benefit=benefit, benefit_pct=100 * benefit / table.without)


def timings_table(tables: Tables) -> pd.DataFrame:
    flows = flows_table(tables["flows"])
    steps = [f"equilibrium, M = {m:g}" for m in tables["big_m"].m] + (
        flows.case + ", " + flows.method + " " + flows.tolerance
    ).str.strip().tolist()
    return pd.DataFrame({"step": steps, "seconds": [*tables["big_m"].seconds, *tables["flows"].seconds]})
