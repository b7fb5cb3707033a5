"""Who owns what. The paper says only that PV and cars are independent, and that the orientations have equal shares.

Fifty homes are too few for chance to see to that. One home may use ten times as much as another, and at 10 % PV only
two roofs face south, so the mean bill of a class would say more of who was drawn than of what they own. So PV,
orientations and cars are dealt to places in the street, and the homes and cars are then put in those places so that the
classes are alike. That uses the inputs alone, and no result.
"""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from peerwatt.arrays import Bools, Floats, Ints, random_stream

_PENETRATIONS = (0.1, 0.2, 0.4, 0.6, 0.8, 0.9)
"""The paper's. The street is balanced over these whichever are run, so that no case depends on the list of cases."""
_MOST_SWAPS = 200


@dataclass(frozen=True)
class Ownership:
    has_pv: Bools
    has_ev: Bools
    pv_rank: Ints
    """The order in which homes get PV. They take the orientations in turn."""

    def roof(self, orientations: int) -> Ints:
        """Return the number of the orientation that each home's PV has, or would have."""
        return self.pv_rank % orientations


def assign_ownership(
    homes: int, pv: float, ev: float, seed: int, redraw: bool = False, orientations: int = 3
) -> Ownership:
    """Make PV and EV ownership as independent as whole homes allow, keeping a home in each of the four classes.

    Homes acquire each technology in one seeded order, so neighbouring cases differ in few homes. With `redraw`,
    each penetration has an order of its own. Among the homes with PV, the orientations get their cars in turn.
    """
    rng = random_stream(seed, f"hutty2021 ownership {pv} {ev}" if redraw else "hutty2021 ownership")
    pv_rank, ev_order = rng.permutation(homes), rng.permutation(homes)
    with_pv, with_ev = (math.floor(share * homes + 0.5) for share in (pv, ev))
    fewest, most = max(0, with_pv + with_ev - homes), min(with_pv, with_ev)
    both = math.floor(with_pv * with_ev / homes + 0.5)
    if most - fewest >= 2:
        both = min(max(both, fewest + 1), most - 1)
    owners = Ownership(pv_rank < with_pv, np.zeros(homes, dtype=bool), pv_rank)

    queue = ev_order[owners.has_pv[ev_order]]
    roof, turn = owners.roof(orientations)[queue], np.empty(len(queue))
    for facing in np.unique(roof):
        alike = roof == facing
        turn[alike] = (np.arange(alike.sum()) + 0.5) / alike.sum()
    owners.has_ev[queue[np.argsort(turn, kind="stable")][:both]] = True
    owners.has_ev[ev_order[~owners.has_pv[ev_order]][: with_ev - both]] = True
    return owners


def _classes(homes: int, orientations: int, seed: int, of_cars: bool) -> Bools:
    """Return a row for each class of owner and each orientation at each penetration, which marks its places."""
    classes = []
    for pv, ev in product(_PENETRATIONS, repeat=2):
        owners = assign_ownership(homes, pv, ev, seed, orientations=orientations)
        has_pv, has_ev = owners.has_pv, owners.has_ev
        members = [has_pv & has_ev, has_pv & ~has_ev, ~has_pv & has_ev, ~has_pv & ~has_ev]
        members += [has_pv & (owners.roof(orientations) == facing) for facing in range(orientations)]
        classes += [places & has_ev if of_cars else places for places in members]
    return np.array([places for places in classes if places.any()])


def balanced_order(traits: Floats, orientations: int, seed: int, of_cars: bool = False) -> Ints:
    """Return which home, or which car, to put in each place, so that every class is like the whole street.

    `traits` has a row for each, in random order, and a column for each quantity to balance. The imbalance is the sum,
    over classes and traits, of the class's squared total departure from the street's mean, in standard deviations.
    The pair whose exchange lowers it most is exchanged, until no exchange does.

    For homes, each square is divided by the class's size, so that small classes count as much as large ones. For cars
    it is not: a class of one or two cars is nearest to the mean with no commuter, and they would be kept out of it.
    """
    spread = traits.std(axis=0)
    scores = (traits - traits.mean(axis=0)) / np.where(spread > 0, spread, 1)
    classes = _classes(len(traits), orientations, seed, of_cars).astype(float)
    sizes = 1 if of_cars else classes.sum(axis=1, keepdims=True)
    together = classes.T @ (classes / sizes)  # The imbalance is the sum of together * (scores @ scores.T).

    def between_pairs(products: Floats) -> Floats:
        """From the products a_i . b_j, return (a_i - a_j) . (b_i - b_j)."""
        return np.add.outer(products.diagonal(), products.diagonal()) - products - products.T

    order, apart = np.arange(len(traits)), between_pairs(together)
    for _ in range(_MOST_SWAPS):
        placed = scores[order]
        change = apart * between_pairs(placed @ placed.T) - 2 * between_pairs(together @ placed @ placed.T)
        change = change.round(6)  # Equal changes are then equal on every machine, and the first is taken.
        if change.min() >= 0:
            break
        first, second = np.unravel_index(change.argmin(), change.shape)
        order[[first, second]] = order[[second, first]]
    return order
