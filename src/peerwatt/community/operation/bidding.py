"""Members answer the prices of the supply-demand ratio in rounds, each for itself."""

from dataclasses import replace

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.operation.planning import each_alone
from peerwatt.community.operation.plant import Plant, Schedule
from peerwatt.markets.bidding import step_limit
from peerwatt.markets.settlement import delivered_ratio, sdr_signal
from peerwatt.scheduling.costs import Prices
from peerwatt.scheduling.equipment import Asset, Shiftable
from peerwatt.scheduling.planner import is_exporting
from peerwatt.scheduling.response import respond

_STEP_LIMITS = ((2, 0.4), (6, 0.08), (12, 0.04))
"""Eq. 8 of Hutty et al.: from each round on, the share of a store's power by which its bid may move."""
_RATIO_TOLERANCE = 0.02
"""Their Eq. 9."""
_DAMPING = 0.5
"""The weight of the new ratio in their Eq. 7."""


def _ratio(plant: Plant, net_kwh: Floats) -> Floats:
    """Rounded, so that a solver's last digit never decides between steps of one price."""
    unit_kwh = np.abs(plant.idle_kwh).max() or 1.0
    return delivered_ratio((net_kwh / unit_kwh).round(7), plant.tariff).round(6)


def _prices_with_charges(plant: Plant, signal: Prices, ratio: Floats, row: int) -> Prices:
    """Return the prices for all who have this member's tariff.

    The signal leaves out charges and taxes. A member adds those that it owes on each part, bought locally or not.
    """
    costs, bounds, trading = plant.costs, plant.tariff.grid, plant.tariff.worth_trading
    local_share, outside = np.where(trading, ratio, 0), costs.of_trading(row)
    local_payments = signal.buy - (1 - local_share) * bounds.buy
    vat = plant.rates.local_vat[row]
    buy = (1 - local_share) * costs.buy[row] + local_share * outside.buy + local_payments * (1 + vat)
    sell = np.where(trading & (ratio < 1), signal.sell + outside.sell, costs.sell[row])
    return Prices(buy if costs.slope else buy.round(8), sell.round(8))


def _prices_seen(prices: Prices, slope: float, net_kwh: Floats) -> Prices:
    """Return the prices that one member plans with, given its present flows."""
    buy, sell = prices
    if slope:
        buy = (buy + 2 * slope * np.maximum(-net_kwh, 0)).round(8)
    if not (is_inverted := sell > buy).any():
        return Prices(buy, sell)
    one_price = np.where(is_exporting(net_kwh), sell, buy)
    return Prices(np.where(is_inverted, one_price, buy), np.where(is_inverted, one_price, sell))


def _power_kwh(asset: Asset) -> float:
    """Return the flow of which a step limit is a share. Load has no such limit."""
    return np.inf if isinstance(asset, Shiftable) else float(asset.reservoir.most_kwh.max())


def _most_drawn_kwh(plant: Plant, net_kwh: Floats) -> dict[int, Floats]:
    """Return, for each meter with a charge on its peak, the draws that keep the charge no higher than it is."""
    if not (peak := plant.costs.peak):
        return {}
    drawn_kwh = np.maximum(-net_kwh, 0)
    most_kwh = drawn_kwh + peak.headroom_kwh(drawn_kwh)
    return {row: kwh for row, kwh in enumerate(most_kwh) if peak.per_kwh[row].any()}


def by_bidding(plant: Plant, start: Schedule, bidders: list[int]) -> Schedule:
    """Reschedule the assets that bid, from a starting schedule. The last bids stand.

    No bid raises a charged peak above that of the starting schedule.
    """
    if not bidders or plant.is_one_meter:
        return replace(start, days_settled=1.0)
    if plant.costs.peak and not plant.knows_the_future:  # The peaks to keep to must fit what is really stored.
        alone = each_alone(plant)
        start = start.with_assets(bidders, alone.added_kwh[bidders])
    schedule, net_kwh = start.with_assets([], 0), plant.net_kwh(start)
    issued, most_drawn_kwh = _ratio(plant, net_kwh), _most_drawn_kwh(plant, net_kwh)
    day_lengths = np.diff(plant.day_starts, append=len(issued))
    damping, day_gaps = np.full(len(day_lengths), _DAMPING), np.full(len(day_lengths), np.inf)
    powers_kwh = {index: _power_kwh(plant.assets[index]) for index in bidders}
    first_alike = {int(row): int(contract.rows[0]) for contract in plant.rates.contracts for row in contract.rows}
    tariff_rows = {first_alike[plant.assets[index].row] for index in bidders}
    for round_number in range(1, plant.rules.rounds + 1):
        signal, share = sdr_signal(issued, plant.tariff), step_limit(_STEP_LIMITS, round_number)
        by_tariff = {row: _prices_with_charges(plant, signal, issued, row) for row in tariff_rows}
        for index in bidders:
            asset, before_kwh = plant.assets[index], schedule.added_kwh[index].copy()
            without_kwh = net_kwh[asset.row] + before_kwh
            limit_kwh = share * powers_kwh[index] if share < np.inf else np.inf
            least_kwh, most_kwh = before_kwh - limit_kwh, before_kwh + limit_kwh
            if asset.row in most_drawn_kwh:
                most_kwh = np.clip(most_drawn_kwh[asset.row] + without_kwh, before_kwh, most_kwh)
            prices = _prices_seen(by_tariff[first_alike[asset.row]], plant.costs.slope, net_kwh[asset.row])
            schedule.added_kwh[index] = respond(plant, asset, without_kwh, prices, (least_kwh, most_kwh))
            net_kwh[asset.row] = without_kwh - schedule.added_kwh[index]
        change = _ratio(plant, net_kwh) - issued
        earlier_gaps, day_gaps = day_gaps, np.maximum.reduceat(np.abs(change), plant.day_starts)
        if day_gaps.max() < _RATIO_TOLERANCE:
            break
        if plant.kinds[bidders[0]] == "load":  # Load has no step limit, so a day that moves apart is damped more.
            damping = np.where(day_gaps > earlier_gaps, damping / 2, damping)
        issued = issued + damping.repeat(day_lengths) * change
    return replace(schedule, days_settled=float((day_gaps < _RATIO_TOLERANCE).mean()))
