"""Matched inputs: bring the population nearer to the paper's account of it. Nothing here runs the market.

The paper's counts and energies are scaled to the number of cars, so any population can be fitted, generated or not.
Every car keeps its timetable and its set. The example zones are not chosen here: see `Results.example_zones`.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import expit, logit, softmax

from peerwatt.arrays import Floats, Ints, random_stream
from peerwatt.errors import InputError
from peerwatt.studies.alvaro2016 import scenario
from peerwatt.studies.alvaro2016.fleet import NEARLY_FULL_KWH, SLOTS
from peerwatt.studies.fitting import Fit, Fitted, Unmatched

_STRETCHES = (1.0, 10.0)
_SHIFTS = (-5.0, 5.0)
_PULL_STEPS = np.arange(1, 13) / 4
_PEAK_TOLERANCE = 0.1
_FIGURES_THAT_FIX_PRICES = ("low_zone_peak", "low_zone_cars", "medium_zone_peak", "medium_zone_offers")
"""By Eq. 8 these are results of trading. A config of release 1c09e12 lists them, and they are not used."""


def _cannot_fit(what: str) -> InputError:
    return InputError(
        f"These schedules cannot be fitted to {what}, scaled to their number of cars. To match them, use more cars "
        "and zones, and the paper's battery and charger."
    )


def _fit_set_a(
    used_kwh: Floats, battery_kwh: float, figures: Mapping[str, float], size: float
) -> tuple[Floats, list[Fitted]]:
    """Return each set-A car's use, such that the set has the paper's spare energy and enough nearly full cars.

    The log-odds of the share of the battery used are stretched and shifted. That keeps the cars in their order, and
    each day within the battery.
    """
    log_odds = logit(np.minimum(used_kwh / battery_kwh, 1))
    little_kwh, wanted = battery_kwh - NEARLY_FULL_KWH, int(figures["nearly_full"] * size) + 1
    if little_kwh <= 0 or wanted >= len(used_kwh):
        raise _cannot_fit("the paper's number of nearly full cars")

    def use_kwh(stretch: float, shift: float) -> Floats:
        return battery_kwh * expit(stretch * log_odds + shift)

    def spare_mwh(kwh: Floats) -> float:
        return float((battery_kwh - kwh).sum()) / 1000 / size

    def nearly_full(kwh: Floats) -> float:
        return np.count_nonzero(kwh < little_kwh) / size

    def excess_mwh(stretch: float, shift: float) -> float:
        return spare_mwh(use_kwh(stretch, shift)) - figures["spare"]

    # Between the last car that must end nearly full and the next.
    boundary = np.partition(log_odds, [wanted - 1, wanted])[wanted - 1 : wanted + 1].mean()

    def shift_for_count(stretch: float) -> float:
        return float(logit(little_kwh / battery_kwh) - stretch * boundary)

    try:
        stretch, shift = 1.0, brentq(lambda shift: excess_mwh(1, shift), *_SHIFTS, xtol=1e-4)
        if nearly_full(use_kwh(stretch, shift)) <= figures["nearly_full"]:  # The paper's count is a lower bound.
            stretch = brentq(lambda stretch: excess_mwh(stretch, shift_for_count(stretch)), *_STRETCHES, xtol=1e-4)
            shift = shift_for_count(stretch)
    except ValueError:  # No value between the limits gives the total.
        raise _cannot_fit("the paper's spare energy in set A") from None
    fitted_kwh = use_kwh(stretch, shift)
    return fitted_kwh, [
        Fitted("Stretch of set A's daily use", stretch, "nearly_full", nearly_full(used_kwh), nearly_full(fitted_kwh)),
        Fitted("Shift of set A's daily use", shift, "spare", spare_mwh(used_kwh), spare_mwh(fitted_kwh)),
    ]


@dataclass(frozen=True)
class Stops:
    """Moves set B's stops away from home towards the larger zones. A zone's size is the trips that end in it.

    A zone's share of those stops is multiplied by its size to the power `pull`, so 0 changes nothing. With the zones
    lined up by size, each stop keeps its place in the line: a car that returns to a zone still does.
    """

    home: Ints
    """By car, like `place`."""
    place: Floats
    """Where the car stands among a zone's stops, from 0 to 1."""
    sizes: Ints
    """By zone, like `stops`."""
    stops: Ints

    @classmethod
    def of(cls, trips: pd.DataFrame, set_b: Ints, zone_count: int, seed: int) -> "Stops":
        home = trips.origin.to_numpy()[np.flatnonzero(np.diff(trips.vehicle, prepend=-1))]
        own = trips[np.isin(trips.vehicle, set_b)]
        away = own.destination[own.destination != home[own.vehicle]]
        place = random_stream(seed, "alvaro2016 stops").random(len(home))
        return cls(home, place, *(np.bincount(ends, minlength=zone_count) for ends in (trips.destination, away)))

    def moved(self, cars: Ints, zones: Ints, pull: float) -> Ints:
        line = np.flatnonzero(self.stops)
        line = line[np.argsort(self.sizes[line], kind="stable")]
        share, start = np.zeros((2, len(self.sizes)))
        share[line] = self.stops[line] / self.stops.sum()
        start[line] = np.cumsum(share[line]) - share[line]
        pulled_share = softmax(np.log(share[line]) + pull * np.log(self.sizes[line]))
        in_line = start[zones] + self.place[cars] * share[zones]
        new_zones = line[np.searchsorted(np.cumsum(pulled_share)[:-1], in_line)]
        return np.where((zones == self.home[cars]) | (share[zones] == 0), zones, new_zones)


