"""Choosing among one meter's registers, which may be columns or the labels of rows."""

from collections.abc import Sequence
from dataclasses import dataclass

from peerwatt.data.cells.table import Table
from peerwatt.data.cells.units import EnergyUnit, stated_energy_unit
from peerwatt.data.readers.metering.meaning import CONTROLLED, GENERATIONS, LOADS, Meaning
from peerwatt.errors import NoSuchDirectionError, some


@dataclass(frozen=True)
class Register:
    key: str
    """A column's role, or the label of some rows."""
    text: str
    """As the file writes it."""
    meaning: Meaning

    @property
    def unit(self) -> EnergyUnit | None:
        return stated_energy_unit(self.text)


@dataclass(frozen=True)
class Wanted:
    kind: str
    """`load` or `generation`."""
    of_load: bool = False
    """Whether only the generation that goes with the same file's load is wanted."""

    @property
    def directions(self) -> tuple[str, str]:
        return LOADS if self.kind == "load" else GENERATIONS

    def lacking(self, table: Table, seen: Sequence[Register], remedy: str) -> NoSuchDirectionError:
        what = "export" if self.of_load else self.kind
        return NoSuchDirectionError(f"{table.source.name}: none of {listed(seen)} is the {what}. {remedy}")


def listed(registers: Sequence[Register]) -> str:
    return some([f"'{register.text}'" for register in registers], 9)


def has_both_sides(registers: Sequence[Register]) -> bool:
    directions = {register.meaning.direction for register in registers}
    return bool(directions & set(LOADS)) and bool(directions & set(GENERATIONS))


def _directions(registers: Sequence[Register], wanted: Wanted) -> set[str]:
    """Return the directions to read. Consumption goes with generation and import with export, where both exist."""
    present = {register.meaning.direction for register in registers}
    if wanted.kind == "generation":
        if {"consumption", "generation"} <= present or ("generation" in present and not wanted.of_load):
            return {"generation"}
        return {"export"} if "export" in present else {"generation"}
    if {"consumption", "generation"} <= present:
        return {"consumption"}
    return {"import"} if {"import", "export"} <= present else set(LOADS)


def plainest(registers: Sequence[Register]) -> list[Register]:
    """Of registers that count the same thing, keep the most direct: a whole before its parts, energy before power."""
    preferences = (
        lambda register: not register.meaning.part,
        lambda register: register.unit is not None,
        lambda register: register.unit is not None and not register.unit.is_power,
        lambda register: not register.meaning.is_cumulative,
    )
    controlled = [register for register in registers if CONTROLLED in register.meaning.part]
    kept = [register for register in registers if register not in controlled]
    for is_better in preferences:
        kept = [register for register in kept if is_better(register)] or kept
    return kept + controlled


def directed(registers: Sequence[Register], wanted: Wanted) -> list[Register]:
    """Return the registers that say they hold what is wanted."""
    directions = _directions(registers, wanted)
    return [register for register in registers if register.meaning.direction in directions]


def add_up(registers: Sequence[Register]) -> bool:
    """Say whether registers are different tariff periods or phases of one flow."""
    registers = [register for register in registers if CONTROLLED not in register.meaning.part]
    parts = {register.meaning.part for register in registers}
    flows = {(register.meaning.direction, register.meaning.unknown) for register in registers}
    return len(registers) <= 1 or (len(parts) == len(registers) and "" not in parts and len(flows) == 1)


def is_at_grid(chosen: Register, registers: Sequence[Register]) -> bool:
    """Say whether a register counts what crosses the grid's meter. Beside export alone, so does consumption."""
    present = {register.meaning.direction for register in registers}
    return chosen.meaning.direction in ("import", "export") or (
        chosen.meaning.direction not in GENERATIONS and "export" in present and "generation" not in present
    )
