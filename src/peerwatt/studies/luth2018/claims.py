"""Our value for each claim of Lüth et al. (2018), keyed as in article/luth2018/, and those that its text quotes."""

from functools import partial
from itertools import pairwise

import pandas as pd

from peerwatt.reporting.values import (
    Computations,
    NotRunError,
    Value,
    every,
    exceeds,
    finding,
    greater,
    greatest,
    rows,
    within,
)
from peerwatt.studies.luth2018.analysis import Results, averages_table, cover, investment_table, sensitivity_table
from peerwatt.studies.luth2018.period import NIGHT_ENDS_H, STEP_H, months

_CASES = {
    "reference": ("none", False),
    "private": ("private", False),
    "central": ("central", False),
    "trade": ("none", True),
    "flexi": ("private", True),
    "hub": ("central", True),
}
_CASE_WORDS = {
    "reference": "neither trade nor storage",
    "private": "private batteries alone",
    "central": "a shared battery alone",
    "trade": "trade alone",
    "flexi": "Flexi User",
    "hub": "Pool Hub",
}
_SAVINGS = "storage_saving trade_saving total_saving total_saving_pct"
_TABLE_3 = {
    "reference": "cost grid_kwh curtailed_pct own_pct grid_pct",
    "private": "cost grid_kwh curtailed_pct battery_pct own_pct grid_pct total_saving total_saving_pct",
    "central": "cost grid_kwh curtailed_pct battery_pct own_pct grid_pct total_saving total_saving_pct",
    "trade": "cost grid_kwh curtailed_pct p2p_pct own_pct grid_pct total_saving total_saving_pct",
    "flexi": "cost grid_kwh curtailed_pct battery_pct p2p_pct own_pct grid_pct " + _SAVINGS,
    "hub": "cost grid_kwh curtailed_pct battery_pct p2p_pct own_pct grid_pct " + _SAVINGS,
}
_DESCRIBED, _IMPLIED = "as_described", "implied_generation"
_EVENING, _NIGHT = "17 <= hour < 21", f"hour < {NIGHT_ENDS_H}"


def _numbers(results: Results, averages: pd.DataFrame) -> Computations:
    investments, tests = investment_table(results), sensitivity_table(results)
    to_nine_months = 9 / months(len(results.times))

    def average(scenario: str, case: str, column: str) -> float:
        value = rows(averages, scenario=scenario, storage=_CASES[case][0], trade=_CASES[case][1])[column].iloc[0]
        return float(value if column.endswith("_pct") else value * to_nine_months)

    def invested(source: str, design: str, column: str = "saving_after_investment") -> Value:
        return Value(
            rows(investments, savings_from=source, design=design)[column].iloc[0], calibrated=column == "investment"
        )

    def tested(scenario: str, test: str) -> float:
        return float(rows(tests, scenario=scenario, test=test).change_pct.iloc[0])

    values: Computations = {
        f"{case}_{column}": partial(average, _DESCRIBED, case, column)
        for case, columns in _TABLE_3.items()
        for column in columns.split()
    }
    for case in _CASES:
        values[f"implied_{case}_cost"] = partial(average, _IMPLIED, case, "cost")
        if case != "reference":
            values[f"implied_{case}_total_saving_pct"] = partial(average, _IMPLIED, case, "total_saving_pct")
    for name, design in {"flexi": "Flexi User", "hub": "Pool Hub"}.items():
        values[f"{name}_investment"] = partial(invested, "paper", design, "investment")
        for prefix, source in {"printed_": "paper", "": _DESCRIBED, "implied_": _IMPLIED}.items():
            values[f"{prefix}{name}_after_investment"] = partial(invested, source, design)
    for test in ("matched_hub", "priced_private"):
        values |= {test: partial(tested, _DESCRIBED, test), f"implied_{test}": partial(tested, _IMPLIED, test)}
    return values


