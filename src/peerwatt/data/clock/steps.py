"""How long each row of a series lasts."""

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.data.cells.table import Table

_STEP_S_BY_PERIODS = {25: 3600, 50: 1800, 100: 900, 150: 600, 300: 300}
_USUAL_STEPS_S = (60, 300, 600, 900, 1800, 3600)


def common_step_s(table: Table, time_s: Floats, series: Ints | None = None) -> int | None:
    """Return the most frequent time between one row of a series and the next, or None if no series has two."""
    timed = ~np.isnan(time_s)
    series = np.zeros(timed.sum(), dtype=int) if series is None else series[timed]
    time_s = time_s[timed]
    gaps, moves = np.diff(time_s), np.diff(series)
    if (moves < 0).any() or (gaps[moves == 0] < 0).any():  # Most files are in order already.
        order = np.lexsort((time_s, series))
        gaps, moves = np.diff(time_s[order]), np.diff(series[order])
    gaps = gaps[moves == 0]
    steps, counts = np.unique(gaps[gaps > 0], return_counts=True)
    if not len(steps):
        return None
    if (step_s := int(steps[counts.argmax()])) > 3600 or step_s % 60:
        raise table.error(
            f"rows are {step_s / 60:g} minutes apart; the step must be whole minutes, up to 60. "
            "Export it at a shorter step, and check that the stamps have their time of day (see --time-column)."
        )
    return step_s


def step_of_periods(count: int) -> int | None:
    """Return the step of a day that has this many periods, allowing for the clock changes."""
    return next((step for most, step in _STEP_S_BY_PERIODS.items() if 0.9 * most <= count <= most), None)


def period_lengths_s(day_s: Floats, period: Floats, step_s: int) -> Floats:
    """Return the length of each numbered period, where the first days may be whole with fewer and longer ones."""
    days, day = np.unique(day_s, return_inverse=True)
    last_period, lengths_s = np.zeros(len(days)), np.full(len(days), float(step_s))
    np.maximum.at(last_period, day, period)
    for k, last in enumerate(last_period):
        if (own_s := step_of_periods(int(last) + 1)) == step_s:
            break
        lengths_s[k] = own_s or step_s
    return lengths_s[day]


def changing_steps_s(marks_s: Floats, ends: bool, least_run_s: int) -> Floats | None:
    """Return the length of each row of one series, if the series changes its step once and for all.

    Each step must be kept for `least_run_s`. Rows that are sparse for a while and then dense again have gaps instead.
    """
    distinct = np.unique(marks_s[~np.isnan(marks_s)])
    gaps = np.diff(distinct)
    if len(gaps) < 4 or (gaps == gaps[0]).all():
        return None
    firsts = np.append(0, np.flatnonzero(np.diff(gaps)) + 1)
    counts, steps_s = np.diff(np.append(firsts, len(gaps))), gaps[firsts]
    lasting = (counts >= 2) & ((counts + 1) * steps_s >= least_run_s) & np.isin(steps_s, _USUAL_STEPS_S)
    firsts, counts, steps_s = firsts[lasting], counts[lasting], steps_s[lasting]
    if len(changes := np.flatnonzero(np.diff(steps_s))) != 1:
        return None
    (last,) = changes
    before_s, after_s = steps_s[last], steps_s[last + 1]
    # The change is placed so that as few rows as possible get the longer step.
    change_s = distinct[firsts[last] + counts[last] if before_s > after_s else firsts[last + 1]]
    is_before = marks_s <= change_s if ends else marks_s < change_s
    lengths_s = np.where(distinct[:-1] < change_s, before_s, after_s)
    return np.where(is_before, before_s, after_s) if (gaps >= lengths_s).all() else None
