"""The fast engine against the reference, on a few peers, for the typical day and one other."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.markets.demand_shift import fast, reference
from peerwatt.markets.demand_shift.market import internal_prices
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.markets.sdr import bills
from peerwatt.scheduling.costs import Prices
from peerwatt.studies.meinke2020.config import Parameters
from peerwatt.studies.meinke2020.peers import community_of, grid_prices
from peerwatt.studies.tables import Tables
from peerwatt.studies.trial import EngineTrial, a_few

_MOST_PEERS = 4


def _eq15(peer: Peers, prices: Prices, on_reference: bool) -> Floats:
    shifted_kwh = reference.shift(peer, prices) if on_reference else fast.shift(peer, prices)
    return bills(peer.generation_kwh - shifted_kwh, prices) + peer.inconvenience_cost(shifted_kwh)


def trials(
    models: Mapping[str, Tables], parameters: Parameters, seed: int, rng: np.random.Generator
) -> Iterator[EngineTrial]:
    if not parameters.trading:
        return
    community = community_of(models["profiles"], parameters)
    chosen = community.typical.copy()
    chosen[rng.integers(len(chosen))] |= not parameters.typical_day_only
    days, grid = community.year.on(chosen), grid_prices(parameters, int(chosen.sum()))
    prices = internal_prices(days.generation_kwh - days.demand_kwh, grid, parameters.printed_eq9)
    for row in a_few(rng, len(parameters.peers), _MOST_PEERS):
        cost = partial(_eq15, days.only(row), prices)
        what = f"Eq. 15 of peer {list(parameters.peers)[row]} at a day's opening prices"
        yield EngineTrial(reference, what, cost(on_reference=False), partial(cost, on_reference=True))
