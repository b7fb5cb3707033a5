"""The tariffs as schedules see them: what one more kWh costs or earns, with every charge and tax."""

from collections.abc import Callable

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.community.description.rates import Contract, Rates
from peerwatt.markets.costs import Costs, PeakCharge
from peerwatt.markets.sdr import Prices
from peerwatt.markets.settlement import Tariff

DAYS_A_YEAR = 365


def _by_meter(rates: Rates, price: Callable[[Contract], Floats]) -> Floats:
    shape = len(rates.community.names) + 1, len(rates.community.times)
    if len(rates.contracts) == 1:
        return np.broadcast_to(price(rates.contracts[0]), shape)
    prices = np.empty(shape)
    for contract in rates.contracts:
        prices[contract.rows] = price(contract)
    return prices


def _owed_on_received(rates: Rates, contract: Contract) -> Floats:
    return contract.import_cost if rates.sharing.virtual else contract.charges_on_shared


def _lost_by_giving(rates: Rates, contract: Contract) -> Floats:
    return np.zeros_like(contract.export) if rates.sharing.virtual else contract.export_income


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
    is_in = np.logical_or.reduceat(community.present, community.month_starts, axis=1)
    years = is_in * (rates.days / DAYS_A_YEAR / np.maximum(is_in.sum(axis=1), 1))[:, None]
    per_kw = per_kw_year[:, None] * np.vstack([years, np.zeros(years.shape[1])])
    return PeakCharge(per_kw / community.step_h, least_kw * community.step_h, community.month_starts)


def marginal_costs(rates: Rates, kept: float, slope: float) -> Costs:
    def on_received(contract: Contract) -> Floats:
        return _owed_on_received(rates, contract) - rates.premium

    most_saved = np.max([each.import_cost - on_received(each) for each in rates.contracts], axis=0)
    least_lost = np.min([_lost_by_giving(rates, each) for each in rates.contracts], axis=0)
    has_charges = any(on_received(each).any() for each in rates.contracts)
    return Costs(
        buy=_by_meter(rates, lambda contract: contract.import_cost),
        sell=_by_meter(rates, lambda contract: contract.export_income),
        may_trade=least_lost / kept <= most_saved,
        kept=kept,
        slope=slope,
        on_received=_by_meter(rates, on_received) if has_charges else None,
        on_given=_by_meter(rates, lambda contract: contract.export_income) if rates.sharing.virtual else None,
        is_one_tariff=len(rates.contracts) == 1,
        peak=peak_charge(rates, with_vat=True),
    )


def price_bounds(rates: Rates, kept: float, slope: float) -> Tariff:
    """Return the local prices, before VAT, at which a buyer and a seller gain nothing. Unlike tariffs are averaged."""
    members = [int((contract.rows < len(rates.community.names)).sum()) for contract in rates.contracts]
    ceilings = [(each.import_cost - _owed_on_received(rates, each)) / (1 + each.local_vat) for each in rates.contracts]
    floors = [_lost_by_giving(rates, each) for each in rates.contracts]
    if len(rates.contracts) == 1:
        return Tariff(Prices(ceilings[0], floors[0]), kept, slope)
    return Tariff(Prices(*(np.average(each, axis=0, weights=members) for each in (ceilings, floors))), kept, slope)
