"""Where flowing both ways at once would pay. No meter or battery can do that, but a linear programme would."""

from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Bools, Floats
from peerwatt.scheduling.equipment import Store, flow_limits_kwh
from peerwatt.scheduling.problem import Problem
from peerwatt.scheduling.twins import rows_by_tariff

_NO_GAIN = 1e-9


@dataclass(frozen=True)
class Temptations:
    """By meter, and then by step. Meters that are never tempted are left out."""

    gain: dict[int, Floats]
    """The most that is gained on a kWh which enters and leaves the meter in one step."""
    to_waste: dict[int, Bools]
    """Whether energy may have a negative price there, so that a battery would charge and discharge at once."""
    choices: int
    """The number of times that a meter or a battery is tempted and can go either way."""


def reach_kwh(problem: Problem, row: int) -> tuple[Floats, Floats]:
    """Return the most that a meter can draw, and feed in."""
    limits = [flow_limits_kwh(asset) for asset in problem.assets if asset.row == row]
    least_kwh, most_kwh = (sum(each[side] for each in limits) for side in (0, 1))
    return np.maximum(most_kwh - problem.idle_kwh[row], 0), np.maximum(problem.idle_kwh[row] - least_kwh, 0)


def can_waste(store: Store) -> Bools:
    return (store.charge_limit > 0) & (store.discharge_limit > 0) & (store.efficiency < 1)


def temptations(problem: Problem) -> Temptations:
    """A delivered kWh is worth at least what some giver loses by it, and at most what some receiver saves."""
    costs, meters = problem.costs, len(problem.idle_kwh)
    tariffs = rows_by_tariff(costs, range(meters))
    saved, lost = np.array([costs.gains_of_trading(rows[0]) for rows in tariffs]).swapaxes(0, 1)
    least_worth, most_worth = lost.min(axis=0) / costs.kept, saved.max(axis=0)
    if costs.slope and meters > 1:
        most_worth = most_worth + 2 * costs.slope * np.max([reach_kwh(problem, row)[0] for row in range(meters)], 0)
    worths, trades = np.array([least_worth, most_worth]), (least_worth <= most_worth) & (meters > 1)
    gain, to_waste = {}, {}
    for rows in tariffs:
        (buy, sell), outside = costs.prices(rows[0]), costs.of_trading(rows[0])
        cheapest = np.where(trades, np.minimum(buy, outside.buy + worths), buy)
        dearest = np.where(trades, np.maximum(sell, outside.sell + costs.kept * worths), sell)
        its_gain, is_negative = (dearest - cheapest).max(axis=0), np.minimum(cheapest[0], sell) < 0
        for row in rows:
            own_gain, own_negative = its_gain, is_negative
            if (
                costs.cap
            ):  # At the cap an export earns nothing, and an import is cheaper by as much as it lifts the cap.
                lifted = costs.cap.per_kwh_supplied[row]
                spread = (
                    np.abs(lifted) + np.abs(buy) + np.abs(sell) + 2 * np.abs(worths).max(axis=0) + np.abs(outside.buy)
                )
                own_gain = spread if meters > 1 else np.maximum(its_gain, lifted - buy)
                own_negative = is_negative | (np.minimum(buy, outside.buy if meters > 1 else buy) < lifted)
            if (own_gain > _NO_GAIN).any():
                gain[row] = np.where(own_gain > _NO_GAIN, own_gain, 0)
            if own_negative.any():
                to_waste[row] = own_negative
    owners = {asset.row for asset in problem.assets}
    choices = [np.all([gain[row], *reach_kwh(problem, row)], axis=0).sum() for row in owners & set(gain)]
    stores = [asset for asset in problem.assets if isinstance(asset, Store) and asset.row in to_waste]
    choices += [(to_waste[store.row] & can_waste(store)).sum() for store in stores]
    return Temptations(gain, to_waste, int(sum(choices)))
