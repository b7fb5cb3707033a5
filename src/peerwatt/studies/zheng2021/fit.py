"""Matched inputs: each peer's size in the 24-hour case, from its revenue or cost without trading (Table 7)."""

from collections.abc import Mapping

import numpy as np
from scipy.optimize import brentq

from peerwatt.errors import InputError
from peerwatt.markets.equilibrium.problem import without_trade
from peerwatt.studies.fitting import Fit, Fitted, Unmatched
from peerwatt.studies.tables import Tables
from peerwatt.studies.zheng2021.config import Parameters
from peerwatt.studies.zheng2021.market import day_markets

_MOST_PEAK_KWH = 1e6


def _without_trading_eur(peer: str, model: Tables, parameters: Parameters) -> float:
    """Return a seller's revenue or a buyer's cost over the day."""
    hours = [without_trade(market) for market in day_markets(model, parameters)]
    totals_eur = np.sum([np.append(hour.revenues(), hour.costs()) for hour in hours], axis=0)
    return float(totals_eur[[*parameters.sellers, *parameters.buyers].index(peer)])


def _fit_peer(peer: str, target_eur: float, model: Tables, parameters: Parameters) -> tuple[float, Fitted]:
    """Return the peer's highest hour in kWh, and its row for the report. Without trading, no other peer matters."""
    if (peer in parameters.sellers) == (peer in parameters.buyers):
        raise InputError(
            f"zheng2021.matched.figures has a figure for '{peer}', which must name one seller or one buyer. "
            "Give the figures of your own peers, or set zheng2021.matched to null."
        )

    def eur_at(peak_kwh: float) -> float:
        day = parameters.day.model_copy(update={"peak_kwh": {peer: peak_kwh}})
        return _without_trading_eur(peer, model, parameters.model_copy(update={"day": day}))

    if not 0 < target_eur < eur_at(_MOST_PEAK_KWH):
        raise InputError(
            f"No size of {peer} gives the {target_eur:g} EUR of zheng2021.matched.figures. Check that the figure is "
            "above zero, and that zheng2021.inputs.day has sun, demand and a feed-in price."
        )
    peak_kwh = float(brentq(lambda kwh: eur_at(kwh) - target_eur, 0, _MOST_PEAK_KWH))
    what = f"Supply of seller {peer}" if peer in parameters.sellers else f"Demand of buyer {peer}"
    before_eur = _without_trading_eur(peer, model, parameters)
    return peak_kwh, Fitted(f"{what} in its highest hour (kWh)", peak_kwh, peer, before_eur, eur_at(peak_kwh))


def fit(figures: Mapping[str, float], unmatched: Unmatched) -> Fit:
    """Each figure has a peer's name. The first scenario fixes the sizes, and all scenarios get them."""
    parameters = next(iter(unmatched.scenarios.values()))
    peak_kwh, fitted = {}, []
    for peer, target_eur in figures.items():
        peak_kwh[peer], row = _fit_peer(peer, target_eur, unmatched.models["day"], parameters)
        fitted.append(row)
    changes = {
        name: {"day": {"peak_kwh": {peer: kwh for peer, kwh in peak_kwh.items() if peer in its.sellers | its.buyers}}}
        for name, its in unmatched.scenarios.items()
    }
    return Fit(fitted, changes=changes)
