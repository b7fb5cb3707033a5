"""Looking up the cases that the paper's claims are about.

Where the paper uses words, they are read in one way throughout: "markedly" is more than a quarter greater,
"similar" is within a quarter (5 points for a ratio), and "negligible" or "very similar" is within a tenth.
"""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from peerwatt.reporting.values import NotRunError, Value, finding, greatest, present, rows
from peerwatt.studies.hutty2021.analysis import Results

BASE, G_V2H, V1G, V2H, V2G, CES100, CES500 = (
    "G_V1G",
    "G_V2H",
    "P2P_V1G",
    "P2P_V2H",
    "P2P_V2G",
    "P2P_CES_100",
    "P2P_CES_500",
)
P2P = (V1G, V2H, V2G, CES100, CES500)
MARKEDLY, SIMILAR, SIMILAR_POINTS, NEGLIGIBLE = 1.25, 0.25, 5, 0.1


def _of(tables: Mapping[Any, pd.DataFrame], key: object) -> pd.DataFrame:
    if key not in tables:
        raise NotRunError
    return tables[key]


def _where(table: pd.DataFrame, condition: str) -> pd.DataFrame:
    return present(table.query(condition)) if condition else table


class Ours:
    """Look-ups on the results. Ratios are in percent; series are indexed by (pv, ev)."""

    def __init__(self, results: Results) -> None:
        self.results = results
        cases = results.cases.assign(ssr=100 * results.cases.ssr, ebi=100 * results.cases.ebi)
        self._weeks = dict(list(cases.set_index(["pv", "ev"]).groupby(["system", "season"])))
        self._homes = dict(list(results.annual.groupby("system")))

    def week(self, system: str, column: str, season: str = "summer", where: str = "") -> pd.Series:
        return _where(_of(self._weeks, (system, season)), where)[column]

    def at(self, system: str, column: str, pv: float, ev: float) -> float:
        return float(self.week(system, column, where=f"pv == {pv} and ev == {ev}").iloc[0])

    def fall(self, system: str, column: str, pv: float, ev: float) -> float:
        return 100 * (1 - self.at(system, column, pv, ev) / self.at(BASE, column, pv, ev))

    def gain(self, system: str, column: str, over: str = BASE, where: str = "") -> pd.Series:
        return self.week(system, column, where=where) - self.week(over, column, where=where)

    def year(self, system: str, **traits: object) -> pd.Series:
        """Return the mean annual saving at each penetration, of the homes with these traits."""
        return rows(_of(self._homes, system), **traits).groupby(["pv", "ev"]).saving.mean()

    def annual_mean(self, system: str, where: str = "", value: str = "saving", **traits: object) -> float:
        """Return the mean over the homes with these traits, weighted as `analysis.pool_homes` says."""
        homes = _where(rows(_of(self._homes, system), **traits), where)
        if self.results.analysis.pool_homes:
            return float(homes[value].mean())
        return float(homes.groupby(["pv", "ev"])[value].mean().mean())

    def by_class(self, system: str) -> pd.Series:
        return _of(self._homes, system).groupby(["household", "pv", "ev"], sort=False).saving.mean()


def along(series: pd.Series, level: str) -> pd.Series:
    """Return the mean at each penetration of one technology. A trend needs at least two."""
    means = series.groupby(level).mean()
    if len(means) < 2:
        raise NotRunError
    return means


def peak_pvs(series: pd.Series) -> list[float]:
    """Return the PV penetration at which the mean is greatest, and any that tie with it."""
    if len(means := along(series, "pv")) < 3:
        raise NotRunError
    return greatest(means)


def are_middling(pvs: list[float]) -> bool:
    return all(0.4 <= pv <= 0.6 for pv in pvs)


def in_percent(shares: list[float]) -> str:
    return " and ".join(f"{share:.0%}" for share in shares)


def best_case(series: pd.Series, holds: str) -> Value:
    """Find whether the greatest value, and each that ties with it, is in a case that meets the condition."""
    cases = pd.DataFrame(greatest(series), columns=series.index.names)
    *labels, pv, ev = cases.iloc[0]
    place = ", ".join([*labels, f"PV {pv:.0%}", f"EV {ev:.0%}"])
    ties = f" {len(cases)} cases tie." if len(cases) > 1 else ""
    return finding(len(cases.query(holds)) == len(cases), f"Greatest at {place}.{ties}")
