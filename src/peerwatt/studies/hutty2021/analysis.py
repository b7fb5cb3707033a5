"""From every system's results to savings, annual bills and measures of convergence."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from peerwatt.studies.hutty2021.config import Analysis, Inputs, Parameters
from peerwatt.studies.tables import Tables, by_scenario

CASE = ["season", "pv", "ev"]
CLASSES = ["neither", "PV only", "EV only", "PV and EV"]
QUADRANTS = {"Q1": "low PV, low EV", "Q2": "low PV, high EV", "Q3": "high PV, low EV", "Q4": "high PV, high EV"}


def quadrant(pv: pd.Series, ev: pd.Series, split: float) -> np.ndarray:
    return np.array(list(QUADRANTS))[np.asarray(2 * (pv > split) + (ev > split))]


def _with_saving(table: pd.DataFrame, bill: str, keys: list[str], baseline: str) -> pd.DataFrame:
    before = table[table.system == baseline].set_index(keys)[bill].rename("baseline_bill")
    table = table.join(before, on=keys)
    return table.assign(saving=table.baseline_bill - table[bill])


@dataclass(frozen=True)
class Results:
    """All systems together. Each table has a `system` column."""

    inputs: Inputs
    analysis: Analysis
    systems: Mapping[str, Parameters]
    models: Mapping[str, Tables]
    cases: pd.DataFrame
    """With each case's `saving` in GBP a home and week, and its `quadrant`."""
    annual: pd.DataFrame
    """Each home's `bill` and `saving` for a year, in each penetration."""
    slots: pd.DataFrame
    days: pd.DataFrame
    rounds: pd.DataFrame


def combine(
    inputs: Inputs,
    analysis: Analysis,
    systems: Mapping[str, Parameters],
    models: Mapping[str, Tables],
    scenarios: Mapping[str, Tables],
) -> Results:
    tables = by_scenario(scenarios, "system")
    to_week = 7 / inputs.days
    cases = tables["cases"].assign(mean_bill=lambda rows: rows.mean_bill * to_week)
    cases = _with_saving(cases, "mean_bill", CASE, analysis.baseline)

    weeks_run = tables["homes"].groupby("system").season.transform("nunique")
    homes = tables["homes"][weeks_run == len(inputs.weeks)].copy()  # A year needs every week.
    homes["bill"] *= homes.season.map(analysis.weights) * analysis.weeks_a_year * to_week
    traits = ["system", "pv", "ev", "home", "has_pv", "has_ev", "orientation"]
    annual = homes.groupby(traits, sort=False).bill.sum().reset_index()
    annual = _with_saving(annual, "bill", ["pv", "ev", "home"], analysis.baseline)
    annual["household"] = np.array(CLASSES)[annual.has_pv + 2 * annual.has_ev]
    commuter = annual.home.map(models["ev"]["cars"].set_index("home").commuter)
    annual["driver"] = np.where(annual.has_ev, np.where(commuter, "commuter", "non-commuter"), "")
    for table in (cases, annual):
        table["quadrant"] = quadrant(table.pv, table.ev, analysis.quadrant_split)
    return Results(inputs, analysis, systems, models, cases, annual, tables["slots"], tables["days"], tables["rounds"])


def class_mean(annual: pd.DataFrame, by: list[str], value: str = "saving") -> pd.Series:
    """Average over the homes of each penetration first, so that every penetration counts equally."""
    each = annual.groupby(list(dict.fromkeys([*by, "pv", "ev"])), sort=False)[value].mean()
    return each.groupby(by, sort=False).mean()


def convergence_table(results: Results) -> pd.DataFrame:
    days = results.days[results.days.rounds > 0]
    last_gap = results.rounds.groupby(["system", *CASE, "day"]).ratio_gap.last().groupby("system").median()
    spread = days.system.map(
        {name: s.tariff.import_price - s.tariff.export_price for name, s in results.systems.items()}
    )
    spread = spread.astype(float)  # With the market switched off there are no days, and so no numbers to go by.
    by_system = days.assign(inverted=days.adjustment > spread / 2).groupby("system", sort=False)
    table = by_system.agg(
        market_days=("day", "size"),
        converged_share=("converged", "mean"),
        mean_rounds=("rounds", "mean"),
        days_lambda_negative=("adjustment", lambda values: int((values < -1e-9).sum())),
        days_prices_inverted=("inverted", "sum"),
    )
    table.insert(3, "median_final_gap", last_gap.reindex(table.index))
    return table.reset_index()
