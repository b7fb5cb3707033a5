"""Load and generation from any table: long, wide or a row a day, plain or as a provider exports it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from peerwatt.data.cells.layout import Layout, is_named
from peerwatt.data.cells.number_columns import numbers, without_cell_units
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.table import Table
from peerwatt.data.cells.units import stated_energy_unit
from peerwatt.data.clock.find_timing import timing_of
from peerwatt.data.clock.series import Rows
from peerwatt.data.clock.time_columns import any_timed_header, value_roles
from peerwatt.data.clock.timing import Timing
from peerwatt.data.readers.metering import columns, lookalikes, member_names, row_labels, signs, sums
from peerwatt.data.readers.metering.columns import Choice
from peerwatt.data.readers.metering.day_rows import Periods, periods_of
from peerwatt.data.readers.metering.energy import Meter, Piece, by_series
from peerwatt.data.readers.metering.meaning import GENERATIONS, LOADS, meaning_of
from peerwatt.data.readers.metering.providers import UNKNOWN, Provider, provider_of
from peerwatt.data.readers.metering.registers import Register, Wanted, add_up, has_both_sides, listed
from peerwatt.data.readers.metering.row_labels import Labels
from peerwatt.data.readers.metering.running_totals import is_plainly_total
from peerwatt.errors import InputError

_NAME_AS_GENERATION = "Name the file under generation to read it."


def _timing(table: Table, options: Options, provider: Provider) -> Timing:
    timing = timing_of(table, options, provider.dayfirst, provider.zone, provider.stamps)
    return replace(timing, step_s=provider.step_s) if provider.step_s else timing


def _has_totals(table: Table, registers: Sequence[Register], member: str | None, labels: Labels) -> bool:
    """Say whether a register is plainly a running total, and no column says that it alone is one."""
    is_alone = len(registers) * len(labels.registers) == 1
    if is_alone or any(register.meaning.is_cumulative for register in [*registers, *labels.registers]):
        return False
    whose = table.columns[member].codes.astype(np.int64) if member else 0
    series = whose * len(labels.registers) + labels.codes
    for register in registers:
        with suppress(InputError):  # A column that is not wanted need not hold numbers.
            is_energy = (register.meaning.direction or register.meaning.is_quantity) and not register.meaning.other
            if is_energy:
                bare, scale, _ = without_cell_units(table, register.key)
                if any(map(is_plainly_total, by_series(numbers(bare, register.key) * scale, series))):
                    return True
    return False


def _one_way(meter: Meter, pieces: Sequence[Piece], wanted: Wanted, is_told: bool) -> list[Piece]:
    """Split a net meter's values by their sign, and refuse any other negative value."""

    def is_net(piece: Piece) -> bool:
        says_net = meter.provider.signed or piece.column.meaning.is_net or piece.label.meaning.is_net
        return piece.direction not in GENERATIONS and signs.is_net_meter(meter.timing, piece.rows, says_net)

    table, nets = meter.table, [is_net(piece) for piece in pieces]
    if not any(nets):
        are_loads = all(piece.direction in LOADS for piece in pieces)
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
    return [
        sums.summed(table, [piece.rows for piece in own], in_columns=own[0].column != own[-1].column)
        for own in by_name.values()
    ]


@dataclass(frozen=True)
class _Parts:
    """What each column of a table is for."""

    periods: Periods | None
    member: str | None
    told: Register | None
    """The column that the user names."""
    labels: Labels
    others: list[Register]

    @property
    def registers(self) -> list[Register]:
        return [*self.labels.registers, *([self.told] if self.told else []), *self.others]


def _parts_of(timing: Timing, provider: Provider, wanted: Wanted) -> _Parts:
    table, options, headings = timing.table, timing.options, value_roles(timing.table)
    if options.columns_are_members:
        members = [member_names.as_member(column) for column in columns.as_registers(headings, provider)]
        return _Parts(None, None, None, row_labels.labels_of(table, [], provider), members)
    periods = periods_of(headings) if timing.dates_only else None
    told = columns.role_headed(table, headings, options.column) if options.column and not periods else None
    member = row_labels.member_role(table, headings, options, provider)
    member = None if member == told else member
    taken = {member, told, *(periods.roles if periods else ())}
    others = {role: text for role, text in headings.items() if role not in taken}
    naming = row_labels.label_roles(table, others, member, provider)
    registers = columns.as_registers({role: text for role, text in others.items() if role not in naming}, provider)
    labels = row_labels.labels_of(table, naming, provider)
    if provider is UNKNOWN and not (periods or member or told or labels.headings):
        registers = member_names.with_odd_names(table, registers, wanted, stated_energy_unit(f"({options.unit})"))
    return _Parts(
        periods, member, columns.as_registers({told: headings[told]}, provider)[0] if told else None, labels, registers
    )


