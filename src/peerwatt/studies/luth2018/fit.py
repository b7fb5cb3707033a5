"""Matched inputs: demand and wind speed, fitted to the totals of Table 3's case with neither trade nor storage."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from peerwatt.errors import InputError
from peerwatt.studies.fitting import Fit, Fitted, Unmatched
from peerwatt.studies.luth2018.generation_model import wind_kwh_per_kw
from peerwatt.studies.luth2018.period import months, step_times
from peerwatt.studies.tables import Tables

_WIND_FACTORS = np.linspace(0, 4, 41)


def _fit_demand(target_kwh: float, unmatched: Unmatched, to_nine_months: float) -> tuple[Tables, Fitted]:
    """Scale the communities that the paper does not describe by one factor. The first keeps its demand."""
    homes, profiles = (unmatched.models["load"][name].copy() for name in ("homes", "profiles"))
    kwh = profiles.groupby("community").kwh.sum() * to_nine_months
    others_kwh, wanted_kwh = kwh.drop(1).sum(), target_kwh * len(kwh) - kwh[1]
    if others_kwh <= 0 or wanted_kwh <= 0:
        raise InputError(
            f"No scaling of the communities after the first gives a mean demand of {target_kwh:,.0f} kWh in nine "
            "months. Under luth2018.inputs.load, raise communities or lower kwh_a_month."
        )
    factor = wanted_kwh / others_kwh
    profiles.loc[profiles.community != 1, "kwh"] *= factor
    homes.loc[homes.community != 1, ["kwh_a_month", "scale"]] *= factor
    after_kwh = profiles.kwh.sum() * to_nine_months / len(kwh)
    fitted = Fitted("Factor on the demand of the undescribed communities", factor, "demand", kwh.mean(), after_kwh)
    return {"homes": homes, "profiles": profiles}, fitted


def _fit_wind(target_kwh: float, unmatched: Unmatched, to_nine_months: float) -> tuple[Tables, Fitted]:
    """Find the least factor on wind speed that gives the generation. PV stays as it is."""
    profiles: pd.DataFrame = unmatched.models["generation"]["profiles"]
    turbine, houses = unmatched.inputs.wind, next(iter(unmatched.scenarios.values())).houses
    speed_m_s = profiles.wind_m_s.to_numpy()
    pv_kwh = sum(house.pv_kw for house in houses) * profiles.pv_kwh_per_kw.sum()
    wind_kw = sum(house.wind_kw for house in houses)

    def generation_kwh(factor: float) -> float:
        return float((pv_kwh + wind_kw * wind_kwh_per_kw(factor * speed_m_s, turbine).sum()) * to_nine_months)

    # Output falls again once storms stop the turbine, so bracket the first crossing.
    enough = next((factor for factor in _WIND_FACTORS if generation_kwh(factor) >= target_kwh), None)
    if enough is None or enough == 0:
        raise InputError(
            f"No wind speed up to {_WIND_FACTORS[-1]:g} times the weather's gives {target_kwh:,.0f} kWh of generation "
            "in nine months. Check the equipment under luth2018.parameters.houses."
        )
    factor = brentq(lambda factor: generation_kwh(factor) - target_kwh, enough - _WIND_FACTORS[1], enough)
    fitted = Fitted("Factor on wind speed", factor, "generation", generation_kwh(1), generation_kwh(factor))
    faster_m_s = factor * speed_m_s
    windier = profiles.assign(wind_m_s=faster_m_s, wind_kwh_per_kw=wind_kwh_per_kw(faster_m_s, turbine))
    return {"profiles": windier}, fitted


def fit(figures: Mapping[str, float], unmatched: Unmatched) -> Fit:
    if missing := {"demand", "generation"} - set(figures):
        raise InputError(f"luth2018.matched.figures lacks {' and '.join(sorted(missing))}. The fit needs both totals.")
    if any(parameters.generation_kwh for parameters in unmatched.scenarios.values()):
        raise InputError("generation_kwh would undo the fit of wind speed. Set it to null under luth2018.parameters.")
    to_nine_months = 9 / months(len(step_times(unmatched.inputs)))
    load, demand = _fit_demand(figures["demand"], unmatched, to_nine_months)
    generation, wind_speed = _fit_wind(figures["generation"], unmatched, to_nine_months)
    return Fit([demand, wind_speed], models={"load": load, "generation": generation})
