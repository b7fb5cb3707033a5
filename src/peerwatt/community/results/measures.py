"""What is measured of one market's outcome."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.results.connection import breaches
from peerwatt.community.results.violations import violations
from peerwatt.community.settlement.bills import Accounts, Outcome
from peerwatt.community.settlement.markets import Design

WORSE_OFF = 0.005
"""A bill must rise by this much to count as higher."""


def parts_of_saving(accounts: Accounts, design: Design, outcome: Outcome) -> dict[str, float]:
    """Split a saving by adding one thing at a time, all settled by the market's own rule.

    First members share, with the schedules that they had without a community. Then the shared battery is run around
    those schedules. Last, the market's way of running the members' equipment takes over.
    """
    schedules, cost = accounts.schedules, outcome.bills.sum()
    if outcome is accounts.baseline:
        return {"saving_sharing": 0.0, "saving_equipment": 0.0, "saving_coordination": 0.0}
    # For one member with no limit to keep, all that the shared battery brings is the battery's doing.
    is_one_member = accounts.plant.is_one_meter and accounts.plant.limit_kwh is None and not design.planner
    is_unchanged = outcome.schedule.added_kwh is schedules.alone.added_kwh and outcome.schedule.curtailed_kwh is None
    is_as_alone = is_unchanged or is_one_member
    with_battery = outcome if is_as_alone else accounts.settle(design, schedules.alone)
    with_equipment = float(with_battery.bills.sum())
    if schedules.alone is schedules.apart:
        sharing = with_equipment
    elif with_battery.cost_without_battery is not None and not is_one_member:
        sharing = with_battery.cost_without_battery
    else:
        sharing = accounts.settle(design, schedules.apart).bills.sum()
    return {
        "saving_sharing": accounts.baseline.bills.sum() - sharing,
        "saving_equipment": sharing - with_equipment,
        "saving_coordination": with_equipment - cost,
    }


def _exported_kwh(accounts: Accounts, outcome: Outcome) -> Floats:
    export_kwh = outcome.flows.export_kwh
    return export_kwh if accounts.plant.rules.feed_in else np.broadcast_to(0.0, export_kwh.shape)


def drawn_kw(accounts: Accounts, outcome: Outcome) -> Floats:
    """Return the power at the community's connection in each step."""
    return outcome.drawn_kwh(accounts.plant.rules.feed_in) / accounts.community.step_h


def _violations(accounts: Accounts, outcome: Outcome) -> dict[str, float]:
    if accounts.community.setup.feeder is None:
        return {}
    flows = outcome.flows
    fed_in_kwh = _exported_kwh(accounts, outcome) + flows.given_kwh
    return violations(accounts.community, fed_in_kwh - flows.import_kwh - flows.received_kwh)


def measures(accounts: Accounts, design: Design, outcome: Outcome) -> dict[str, float]:
    """Return a row of summary.csv, but for the share of the optimum."""
    community, baseline, flows, schedule = accounts.community, accounts.baseline, outcome.flows, outcome.schedule
    import_kwh = flows.import_kwh.sum()
    cars_and_heat_kwh = schedule.added_kwh[accounts.plant.of_kind("car", "heat")].sum() + schedule.public_kwh.sum()
    used_kwh, bought_kwh = community.demand_kwh.sum() + cars_and_heat_kwh, import_kwh + schedule.public_kwh.sum()
    is_use_known = community.both_ways_kwh is None  # Registers miss what was generated and used at home.
    saving = baseline.bills.sum() - outcome.bills.sum()
    more_inconvenience = outcome.inconvenience.sum() - baseline.inconvenience.sum()
    return {
        "cost": outcome.bills.sum(),
        "saving": saving,
        "members_worse_off": int((outcome.bills > baseline.bills + WORSE_OFF).sum()),
        "self_sufficiency": 1 - bought_kwh / used_kwh if is_use_known and used_kwh > 0 else np.nan,
        "peak_kw": np.abs(drawn_kw(accounts, outcome)).max(),
        "operator_balance": outcome.operator_balance,
        "import_kwh": import_kwh,
        "export_kwh": _exported_kwh(accounts, outcome).sum(),
        "days_settled": schedule.days_settled,
        **_violations(accounts, outcome),
        **parts_of_saving(accounts, design, outcome),
        "inconvenience": outcome.inconvenience.sum(),
        "net_saving": saving + outcome.operator_balance - more_inconvenience,
        "shared_kwh": flows.received_kwh[accounts.plant.members].sum(),
        **breaches(accounts, outcome, drawn_kw(accounts, outcome)),
    }
