"""The fast engines against the references, on a few homes and the community store, at the market's own prices."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from peerwatt.markets.bidding import BiddingDay, Settlement
from peerwatt.markets.community_storage import fast as fast_store
from peerwatt.markets.community_storage import reference as store_reference
from peerwatt.markets.ev_dispatch import fast, reference
from peerwatt.markets.ev_dispatch.problem import Terms
from peerwatt.studies.hutty2021.config import Parameters
from peerwatt.studies.hutty2021.microgrid import Week, simulate
from peerwatt.studies.hutty2021.ownership import assign_ownership
from peerwatt.studies.tables import Tables
from peerwatt.studies.trial import EngineTrial


def _household(day: BiddingDay, settled: Settlement, row: int, band_kwh: float, place: str) -> EngineTrial:
    """The home answers the day's last prices, within `band_kwh` of its last bid (Eq. 8)."""
    by_home = {name: values[[row]] for name, values in vars(day.homes).items() if isinstance(values, np.ndarray)}
    home, bid_kwh = replace(day.homes, **by_home), settled.schedules.net_kwh[[row]]  # type: ignore[arg-type]
    buy, sell = (np.maximum(price, 0) + day.tie_break[[row]] for price in settled.prices)
    terms = Terms(buy, sell, bid_kwh - band_kwh, bid_kwh + band_kwh)
    found = fast.schedule(home, terms).objective
    return EngineTrial(
        reference, f"Eq. 33 of car {row + 1} {place}", found, lambda: reference.schedule(home, terms).objective
    )


def trials(
    models: Mapping[str, Tables], parameters: Parameters, seed: int, rng: np.random.Generator
) -> Iterator[EngineTrial]:
    """The week is the sunniest, when cars trade most. The cars are those most likely to meet a limit."""
    sunshine = models["pv"]["weeks"].set_index("season").irradiance_w_m2
    season = str(max(sunshine.index, key=lambda name: (name in (parameters.seasons or []), sunshine[name])))
    week = Week.of(models, season, seed)
    pv, ev = (sorted(each)[len(each) // 2] for each in (parameters.pv_penetrations, parameters.ev_penetrations))
    owners = assign_ownership(len(week.load_kwh), pv, ev, seed, parameters.redraw_owners, len(week.orientations))
    outcome = simulate(week, owners, parameters)
    days, settled, drawn = outcome.problems, outcome.days, int(rng.integers(len(outcome.days)))
    places = [f"on day {number + 1} of {season}" for number in range(len(days))]
    if cars := int(owners.has_ev.sum()):
        band_kwh = max((kwh for _, kwh in parameters.bidding.step_limits_kwh), default=np.inf)
        driven_kwh = np.array([day.homes.drive_kwh.sum(axis=1) for day in days])
        given_kwh = np.array([each.schedules.discharge_kwh.sum(axis=1) for each in settled])
        lowest_kwh = np.array([each.schedules.stored_kwh.min(axis=1) for each in settled])
        chosen = {divmod(int(driven_kwh.argmax()), cars): np.inf}
        if given_kwh.any():
            for index in (given_kwh.argmax(), np.where(given_kwh > 0, lowest_kwh, np.inf).argmin()):
                chosen[divmod(int(index), cars)] = np.inf
        if parameters.market == "p2p":
            chosen.setdefault((drawn, int(rng.integers(cars))), band_kwh)
        for (number, row), kwh in chosen.items():
            yield _household(days[number], settled[number], row, kwh, places[number])
    fullest = int(np.argmax([each.store.stored_kwh.max() if each.store else 0 for each in settled]))
    if store := days[fullest].store:
        net_kwh = settled[fullest].schedules.net_kwh.sum(axis=0) + days[fullest].passive_net_kwh.sum(axis=0)
        yield EngineTrial(
            store_reference,
            f"Eq. 11 of the community store {places[fullest]}",
            fast_store.Dispatcher(store, len(net_kwh))(net_kwh).objective,
            lambda: store_reference.ReferenceDispatcher(store, len(net_kwh))(net_kwh).objective,
        )
