"""The fast engine against the reference, on one day of one community."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from peerwatt.arrays import Ints
from peerwatt.markets.local_storage import fast, reference
from peerwatt.markets.local_storage.problem import Neighbourhood
from peerwatt.studies.luth2018.config import Parameters
from peerwatt.studies.luth2018.period import STEP_H
from peerwatt.studies.luth2018.scenario import Street, streets
from peerwatt.studies.tables import Tables
from peerwatt.studies.trial import EngineTrial, a_few

_MOST_HOUSES = 5
_STEPS = round(24 / STEP_H)


def _with_houses(street: Street, rows: Ints) -> Street:
    bare = replace(
        street.bare, demand_kwh=street.bare.demand_kwh[rows], generation_kwh=street.bare.generation_kwh[rows]
    )
    parameters = street.parameters.model_copy(update={"houses": [street.parameters.houses[row] for row in rows]})
    return Street(bare, street.pv_kwh[rows], replace(street.prices, local=street.prices.local[rows]), parameters)


def _busiest_start(street: Street) -> int:
    """Return the start of the 24 hours with the most surplus in one half that the next half could use."""
    net_kwh, half = street.bare.generation_kwh - street.bare.demand_kwh, _STEPS // 2
    if net_kwh.shape[1] <= _STEPS:
        return 0
    total_kwh = net_kwh.sum(axis=0)
    spare, short = (np.convolve(np.maximum(kwh, 0), np.ones(half), "valid") for kwh in (total_kwh, -total_kwh))
    return int(np.minimum(spare[:-half], short[half:]).argmax())


def _cost(community: Neighbourhood) -> float:
    return reference.optimise(community).cost


def trials(
    models: Mapping[str, Tables], parameters: Parameters, seed: int, rng: np.random.Generator
) -> Iterator[EngineTrial]:
    """The day is one on which storage is most needed, so that its limits bind."""
    communities = streets(models, parameters)
    number = int(rng.choice(list(communities)))
    street = _with_houses(communities[number], a_few(rng, len(parameters.houses), _MOST_HOUSES))
    first = _busiest_start(street)
    day, place = street.during(slice(first, first + _STEPS)), f"in community {number}, for a day from step {first + 1}"
    series = day.bare.demand_kwh, day.bare.generation_kwh, day.bare.grid_price
    yield EngineTrial(
        reference,
        f"a house's willingness to pay {place}",
        fast.willingness_to_pay(*series),
        partial(reference.willingness_to_pay, *series),
    )
    cases = {  # The fast engine has a method of its own for each.
        "trade alone": day.case("none", True),
        "private batteries alone": day.case("private", False),
        "Flexi User": day.case("private", True),
        "Pool Hub": day.case("central", True),
    }
    for name, community in cases.items():
        yield EngineTrial(
            reference, f"the cost of {name} {place}", fast.optimise(community).cost, partial(_cost, community), 1e-4
        )
