"""The fast engines against the references, on a few drivers of set B, and on a few sellers in the dearest slot."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from peerwatt.markets import parked_cars, parked_cars_reference
from peerwatt.markets.day_charging import fast, reference
from peerwatt.studies.alvaro2016.config import Parameters
from peerwatt.studies.alvaro2016.scenario import Sets, drivers_of, grid_prices, offer_kwh, sellable_kwh
from peerwatt.studies.tables import Tables
from peerwatt.studies.trial import EngineTrial, a_few

_MOST_CARS, _MOST_DRIVERS, _MOST_SELLERS = 20_000, 6, 12
_LEAST_OFFER_KWH = 0.01


def trials(
    models: Mapping[str, Tables], parameters: Parameters, seed: int, rng: np.random.Generator
) -> Iterator[EngineTrial]:
    trips, price = models["fleet"]["trips"], grid_prices(models["prices"]["prices"], parameters)
    trips = trips[trips.vehicle < _MOST_CARS]
    sets = Sets.of(trips, parameters)
    if len(sets.b):
        drivers = drivers_of(trips, a_few(rng, sets.b, _MOST_DRIVERS), parameters)
        yield EngineTrial(
            reference,
            "a driver's cost of charging, in thousandths of a euro",
            fast.cheapest_charging(drivers, price) @ price,
            lambda: reference.cheapest_charging(drivers, price) @ price,
        )
    offers = offer_kwh(sellable_kwh(sets.used_kwh[sets.a], parameters), parameters)
    offers = np.unique(offers[offers > _LEAST_OFFER_KWH])  # Equal offers would sell alike under almost any rule.
    offers = offers[a_few(rng, len(offers), _MOST_SELLERS)]
    if parameters.trading and len(offers):
        # The same sellers stand in two zones. In the second, demand is high enough to push some to Eq. 9's limit.
        demand_kwh = np.array([0.2, 0.9]) * np.minimum(offers, parameters.slot_kwh).sum()
        zones = np.repeat([0, 1], len(offers)), np.tile(offers, 2), parameters.slot_kwh, demand_kwh
        on_reference = partial(parked_cars_reference.clear, *zones, parameters.lowest_price, price.max())
        yield EngineTrial(
            parked_cars_reference,
            "a zone's payment to its sellers, in thousandths of a euro",
            parked_cars.clear(*zones, parameters.lowest_price, price.max()).payment,
            lambda: on_reference().payment,
        )
