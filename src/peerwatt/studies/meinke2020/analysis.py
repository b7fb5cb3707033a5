"""From the scenarios' results to Tables I to III, and those beyond the paper."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from peerwatt.reporting.values import exceeds
from peerwatt.studies.meinke2020.config import Parameters
from peerwatt.studies.meinke2020.peers import bright_weekdays
from peerwatt.studies.tables import Tables, by_scenario

_SUMS = ["original", "p2p", "inconvenience", "shifted_kwh", "original_exchange_kwh", "exchange_kwh"]


@dataclass(frozen=True)
class Results:
    parameters: Mapping[str, Parameters]
    dates: pd.Series
    tables: Tables
    """Those of `scenario.run`, each with a `scenario` column."""

    def chosen(self, name: str) -> pd.DataFrame:
        """Return a table's rows for each scenario's own method."""
        table = self.tables[name]
        return table[table.method == table.scenario.map({key: each.method for key, each in self.parameters.items()})]


def combine(parameters: Mapping[str, Parameters], model: Tables, scenarios: Mapping[str, Tables]) -> Results:
    return Results(parameters, model["days"].date, by_scenario(scenarios))


def totals(table: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Add peers or days up, and give the savings in percent of the original bill."""
    sums = table.groupby(by, sort=False)[_SUMS].sum()
    return sums.assign(
        saving_pct=100 * (sums.original - sums.p2p) / sums.original.abs(),
        net_saving_pct=100 * (sums.original - sums.p2p - sums.inconvenience) / sums.original.abs(),
        reduction_pct=100 * (1 - sums.exchange_kwh / sums.original_exchange_kwh),
    ).reset_index()


def bills_table(results: Results) -> pd.DataFrame:
    """Return Table II. A saving is a negative change, as in the paper."""
    day = results.chosen("day")
    both = pd.concat(
        [pd.concat([rows, rows.assign(peer="Community")]) for _, rows in day.groupby("scenario", sort=False)]
    )
    table = totals(both, ["scenario", "peer"])
    return table.assign(change_pct=-table.saving_pct)[["scenario", "peer", "original", "p2p", "change_pct"]]


def exchange_table(results: Results) -> pd.DataFrame:
    """Return Table III."""
    table = totals(results.chosen("day"), ["scenario"]).rename(
        columns={"original_exchange_kwh": "original_kwh", "exchange_kwh": "p2p_kwh"}
    )
    return table[["scenario", "original_kwh", "p2p_kwh", "reduction_pct"]]


def days_table(results: Results, model: Tables, exchange_kwh: float, share: float = 0.02) -> pd.DataFrame:
    """Return the community's totals with each day in turn as the typical day.

    A day is `like_matched` if the fit could choose it, and scenario 1's exchange without trading is within `share` of
    `exchange_kwh`. The nearest is `matched`, unless `day_step` skipped days. Both mark the day in every scenario.
    """
    table = totals(results.tables["refitted"], ["scenario", "day"])
    first = table[(table.scenario == "scenario1") & table.day.isin(bright_weekdays(model))].set_index("day")
    miss = (first.original_exchange_kwh / exchange_kwh - 1).abs()
    dates = table.day.map(results.dates)
    tried_all = all(each.day_step == 1 for each in results.parameters.values())
    return table.assign(
        date=dates,
        weekday=dates.dt.day_of_week < 5,
        like_matched=table.day.isin(miss.index[miss <= share]),
        matched=table.day.isin(miss.nsmallest(1).index) & tried_all,
    )


def budget_table(tables: pd.DataFrame) -> pd.DataFrame:
    """Return what the bills leave unpaid, from a row of Tables II and III for each scenario.

    The rows have `original_eur`, `bills_eur`, `original_kwh`, `p2p_kwh` and `price_gap_eur_per_kwh`. Imports less
    exports do not change (Eq. 13), so each kWh less of exchange saves half the gap between the grid's prices. That
    takes `original_kwh` as the sum over the peers' meters. `break_even_kwh` is the sum at which nothing is unpaid.
    """
    fall_kwh, eur_per_kwh = tables.original_kwh - tables.p2p_kwh, tables.price_gap_eur_per_kwh / 2
    owed_eur = tables.original_eur - eur_per_kwh * fall_kwh
    break_even_kwh = tables.p2p_kwh + (tables.original_eur - tables.bills_eur) / eur_per_kwh
    return tables[["original_eur", "bills_eur"]].assign(
        exchange_fall_kwh=fall_kwh,
        owed_to_grid_eur=owed_eur,
        operator_loss_eur=owed_eur - tables.bills_eur,
        saving_pct=100 * (tables.original_eur - tables.bills_eur) / tables.original_eur.abs(),
        balanced_saving_pct=100 * (tables.original_eur - owed_eur) / tables.original_eur.abs(),
        break_even_kwh=break_even_kwh,
        break_even_above_pct=100 * (break_even_kwh / tables.original_kwh - 1),
    )


def methods_table(results: Results, span: str) -> pd.DataFrame:
    """Split the saving into what pricing gives and what shifting adds, for the typical `day` or the `year`."""
    rows, keys = results.tables[span], ["scenario", "method"]
    table = totals(rows, keys).set_index(keys)
    table["from_shifting_pct"] = table.saving_pct - table.saving_pct.groupby("scenario").transform("first")
    flags = rows.assign(
        nobody_loses=~exceeds(rows.p2p, rows.original),
        nobody_loses_net=~exceeds(rows.p2p + rows.inconvenience, rows.original),
    )
    days = flags.groupby([*keys, "day"], sort=False)[["nobody_loses", "nobody_loses_net", "converged"]].all()
    table = table[["original", "p2p", "saving_pct", "from_shifting_pct", "net_saving_pct"]]
    return table.join(days.groupby(keys).sum().add_prefix("days_")).reset_index()


def matching_table(results: Results) -> pd.DataFrame:
    """Return kWh times distance, between peers and in all. Exchange with the grid is the same under both matchings."""
    trades = results.tables["trades"].eval("nearest = kwh * distance\npro_rata = pro_rata_kwh * distance")
    scopes = {"between peers": trades.query("seller != 'Grid' and buyer != 'Grid'"), "with the grid too": trades}
    table = pd.concat(rows.assign(trades=scope) for scope, rows in scopes.items())
    table = table.groupby(["scenario", "trades"])[["kwh", "pro_rata", "nearest"]].sum()
    return table.assign(saved_pct=100 * (1 - table.nearest / table.pro_rata)).reset_index()
