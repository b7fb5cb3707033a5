"""Load and generation from any table: long, wide or a row a day, plain or as a provider exports it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from peerwatt.data.cells.layout import Layout
from peerwatt.data.cells.number_columns import numbers
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.clock.series import Rows
from peerwatt.data.clock.find_timing import timing_of
from peerwatt.data.clock.time_columns import any_timed_header, value_roles
from peerwatt.data.clock.timing import Timing
from peerwatt.data.readers.metering import columns, row_labels, signs, sums
from peerwatt.data.readers.metering.columns import Choice
from peerwatt.data.readers.metering.day_rows import periods_of
from peerwatt.data.readers.metering.energy import Meter, Piece, by_series
from peerwatt.data.readers.metering.meaning import GENERATIONS, LOADS, meaning_of
from peerwatt.data.readers.metering.providers import Provider, provider_of
from peerwatt.data.readers.metering.registers import Register, Wanted, add_up, has_both_sides, listed
from peerwatt.data.readers.metering.row_labels import Labels
from peerwatt.data.readers.metering.running_totals import is_plainly_total
from peerwatt.errors import InputError


def _timing(table: Table, options: Options, provider: Provider) -> Timing:
    timing = timing_of(table, options, provider.dayfirst, provider.zone, provider.stamps)
    return replace(timing, step_s=provider.step_s) if provider.step_s else timing


def _has_totals(table: Table, registers: Sequence[Register], member: str | None, labels: Labels) -> bool:
    """Say whether a register is plainly a running total, and no column says that it alone is one."""
    if any(register.meaning.is_cumulative for register in registers):
        return False
    whose = table.columns[member].codes.astype(np.int64) if member else 0
    series = whose * len(labels.registers) + labels.codes
    for register in registers:
        with suppress(InputError):  # A column that is not wanted need not hold numbers.
            is_energy = register.meaning.direction or register.meaning.is_quantity
            if is_energy and any(map(is_plainly_total, by_series(numbers(table, register.key), series))):
                return True
    return False


def _one_way(meter: Meter, pieces: Sequence[Piece], wanted: Wanted, is_told: bool) -> list[Piece]:
    """Split a net meter's values by their sign, and refuse any other negative value."""

    def directions(piece: Piece) -> set[str | None]:
        return {piece.label.meaning.direction or piece.column.meaning.direction}

    def is_net(piece: Piece) -> bool:
        says_net = meter.provider.signed or piece.column.meaning.is_net or piece.label.meaning.is_net
        return not directions(piece) & set(GENERATIONS) and signs.is_net_meter(meter.timing, piece.rows, says_net)

    table, nets = meter.table, [is_net(piece) for piece in pieces]
    if not any(nets):
        are_loads = all(directions(piece) & set(LOADS) for piece in pieces)
        if wanted.kind == "generation" and are_loads and not is_told:
            raise wanted.lacking(table, [pieces[0].column], "If it is, name it with --column.")
        return [replace(p, rows=signs.never_negative(table, p.rows, p.column.text, wanted.kind)) for p in pieces]
    table.assume("this is a net meter: positive values are import, and negative ones export")
    for piece in (piece for piece, net in zip(pieces, nets, strict=True) if not net):
        signs.never_negative(table, piece.rows, piece.column.text, "load")
    return [replace(piece, rows=signs.one_way(piece.rows, wanted.kind)) for piece in pieces]


def _by_member(table: Table, pieces: Sequence[Piece], labels: Labels, spare: Sequence[str]) -> list[Rows]:
    by_name: dict[str, list[Piece]] = {}
    for piece in pieces:
        by_name.setdefault(piece.rows.name, []).append(piece)
        if spare and len(lines := sums.clashing_lines(piece.rows)):
            row_labels.refuse_unsorted_rows(table, spare, lines)
    for own in by_name.values():
        registers = list(dict.fromkeys(piece.label for piece in own))
        if not add_up(registers) and sums.overlap([piece.rows for piece in own]):
            raise table.error(f"does not say whether the rows of {listed(registers)} add up. {labels.remedy}")
    return [sums.summed(table, [piece.rows for piece in own]) for own in by_name.values()]


def parse(table: Table, options: Options, wanted: Wanted) -> list[Rows]:
    provider = provider_of(column.heading for column in table.columns.values())
    timing = _timing(table, options, provider)
    table, headings = timing.table, value_roles(timing.table)
    periods = periods_of(headings) if timing.dates_only else None
    told = columns.role_headed(table, headings, options.column) if options.column and not periods else None
    others = {role: text for role, text in headings.items() if not (periods and role in periods.roles)}
    member = row_labels.member_role(table, headings if periods else others, options, provider)
    member = None if member == told else member
    others = {role: text for role, text in others.items() if role not in (member, told)}
    naming = row_labels.label_roles(table, others, member, provider)
    labels = row_labels.labels_of(table, naming, provider)
    registers = columns.as_registers({role: text for role, text in others.items() if role not in naming}, provider)

    is_filtered = any(heading in (options.where or {}) for heading in labels.headings)
    by_direction = not (has_both_sides(registers) or is_filtered)
    chosen, rows_at_grid = row_labels.chosen_labels(table, labels, wanted, by_direction)
    rows_say = is_filtered or (by_direction and any(label.meaning.direction for label in chosen))
    if periods:
        first = periods.roles[0]
        choices = [Choice([Register(first, headings[first], meaning_of(""))])]
    elif told:
        (column,) = columns.as_registers({told: headings[told]}, provider)
        choices = [Choice([column], column.meaning.direction in ("import", "export"))]
    elif member or labels.headings:
        choices = [columns.of_one_meter(table, columns.of_energy(table, registers), wanted, rows_say)]
    else:
        choices = columns.choices_of(table, columns.of_energy(table, registers), wanted)

    has_totals = not periods and (len(registers) > 1 or bool(naming)) and _has_totals(table, registers, member, labels)
    if not (rows := labels.rows_of(chosen)).all():
        timing = _timing(table.keep(rows), options, provider)
    members = row_labels.members_of(timing.table, member)
    meter = Meter(timing, provider, members, labels.registers, labels.codes[rows], has_totals)
    pieces = []
    for choice in choices:
        at_grid = choice.at_grid or rows_at_grid or (provider.at_grid and (rows_say or bool(_direction_of(choice))))
        for column in choice.columns:
            for piece in meter.read_days(periods, column) if periods else meter.read(column):
                name = choice.member or piece.rows.name
                pieces.append(replace(piece, rows=replace(piece.rows, name=name, exported=at_grid and wanted.kind == "generation")))
    if not pieces:
        raise table.error("has no row with a time. Export or download it again.")
    pieces = _one_way(meter, pieces, wanted, is_told=bool(told) or is_filtered)
    read = {column.key for choice in choices for column in choice.columns}
    is_wide = choices[0].member is not None and len(choices) > 1
    spare = [] if is_wide else [register.key for register in registers if register.key not in read]
    found = _by_member(timing.table, pieces, labels, spare)
    if wanted.only_export and not (found := [part for part in found if part.exported]):
        raise wanted.lacking(table, choices[0].columns, "Name the file under generation to read it.")
    if wanted.kind == "generation" and any(part.exported for part in found):
        table.assume("the meter's export stands for generation, and its import for load; bills come out the same")
    return found


def _direction_of(choice: Choice) -> str | None:
    return choice.columns[0].meaning.direction


PLAIN = Layout("a plain table with a time column", any_timed_header, tentative=True)


def readers(kind: str, only_export: bool = False) -> dict[Layout, partial[list[Rows]]]:
    return {PLAIN: partial(parse, wanted=Wanted(kind, only_export))}
