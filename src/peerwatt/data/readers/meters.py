"""Load and generation from plain tables (long, wide, or a row a day), and from suppliers' exports."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.layout import Layout, headed
from peerwatt.data.cells.number_columns import numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Column, Table, normalise
from peerwatt.data.cells.units import EnergyUnit, energy_unit_of, split_energy_unit
from peerwatt.data.clock.find_timing import timing_of
from peerwatt.data.clock.series import Rows, rows_by_name, rows_of
from peerwatt.data.clock.stamps import DAY_S, Stamps, clock_s
from peerwatt.data.clock.steps import common_step_s, step_of_periods
from peerwatt.data.clock.time_columns import any_timed_header, value_roles
from peerwatt.data.clock.timing import Timing
from peerwatt.data.clock.zones import in_local_zone, refuse_other_unit
from peerwatt.errors import nearest, some

_MEMBER = re.compile(
    r"(member|meter|household|house|home|customer|site|user|building|peer|mpan|mprn|lcl|name|id)(id|name|number|no)?"
)
_WORDS = {
    "load": "consumption|consumed|load|demand|import|imported|usage|use|used|verbrauch",
    "generation": "generation|generated|production|pv|solar|wind|export|exported|yield|output|erzeugung",
}
_NEUTRAL = "value|energy|power|electricity|active|reading|amount|quantity|total|average|mean|grid|net"
_STANDBY_KW = 0.05


def _quantity(heading: str) -> str | None:
    """Return `load`, `generation` or `either` for a heading that names a quantity, and None for any other."""
    words = normalise(split_energy_unit(heading)[0])
    if re.fullmatch(f"({_NEUTRAL})*", words):
        return "either" if words or split_energy_unit(heading)[1] else None
    return next((kind for kind, own in _WORDS.items() if re.fullmatch(f"({_NEUTRAL}|{own})+", words)), None)


def _kwh(table: Table, role: str, values: Floats, unit: EnergyUnit, step_s: int, kind: str) -> Floats:
    kwh = values * unit.kilo * (step_s / 3600 if unit.is_power else 1)
    if kind == "generation":
        standby = (kwh < 0) & (kwh >= -_STANDBY_KW * step_s / 3600)
        table.report(standby, "set an inverter's small standby draw to zero")
        kwh[standby] = 0
    remedy = "Give load and generation as separate series of zero or more, and leave a missing value blank."
    table.refuse(kwh < 0, role, "is negative", remedy)
    return kwh


def _value_column(table: Table, headings: dict[str, str], options: Options, kind: str) -> str:
    """Return the one column of a long table that holds this kind of value."""
    if options.column:
        chosen = [role for role, heading in headings.items() if normalise(heading) == normalise(options.column)]
        if not chosen:
            raise table.error(f"has no column '{options.column}'. {nearest(options.column, headings.values())}")
    else:
        quantities = {role: _quantity(heading) for role, heading in headings.items()}
        unnamed = [role for role in headings if quantities[role] is None]
        choices = (
            [role for role in headings if quantities[role] == kind],
            [role for role in headings if quantities[role] == "either"],
            [role for role in unnamed if split_energy_unit(headings[role])[1] or len(headings) == 1],
        )
        chosen = next(filter(None, choices), [])
    if len(chosen) != 1:
        raise table.error(
            f"its header does not say which of {some(list(headings.values()), 9)} is the {kind}. Name it with --column."
        )
    if ignored := [heading for role, heading in headings.items() if role not in chosen]:
        table.assume(f"the {kind} is in column '{headings[chosen[0]]}'; not read: {some(ignored)}")
    return chosen[0]


def _members(table: Table, role: str | None) -> pd.Categorical:
    return table.labels(role) if role else pd.Categorical.from_codes(np.zeros(len(table), int), [table.source.stem])


def _long(
    timing: Timing, role: str, member: str | None, unit: EnergyUnit, kind: str, every_day_alike: bool = False
) -> list[Rows]:
    table = timing.table
    members, values = _members(table, member), numbers(table, role)
    start_s, step_s = timing.starts_s(values, members.codes.astype(int), every_day_alike)
    kwh, parts = _kwh(table, role, values, unit, step_s, kind), []
    for part in rows_by_name(table, members, start_s, kwh, step_s):
        # Each member may have a step of its own, unless the columns state one for all.
        own_s = timing.step_s or common_step_s(table, part.time_s.astype(float)) or step_s
        scaled = part.values * (own_s / step_s if unit.is_power else 1)
        parts.append(replace(part, time_s=part.time_s + (step_s - own_s) * timing.ends, values=scaled, step_s=own_s))
    return parts


def _wide(timing: Timing, headings: dict[str, str], kind: str) -> list[Rows]:
    table, parts = timing.table, []
    for role in (role for role in table.columns if role.startswith("unnamed")):
        table.refuse(table.columns[role].where(bool), role, "stands under no heading", "Name the column, or delete it.")
    names = {role: split_energy_unit(heading)[0] for role, heading in headings.items()}
    if len(set(names.values())) < len(names):
        twice = next(name for name in names.values() if list(names.values()).count(name) > 1)
        raise table.error(f"two columns are headed '{twice}'. Give each member a name of its own.")
    for role, name in names.items():
        if normalise(name) in ("total", "sum"):
            table.assume(f"column '{headings[role]}' is a sum of the others, and no member")
            continue
        texts = table.columns[role].texts
        if name == headings[role] and any(texts) and not any(re.search(r"\d", text) for text in texts):
            table.assume(f"column '{name}' has no unit and no number, so it is no member")
            continue
        values, unit = numbers(table, role), energy_unit_of(table, headings[role], timing.options.unit)
        start_s, step_s = timing.starts_s(values)
        parts.append(rows_of(table, name, start_s, _kwh(table, role, values, unit, step_s, kind), step_s))
    return parts


def _day_columns(headings: dict[str, str]) -> tuple[list[str], int, bool] | None:
    """If the headings are a day's periods, return their roles, the step, and whether they are numbered."""
    labels = {role: split_energy_unit(heading)[0] for role, heading in headings.items()}
    starts = {role: clock_s(re.split(r"\s*(?:[-–]|to)\s*", label)[0]) for role, label in labels.items()}
    roles = [role for role, start in starts.items() if start >= 0]
    if len(roles) >= 24 and DAY_S % len(roles) == 0:
        step_s, clocks = DAY_S // len(roles), np.array([starts[role] for role in roles])
        in_order = clocks[0] in (0, step_s) and ((np.diff(clocks) % DAY_S) == step_s).all()
        return (roles, step_s, False) if in_order else None
    found = {
        role: re.fullmatch(r"(?:hh|h|p|sp|period|slot|interval|hour|kwh)?(\d+)", normalise(label))
        for role, label in labels.items()
    }
    counted = {role: int(match[1]) for role, match in found.items() if match}
    step, first = step_of_periods(len(counted)), min(counted.values(), default=0)
    in_order = first <= 1 and list(counted.values()) == list(range(first, first + len(counted)))
    return (list(counted), step, True) if step and in_order else None


