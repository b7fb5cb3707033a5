"""The flow at the community's connection, and the curtailment that keeps a surplus within its limit."""

from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.operation.cheapest_trades import cheapest_trades
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.markets.settlement import offers_and_needs, pro_rata

ROUNDING = 1e-5
"""The share of the limit by which a solver's last digits may pass it."""


def beyond(flow: Floats, limit: float) -> Floats:
    """Return by how much each step's flow, either way, passes the limit."""
    excess = np.abs(flow) - limit
    return np.where(excess > ROUNDING * limit, excess, 0)


def _with_the_grid(plant: Plant, schedule: Schedule) -> tuple[Floats, Floats]:
    """Return each meter's import and export after the cheapest trades."""
    net_kwh = plant.net_kwh(schedule)
    (offers_kwh, needs_kwh), trades = offers_and_needs(net_kwh), cheapest_trades(plant, net_kwh)
    export_kwh = np.maximum(offers_kwh - trades.given_kwh, 0) if plant.rules.feed_in else np.zeros_like(net_kwh)
    return needs_kwh - trades.received_kwh, export_kwh


def drawn_kwh(plant: Plant, schedule: Schedule) -> Floats:
    """Return the flow at the connection in each step. A surplus is negative."""
    import_kwh, export_kwh = _with_the_grid(plant, schedule)
    return (import_kwh - export_kwh).sum(axis=0)


def keeps_the_limit(plant: Plant, schedule: Schedule) -> bool:
    return plant.limit_kwh is None or not beyond(drawn_kwh(plant, schedule), plant.limit_kwh).any()


def curtailed(plant: Plant, schedule: Schedule) -> Schedule:
    """Cut no more generation than the limit demands. Each step is decided from its own flows, with no foresight.

    Generation that is exported goes first, pro rata. The rest is cut only if stores feed in beyond the limit.
    """
    if plant.limit_kwh is None:
        return schedule
    import_kwh, export_kwh = _with_the_grid(plant, schedule)
    to_cut_kwh = beyond(np.maximum((export_kwh - import_kwh).sum(axis=0), 0), plant.limit_kwh)
    if not to_cut_kwh.any():
        return schedule
    generation_kwh = np.maximum(plant.generation_kwh, 0)
    exported_kwh, cut_kwh = np.minimum(generation_kwh, export_kwh), np.zeros_like(generation_kwh)
    for available_kwh in (exported_kwh, generation_kwh - exported_kwh):
        still_to_cut_kwh = np.clip(to_cut_kwh - cut_kwh.sum(axis=0), 0, available_kwh.sum(axis=0))
        cut_kwh += pro_rata(available_kwh, still_to_cut_kwh)
    return replace(schedule, curtailed_kwh=cut_kwh)
