"""Carrying out a plan when load and generation are not as forecast. No step looks at a later one.

Each function fills in the real flows, and moves on the state that the next day starts from.
"""

import numpy as np

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.compiled import compiled


@compiled()
def _stored(flow: float, efficiency: float) -> float:
    return flow * efficiency if flow > 0 else flow / efficiency


@compiled()
def _flow_for(stored: float, efficiency: float) -> float:
    return stored / efficiency if stored > 0 else stored * efficiency


@compiled()
def follow_with_car(
    planned: Floats,
    charge_limit: Floats,
    discharge_limit: Floats,
    drive: Floats,
    capacity: float,
    efficiency: float,
    level: float,
) -> tuple[Floats, Floats, Floats]:
    """Return a car's flows, its kWh from public chargers and its level, by step. It buys what a trip lacks."""
    flows, public, levels = np.empty(len(planned)), np.empty(len(planned)), np.empty(len(planned))
    for step in range(len(planned)):
        level -= drive[step]
        least = -min(discharge_limit[step], max(level, 0.0) * efficiency)
        most = min(charge_limit[step], max(capacity - level, 0.0) / efficiency)
        flows[step] = min(max(planned[step], least), most)
        level += _stored(flows[step], efficiency)
        public[step] = max(-level, 0.0)
        levels[step] = level = max(level, 0.0)
    return flows, public, levels


@compiled()
def follow_with_load(planned: Floats, most_down: Floats, ahead: float) -> tuple[Floats, float]:
    """Return a load's shifts, and the kWh by which it is ahead: planned cuts that found no load, and are made later."""
    shifts = np.empty(len(planned))
    for step in range(len(planned)):
        shifts[step] = max(planned[step] - ahead, -most_down[step])
        ahead += shifts[step] - planned[step]
    return shifts, ahead


@compiled()
def follow_with_heat_pump(
    planned: Floats, heat: Floats, cop: Floats, most: Floats, capacity: float, retained: float, level: float
) -> tuple[Floats, float, float]:
    """Return a pump's electricity, its largest lack of heat, and its store's last level.

    A thermostat overrules the plan where the store would run empty or overflow.
    """
    drawn, lack = np.empty(len(planned)), 0.0
    for step in range(len(planned)):
        level = retained * level - heat[step]
        drawn[step] = min(max(planned[step], -level / cop[step], 0.0), (capacity - level) / cop[step], most[step])
        level += cop[step] * drawn[step]
        lack, level = max(lack, -level), min(max(level, 0.0), capacity)
    return drawn, lack, level


@compiled()
def _wanted(planned: float, surplus: float, planned_export: float, to_planned_level: float) -> float:
    """Return the flow into the batteries behind a meter, whose `surplus` is without them. An import is negative."""
    export = surplus - planned
    flow = planned + export - min(max(export, min(planned_export, 0.0)), max(planned_export, 0.0))
    # What would still pass the meter may bring the stored energy back to the plan's.
    return min(max(to_planned_level, min(flow, surplus)), max(flow, surplus))


@compiled()
def _spread(missing: float, flows: Floats, bounds: Floats) -> float:
    """Move flows towards their bounds, in proportion to their room, by `missing` in all. Return what is left."""
    room = 0.0
    for each in range(len(flows)):
        if (bounds[each] - flows[each]) * missing > 0:
            room += bounds[each] - flows[each]
    if room == 0:
        return missing
    share = min(missing / room, 1.0)
    for each in range(len(flows)):
        if (bounds[each] - flows[each]) * missing > 0:
            flows[each] += share * (bounds[each] - flows[each])
    return missing - share * room


@compiled()
def _back_to_the_limit(surplus: Floats, rows: Ints, flows: Floats, limit: float, kept: float) -> float:
    """Return by how much batteries must draw more, or less, to bring the connection's flow within its limit."""
    net = surplus.copy()
    for each in range(len(rows)):
        net[rows[each]] -= flows[each]
    needed, spare = np.maximum(-net, 0).sum(), np.maximum(net, 0).sum()
    too_much_drawn, too_much_fed_in = needed - kept * spare - limit, spare - needed / kept - limit
    return -too_much_drawn / kept if too_much_drawn > 0 else max(too_much_fed_in, 0.0)


@compiled()
def follow_with_batteries(
    planned: Floats,
    planned_export: Floats,
    surplus: Floats,
    rows: Ints,
    together: Bools,
    limits: Floats,
    most_charged: Floats,
    capacity: Floats,
    efficiency: Floats,
    level: Floats,
    connection: float,
    kept: float,
) -> Floats:
    """Return the flows into batteries that follow the meter within their plan, and update `level`.

    `planned_export` and `surplus` are by meter, and `rows` gives each battery's. In steps that are `together`, they
    follow the sum of all meters. `limits` are on discharging and on charging, and `most_charged` is on all together.
    They leave the plan to keep the flow within `connection`, where `kept` is the share of a traded kWh that arrives.
    """
    count, steps = planned.shape
    flows, planned_level = np.empty((count, steps)), level.copy()
    flow, least, most, own, to_plan = np.empty((5, count))
    for step in range(steps):
        for each in range(count):
            least[each] = -min(limits[0, each, step], level[each] * efficiency[each])
            most[each] = min(limits[1, each, step], (capacity[each] - level[each]) / efficiency[each])
            planned_level[each] += _stored(planned[each, step], efficiency[each])
            to_plan[each] = _flow_for(planned_level[each] - level[each], efficiency[each])
            row, wanted = rows[each], planned[each, step]
            own[each] = min(max(surplus[row, step], least[each]), most[each])
            if not together[step]:
                wanted = _wanted(wanted, surplus[row, step], planned_export[row, step], to_plan[each])
            flow[each] = min(max(wanted, least[each]), most[each])
        if together[step]:
            meter = surplus[:, step].sum(), planned_export[:, step].sum()
            missing: float = _wanted(planned[:, step].sum(), meter[0], meter[1], to_plan.sum()) - flow.sum()
            missing = _spread(missing, flow, own)  # First where it spares a trade.
            _spread(missing, flow, most if missing > 0 else least)
        if connection < np.inf:
            missing = _back_to_the_limit(surplus[:, step], rows, flow, connection, kept)
            _spread(missing, flow, most if missing > 0 else least)
        charged = 0.0
        for each in range(count):
            charged += max(flow[each], 0.0)
        for each in range(count):
            if flow[each] > 0 and charged > most_charged[step]:
                flow[each] *= most_charged[step] / charged
            level[each] = min(max(level[each] + _stored(flow[each], efficiency[each]), 0.0), capacity[each])
            flows[each, step] = flow[each]
    return flows
