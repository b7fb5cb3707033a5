"""Matched inputs: one factor on the load and one on the PV of each week. Nothing is simulated."""

from collections.abc import Mapping

import pandas as pd

from peerwatt.errors import InputError
from peerwatt.studies.fitting import Fit, Fitted, Unmatched
from peerwatt.studies.hutty2021.weeks import SLOTS_A_DAY

_SEASONS = ("winter", "autumn", "summer")
_SLOTS_A_WEEK = 7 * SLOTS_A_DAY


def _scaled(table: pd.DataFrame, columns: list[str], factors: Mapping[str, float]) -> pd.DataFrame:
    return table.assign(**{column: table[column] * table.season.map(factors) for column in columns})


def fit(figures: Mapping[str, float], unmatched: Unmatched) -> Fit:
    load, pv = unmatched.models["load"], unmatched.models["pv"]
    if set(load["weeks"].season) != set(_SEASONS):
        raise InputError(f"The paper's figures are for {', '.join(_SEASONS)}, and inputs.weeks names other weeks.")
    fitted = []

    def factor(parameter: str, figure: str, ours: float) -> float:
        if figure not in figures:
            raise InputError(f"matched.figures lacks {figure}, which fixes the {parameter}. Put it back.")
        if not (ours > 0 and figures[figure] > 0):
            raise InputError(f"The {parameter} cannot be fitted: {figure} must be above zero, here and in the data.")
        fitted.append(Fitted(parameter, figures[figure] / ours, figure, before=ours, after=figures[figure]))
        return figures[figure] / ours

    daily_kwh = load["weeks"].set_index("season").load_kwh_a_day
    on_load = {week: factor(f"factor on {week} load", f"{week}_load", daily_kwh[week]) for week in _SEASONS}
    sun_w_m2 = pv["weeks"].set_index("season").irradiance_w_m2
    on_sun = {week: factor(f"factor on {week} PV", f"{week}_irradiance", sun_w_m2[week]) for week in _SEASONS[:2]}
    summer = pv["profiles"][pv["profiles"].season == "summer"]
    week_kwh_per_kw = summer.kwh_per_kw.mean() * _SLOTS_A_WEEK  # The orientations have equal shares.
    on_pv = on_sun | {"summer": factor("factor on summer PV", "summer_yield", week_kwh_per_kw)}

    # Summer's factor corrects the yield, and says nothing of the irradiance.
    pv_weeks = _scaled(pv["weeks"], ["irradiance_w_m2"], on_sun | {"summer": 1.0})
    matched_pv = {
        "profiles": _scaled(pv["profiles"], ["kwh_per_kw"], on_pv),
        "weeks": _scaled(pv_weeks, ["pv_scale"], on_pv),
    }
    matched_load = {
        "profiles": _scaled(load["profiles"], ["load_kwh"], on_load),
        "weeks": _scaled(load["weeks"], ["load_kwh_a_day", "load_scale"], on_load),
    }
    return Fit(fitted, models={"load": load | matched_load, "pv": pv | matched_pv})
