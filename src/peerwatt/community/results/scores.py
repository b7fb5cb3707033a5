"""The few measures by which markets are scored on one community, each with what is not known of it."""

import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from typing import Any

import numpy as np
from numba.core.event import install_timer

from peerwatt.community.description.contradictions import forbidden_keys
from peerwatt.community.operation.planning import optimum_may_miss, why_not_surely_best
from peerwatt.community.operation.plant import Plant
from peerwatt.community.results.advice.leaving import excess_of, game_without_trading
from peerwatt.community.results.measures import WORSE_OFF, drawn_kw, measures
from peerwatt.community.settlement.bills import Accounts, Outcome
from peerwatt.community.settlement.markets import CATALOGUE, Design
from peerwatt.community.settlement.shapley import averages_tariffs
from peerwatt.errors import InputError
from peerwatt.markets.coalitions import MOST_FOR_EXACT

COLUMNS = [
    *("testbed", "market", "net_saving", "share_of_optimum", "members_worse_off", "operator_balance"),
    *("largest_excess", "peak_kw", "seconds", "applies", "currency", "first_day", "last_day", "days", "data"),
    *("members", "grid_cost", "grid_peak_kw", "optimum_saving", "optimum_may_miss", "excess_is", "remark"),
]
_MEASURED = ("net_saving", "members_worse_off", "operator_balance", "peak_kw")


def _timed(shared: Accounts, design: Design) -> tuple[Accounts, Outcome, float]:
    """Run a market from the shared schedules alone, so that it gains nothing from a market that ran before it.

    The time is by the wall clock, less that in which numba compiles code or loads it.
    """
    accounts, compiling_s = Accounts(shared.community, copy(shared.schedules)), list[float]()
    _ = accounts.baseline
    with install_timer("numba:compiler_lock", compiling_s.append):
        start_s = time.perf_counter()
        outcome = accounts.outcome(design)
        taken_s = time.perf_counter() - start_s
    return accounts, outcome, max(taken_s - sum(compiling_s), 0.0)


@contextmanager
def _naming(testbed: str, market: str) -> Iterator[None]:
    """An error in the user's own code keeps its type and its traceback."""
    try:
        yield
    except InputError as error:
        raise InputError(*(f"On testbed '{testbed}': {problem}" for problem in error.problems)) from error
    except Exception as error:
        error.add_note(f"Market '{market}' failed on testbed '{testbed}'.")
        raise


def _why_not(accounts: Accounts, name: str, design: Design) -> str:
    community, built_in = accounts.community, [name] * (design is CATALOGUE.get(name))
    for problem in forbidden_keys(community.setup, built_in, len(community.names)):
        return problem[0].upper() + problem[1:]
    return design.why_not(accounts.plant)


def _on_the_optimum(plant: Plant, optimum: Outcome, baseline: Outcome) -> tuple[float, list[str]]:
    """Return the most that a schedule could save beyond `optimum`, which is NaN if not known, and what to say of it."""
    missed, remarks = optimum_may_miss(plant, optimum.schedule.missed), []
    if why := why_not_surely_best(plant, missed):
        remarks.append(f"The optimum is not proven, because {why}.")
    if plant.limit_kwh is not None:
        remarks.append("The optimum is planned for the connection's limit, so a market that breaks it can save more.")
    if plant.knows_the_future and (alone := baseline.schedule.missed) >= WORSE_OFF:
        remarks.append(f"Without trading members might pay up to {alone:,.2f} less, which would lower every saving.")
    return missed, remarks


def _on_the_excess(plant: Plant) -> tuple[str, list[str]]:
    """Return whether the largest excess is `exact`, a `lower bound` or an `estimate`, and why."""
    if plant.own_meter < 2:
        return "", ["With one member, no group can leave."]
    unseen = {"the cap on export credit": plant.costs.cap, "how the members' tariffs differ": averages_tariffs(plant)}
    if missing := [what for what, holds in unseen.items() if holds]:
        return "estimate", [f"The excess is an estimate: a group's value leaves out {' and '.join(missing)}."]
    reasons = {
        "not every group is tried": plant.own_meter > MOST_FOR_EXACT,
        "a group does not reschedule its equipment": any(kind != "shared" for kind in plant.kinds),
        "a group's value leaves out the rise in the import price": plant.costs.slope,
    }
    if why := [reason for reason, holds in reasons.items() if holds]:
        return "lower bound", [f"The excess is a lower bound: {', and '.join(why)}."]
    return "exact", []


def scores(shared: Accounts, designs: Mapping[str, Design], testbed: str) -> list[dict[str, Any]]:
    """Return a row for each market, with all of `COLUMNS` that it has but `testbed` and `data`."""
    community, plant, baseline = shared.community, shared.plant, shared.baseline
    _ = shared.schedules.alone  # Every market may start from these schedules, so their time is no market's own.
    best = _timed(shared, CATALOGUE["optimum"])
    best_saving = measures(best[0], CATALOGUE["optimum"], best[1])["net_saving"]
    missed, on_optimum = _on_the_optimum(plant, best[1], baseline)
    excess_is, on_excess = _on_the_excess(plant)
    about = {
        "currency": community.setup.currency,
        "first_day": f"{community.local_times[0]:%Y-%m-%d}",
        "last_day": f"{community.local_times[-1]:%Y-%m-%d}",
        "days": len(community.times) * community.step_h / 24,
        "members": len(community.names),
        "grid_cost": baseline.bills.sum(),
        "grid_peak_kw": np.abs(drawn_kw(shared, baseline)).max(),
        "optimum_saving": best_saving,
        "optimum_may_miss": missed,
    }
    game, rows = game_without_trading(shared), []
    for name, design in designs.items():
        if why := _why_not(shared, name, design):
            rows.append(about | {"market": name, "applies": False, "excess_is": "", "remark": why})
            continue
        with _naming(testbed, name):
            accounts, outcome, seconds = best if design is CATALOGUE["optimum"] else _timed(shared, design)
            measured = measures(accounts, design, outcome)
        savings = baseline.bills + baseline.inconvenience - outcome.bills - outcome.inconvenience
        row = {column: measured[column] for column in _MEASURED} | {
            "share_of_optimum": measured["net_saving"] / best_saving if best_saving > 1e-6 else np.nan,
            "largest_excess": excess_of(game, plant, savings, outcome.items).amount if excess_is else np.nan,
            "seconds": seconds,
        }
        remark = " ".join([*on_optimum, *on_excess])
        rows.append(about | row | {"market": name, "applies": True, "excess_is": excess_is, "remark": remark})
    return rows
