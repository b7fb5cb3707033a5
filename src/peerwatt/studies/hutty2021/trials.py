"""The fast engines against the references, on two homes and the community store, at the prices of one day's market."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from peerwatt.markets.community_storage import fast as fast_store
from peerwatt.markets.community_storage import reference as store_reference
from peerwatt.markets.ev_dispatch import fast, reference
from peerwatt.markets.ev_dispatch.problem import Homes, Terms
from peerwatt.studies.hutty2021.config import Parameters
from peerwatt.studies.hutty2021.microgrid import Week, simulate
from peerwatt.studies.hutty2021.ownership import assign_ownership
from peerwatt.studies.tables import Tables
from peerwatt.studies.trial import Trial


def _one(homes: Homes, row: int) -> Homes:
    by_home = {name: values[[row]] for name, values in vars(homes).items() if isinstance(values, np.ndarray)}
    return replace(homes, **by_home)  # type: ignore[arg-type]


def _objective(home: Homes, terms: Terms) -> float:
    return float(reference.schedule(home, terms).objective[0])


def trials(
    models: Mapping[str, Tables], parameters: Parameters, seed: int, rng: np.random.Generator
) -> Iterator[Trial]:
    """The car that drives furthest plans freely. The one that uses its charger most keeps near its last bid (Eq. 8)."""
    season = str(rng.choice(parameters.seasons or list(models["load"]["weeks"].season)))
    week = Week.of(models, season, seed)
    pv, ev = (sorted(each)[len(each) // 2] for each in (parameters.pv_penetrations, parameters.ev_penetrations))
    owners = assign_ownership(len(week.load_kwh), pv, ev, seed, parameters.redraw_owners, len(week.orientations))
    outcome = simulate(week, owners, parameters)
    number = int(rng.integers(len(outcome.days)))
    day, settled, place = outcome.problems[number], outcome.days[number], f"on day {number + 1} of {season}"
    if owners.has_ev.any():
        plans, limits_kwh = settled.schedules, [kwh for _, kwh in parameters.bidding.step_limits_kwh]
        furthest, busiest = (
            int(kwh.sum(axis=1).argmax()) for kwh in (day.homes.drive_kwh, plans.charge_kwh + plans.discharge_kwh)
        )
        for row, band_kwh in ((furthest, np.inf), (busiest, max(limits_kwh, default=np.inf))):
            buy, sell = (np.maximum(price, 0) + day.tie_break[[row]] for price in settled.prices)
            bid_kwh, home = plans.net_kwh[[row]], _one(day.homes, row)
            terms = Terms(buy, sell, bid_kwh - band_kwh, bid_kwh + band_kwh)
            found = fast.schedule(home, terms).objective
            yield Trial(reference, f"Eq. 33 of car {row + 1} {place}", found, partial(_objective, home, terms))
    if store := day.store:
        net_kwh = settled.schedules.net_kwh.sum(axis=0) + day.passive_net_kwh.sum(axis=0)
        yield Trial(
            store_reference,
            f"Eq. 11 of the community store {place}",
            fast_store.Dispatcher(store, len(net_kwh))(net_kwh).objective,
            lambda: store_reference.ReferenceDispatcher(store, len(net_kwh))(net_kwh).objective,
        )
