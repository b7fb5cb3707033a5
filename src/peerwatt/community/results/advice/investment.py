"""Whether shared equipment pays: the community with it against the community without it, under one rule."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.description.investment_keys import InvestmentKeys
from peerwatt.community.description.keys import TermKeys
from peerwatt.community.operation.marginal_costs import DAYS_A_YEAR
from peerwatt.community.results.advice.variants import variant
from peerwatt.community.settlement.bills import Accounts, Outcome
from peerwatt.community.settlement.markets import CATALOGUE, Design
from peerwatt.data.cells.tidy import Tables

_RETURNS = ["cost", "saving_a_year", "payback_years", "net_present_value"]
_WHOLE = ["equipment", "size", "is_described", *_RETURNS, "is_best", "market", "lifetime_years", "discount_rate"]
_OWNERS = ["equipment", "size", "member", *_RETURNS]


class _Size(NamedTuple):
    label: str
    cost: float
    bills: Floats
    is_described: bool = False
    """Whether it is the equipment of the community file itself."""


def annuity_factor(years: float, rate: float) -> float:
    """Return today's worth of 1 at the end of each year."""
    return (1 - (1 + rate) ** -years) / rate if rate else years


def _returns(cost: Floats, saving_a_year: Floats, terms: InvestmentKeys) -> pd.DataFrame:
    assert terms.lifetime_years
    payback_years = np.divide(cost, saving_a_year, out=np.full(len(cost), np.inf), where=saving_a_year > 1e-9)
    present_value = saving_a_year * annuity_factor(terms.lifetime_years, terms.discount_rate) - cost
    return pd.DataFrame(dict(zip(_RETURNS, (cost, saving_a_year, payback_years, present_value), strict=True)))


def _bills_without(accounts: Accounts, outcome: Outcome) -> Floats:
    """If nothing is left to share, there is no community, and so no fee for sharing."""
    return outcome.bills if outcome.flows.received_kwh.any() else accounts.baseline.bills


def _battery_sizes(accounts: Accounts, terms: TermKeys, design: Design) -> Iterator[_Size]:
    community = accounts.community
    battery = community.setup.shared_battery
    assert battery
    if battery.cost is not None:
        yield _Size(f"{battery.kwh:g} kWh, {battery.kw:g} kW", battery.cost, accounts.outcome(design).bills, True)
    for size in battery.sizes:
        kw = size.kw or battery.kw * size.kwh / battery.kwh
        other = battery.model_copy(update={"kwh": size.kwh, "kw": kw})
        changed = replace(community, setup=community.setup.model_copy(update={"shared_battery": other}))
        yield _Size(f"{size.kwh:g} kWh, {kw:g} kW", size.cost, variant(accounts, terms, changed).outcome(design).bills)


def _scaled(accounts: Accounts, terms: TermKeys, scale: float) -> Accounts:
    community = accounts.community
    assert community.shared_generation_kwh is not None
    return variant(accounts, terms, replace(community, shared_generation_kwh=scale * community.shared_generation_kwh))


def _generation_sizes(accounts: Accounts, terms: TermKeys, design: Design) -> Iterator[_Size]:
    generation = accounts.community.setup.shared_generation
    assert generation
    rated_kw = generation.rated_kw

    def label(scale: float) -> str:
        return f"{scale * rated_kw:g} kW" if rated_kw else f"{100 * scale:g}% of the given output"

    if generation.cost is not None:
        yield _Size(label(1), generation.cost, accounts.outcome(design).bills, True)
    for size in generation.sizes:
        scale = size.scale or (size.kw or 0) / rated_kw
        yield _Size(label(scale), size.cost, _scaled(accounts, terms, scale).outcome(design).bills)


def investment_tables(accounts: Accounts, terms: TermKeys, market: str) -> Tables:
    """Return `investments`, with a row for each size, and `investment_owners`, with one for each size and member."""
    community, design = accounts.community, CATALOGUE[market]
    battery, generation = community.setup.shared_battery, community.setup.shared_generation
    cases: list[tuple[str, InvestmentKeys, Floats, Iterator[_Size]]] = []
    if generation and generation.lifetime_years:
        bare = _scaled(accounts, terms, 0)
        without = _bills_without(bare, bare.outcome(design))
        cases.append(("shared_generation", generation, without, _generation_sizes(accounts, terms, design)))
    if battery and battery.lifetime_years:
        without = _bills_without(accounts, accounts.settle(design, accounts.schedules.apart))
        cases.append(("shared_battery", battery, without, _battery_sizes(accounts, terms, design)))
    if not cases:
        return {"investments": pd.DataFrame(columns=_WHOLE), "investment_owners": pd.DataFrame(columns=_OWNERS)}

    years = len(community.times) * community.step_h / 24 / DAYS_A_YEAR
    wholes, owners = [], []
    for equipment, investment, without, sizes in cases:
        rows = []
        for size in sizes:
            savings, names = (without - size.bills) / years, {"equipment": equipment, "size": size.label}
            whole = _returns(np.array([size.cost]), savings.sum(keepdims=True), investment)
            rows.append(whole.assign(**names, is_described=size.is_described))
            by_owner = _returns(size.cost * accounts.plant.rates.ownership, savings, investment)
            owners.append(by_owner.assign(**names, member=community.names))
        table = pd.concat(rows, ignore_index=True).assign(
            market=market, lifetime_years=investment.lifetime_years, discount_rate=investment.discount_rate
        )
        wholes.append(table.assign(is_best=table.index == table.net_present_value.idxmax()))
    return {
        "investments": pd.concat(wholes, ignore_index=True)[_WHOLE],
        "investment_owners": pd.concat(owners, ignore_index=True)[_OWNERS],
    }