def _choices(table: Table, parts: _Parts, wanted: Wanted, rows_say: bool, options: Options) -> list[Choice]:
    if parts.periods:
        first = parts.periods.roles[0]
        return [Choice([Register(first, table.columns[first].heading, meaning_of(""))])]
    if parts.told:
        return [Choice([parts.told], parts.told.meaning.direction == "export")]
    if not parts.others:
        raise table.error(f"has no column of values. {table.columns_seen} Name it with --column.")
    if options.columns_are_members:
        return columns.one_for_each(table, parts.others)
    if parts.member or parts.labels.headings:
        return [columns.of_one_meter(table, columns.of_energy(table, parts.others), wanted, rows_say)]
    return columns.choices_of(table, columns.of_energy(table, parts.others), wanted)


def _may_generate(table: Table, parts: _Parts) -> bool:
    if any(register.meaning.direction in GENERATIONS for register in parts.registers):
        return True
    return any(columns.has_minus(table, role) for role in value_roles(table))


def _pieces(meter: Meter, choice: Choice, parts: _Parts, rows_at_grid: bool, wanted: Wanted) -> Iterator[Piece]:
    owner = choice.columns[0].meaning.owner
    own = [each.meaning for each in parts.registers if not choice.member or each.meaning.owner == owner]
    directions = {meaning.direction for meaning in own if not meaning.other}
    shows_export = "export" in directions or any(meaning.is_net for meaning in own)
    lacks_consumption = shows_export and "generation" in directions and "consumption" not in directions
    for column in choice.columns:
        for piece in meter.read_days(parts.periods, column) if parts.periods else meter.read(column):
            exported = piece.direction in GENERATIONS and (choice.at_grid or rows_at_grid or meter.provider.at_grid)
            is_production = piece.direction == "generation" and not exported
            if wanted.of_load and is_production and "consumption" not in directions:
                continue
            is_import = wanted.kind == "load" and (piece.direction == "import" or column.meaning.is_net)
            unpaired = lacks_consumption and (is_production or is_import)
            name = choice.member or piece.rows.name
            yield replace(piece, rows=replace(piece.rows, name=name, exported=exported, unpaired=unpaired))


def parse(table: Table, options: Options, wanted: Wanted) -> list[Rows]:
    if options.columns_are_members and (options.column or options.member_column):
        raise table.error("--columns-are-members reads every column. Leave out --column and --member-column.")
    provider = provider_of(column.heading for column in table.columns.values())
    timing = _timing(table, options, provider)
    table, parts = timing.table, _parts_of(timing, provider, wanted)
    may_generate = _may_generate(table, parts)
    if wanted.of_load and not may_generate:
        raise wanted.lacking(table, parts.others, "Export that register too.")

    labels = parts.labels
    is_filtered = any(is_named(heading, name) for heading in labels.headings for name in options.where or {})
    by_direction = not (has_both_sides(parts.others) or is_filtered)
    chosen, rows_at_grid = row_labels.chosen_labels(table, labels, wanted, by_direction)
    rows_say = is_filtered or (by_direction and any(label.meaning.direction for label in chosen))
    choices = _choices(table, parts, wanted, rows_say, options)

    has_totals = _has_totals(table, parts.others, parts.member, labels)
    if not (rows := labels.rows_of(chosen)).all():
        timing = _timing(table.keep(rows), options, provider)
    members = row_labels.members_of(timing.table, parts.member)
    meter = Meter(timing, provider, members, labels.registers, labels.codes[rows], has_totals, rows_say)
    pieces = [piece for choice in choices for piece in _pieces(meter, choice, parts, rows_at_grid, wanted)]
    if wanted.of_load and not pieces:
        raise wanted.lacking(table, choices[0].columns, _NAME_AS_GENERATION)
    if not pieces:
        raise table.error("has no row with a time. Export or download it again.")
    if all(choice.member for choice in choices) and not options.columns_are_members:
        lookalikes.refuse_one_homes_quantities(timing, pieces, wanted.kind)
    pieces = _one_way(meter, pieces, wanted, is_told=bool(parts.told) or is_filtered)

    read = {column.key for choice in choices for column in choice.columns}
    spare = [register.key for register in parts.others if register.key not in read]
    found = _by_member(timing.table, pieces, labels, spare)
    producing = {piece.rows.name for piece in pieces if piece.direction == "generation"}
    if wanted.of_load and not (found := [part for part in found if part.exported or part.name in producing]):
        raise wanted.lacking(table, choices[0].columns, _NAME_AS_GENERATION)
    if wanted.kind == "generation" and any(part.exported for part in found):
        table.assume("the meter's export stands for generation, and its import for load; bills come out the same")
    return [replace(part, may_generate=may_generate) for part in found]


PLAIN = Layout("a plain table with a time column", any_timed_header, tentative=True)


def readers(kind: str, of_load: bool = False) -> dict[Layout, partial[list[Rows]]]:
    return {PLAIN: partial(parse, wanted=Wanted(kind, of_load))}