def _demand_kwh(purchases: pd.DataFrame, stops: Stops, pull: float) -> Floats:
    """Return a row for each zone and a column for each slot."""
    zone = stops.moved(purchases.car.to_numpy(), purchases.zone.to_numpy(), pull)
    cells = np.bincount(zone * SLOTS + purchases.slot, purchases.kwh, len(stops.sizes) * SLOTS)
    return cells.astype(float).reshape(-1, SLOTS)


def _fit_pull(purchases: pd.DataFrame, stops: Stops, published_kwh: float, size: float) -> tuple[float, Fitted]:
    def peak_kwh(pull: float) -> float:
        demand_kwh = _demand_kwh(purchases, stops, pull)
        return float(demand_kwh[demand_kwh.sum(axis=1).argmax()].max()) / size

    before_kwh = peak_kwh(0)
    direction = 1 if before_kwh < published_kwh else -1
    for limit in direction * _PULL_STEPS:
        if direction * (peak_kwh(limit) - published_kwh) >= 0:
            pull = brentq(lambda pull: peak_kwh(pull) - published_kwh, 0, limit, xtol=1e-3)
            if abs(peak_kwh(pull) / published_kwh - 1) <= _PEAK_TOLERANCE:  # With few cars the peak moves in jumps.
                return pull, Fitted("Pull of large zones on set B", pull, "zone_peak", before_kwh, peak_kwh(pull))
            break
    raise _cannot_fit("the peak in the paper's busiest zone")


def fit(figures: Mapping[str, float], unmatched: Unmatched) -> Fit:
    fleet, parameters = unmatched.models["fleet"], next(iter(unmatched.scenarios.values()))
    trips, vehicles, zones = fleet["trips"].copy(), fleet["vehicles"], fleet["zones"]
    size = len(vehicles) / figures["vehicles"]
    sets = scenario.Sets.of(trips, parameters)
    stops = Stops.of(trips, sets.b, len(zones), unmatched.seed)
    if not stops.stops.any():
        raise _cannot_fit("the paper's zones: no car that must charge on the way stops away from home")

    used_kwh = sets.used_kwh.copy()
    used_kwh[sets.a], fitted = _fit_set_a(used_kwh[sets.a], parameters.battery_kwh, figures, size)
    factor = np.divide(used_kwh, sets.used_kwh, out=np.ones(len(used_kwh)), where=sets.used_kwh > 0)
    trips["kwh"] *= factor[trips.vehicle]

    price = scenario.grid_prices(unmatched.models["prices"]["prices"], parameters)
    purchases = scenario.purchases_by_zone(trips, sets.b, price, parameters)
    pull, fitted_pull = _fit_pull(purchases, stops, figures["zone_peak"], size)
    in_b = np.isin(trips.vehicle, sets.b)
    for end in ("origin", "destination"):
        moved = stops.moved(trips.vehicle.to_numpy()[in_b], trips[end].to_numpy()[in_b], pull)
        trips.loc[in_b, end] = moved.astype(trips[end].dtype)

    vehicles = vehicles.assign(km=(vehicles.km * factor).astype("float32"))
    declined = [
        Fitted("None, since this figure fixes a price", "not used", name, None, None)
        for name in _FIGURES_THAT_FIX_PRICES
        if name in figures
    ]
    return Fit(
        [*fitted, fitted_pull, *declined], models={"fleet": {"trips": trips, "vehicles": vehicles, "zones": zones}}
    )
