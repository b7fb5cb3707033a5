"""What a limit on the connection costs, and how far each market breaks it."""

import math
from dataclasses import replace

import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.description.keys import TermKeys
from peerwatt.community.results.advice.variants import variant
from peerwatt.community.settlement.bills import Accounts, Outcome
from peerwatt.community.settlement.markets import CATALOGUE
from peerwatt.scheduling.planner import least_draw_kwh
from peerwatt.scheduling.problem import beyond


def breaches(accounts: Accounts, outcome: Outcome, drawn_kw: Floats) -> dict[str, float]:
    """Return the columns that summary.csv has when there is a limit."""
    if (limit_kw := accounts.community.setup.connection_kw) is None:
        return {}
    excess_kw, curtailed_kwh = beyond(drawn_kw, limit_kw), outcome.schedule.curtailed_kwh
    return {
        "steps_over_limit": int((excess_kw > 0).sum()),
        "largest_excess_kw": float(excess_kw.max()),
        "curtailed_kwh": 0.0 if curtailed_kwh is None else float(curtailed_kwh.sum()),
    }


def about_the_limit(accounts: Accounts, terms: TermKeys, optimum: pd.Series) -> dict[str, float]:
    """Return the limit and its cost; and, if `optimum` breaks it, the least that demand allows, rounded up."""
    community = accounts.community
    if (limit_kw := community.setup.connection_kw) is None:
        return {}
    unlimited = replace(community, setup=community.setup.model_copy(update={"connection_kw": None}))
    cost_without = variant(accounts, terms, unlimited).outcome(CATALOGUE["optimum"]).real_cost
    least_kw = least_draw_kwh(accounts.plant) / community.step_h if optimum.steps_over_limit else math.nan
    return {
        "connection_kw": limit_kw,
        "cost_of_limit": optimum.cost - optimum.operator_balance + optimum.inconvenience - cost_without,
        "least_connection_kw": least_kw if math.isnan(least_kw) else math.ceil(round(100 * least_kw, 3)) / 100,
    }
