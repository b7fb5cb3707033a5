"""Our value for each claim of Meinke et al. (2020), keyed as in config/meinke2020.yaml."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from peerwatt.reporting.values import Computations, NotRunError, Value, every, greater, rows
from peerwatt.studies.meinke2020.analysis import Results, bills_table, exchange_table, matching_table, totals

_PEERS = {"scenario1": "CB AB RB1 RB2 RB3 Community", "scenario2": "CB AB RI RB1 RB2 Community"}


def _numbers(results: Results) -> Computations:
    bills, exchange = bills_table(results), exchange_table(results)

    def bill(scenario: str, peer: str, column: str) -> Value:
        value = rows(bills, scenario=scenario, peer=peer)[column].iloc[0]
        peers = results.parameters[scenario].peers
        fitted = any(each.fit_to_bill is not None for name, each in peers.items() if peer in (name, "Community"))
        return Value(-value if column == "change_pct" else value, calibrated=fitted and column == "original")

    def exchanged(scenario: str, column: str) -> float:
        return float(rows(exchange, scenario=scenario)[column].iloc[0])

    values: Computations = {}
    for scenario, peers in _PEERS.items():
        for peer in peers.split():
            for name, column in {"original": "original", "p2p": "p2p", "saving": "change_pct"}.items():
                values[f"{scenario}_{peer.lower()}_{name}"] = partial(bill, scenario, peer, column)
        for column in ("original_kwh", "p2p_kwh", "reduction_pct"):
            values[f"{scenario}_exchange_{column.split('_')[0]}"] = partial(exchanged, scenario, column)
    return values


def _findings(results: Results) -> Computations:
    day, hours = results.chosen("day"), results.chosen("hours")

    def diverse(column: str, what: str) -> Value:
        second, first = (
            totals(rows(day, scenario=name), ["scenario"])[column][0] for name in ("scenario2", "scenario1")
        )
        return greater(second, first, f"{what} in scenarios 2 and 1, in %")

    def net_kw(scenario: str, column: str) -> pd.Series:
        sums = rows(hours, scenario=scenario).groupby("hour")[[column, "generation_kwh"]].sum()
        return sums[column] - sums.generation_kwh

    def falls(measure: Callable[[pd.Series], float], what: str) -> Value:
        parts = []
        for number, scenario in enumerate(_PEERS, start=1):
            before, after = (measure(net_kw(scenario, column).round(6)) for column in ("demand_kwh", "shifted_kwh"))
            parts.append(greater(before, after, f"{what}, before and after, in scenario {number}"))
        return every(*parts)

    def movement(scenario: str) -> float:
        return float(100 * rows(hours, scenario=scenario).groupby("hour").sell.first().diff().abs().sum())

    def shorter() -> Value:
        sums = matching_table(results).query("trades == 'between peers'").sum()
        return greater(sums.pro_rata, sums.nearest, "kWh times distance, pro rata and matched")

    gain = day.original - day.p2p
    return {
        "every_peer_gains": lambda: greater(gain.min(), 0, "The least gain, in EUR"),
        "every_peer_gains_net": lambda: greater((gain - day.inconvenience).min(), 0, "The least gain, in EUR"),
        "diverse_saves_more": partial(diverse, "saving_pct", "Savings"),
        "diverse_exchanges_less": partial(diverse, "reduction_pct", "Reductions"),
        "peak_falls": partial(falls, lambda net: net.max(), "Peak in kW"),
        "surplus_falls": partial(falls, lambda net: (net < 0).sum(), "Hours with a surplus"),
        "diverse_more_volatile": lambda: greater(
            movement("scenario2"), movement("scenario1"), "The selling price's hourly moves add up to, in cents"
        ),
        "matching_is_shorter": shorter,
    }


def computations(results: Results) -> Computations:
    return _numbers(results) | _findings(results)


def further_values(results: Results, budget: pd.DataFrame) -> Computations:
    """Return what the report's sentences need beside the claims. `budget` is the operator's, by scenario."""
    tables = results.tables
    bills = results.chosen("day").merge(tables["peers"][["scenario", "peer", "building"]], on=["scenario", "peer"])

    def budgeted(scenario: str, column: str) -> float:
        return float(rows(budget, scenario=scenario)[column].iloc[0])

    def saving_pct(table: pd.DataFrame, scenario: str, **wanted: str) -> float:
        return float(totals(rows(table, scenario=scenario, **wanted), ["scenario"]).saving_pct.iloc[0])

    def over_days(scenario: str, statistic: str) -> float:
        days = totals(rows(tables["refitted"], scenario=scenario), ["day"])
        if len(days) < 2:
            raise NotRunError
        return float(days.saving_pct.agg(statistic))

    values: Computations = {}
    for name in _PEERS:
        values |= {
            f"{name}_operator_loss_eur": partial(budgeted, name, "operator_loss_eur"),
            f"{name}_balanced_pct": partial(budgeted, name, "balanced_saving_pct"),
            f"{name}_pricing_pct": partial(saving_pct, tables["day"], name, method="pricing only"),
            f"{name}_year_balanced_pct": partial(saving_pct, tables["year"], name, method="one pass"),
            f"{name}_homes_pct": partial(saving_pct, bills[bills.building == "home"], name),
            f"{name}_large_buildings_pct": partial(saving_pct, bills[bills.building != "home"], name),
            f"{name}_worst_day_pct": partial(over_days, name, "min"),
            f"{name}_median_day_pct": partial(over_days, name, "median"),
            f"{name}_best_day_pct": partial(over_days, name, "max"),
        }
    return values