def _share_pct(table: pd.DataFrame, source: str, hours: str) -> float:
    """Return how much of a source's supply comes in these hours. One that supplies only noise has no share."""
    if not exceeds(table[source].sum(), 0):
        raise NotRunError
    return float(100 * table.query(hours)[source].sum() / table[source].sum())


def _evening_share(results: Results, storage: str) -> float:
    return _share_pct(cover(results, storage), "battery", _EVENING)


def _rising(values: pd.Series, what: str) -> Value:
    listed = "; ".join(f"{name}, {value:,.2f}" for name, value in values.items())
    return finding(all(exceeds(later, earlier) for earlier, later in pairwise(values)), f"{what}: {listed}.")


def _findings(results: Results, averages: pd.DataFrame) -> Computations:
    def of(case: str, column: str, scenario: str = _DESCRIBED) -> float:
        return float(rows(averages, scenario=scenario, storage=_CASES[case][0], trade=_CASES[case][1])[column].iloc[0])

    def evening(storage: str, source: str, trade: bool = True) -> float:
        table = cover(results, storage, trade)
        return float(table.query(_EVENING)[source].sum() / table.date.nunique())

    def test(name: str) -> pd.Series:
        return rows(sensitivity_table(results), scenario=_DESCRIBED, test=name).iloc[0]

    def least(column: str, *cases: str) -> Value:
        ours = pd.Series({case: of(case, column) for case in _CASES})
        lowest = greatest(-ours)
        words = " and ".join(_CASE_WORDS[case] for case in lowest)
        return finding(set(lowest) <= set(cases), f"Least: {words}, {ours.min():,.1f}.")

    def more_supply_saves_more() -> Value:
        """Either scenario may have more generation: that depends on the weather and the equipment."""
        cases = results.tables["cases"]
        kwh = {name: rows(cases, scenario=name).generation_kwh.mean() for name in (_DESCRIBED, _IMPLIED)}
        less, more = sorted(kwh, key=kwh.__getitem__)
        if not exceeds(kwh[more], kwh[less]):
            raise NotRunError
        what = f"saving with {kwh[more]:,.0f} and {kwh[less]:,.0f} kWh of generation, in GBP"
        return every(
            *(
                greater(of(case, "total_saving", more), of(case, "total_saving", less), f"{_CASE_WORDS[case]}'s {what}")
                for case in ("flexi", "hub")
            )
        )

    def features_in_order() -> Value:
        savings = {_CASE_WORDS[case]: of(case, "total_saving") for case in ("private", "central", "trade")}
        return _rising(pd.Series(savings), "Savings, in GBP")

    def prices_in_order() -> Value:
        prices = rows(results.tables["prices"], scenario=_DESCRIBED)[["charge", "trade", "discharge", "grid"]]
        return _rising(100 * prices.iloc[0], "Mean prices, in pence a kWh")

    def viable() -> Value:
        net = rows(investment_table(results), savings_from=_DESCRIBED).saving_after_investment
        return greater(net.min(), 0, "The lower saving after investment, in GBP a year")

    return {
        "trade_is_most": lambda: greater(
            of("trade", "total_saving"), of("flexi", "storage_saving"), "From trade and from storage, in GBP"
        ),
        "half_from_renewables": lambda: within(100 - of("flexi", "grid_pct"), 50, 0.1, "Local share and a half, in %"),
        "flexi_beats_hub": lambda: greater(of("flexi", "total_saving"), of("hub", "total_saving"), "Savings, in GBP"),
        "designs_alike": lambda: within(
            of("hub", "total_saving"), of("flexi", "total_saving"), 0.25, "Pool Hub and Flexi User, in GBP"
        ),
        "flexi_least_grid": partial(least, "grid_kwh", "flexi"),
        "hub_least_curtailed": partial(least, "curtailed_pct", "hub", "central"),
        "all_features_save": lambda: greater(
            min(of(case, f"{part}_saving") for case in ("flexi", "hub") for part in ("storage", "trade")),
            0,
            "The least that a feature adds, in GBP",
        ),
        "hub_trades_more": lambda: greater(
            of("hub", "p2p_pct"), of("flexi", "p2p_pct"), "Share of demand bought from peers, in %"
        ),
        "hub_uses_more_directly": lambda: greater(
            of("hub", "own_pct") + of("hub", "p2p_pct"),
            of("flexi", "own_pct") + of("flexi", "p2p_pct"),
            "Share of demand met by own generation and purchases, in %",
        ),
        "hub_moves_grid_to_night": lambda: greater(
            _share_pct(cover(results, "central"), "grid", _NIGHT),
            _share_pct(cover(results, "none", trade=False), "grid", _NIGHT),
            "Share of grid consumption before 07:00, under Pool Hub and with neither trade nor storage, in %",
        ),
        "evening_grid_falls": lambda: every(
            *(
                greater(
                    evening("none", "grid", False),
                    evening(storage, "grid"),
                    f"Before and with {storage} storage, in kWh",
                )
                for storage in ("private", "central")
            )
        ),
        "flexi_discharges_evenings": lambda: greater(
            _evening_share(results, "private"),
            _evening_share(results, "central"),
            "Share of discharge from 17:00 to 21:00, in %",
        ),
        "hub_needs_evening_grid": lambda: greater(
            evening("central", "grid"), evening("private", "grid"), "From 17:00 to 21:00, in kWh"
        ),
        "pricing_reverses_order": lambda: greater(
            test("priced_private").above_pool_hub, 0, "Cost above Pool Hub's, in GBP"
        ),
        "design_matters_more": lambda: greater(
            abs(test("priced_private").change_pct), abs(test("matched_hub").change_pct), "Changes in cost, in %"
        ),
        "more_supply_saves_more": more_supply_saves_more,
        "features_in_order": features_in_order,
        "prices_in_order": prices_in_order,
        "both_viable": viable,
    }


