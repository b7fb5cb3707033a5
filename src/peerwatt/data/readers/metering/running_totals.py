"""Telling a meter's running total from energy, and turning it into energy."""

from dataclasses import replace
from typing import Literal

import numpy as np

from peerwatt.arrays import Bools, Floats, Ints
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import SHORT_GAP_S, Rows, regular
from peerwatt.data.clock.stamps import DAY_S

Pattern = Literal["energy", "total", "unclear", "still"]
"""`still` never falls, but moves too little to tell: it is a total if a register beside it is one."""

_HOUR_S = 3600
_HIGH_LEVEL = 20
"""A value this many times its usual rise is far above what one step could bring."""
_RESET_SHARE = 0.25
"""A total that falls to less than this share of itself has started again."""
_FEW_READINGS, _MANY_RISES = 8, 12
_IRREGULAR_STEP_S = 900


def may_be_total(values: Floats) -> bool:
    """Say quickly whether values, oldest or newest first, move mostly one way. Energy falls as often as it rises."""
    moves = np.diff(values[~np.isnan(values)])
    fewer, more = sorted([int((moves > 0).sum()), int((moves < 0).sum())])
    return (3 * fewer <= more + 3 or _hardly_moves(values[~np.isnan(values)])) and not (values < 0).any()


def _hardly_moves(values: Floats) -> bool:
    """Say whether values stay far above their changes, as a net meter's total does while it runs both ways."""
    return len(values) >= _FEW_READINGS and 0 < 10 * _HIGH_LEVEL * np.abs(np.diff(values)).max() < values.min()


def is_plainly_total(values: Floats) -> bool:
    """Say whether values, oldest or newest first, only ever move one way, and from a high level."""
    values = values[values > 0]
    moves = np.diff(values)
    moves = moves[moves != 0]
    if len(moves) < _MANY_RISES / 2 or len(set(np.sign(moves))) > 1:
        return False
    return bool(values.min() > _HIGH_LEVEL * np.median(np.abs(moves)))


def in_order(rows: Rows) -> Rows:
    """Return the rows that have a value, oldest first and one for each time."""
    present = np.flatnonzero(~np.isnan(rows.values))
    first = present[np.unique(rows.time_s[present], return_index=True)[1]]
    return replace(rows, time_s=rows.time_s[first], values=rows.values[first], lines=rows.lines[first])


def _usual_rise(values: Floats) -> float:
    moves = np.diff(values[values > 0])
    return float(np.median(moves[moves > 0])) if (moves > 0).any() else 0.0


def _false_readings(time_s: Ints, values: Floats) -> Bools:
    """Find zeros after which the total goes on from where it was, and single readings out of line."""
    real, rise = np.flatnonzero(values > 0), _usual_rise(values)
    false = np.zeros(len(values), dtype=bool)
    if not len(real):
        return false
    false[: real[0]] = 0 < 5 * _HIGH_LEVEL * rise < values[real[0]]
    for gap in np.flatnonzero(np.diff(real) > 1):
        before, after = real[gap], real[gap + 1]
        is_brief = time_s[after] - time_s[before] <= SHORT_GAP_S
        if values[after] >= values[before] and (is_brief or values[before] > _HIGH_LEVEL * rise):
            false[before + 1 : after] = True
    kept = np.flatnonzero(~false)
    for fall in np.flatnonzero(np.diff(values[kept]) < 0):
        if 0 < fall < len(kept) - 2 and values[kept[fall]] > _HIGH_LEVEL * rise:
            before, high, low, after = values[kept[fall - 1 : fall + 3]]
            if after >= high:
                false[kept[fall + 1]] = True
            elif low >= before:
                false[kept[fall]] = True
    return false


def pattern_of(readings: Rows) -> Pattern:
    """Judge a series that is `in_order`."""
    false = _false_readings(readings.time_s, readings.values)
    time_s, values = readings.time_s[~false], readings.values[~false]
    moves = np.diff(values)
    rises, falls = moves[moves > 0], np.flatnonzero(moves < 0)
    if not len(rises):
        return "energy" if len(falls) else "still"
    if false.sum() > len(values) or (false.any() and len(rises) < _MANY_RISES / 3):  # Something that is on or off.
        return "energy"
    is_high = np.median(values) > _HIGH_LEVEL * np.median(rises) and values[0] > _HIGH_LEVEL * np.median(rises)
    is_ramp = bool(np.allclose(rises, rises[0])) and not is_high  # Made by hand: no meter rises so evenly.
    span_s = time_s[-1] - time_s[0]
    if not len(falls):
        if is_high and len(values) >= _FEW_READINGS:
            return "total"
        if values[0] > 50 * _HIGH_LEVEL * rises.max():
            return "total" if len(values) > 2 else "unclear"
        if len(rises) < _MANY_RISES / 2 or span_s <= DAY_S / 3 or (is_ramp and len(values) <= 48):
            return "still"
        return "total" if span_s >= 0.8 * DAY_S else "unclear"
    if is_high and len(rises) >= _MANY_RISES * len(falls) and len(falls) <= 1 + span_s / DAY_S:
        return "total"
    if _hardly_moves(values):
        return "unclear"
    starts_again = (values[falls + 1] <= _RESET_SHARE * values[falls]).mean() >= 0.9
    if is_ramp or not starts_again or len(falls) > 2 + span_s / DAY_S or len(rises) < 5 * len(falls):
        return "energy"
    if span_s < 0.8 * DAY_S:  # A morning's sunshine rises too.
        return "energy"
    is_daily = len(falls) > 1 and (np.abs(np.diff(time_s[falls + 1]) - DAY_S) <= 2 * _HOUR_S).mean() >= 0.8
    return "total" if is_daily or len(rises) >= _MANY_RISES * len(falls) else "unclear"


