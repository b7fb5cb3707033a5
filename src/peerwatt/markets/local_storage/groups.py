"""A community with a hub, as two houses: in each step, all that are in surplus and all that are short.

Houses of one group face the same prices and rules, so the two have the same optimum as the many.
"""

from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.markets.local_storage.problem import Flows, Neighbourhood
from peerwatt.scheduling.pooling import pro_rata


def _by_group(community: Neighbourhood, series: Floats) -> Floats:
    """Return the series twice: for the houses in surplus, and for those that are short. The others have zero."""
    short = community.demand_kwh > community.generation_kwh
    return np.array([np.where(short, 0, series), np.where(short, series, 0)])


def can_merge(community: Neighbourhood) -> bool:
    if community.hub is None or community.grid_to_storage:
        return False
    if community.storage_prices is None:
        return True
    local, short = community.storage_prices.local, community.demand_kwh > community.generation_kwh
    return bool((local == _by_group(community, local)[1].max(axis=0))[short].all())


def merged(community: Neighbourhood) -> Neighbourhood:
    prices = community.storage_prices
    return replace(
        community,
        demand_kwh=_by_group(community, community.demand_kwh).sum(axis=1),
        generation_kwh=_by_group(community, community.generation_kwh).sum(axis=1),
        storage_prices=replace(prices, local=_by_group(community, prices.local).max(axis=1)) if prices else None,
    )


def shared_out(community: Neighbourhood, flows: Flows) -> Flows:
    """Turn the two groups' flows into each house's."""
    demand, generation = _by_group(community, community.demand_kwh), _by_group(community, community.generation_kwh)
    received = flows.grid_kwh + flows.bought_kwh + flows.discharge_kwh
    grid, bought, discharge, sold, charge = np.zeros((5, *community.demand_kwh.shape))
    for group in range(2):
        # What a group receives covers each shortfall first, and then frees generation that met demand.
        own_use = np.minimum(demand[group], generation[group])
        shortfall = demand[group] - own_use
        beyond_shortfall = np.clip(received[group] - shortfall.sum(axis=0), 0, own_use.sum(axis=0))
        takes = shortfall + pro_rata(own_use, beyond_shortfall)
        grid += pro_rata(takes, flows.grid_kwh[group])
        bought += pro_rata(takes, flows.bought_kwh[group])
        discharge += pro_rata(takes, flows.discharge_kwh[group])
        spare = np.maximum(generation[group] + pro_rata(takes, received[group]) - demand[group], 0)
        sold += pro_rata(spare, flows.sold_kwh[group])
        charge += pro_rata(spare, flows.charge_kwh[group])
    return Flows(grid, sold, bought, charge, discharge, flows.stored_kwh, flows.cost)
