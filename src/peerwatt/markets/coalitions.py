"""What groups of members could save among themselves, and what that says of a split of everyone's saving.

A group is a row of booleans, one for each member. A table of all groups' values is indexed by the group's bits.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from peerwatt.arrays import Bools, Floats, Ints

MOST_FOR_EXACT = 12
"""Up to this many members, every group is valued."""
_SAMPLING_WORK, _SEARCH_WORK = 2 * 10**8, 10**7
"""In additions of one member's step to a group. Limits on work, unlike those on time, give the same result anywhere."""
_FEWEST_PAIRS, _MOST_PAIRS, _MOST_ROUNDS = 8, 1000, 10
_BLOCK = 2**16
"""So many numbers are worked on at once, which keeps them in the processor's cache."""


def all_groups(members: int) -> Bools:
    return (np.arange(2**members)[:, None] >> np.arange(members)) % 2 == 1


def _blocks(rows: int, columns: int) -> list[slice]:
    width = max(_BLOCK // rows, 16)
    return [slice(start, start + width) for start in range(0, columns, width)]


@dataclass(frozen=True)
class Game:
    """A group saves all that its members need, less what it is still short of in each step. Both are in money."""

    needed: Floats
    """By member."""
    short: Floats
    """By member and step: its need less its offer."""

    @classmethod
    def of_sharing(cls, offers_kwh: Floats, needs_kwh: Floats, gain_per_kwh: Floats) -> "Game":
        """In each step a group shares the lesser of its offers and its needs."""
        short = (needs_kwh - offers_kwh) * gain_per_kwh
        none_has_spare, some_are_short = (short >= 0).all(axis=0), (short > 0).any(axis=0)
        # Only steps in which one member could help another depend on who is in the group.
        needed = needs_kwh @ gain_per_kwh - short[:, none_has_spare].sum(axis=1)
        return cls(needed, np.ascontiguousarray(short[:, some_are_short & ~none_has_spare]))

    @classmethod
    def sum_of(cls, games: Sequence["Game"]) -> "Game":
        return cls(np.sum([game.needed for game in games], axis=0), np.hstack([game.short for game in games]))

    @property
    def members(self) -> int:
        return len(self.needed)

    def values(self, groups: Bools) -> Floats:
        is_in = groups.astype(float)
        values = is_in @ self.needed
        for steps in _blocks(len(groups), self.short.shape[1]):
            values -= np.maximum(is_in @ self.short[:, steps], 0).sum(axis=1)
        return values

    @cached_property
    def all_values(self) -> Floats:
        return self.values(all_groups(self.members))

    def values_along(self, orders: Ints) -> Floats:
        """Return, for each order of joining, the group's value after each member has joined."""
        values = np.cumsum(self.needed[orders], axis=1)
        for steps in _blocks(len(orders), self.short.shape[1]):
            short = self.short[:, steps]
            so_far = np.zeros((len(orders), short.shape[1]))
            for place, joining in enumerate(orders.T):
                so_far += short[joining]
                values[:, place] -= np.maximum(so_far, 0).sum(axis=1)
        return values

    def values_after_moves(self, group: Bools, movers: Ints, in_turn: bool) -> Floats:
        """Return the group's value as each mover joins or leaves it: alone, or after all the movers before it."""
        direction = np.where(group[movers], -1.0, 1.0)
        changes = direction * self.needed[movers]
        values = self.needed[group].sum() + (np.cumsum(changes) if in_turn else changes)
        for steps in _blocks(self.members, self.short.shape[1]):
            moved = direction[:, None] * self.short[movers, steps]
            if in_turn:
                moved = np.cumsum(moved, axis=0)
            values -= np.maximum(group @ self.short[:, steps] + moved, 0).sum(axis=1)
        return values

    @cached_property
    def order_by_data(self) -> Ints:
        """The members in an order that depends on neither their names nor their places, and puts twins together."""
        return np.argsort(self.needed + self.short @ np.sqrt(np.linspace(2, 3, self.short.shape[1])))

    def are_twins(self, one: int, other: int) -> bool:
        first, second = (np.append(self.short[member], self.needed[member]) for member in (one, other))
        return bool(np.abs(first - second).sum() <= 1e-7 * np.abs(first).sum())


class Shapley(NamedTuple):
    values: Floats
    standard_errors: Floats
    orders: int
    """How many orders of joining were sampled, or 0 if the values are exact."""


def exact_shapley(all_values: Floats) -> Floats:
    members = len(all_values).bit_length() - 1
    groups = all_groups(members)
    weight_by_size = np.array([1 / (members * comb(members - 1, size)) for size in range(members)])
    values = np.zeros(members)
    for member in range(members):
        without = np.flatnonzero(~groups[:, member])
        added = all_values[without + 2**member] - all_values[without]
        values[member] = weight_by_size[groups[without].sum(axis=1)] @ added
    return values


def sampled_shapley(game: Game, pairs: int, rng: np.random.Generator) -> Shapley:
    """Sample orders of joining, each with its reverse. Twins get the mean of what they add."""
    by_data = game.order_by_data
    forwards = rng.permuted(np.tile(by_data, (pairs, 1)), axis=1)
    orders = np.vstack([forwards, forwards[:, ::-1]])
    added = np.empty(orders.shape)
    np.put_along_axis(added, orders, np.diff(game.values_along(orders), prepend=0), axis=1)
    by_pair = (added[:pairs] + added[pairs:]) / 2
    firsts = [place for place in range(1, game.members) if not game.are_twins(by_data[place - 1], by_data[place])]
    for twins in np.split(by_data, firsts):
        by_pair[:, twins] = by_pair[:, twins].mean(axis=1, keepdims=True)
    return Shapley(by_pair.mean(axis=0), by_pair.std(axis=0, ddof=1) / np.sqrt(pairs), 2 * pairs)


def shapley(game: Game, rng: np.random.Generator) -> Shapley:
    """Return what each member adds to the saving, averaged over the orders of joining."""
    if not game.short.size:
        return Shapley(game.needed, np.zeros(game.members), 0)
    if game.members <= MOST_FOR_EXACT:
        return Shapley(exact_shapley(game.all_values), np.zeros(game.members), 0)
    pairs = int(np.clip(_SAMPLING_WORK // (2 * game.short.size), _FEWEST_PAIRS, _MOST_PAIRS))
    return sampled_shapley(game, pairs, rng)


class Excess(NamedTuple):
    amount: float
    """What the group would save alone, less what the split gives it."""
    group: Bools
    is_exact: bool
    """If not, another group may gain more."""


def after_fees(values: Floats, fees: Floats) -> Floats:
    """A group whose fees for sharing exceed its saving does not share."""
    return np.maximum(values - fees, 0)


def _exact_excess(game: Game, split: Floats, fees: Floats) -> Excess:
    groups = all_groups(game.members)[1:-1]
    excesses = after_fees(game.all_values[1:-1], groups @ fees) - groups @ split
    largest = groups[excesses >= excesses.max() - 1e-9 * np.abs(split).sum()]
    return Excess(float(excesses.max()), largest[largest.sum(axis=1).argmin()], True)


def _best_moves(game: Game, group: Bools, split: Floats, fees: Floats) -> Excess:
    """Rank members by what their joining or leaving adds to the excess, and move the best number of them."""

    def excesses(movers: Ints, in_turn: bool) -> tuple[Floats, Ints]:
        def total(amounts: Floats) -> Floats:
            changes = np.where(group[movers], -amounts[movers], amounts[movers])
            return amounts[group].sum() + (np.cumsum(changes) if in_turn else changes)

        values = after_fees(game.values_after_moves(group, movers, in_turn), total(fees))
        return values - total(split), total(np.ones(game.members)).astype(int)

    ranked = game.order_by_data[np.argsort(-excesses(game.order_by_data, in_turn=False)[0], kind="stable")]
    amounts, sizes = excesses(ranked, in_turn=True)
    amounts[(sizes == 0) | (sizes == game.members)] = -np.inf
    moved, movers = group.copy(), ranked[: amounts.argmax() + 1]
    moved[movers] = ~group[movers]
    return Excess(float(amounts.max()), moved, False)


def searched_excess(game: Game, split: Floats, fees: Floats) -> Excess:
    """Climb from the empty group and from the whole one, for as long as the excess grows and work is left."""
    rounds = int(np.clip(_SEARCH_WORK // max(4 * game.short.size, 1), 1, _MOST_ROUNDS))
    found = []
    for start in (np.zeros(game.members, bool), np.ones(game.members, bool)):
        best = _best_moves(game, start, split, fees)
        for _ in range(rounds - 1):
            moved = _best_moves(game, best.group, split, fees)
            if moved.amount <= best.amount:
                break
            best = moved
        found.append(best)
    return max(found, key=lambda excess: excess.amount)


def largest_excess(game: Game, split: Floats, fees: Floats) -> Excess:
    """Return the group, of neither none nor all, that gains most by leaving. There must be two members or more."""
    return (_exact_excess if game.members <= MOST_FOR_EXACT else searched_excess)(game, split, fees)


def least_core(all_values: Floats) -> tuple[float, Floats]:
    """Return the least that the largest excess can be, and one of the splits that reach it."""
    members = len(all_values).bit_length() - 1
    groups = all_groups(members)[1:-1]
    # The variables are the split, and then the excess.
    best = linprog(
        c=np.append(np.zeros(members), 1),
        A_ub=-np.column_stack([groups, np.ones(len(groups))]),
        b_ub=-all_values[1:-1],
        A_eq=[np.append(np.ones(members), 0)],
        b_eq=[all_values[-1]],
        bounds=(None, None),
    )
    return float(best.fun), best.x[:-1]
