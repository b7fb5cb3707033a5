"""The tariffs as schedules see them: what one more kWh costs or earns, with every charge and tax."""

from collections.abc import Callable

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.description.rates import Contract, Rates
from peerwatt.markets.settlement import Tariff
from peerwatt.scheduling.costs import Costs, CreditCap, PeakCharge, Prices, Windows

DAYS_A_YEAR = 365
_PEAK_WINDOW_S = 900
_SHORTEST_MONTH_H = 12
"""A year in UTC spills a few hours into a thirteenth local month, whose low peak must not enter the mean."""


def _is_alike(rates: Rates, price: Callable[[Contract], Floats]) -> bool:
    first = price(rates.contracts[0])
    return all(np.array_equal(price(contract), first) for contract in rates.contracts[1:])


def _by_meter(rates: Rates, price: Callable[[Contract], Floats]) -> Floats:
    shape = len(rates.community.names) + 1, len(rates.community.times)
    if _is_alike(rates, price):
        return np.broadcast_to(price(rates.contracts[0]), shape)
    prices = np.empty(shape)
    for contract in rates.contracts:
        prices[contract.rows] = price(contract)
    return prices


def _owed_on_received(rates: Rates, contract: Contract) -> Floats:
    return contract.import_cost if rates.sharing.virtual else contract.charges_on_shared


def _lost_by_giving(rates: Rates, contract: Contract) -> Floats:
    return np.zeros_like(contract.export) if rates.sharing.virtual else contract.export_income


def _quarter_hours(community: AssembledCommunity) -> Windows | None:
    """Return the clock's quarter-hours, if steps are shorter. Power is taken as even within a step."""
    step_s, steps = round(3600 * community.step_h), len(community.times)
    if step_s >= _PEAK_WINDOW_S:
        return None
    starts_s = np.arange(-(round(community.times[0].timestamp()) % _PEAK_WINDOW_S), steps * step_s, _PEAK_WINDOW_S)
    starts_s, ends_s = np.clip([starts_s, starts_s + _PEAK_WINDOW_S], 0, steps * step_s)
    first, last = starts_s // step_s, (ends_s - 1) // step_s
    overlapped = first + np.arange((last - first).max() + 1)[:, None]
    overlaps_s = np.minimum((overlapped + 1) * step_s, ends_s) - np.maximum(overlapped * step_s, starts_s)
    return Windows(np.minimum(overlapped, last), np.maximum(overlaps_s, 0) / _PEAK_WINDOW_S)


def peak_charge(rates: Rates, with_vat: bool) -> PeakCharge | None:
    """The billed power is the mean over the months in which a member is in. The community's own meter pays none."""
    community = rates.community
    per_kw_year, least_kw = np.zeros((2, len(community.names) + 1))
    for contract in rates.contracts:
        if contract.terms.contracted_kw is None:
            per_kw_year[contract.rows] = contract.terms.per_kw_year * (1 + contract.terms.vat if with_vat else 1)
            least_kw[contract.rows] = contract.terms.least_kw
    if not per_kw_year.any():
        return None
    steps_in = np.add.reduceat(community.present, community.month_starts, axis=1, dtype=int)
    is_in = steps_in * community.step_h >= _SHORTEST_MONTH_H
    years = is_in * (rates.days / DAYS_A_YEAR / np.maximum(is_in.sum(axis=1), 1))[:, None]
    per_kw = per_kw_year[:, None] * np.vstack([years, np.zeros(years.shape[1])])
    return PeakCharge(
        per_kw / community.step_h, least_kw * community.step_h, community.month_starts, _quarter_hours(community)
    )


def _credit_cap(rates: Rates) -> CreditCap | None:
    if all(contract.terms.credit_cap is None for contract in rates.contracts):
        return None

    def with_vat(contract: Contract) -> float:
        return 1 + contract.terms.vat * contract.terms.credit_before_vat

    def per_kwh(contract: Contract) -> Floats:
        return (contract.terms.credit_cap == "energy_cost") * with_vat(contract) * contract.energy

    amount = np.empty(len(rates.community.names) + 1)
    for contract in rates.contracts:
        cap = contract.terms.credit_cap
        amount[contract.rows] = np.inf if cap is None else 0 if isinstance(cap, str) else with_vat(contract) * cap
    return CreditCap(amount, _by_meter(rates, per_kwh), rates.community.month_starts)


def _fixed_charges(rates: Rates) -> float:
    total, days = 0.0, np.append(rates.days, 0)
    for contract in rates.contracts:
        terms = contract.terms
        a_day = terms.per_day + rates.sharing.per_day + terms.per_kw_year * (terms.contracted_kw or 0) / DAYS_A_YEAR
        total += a_day * (1 + terms.vat) * days[contract.rows].sum()
    return total


def marginal_costs(rates: Rates, kept: float, slope: float) -> Costs:
    def on_received(contract: Contract) -> Floats:
        return _owed_on_received(rates, contract) - rates.premium

    most_saved = np.max([each.import_cost - on_received(each) for each in rates.contracts], axis=0)
    least_lost = np.min([_lost_by_giving(rates, each) for each in rates.contracts], axis=0)
    per_kwh = (lambda contract: contract.import_cost, lambda contract: contract.export_income, on_received)
    has_charges = any(on_received(each).any() for each in rates.contracts)
    sell, passed_on = _by_meter(rates, lambda contract: contract.export_income), None
    if rates.sharing.unused == "receiver":
        passed_on = np.pad(rates.ownership_by_step, [(0, 1), (0, 0)])
        if not _is_alike(rates, lambda contract: contract.export_income):
            sell[-1] = (passed_on * sell).sum(axis=0)
    both_ways_kwh = rates.community.both_ways_kwh
    return Costs(
        buy=_by_meter(rates, lambda contract: contract.import_cost),
        sell=sell,
        may_trade=least_lost / kept <= most_saved,
        kept=kept,
        slope=slope,
        on_received=_by_meter(rates, on_received) if has_charges else None,
        on_given=_by_meter(rates, lambda contract: contract.export_income) if rates.sharing.virtual else None,
        is_one_tariff=all(_is_alike(rates, price) for price in per_kwh),
        peak=peak_charge(rates, with_vat=True),
        cap=_credit_cap(rates),
        passed_on=passed_on,
        both_ways_kwh=None if both_ways_kwh is None else np.pad(both_ways_kwh, [(0, 1), (0, 0)]),
        fixed=_fixed_charges(rates),
    )


def price_bounds(rates: Rates, kept: float, slope: float) -> Tariff:
    """Return the local prices, before VAT, at which a buyer and a seller gain nothing. Unlike tariffs are averaged."""
    members = [int((contract.rows < len(rates.community.names)).sum()) for contract in rates.contracts]
    ceilings = [(each.import_cost - _owed_on_received(rates, each)) / (1 + each.local_vat) for each in rates.contracts]
    floors = [_lost_by_giving(rates, each) for each in rates.contracts]
    if len(rates.contracts) == 1:
        return Tariff(Prices(ceilings[0], floors[0]), kept, slope)
    return Tariff(Prices(*(np.average(each, axis=0, weights=members) for each in (ceilings, floors))), kept, slope)
