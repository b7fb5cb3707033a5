"""A radial feeder, checked and put in order. Everything is per unit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.errors import InputError, nearest, some

Line = tuple[str, str, float, float, float]
"""Its two buses, resistance, reactance and limit on apparent power."""


@dataclass(frozen=True)
class Feeder:
    """Bus 0 is the root. Line k feeds bus k + 1 from bus `parent[k]`, which comes earlier."""

    buses: list[str]
    parent: Ints
    r: Floats
    x: Floats
    limit: Floats

    def line_name(self, line: int) -> str:
        return f"{self.buses[self.parent[line]]}-{self.buses[line + 1]}"

    def index(self, bus: str, what: str) -> int:
        if bus not in self.buses:
            raise InputError(f"{what} is at bus '{bus}', which no line reaches. {nearest(bus, self.buses)}")
        return self.buses.index(bus)

    @classmethod
    def from_lines(cls, lines: Sequence[Line], root: str) -> "Feeder":
        """Take lines in any order and direction. Refuse a loop, or a part that the root does not reach."""
        neighbours: dict[str, list[tuple[str, int]]] = {}
        for number, (one, other, r, x, limit) in enumerate(lines):
            if not (r >= 0 and limit > 0 and np.isfinite(r + x)):
                raise InputError(f"Line {one}-{other} needs a resistance of zero or more and a limit above zero.")
            neighbours.setdefault(one, []).append((other, number))
            neighbours.setdefault(other, []).append((one, number))
        if root not in neighbours:
            raise InputError(f"The root bus, '{root}', is on no line. {nearest(root, neighbours)}")
        paths: dict[str, list[int]] = {root: []}
        buses, parent = [root], []
        for index, bus in enumerate(buses):
            for other, number in neighbours[bus]:
                if number in paths[bus][-1:]:
                    continue
                if other in paths:
                    loop = sorted(set(paths[bus]) ^ set(paths[other]) | {number})
                    names = ", ".join(f"{lines[k][0]}-{lines[k][1]}" for k in loop)
                    raise InputError(f"The feeder is not radial: lines {names} form a loop. Leave one of them out.")
                paths[other] = [*paths[bus], number]
                buses.append(other)
                parent.append(index)
        if cut_off := [bus for bus in neighbours if bus not in paths]:
            raise InputError(
                f"Buses {some(cut_off, 20)} are not connected to the root, '{root}'. Add the missing line."
            )
        r_values, x_values, limits = np.array([lines[paths[bus][-1]][2:] for bus in buses[1:]], dtype=float).T
        return cls(buses, np.array(parent), r_values, x_values, limits)