def computations(results: Results) -> Computations:
    averages = averages_table(results)
    return _numbers(results, averages) | _findings(results, averages)


def quoted_values(results: Results, wind_kwh_per_kw: pd.Series) -> Computations:
    """Return what the report's sentences quote beyond the claims. Energy and money are for nine months."""
    to_nine_months = 9 / months(len(results.times))

    def mean(case: str, column: str) -> float:
        storage, trade = _CASES[case]
        cases = rows(results.tables["cases"], scenario=_DESCRIBED, storage=storage, trade=trade)
        return float(cases[column].mean() * to_nine_months)

    def saving_with_margin_pct() -> float:
        paid_to_grid_gbp = mean("hub", "cost") - mean("hub", "storage_margin")
        return 100 * (1 - paid_to_grid_gbp / mean("reference", "cost"))

    def saved_by_trade_gbp() -> pd.Series:
        bills = rows(results.tables["bills"], scenario=_DESCRIBED, storage="none").set_index(["community", "house"])
        return (rows(bills, trade=False).bill - rows(bills, trade=True).bill) * to_nine_months

    def mean_saved_gbp(generating: bool) -> float:
        saved_gbp = saved_by_trade_gbp()
        houses = enumerate(results.parameters[_DESCRIBED].houses, start=1)
        chosen = [number for number, house in houses if (house.wind_kw > 0 or house.pv_kw > 0) == generating]
        return float(saved_gbp[saved_gbp.index.isin(chosen, level="house")].mean())

    return {
        "generation_kwh": partial(mean, "reference", "generation_kwh"),
        "wind_output_pct": lambda: float(100 * wind_kwh_per_kw.mean() / STEP_H),
        "shared_battery_margin_gbp": partial(mean, "hub", "storage_margin"),
        "saving_with_margin_pct": saving_with_margin_pct,
        "private_evening_discharge_pct": partial(_evening_share, results, "private"),
        "shared_evening_discharge_pct": partial(_evening_share, results, "central"),
        "least_home_saving_gbp": lambda: float(saved_by_trade_gbp().min()),
        "producer_saving_gbp": partial(mean_saved_gbp, generating=True),
        "consumer_saving_gbp": partial(mean_saved_gbp, generating=False),
    }
