"""A charger's log: a row for each session, with when the car was plugged in and unplugged, and the energy."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.layout import Layout, Roles, is_named
from peerwatt.data.cells.number_columns import numbers, without_cell_units
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table, normalise
from peerwatt.data.cells.units import energy_unit_of, stated_energy_unit
from peerwatt.data.clock.spans import plain_heading, span_roles, spans
from peerwatt.data.clock.stamps import as_times
from peerwatt.data.clock.time_headings import mark_in_heading
from peerwatt.errors import InputError, some

COLUMNS = ["plugged_in", "unplugged", "kwh"]
ROUNDING_S = 60
"""Logs round their times, so a session may seem this much shorter or longer than it was."""
_STARTS = (
    "^(pluggedin|plugin|connected)$",
    "plug(ged)?in|connect(?!or)|angesteckt|eingesteckt|verbunden|branche|arriv",
    "started|created|gestartet|beginn|start|^in$",
)
_ENDS = (
    "^(unplugged|pluggedout|plugout|disconnected)$",
    "unplug|plug(ged)?out|disconnect|abgesteckt|ausgesteckt|getrennt|debranche|depart",
    "ended|finish|stop|beendet|ende$|end$|^out$",
)
_ENERGY = re.compile(r"energ|consum|verbrauch|geladen|charged|delivered|lademenge|forbruk|verbruik|volume|usage")
_NO_ENERGY = re.compile(r"(?i)price|cost|preis|kosten|tarif|\brate|co2|%|(/|per\s|pro\s)\s*k?wh|odometer|request|limit")
_PART_OR_METER = re.compile(r"pv|solar|green|grid|netz|akku|batter|peak|meter|zaehler|zahler|soc")
_WHOSE = re.compile(
    r"(charger|chargepoint|chargingpoint|chargingstation|station|wallbox|evse|connector|loadpoint|ladepunkt|vehicle|car"
    r"|fahrzeug|user|driver|rfid|idchip|location|site)(id|name|tag)?"
)


def _spaced(heading: str) -> str:
    """Set a unit apart from the words round it, as in kWhDelivered or totalKwh."""
    return re.sub(r"([kK][wW][hH]|(?<=[a-z])(?<!k)Wh$)", r" \1 ", heading).strip()


def _energy_rank(heading: str) -> int | None:
    """Return how surely a column is a session's whole energy, with 0 the surest, or None if it is not."""
    unit, plain = stated_energy_unit(_spaced(heading)), plain_heading(heading)
    if _NO_ENERGY.search(heading) or mark_in_heading(heading) or (unit.is_power if unit else not _ENERGY.search(plain)):
        return None
    return 2 * bool(_PART_OR_METER.search(normalise(heading))) + (unit is None)


def layout(options: Options) -> Layout:
    def match(cells: Sequence[str]) -> Roles | None:
        if not (roles := span_roles(cells, _STARTS, _ENDS)):
            return None
        others = {place: cell for place, cell in enumerate(cells) if cell and place not in roles.values()}
        return roles | {f"other{place}": place for place in others} if others else None

    return Layout("a charger's log (plugged in, unplugged or duration, kWh)", match)


def _energy_role(table: Table, options: Options) -> str:
    headings = {role: column.heading for role, column in table.columns.items() if role.startswith("other")}
    if options.column:
        found = [role for role, heading in headings.items() if normalise(heading) == normalise(options.column)]
        found = found or [role for role, heading in headings.items() if is_named(heading, options.column)]
    else:
        ranks = {role: rank for role, heading in headings.items() if (rank := _energy_rank(heading)) is not None}
        found = [role for role, rank in ranks.items() if rank == min(ranks.values())]
    if len(found) != 1:
        problem = f"has no column {repr(options.column) if options.column else 'of energy'}. {table.columns_seen}"
        if found:
            problem = f"could have a session's energy in any of {some([repr(headings[role]) for role in found])}."
        raise table.error(f"{problem} Name the one with the energy at the wall by the option `column`.")
    return found[0]


def _kwh(table: Table, role: str, options: Options) -> Floats:
    table, factors, unit_in_cells = without_cell_units(table, role)
    heading = f"({unit_in_cells})" if unit_in_cells else table.columns[role].heading
    heading = heading if stated_energy_unit(heading) else _spaced(heading)
    unit = energy_unit_of(table, heading, None if unit_in_cells else options.unit)
    if unit.is_power:
        raise table.error(f"column '{table.columns[role].heading}' is a power. Give each session's energy, in kWh.")
    kwh = numbers(table, role) * factors * unit.kilo
    table.refuse(np.isnan(kwh), role, "is missing", "Give the session's energy, or delete the row.")
    table.refuse(
        ~np.isfinite(kwh) | (kwh < 0), role, "is no energy that a car can take", "Correct it, or delete the row."
    )
    return kwh


def _warn_of_other_cars(table: Table) -> None:
    for column in table.columns.values():
        names = sorted({text[:60] for text in column.texts if text})
        if len(names) > 1 and _WHOSE.fullmatch(plain_heading(column.heading)):
            text = (
                f"column '{column.heading}' holds {some([repr(name) for name in names])}, and all their sessions "
                "count as one car's at one charger. To keep only some rows, give the option `where`"
            )
            table.notes.append(Note(table.source.name, "warning", text))


def parse(table: Table, options: Options) -> pd.DataFrame:
    """Return `COLUMNS`, and the `line` that each session came from."""
    energy, start = _energy_role(table, options), table.columns["start"]
    times = spans(table, options)
    table.refuse(np.full(len(table), not times.is_dated), "start", "has no date", "Write it like 2013-06-04 17:30.")
    table.refuse(times.lacks_zone, "start", "has no offset from UTC", "Name its zone, like --timezone Europe/London.")
    end = "end" if "end" in table.columns else "duration"
    remedy = "Correct it, or delete the row."
    table.refuse(np.isnan(times.start_s), "start", "is missing", remedy)
    table.refuse(~(times.end_s >= times.start_s), end, "is not after the session's start", remedy)
    table.assume(
        f"the car is plugged in from '{start.heading}' {'until' if end == 'end' else 'for'} "
        f"'{table.columns[end].heading}', and takes the energy in '{table.columns[energy].heading}'"
    )
    _warn_of_other_cars(table)
    return pd.DataFrame(
        {
            "plugged_in": as_times(times.start_s),
            "unplugged": as_times(times.end_s),
            "kwh": _kwh(table, energy, options),
            "line": [f"{table.source.name}, line {line}" for line in table.lines],
        }
    )


def in_order(sessions: pd.DataFrame, file: str, notes: list[Note]) -> pd.DataFrame:
    """Sort the sessions, leave out repeats, and refuse any that overlap."""
    if repeats := int(sessions.duplicated(COLUMNS).sum()):
        notes.append(Note(file, "repaired", f"left out sessions that repeat another ({repeats:,})", repeats))
    sessions = sessions.drop_duplicates(COLUMNS).sort_values(COLUMNS, ignore_index=True)
    overlap_s = (sessions.unplugged.shift() - sessions.plugged_in).dt.total_seconds()
    if len(later := np.flatnonzero(overlap_s > ROUNDING_S)):
        others = f" {len(later) - 1:,} more sessions overlap." if len(later) > 1 else ""
        raise InputError(
            f"{sessions.line[later[0]]}: the session starts before the one in {sessions.line[later[0] - 1]} has ended."
            f"{others} Correct the times. If the log is of several chargers, keep one with the option `where`."
        )
    return sessions