def _days(timing: Timing, roles: list[str], step_s: int, numbered: bool, member: str | None, kind: str) -> list[Rows]:
    """Unfold a row a day. Numbered periods count from midnight; if a changeover day is padded, they are clock times."""
    table, count = timing.table, len(roles)
    unit = energy_unit_of(table, table.columns[roles[0]].heading, timing.options.unit)
    kwh = np.column_stack([_kwh(table, role, numbers(table, role), unit, step_s, kind) for role in roles])
    members, offsets_s = _members(table, member), np.arange(count) * step_s
    midnight_s = timing.marks_s(kwh[:, 0])
    length_s = replace(timing, written=timing.written.shifted(DAY_S)).marks_s(kwh[:, 0]) - midnight_s
    used_s = (count - np.isfinite(kwh)[:, ::-1].argmax(axis=1)) * step_s
    start_s = midnight_s[:, None] + offsets_s
    by_clock = (length_s != DAY_S) & ~(numbered & (used_s == length_s))
    date = table.columns["time"]
    cells = replace(
        table,
        lines=table.lines.repeat(count),
        columns={"time": Column(date.heading, date.texts, date.codes.repeat(count))},
    )
    if by_clock.any():
        clock = (timing.written.clock_s[by_clock, None] + offsets_s).ravel()
        written, some_cells = Stamps(clock, np.full(len(clock), np.nan)), cells.keep(by_clock.repeat(count))
        series = members.codes[by_clock].repeat(count).astype(int)
        found_s = in_local_zone(some_cells, written, timing.zone, kwh[by_clock].ravel(), series, every_day_alike=True)
        start_s[by_clock] = found_s.reshape(-1, count)
    start_s[np.isnan(kwh) & (offsets_s >= length_s[:, None])] = np.nan
    return rows_by_name(cells, members.repeat(count), start_s.ravel(), kwh.ravel(), step_s)


