"""From the scenarios' results to the summaries that the claims rest on."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import pandas as pd

from peerwatt.studies.luth2018.config import Analysis, Investment, Parameters
from peerwatt.studies.luth2018.period import STEP_H, months
from peerwatt.studies.tables import Tables, by_scenario

DESIGNS = {"private": "Flexi User", "central": "Pool Hub"}


@dataclass(frozen=True)
class Results:
    analysis: Analysis
    parameters: Mapping[str, Parameters]
    times: pd.DatetimeIndex
    tables: Tables
    """Those of `scenario.run`, each with a `scenario` column."""


def combine(
    analysis: Analysis,
    parameters: Mapping[str, Parameters],
    models: Mapping[str, Tables],
    scenarios: Mapping[str, Tables],
) -> Results:
    return Results(
        analysis, parameters, pd.DatetimeIndex(models["generation"]["profiles"].time), by_scenario(scenarios)
    )


def cover(results: Results, storage: str, trade: bool = True) -> pd.DataFrame:
    """Return how the first community's demand is met in the main scenario, in kWh, with each step's date and hour."""
    table = results.tables["cover"]
    table = table[(table.scenario == results.analysis.main) & (table.storage == storage) & (table.trade == trade)]
    times = results.times[table.step]
    return table.assign(date=times.date, hour=times.hour + times.minute / 60)


def daily_wind_pct(series: pd.DataFrame) -> pd.Series:
    """Return the turbines' mean output on each date, in per cent of their rating, from the generation model's table."""
    return 100 * series.wind_kwh_per_kw.groupby(series.time.dt.date).mean() / STEP_H


def example_day(analysis: Analysis, series: pd.DataFrame) -> date:
    """Return the day that Figs. 3 and 4 show. It is chosen from dates and weather alone, never from a result.

    Of its day the paper says that it is in spring and has a good supply of wind. So the windiest day near that date
    stands in for it, and the nearest if several are equally windy.
    """
    wind_pct, windy = daily_wind_pct(series), analysis.windy_day
    days_away: dict[date, int] = {day: abs((day - analysis.example_day).days) for day in wind_pct.index}
    nearest_first = sorted(days_away, key=days_away.__getitem__)
    within_days = windy.within_days if windy and windy.instead_of == analysis.example_day else 0
    near = [day for day in nearest_first if days_away[day] <= within_days]
    return max(near, key=wind_pct.to_dict().__getitem__, default=nearest_first[0])


def averages_table(results: Results) -> pd.DataFrame:
    """Return Table 3: means over the communities, and shares of those means."""
    mean = (
        results.tables["cases"].drop(columns="community").groupby(["scenario", "trade", "storage"], sort=False).mean()
    )
    table = mean[["cost", "grid_kwh"]].assign(curtailed_pct=100 * mean.curtailed_kwh / mean.generation_kwh)
    for source in ("battery", "p2p", "own", "grid"):
        table[f"{source}_pct"] = 100 * mean[f"{source}_kwh"] / mean.demand_kwh
    for name, keys in {
        "storage": ["scenario", "trade"],
        "trade": ["scenario", "storage"],
        "total": ["scenario"],
    }.items():
        without = mean.cost.groupby(keys).transform("first")
        table[f"{name}_saving"], table[f"{name}_saving_pct"] = without - mean.cost, 100 * (1 - mean.cost / without)
    return table.reset_index()


def annual_net_saving(yearly_saving: float, investment: float, interest: float, years: int) -> float:
    """Return Eq. 14's annuity of Eq. 13's net present value. The sum starts at t = 1, not at the printed 0."""
    present_worth = sum((1 + interest) ** -year for year in range(1, years + 1))
    return (yearly_saving * present_worth - investment) / present_worth


def _investments(parameters: Parameters, terms: Investment, savings: Mapping[str, float]) -> list[dict[str, object]]:
    kwh = {
        "private": parameters.battery.kwh * sum(house.battery for house in parameters.houses),
        "central": parameters.hub.kwh,
    }
    rows: list[dict[str, object]] = []
    for storage, yearly in savings.items():
        cost = kwh[storage] * terms.usd_per_kwh * terms.gbp_per_usd
        net = annual_net_saving(yearly, cost, terms.interest, terms.years)
        rows.append({"design": DESIGNS[storage], "investment": cost, "saving_after_investment": net})
    return rows


def investment_table(results: Results) -> pd.DataFrame:
    """Return Table 5, from the paper's own Table 3 and from each of ours."""
    terms, averages = results.analysis.investment, averages_table(results).query("trade")
    printed: dict[str, float] = {storage: saving * 12 / 9 for storage, saving in terms.printed_savings.items()}
    rows = [
        {"savings_from": "paper"} | row
        for row in _investments(results.parameters[results.analysis.main], terms, printed)
    ]
    for name, parameters in results.parameters.items():
        ours = averages[averages.scenario == name].set_index("storage").total_saving * 12 / months(len(results.times))
        rows += [{"savings_from": name} | row for row in _investments(parameters, terms, ours[list(DESIGNS)].to_dict())]
    return pd.DataFrame(rows)


def sensitivity_table(results: Results) -> pd.DataFrame:
    """Return section 4.4's tests on the first community, each beside the design that it varies."""
    costs = (
        results.tables["cases"]
        .query("community == 1 and trade")
        .pivot(index="scenario", columns="storage", values="cost")
    )
    tests = results.tables["sensitivity"][["scenario", "test", "cost"]].join(costs, on="scenario")
    before = tests.central.where(tests.test == "matched_hub", tests.private)
    changes = {
        "cost_before": before,
        "change_pct": 100 * (tests.cost / before - 1),
        "above_pool_hub": tests.cost - tests.central,
    }
    return tests[["scenario", "test", "cost"]].assign(**changes)
