"""Our value for each claim of Meinke et al. (2020), keyed as in article/meinke2020/claims.yaml."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from peerwatt.reporting.values import Computations, NotRunError, Value, every, exceeds, greater, rows
from peerwatt.studies.meinke2020.analysis import Results, bills_table, exchange_table, matching_table, totals

_PEERS = {"scenario1": "CB AB RB1 RB2 RB3 Community", "scenario2": "CB AB RI RB1 RB2 Community"}


def _movement(hourly: pd.Series) -> float:
    """Measure volatility, of a price or of net demand, as the sum of its moves from hour to hour."""
    return float(hourly.diff().abs().sum())


def _with_buildings(results: Results, table: pd.DataFrame) -> pd.DataFrame:
    return table.merge(results.tables["peers"][["scenario", "peer", "building"]], on=["scenario", "peer"])


def _saving_pct(table: pd.DataFrame, scenario: str, **wanted: str) -> float:
    return float(totals(rows(table, scenario=scenario, **wanted), ["scenario"]).saving_pct.iloc[0])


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
    day, hours = _with_buildings(results, results.chosen("day")), results.chosen("hours")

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
            before, after = (measure(net_kw(scenario, column)) for column in ("demand_kwh", "shifted_kwh"))
            parts.append(greater(before, after, f"{what}, before and after, in scenario {number}"))
        return every(*parts)

    def more_volatile(price: str) -> Value:
        second, first = (
            100 * _movement(rows(hours, scenario=name).groupby("hour")[price].first())
            for name in ("scenario2", "scenario1")
        )
        return greater(second, first, f"The {price}ing price's hourly moves add up to, in cents")

    def homes_save_more(number: int) -> Value:
        is_home = day.building == "home"
        homes, others = (_saving_pct(day[which], f"scenario{number}") for which in (is_home, ~is_home))
        return greater(homes, others, f"Savings of the homes and the large buildings in scenario {number}, in %")

    def commercial_saves_least(number: int) -> Value:
        peers = totals(rows(day, scenario=f"scenario{number}"), ["peer"])
        own, others = rows(peers, peer="CB").saving_pct.iloc[0], peers[peers.peer != "CB"].saving_pct
        return greater(others.min(), own, f"The least of the others' savings and its own in scenario {number}, in %")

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
        "surplus_falls": partial(falls, lambda net: exceeds(0, net).sum(), "Hours with a surplus"),
        "fluctuation_falls": partial(falls, _movement, "The sum of net demand's hourly moves in kW"),
        "diverse_more_volatile": partial(more_volatile, "sell"),
        "diverse_buying_more_volatile": partial(more_volatile, "buy"),
        "homes_save_more": lambda: every(homes_save_more(1), homes_save_more(2)),
        "commercial_saves_least": lambda: every(commercial_saves_least(1), commercial_saves_least(2)),
        "matching_is_shorter": shorter,
    }


def computations(results: Results) -> Computations:
    return _numbers(results) | _findings(results)


def further_values(results: Results, budget: pd.DataFrame) -> Computations:
    """Return what the report's sentences need beside the claims. `budget` is the operator's, by scenario."""
    tables = results.tables
    bills, days = (_with_buildings(results, table) for table in (results.chosen("day"), tables["refitted"]))

    def budgeted(scenario: str, column: str) -> float:
        return float(rows(budget, scenario=scenario)[column].iloc[0])

    def daily_pct(table: pd.DataFrame, scenario: str) -> pd.Series:
        by_day = totals(rows(table, scenario=scenario), ["day"]).set_index("day")
        if len(by_day) < 2:
            raise NotRunError
        return by_day.saving_pct

    def over_days(table: pd.DataFrame, scenario: str, statistic: str) -> float:
        return float(daily_pct(table, scenario).agg(statistic))

    def diverse_days_pct() -> float:
        second, first = daily_pct(days, "scenario2").align(daily_pct(days, "scenario1"), join="inner")
        return float(100 * exceeds(second, first).mean())

    values: Computations = {"diverse_saves_more_days_pct": diverse_days_pct}
    for name in _PEERS:
        values |= {
            f"{name}_operator_loss_eur": partial(budgeted, name, "operator_loss_eur"),
            f"{name}_balanced_pct": partial(budgeted, name, "balanced_saving_pct"),
            f"{name}_pricing_pct": partial(_saving_pct, tables["day"], name, method="pricing only"),
            f"{name}_year_pricing_pct": partial(_saving_pct, tables["year"], name, method="pricing only"),
            f"{name}_year_balanced_pct": partial(_saving_pct, tables["year"], name, method="one pass"),
            f"{name}_homes_pct": partial(_saving_pct, bills[bills.building == "home"], name),
            f"{name}_large_buildings_pct": partial(_saving_pct, bills[bills.building != "home"], name),
            f"{name}_homes_median_pct": partial(over_days, days[days.building == "home"], name, "median"),
            f"{name}_large_buildings_median_pct": partial(over_days, days[days.building != "home"], name, "median"),
            f"{name}_worst_day_pct": partial(over_days, days, name, "min"),
            f"{name}_median_day_pct": partial(over_days, days, name, "median"),
            f"{name}_best_day_pct": partial(over_days, days, name, "max"),
        }
    return values
