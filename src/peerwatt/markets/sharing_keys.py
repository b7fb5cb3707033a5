"""The keys by which the law lets a community divide its pooled surplus. docs/billing.md says where each is used.

In each step G is the pool, d_i what member i draws, k_i its agreed share, and a_i what it receives. Always a_i <= d_i
and sum(a) <= G, and nothing carries over. `pool_kwh` has a value for each step, `needs_kwh` a row for each member and a
column for each step, and `shares` a value for each member.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.markets.settlement import PricedTrades
from peerwatt.scheduling.costs import Prices
from peerwatt.scheduling.pooling import offers_and_needs, pro_rata, share_of

_STEPS_AT_ONCE = 128
"""Few enough for repeated rounds to stay in the processor's cache."""


class Allotment(NamedTuple):
    received_kwh: Floats
    unused_kwh: Floats | None = None
    """Under fixed shares: what was set aside for each member and not taken."""


Key = Callable[[Floats, Floats], Allotment]
"""From the pool and the needs."""


def by_need(pool_kwh: Floats, needs_kwh: Floats) -> Allotment:
    """The pro rata key: a_i = d_i * min(1, G / sum(d))."""
    return Allotment(needs_kwh * np.minimum(1, share_of(pool_kwh, needs_kwh.sum(axis=0))))


def static(pool_kwh: Floats, needs_kwh: Floats, shares: Floats) -> Allotment:
    """a_i = min(d_i, k_i * G)."""
    allotted_kwh = np.outer(shares, pool_kwh)
    received_kwh = np.minimum(needs_kwh, allotted_kwh)
    return Allotment(received_kwh, allotted_kwh - received_kwh)


def in_rounds(pool_kwh: Floats, needs_kwh: Floats, shares: Floats, rounds: int) -> Allotment:
    """Each round adds min(d_i - a_i, k_i * R), where R = G - sum(a) at its start (Decree 408/2015 Sb., Annex 25).

    So a_i = min(d_i, k_i * the sum of all rounds' R). What is unused is that of the last round.
    """
    offered_kwh, received_kwh = np.zeros_like(pool_kwh), np.zeros_like(needs_kwh)
    for _ in range(rounds - 1):
        offered_kwh += np.maximum(pool_kwh - received_kwh.sum(axis=0), 0)
        np.minimum(needs_kwh, np.outer(shares, offered_kwh), out=received_kwh)
    left_kwh = np.maximum(pool_kwh - received_kwh.sum(axis=0), 0)
    last_round = static(left_kwh, needs_kwh - received_kwh, shares)
    return Allotment(received_kwh + last_round.received_kwh, last_round.unused_kwh)


def rescaled(pool_kwh: Floats, needs_kwh: Floats, shares: Floats) -> Allotment:
    """a_i = min(d_i, k_i * L), with L raised until the pool or the need is used up.

    Each round divides what those who are full leave among the others, by their shares, until it fills no one more.
    """
    received_kwh = np.where(shares[:, None] > 0, needs_kwh, 0.0)
    scarce = np.flatnonzero(received_kwh.sum(axis=0) > pool_kwh)
    for steps in np.array_split(scarce, len(scarce) // _STEPS_AT_ONCE + 1):
        wanted_kwh = received_kwh.take(steps, axis=1)
        is_full, level_kwh = wanted_kwh == 0, np.zeros(len(steps))
        while True:
            left_kwh = pool_kwh[steps] - np.where(is_full, wanted_kwh, 0).sum(axis=0)
            level_kwh = np.maximum(level_kwh, share_of(left_kwh, shares @ ~is_full))
            allotted_kwh, was_full = np.outer(shares, level_kwh), is_full
            is_full = wanted_kwh <= allotted_kwh
            if np.array_equal(is_full, was_full):
                break
        received_kwh[:, steps] = np.minimum(wanted_kwh, allotted_kwh)
    return Allotment(received_kwh)


def hybrid(pool_kwh: Floats, needs_kwh: Floats, shares: Floats) -> Allotment:
    """One static round, and then the rest of the pool pro rata to the need that remains."""
    first_kwh = static(pool_kwh, needs_kwh, shares).received_kwh
    left_kwh = np.maximum(pool_kwh - first_kwh.sum(axis=0), 0)
    return Allotment(first_kwh + by_need(left_kwh, needs_kwh - first_kwh).received_kwh)


def equal(pool_kwh: Floats, needs_kwh: Floats) -> Allotment:
    """a_i = min(d_i, L), with L such that sum(a) = min(G, sum(d))."""
    return rescaled(pool_kwh, needs_kwh, np.ones(len(needs_kwh)))


def by_priority(pool_kwh: Floats, needs_kwh: Floats, priorities: Floats) -> Allotment:
    """a_i = min(d_i, G - what earlier members took). The lowest number is first, and equal ones share pro rata."""
    received_kwh, left_kwh = np.zeros_like(needs_kwh), pool_kwh
    for priority in np.unique(priorities):
        rows = np.flatnonzero(priorities == priority)
        received_kwh[rows] = by_need(left_kwh, needs_kwh[rows]).received_kwh
        left_kwh = np.maximum(left_kwh - received_kwh[rows].sum(axis=0), 0)
    return Allotment(received_kwh)


def trades_by(key: Key, net_kwh: Floats, price: Floats, kept: float, pool_up_to_use: bool = False) -> PricedTrades:
    """Share in every step, whether that pays or not. Producers give pro rata, and bear the loss.

    With `pool_up_to_use`, the key is applied to min(G, sum(d)), as the letter of section 42b(5) EnWG has it.
    """
    steps = np.flatnonzero(net_kwh.max(axis=0) > 0)  # There is no pool in the others.
    offers_kwh, needs_kwh = offers_and_needs(net_kwh.take(steps, axis=1))
    pool_kwh = kept * offers_kwh.sum(axis=0)
    if pool_up_to_use:
        pool_kwh = np.minimum(pool_kwh, needs_kwh.sum(axis=0))
    received_kwh, unused_kwh = key(pool_kwh, needs_kwh)
    given_kwh = pro_rata(offers_kwh, received_kwh.sum(axis=0) / kept)

    def in_all_steps(kwh: Floats) -> Floats:
        whole = np.zeros(net_kwh.shape)
        for row, values in zip(whole, kwh, strict=True):  # Faster than whole[:, steps], which goes by columns.
            row[steps] = values
        return whole

    return PricedTrades(
        in_all_steps(received_kwh),
        in_all_steps(given_kwh),
        Prices(price, kept * price),
        unused_kwh=None if unused_kwh is None else in_all_steps(unused_kwh),
    )