def parse_plain(table: Table, options: Options, kind: str) -> list[Rows]:
    timing, headings = timing_of(table, options), value_roles(table)
    member = next((role for role, heading in headings.items() if _MEMBER.fullmatch(normalise(heading))), None)
    if member and len(headings) == 1:  # "time,house" is one member's column.
        member = None
    headings = {role: heading for role, heading in headings.items() if role != member}
    if timing.dates_only and (periods := _day_columns(headings)):
        return _days(timing, *periods, member, kind)
    if units := next(
        (role for role, heading in headings.items() if normalise(heading) in ("unit", "units", "uom")), None
    ):
        stated = table.columns[units]
        table.refuse(stated.codes != stated.codes[0], units, "is another unit than the first row's", "Use one unit.")
        del headings[units]
        headings = {role: h if split_energy_unit(h)[1] else f"{h} ({stated.texts[0]})" for role, h in headings.items()}
    named = [heading for heading in headings.values() if _quantity(heading) is None]
    has_quantity = any(_quantity(h) and normalise(split_energy_unit(h)[0]) != "total" for h in headings.values())
    if not (member or options.column) and named and not has_quantity:
        return _wide(timing, headings, kind)
    if not (member or options.column) and any(split_energy_unit(heading)[1] for heading in named):
        raise table.error(
            f"mixes members' columns ({some(named, 2)}) with one named for a quantity. Rename that column to read "
            "them all as members, or read one with --column."
        )
    role = _value_column(table, headings, options, kind)
    return _long(timing, role, member, energy_unit_of(table, headings[role], options.unit), kind)


def parse_esb(table: Table, options: Options, kind: str) -> list[Rows]:
    """ESB Networks: import and export rows interleaved, stamped at their end in Irish time."""
    way = "import" if kind == "load" else "export"
    wanted = table.columns["type"].where(lambda text: way in text.lower() and "interval" in text.lower())
    if not wanted.any():
        raise table.error(f"has no 'Active {way.capitalize()} Interval' rows. Download the half-hourly file.")
    table, parts = table.keep(wanted), []
    if kind == "generation":
        table.assume("the meter's export stands for generation, and its import for load; bills come out the same")
    for label in table.columns["type"].texts:
        rows = table.keep(table.columns["type"].where(label.__eq__))
        timing = replace(timing_of(rows, options, usually_dayfirst=True, zone="Europe/Dublin"), step_s=1800)
        parts += _long(timing, "value", "member", energy_unit_of(table, label, options.unit), kind)
    return [replace(part, exported=way == "export") for part in parts]


def parse_ausgrid(table: Table, options: Options, kind: str) -> list[Rows]:
    """One Ausgrid solar home: consumption GC and generation GG, in kW, with 48 rows on every day."""
    refuse_other_unit(table, options, "kW")
    table.assume("GC is load and GG is generation, both in kW, as Ausgrid's are")
    return _long(timing_of(table, options), kind, None, EnergyUnit(1, True), kind, every_day_alike=True)


_ESB = Layout(
    "ESB Networks", headed(time0="Read Date and End Time", member="MPRN", value="Read Value", type="Read Type")
)
_AUSGRID = Layout("Ausgrid", headed(time0="|time|datetime", load="GC", generation="GG"))
PLAIN = Layout("a plain table with a time column", any_timed_header, tentative=True)


def readers(kind: str) -> dict[Layout, partial[list[Rows]]]:
    parsers = {_ESB: parse_esb, _AUSGRID: parse_ausgrid, PLAIN: parse_plain}
    return {layout: partial(parse, kind=kind) for layout, parse in parsers.items()}