def _grid_s(table: Table, name: str, time_s: Ints) -> tuple[Ints, int]:
    """Return the times between which energy is counted, and their step."""
    gaps_s, counts = np.unique(np.diff(time_s), return_counts=True)
    usual_s = float(np.median(np.diff(time_s)))
    if usual_s > 1.1 * _HOUR_S:
        raise table.error(
            f"'{name}' is a running total that is read every {usual_s / 60:g} minutes. Export it hourly or more often."
        )
    step_s = int(gaps_s[counts.argmax()])
    if step_s % 60 or step_s > _HOUR_S or ((time_s - time_s[0]) % step_s).any():
        step_s = _IRREGULAR_STEP_S if usual_s <= 1.1 * _IRREGULAR_STEP_S else _HOUR_S
        table.assume(f"'{name}' is read at uneven times, so its energy is spread over steps of {step_s // 60} minutes")
        first_s, last_s = -((60 - time_s[0]) // step_s) * step_s, time_s[-1] + 60  # A minute late is on time.
    else:
        first_s, last_s = time_s[0], time_s[-1]
    if (last_s - first_s) / step_s > 1000 * len(time_s):
        raise table.error(f"'{name}' has too few readings for the span of its dates. Look for a mistyped year.")
    return np.arange(first_s, last_s + 1, step_s), step_s


def differences(table: Table, rows: Rows, heading: str) -> Rows:
    """Return the energy between readings, from the earlier one. Across a short gap it is spread evenly."""
    readings = in_order(rows)
    present = ~np.isnan(rows.values)
    first_values = readings.values[np.searchsorted(readings.time_s, rows.time_s[present])]
    if (clash := (first_values != rows.values[present]) & (rows.time_s[present] % 60 == 0)).any():
        same_time = rows.time_s == rows.time_s[present][clash][0]
        clashing = replace(rows, time_s=rows.time_s[same_time], values=rows.values[same_time], step_s=60)
        regular([replace(clashing, lines=rows.lines[same_time])], [])  # This refuses them, and names both lines.
    false = _false_readings(readings.time_s, readings.values)
    if false.any():
        table.report(np.isin(table.lines, readings.lines[false]), f"left out false readings of '{heading}'")
    time_s, values, lines = readings.time_s[~false], readings.values[~false], readings.lines[~false]
    if len(values) < 2:
        raise table.error(f"'{rows.name}' has one reading of its running total. Export a longer span.")

    energy, rise = np.diff(values), _usual_rise(values)
    resets = energy < 0
    was_high = np.append(False, resets[:-1]) & (energy > 5 * _HIGH_LEVEL * rise)
    backwards = resets & (values[1:] > 2 * _RESET_SHARE * values[:-1])
    if (wrong := backwards | was_high | (values[1:] < 0)).any():
        at = int(wrong.argmax())
        raise table.error(
            f"line {lines[at + 1]}: the running total '{heading}' goes from {values[at]:.10g} to "
            f"{values[at + 1]:.10g}. Delete the wrong reading; or, if these are no running totals, give "
            f"--no-running-total."
        )
    if resets.any():
        table.report(np.isin(table.lines, lines[1:][resets]), f"'{heading}' is reset, and counts from zero", "assumed")
    was_rising = np.append(False, energy[:-1] > 0)
    lost = resets & np.where(values[1:] == 0, was_rising, values[1:] > _HIGH_LEVEL * rise)
    energy[resets] = values[1:][resets]
    unknown = lost | ((np.diff(time_s) > SHORT_GAP_S + _HOUR_S) & (energy > rise))

    grid_s, step_s = _grid_s(table, rows.name, time_s)
    if (spread := (np.diff(time_s) > 1.5 * step_s) & ~unknown & (energy > 0)).any():
        table.report(np.isin(table.lines, lines[1:][spread]), "spread the energy evenly over missing readings")
    in_steps = np.diff(np.interp(grid_s, time_s, np.append(0, np.cumsum(energy)))).round(9)
    in_steps[np.diff(np.interp(grid_s, time_s, np.append(0, np.cumsum(unknown)))) > 0] = np.nan
    at_lines = lines[np.searchsorted(time_s, grid_s[:-1]).clip(max=len(lines) - 1)]
    return replace(rows, time_s=grid_s[:-1], values=in_steps, lines=at_lines, step_s=step_s)
