"""Voltage and line limits under each market's flows."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.description.feeder import feeder_of
from peerwatt.network.power_flow import power_flow


def violations(community: AssembledCommunity, net_kwh: Floats) -> dict[str, float]:
    """Count the steps in which some bus or line is beyond its limit. One that the feeder cannot carry counts in both.

    The members' own loads draw reactive power; generators, batteries and chargers do not.
    """
    if (settings := community.setup.feeder) is None:
        return {}
    feeder, members = feeder_of(settings), len(community.names)
    buses = [feeder.index(member.bus or settings.root, "A member") for member in community.members]
    demand = np.zeros((len(feeder.buses), net_kwh.shape[1]), dtype=complex)
    np.add.at(demand, buses, -net_kwh[:members] + 1j * np.tan(np.arccos(settings.power_factor)) * community.demand_kwh)
    flow = power_flow(feeder, (demand / community.step_h).astype(complex), settings.root_voltage)
    within = (flow.voltage >= settings.v_min) & (flow.voltage <= settings.v_max)
    return {
        "voltage_violations": int((~within.all(axis=0)).sum()),
        "line_violations": int((~(flow.apparent_power <= feeder.limit[:, None]).all(axis=0)).sum()),
        "lowest_voltage": float(np.fmin.reduce(flow.voltage, axis=None)),
        "highest_voltage": float(np.fmax.reduce(flow.voltage, axis=None)),
    }
