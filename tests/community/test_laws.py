"""What must hold under every market, on seeded random communities."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from peerwatt.community.description.community import AssembledCommunity, notes_table
from peerwatt.community.description.driving import of_tours
from peerwatt.community.description.keys import Setup, TermKeys
from peerwatt.community.results.bill_items import bill_items
from peerwatt.community.results.comparison import accounts_of
from peerwatt.community.results.measures import drawn_kw, measures, parts_of_saving
from peerwatt.community.settlement.markets import CATALOGUE
from peerwatt.scheduling import planner
from peerwatt.scheduling.costs import Prices
from peerwatt.scheduling.equipment import HeatPump, Store
from peerwatt.scheduling.planner import least_draw_kwh

PLAIN, BILLED = range(14), range(14, 22)
HEATED = (0, 3, 5, 8, 16)
SEEDS = [*PLAIN, *BILLED]
TIMES = pd.date_range("2023-06-05", periods=48, freq="h", tz="UTC")


@pytest.fixture(autouse=True)
def without_the_search_among_directions(monkeypatch):
    """It takes seconds for each of these communities. test_optimum.py tries it on smaller ones."""
    for name in ("_MOST_CHOICES", "_MOST_CHOICES_WITH_SQUARES"):
        monkeypatch.setattr(planner, name, 0)


def beyond_prices(seed, scale):
    """Return what a seed in BILLED adds to the tariff, to `sharing`, and to the tariffs of b, and of d and f."""
    charges = {"network": {"rate": 0.06, "on_shared": 0.5}, "levy": {"rate": 0.02, "on_shared": 0, "vat": 0}}
    taxed = {"charges": charges, "vat": 0.2, "per_day": 0.4 * scale}
    peak = {"per_kw_year": 60, "least_kw": 0.5 * scale}
    unlike = {"import": 0.32, "export": 0.02, "vat": 0.06}, {"charges": {"network": 0.01}}
    return [
        (taxed, {"price": 0.12}, (None, None)),
        (taxed, {"unused": "receiver"}, unlike),
        (taxed | peak, {}, ({"contracted_kw": 6 * scale}, None)),
        ({"credit_cap": "energy_cost", "credit_before_vat": True, "vat": 0.1}, {"unused": "receiver"}, (None, None)),
        (taxed, {"premium": 0.08}, (None, None)),
        (taxed, {"premium": 0.11, "virtual": True}, (None, None)),
        ({"charges": {"network": {"rate": 0.01, "shared_rate": 0.15}}}, {"pool_up_to_use": True}, (None, None)),
        (taxed | peak | {"credit_cap": 0.2 * scale}, {"premium": 0.01}, unlike),
    ][seed - BILLED.start]


def random_community(seed, names="abcdef", scale=1.0):
    """The seed's remainder by 7 picks a plain tariff's oddity. Members d and f are twins."""
    rng, odd = np.random.default_rng(seed), seed % 7 if seed in PLAIN else 0
    sun = np.maximum(np.sin((TIMES.hour.to_numpy() - 6) / 12 * np.pi), 0)
    load = {name: rng.gamma(2, 0.4, 48) for name in "abcde"}
    generation = {name: sun * rng.uniform(0, 6, 48) for name in "abc"}
    load["f"] = load["d"]
    trips = [{"days": "daily", "leave": "08:30", "back": "13:00", "km": scale * rng.uniform(5, 150)}]
    car = {"kwh": 20 * scale, "kw": 7 * scale, "charger": ["V1G", "V2H", "V2G"][seed % 3], "trips": trips}
    small, large = ({"kwh": scale * rng.uniform(1, 8), "kw": 2 * scale} for _ in range(2))
    shiftable = {"inconvenience": 0.05 / scale} if seed % 4 < 2 else None
    members = {
        "a": {"battery": large, "ev": car, "shiftable": shiftable},
        "b": {"shiftable": shiftable},
        "d": {"battery": small},
        "f": {"battery": small},
        "e": {"ev": car},
    }
    night = {4: 0.02, 5: -0.05}.get(odd, rng.uniform(0.06, 0.3))
    buy = np.where(TIMES.hour < 7, night, 0.25)
    sell = np.minimum(buy, 0.05) if odd == 5 else np.full(48, 0.05)
    rules = {"feed_in": odd != 1, "grid_charging": odd != 2, "grid_price_slope": 0.01 / scale if odd == 3 else 0}
    keys, roof_kwh = {"shared_battery": large if seed % 5 else None}, None
    if seed in BILLED:
        tariff, sharing, (of_b, of_twins) = beyond_prices(seed, scale)
        keys |= {"tariff": {"import": 0.25} | tariff, "sharing": sharing}
        own = {"a": (0.3, 2, None), "b": (0.2, 1, of_b), "d": (0.15, 3, of_twins), "f": (0.15, 3, of_twins)}
        for name, values in (own | {"e": (0.1, None, None)}).items():
            members[name] |= dict(zip(["share", "priority", "tariff"], values, strict=True))
        if len(names) > 1 and seed % 4:
            roof_kwh = scale * sun[None] * rng.uniform(0, 5, 48)
    if seed in HEATED:
        for name in "adf":
            members[name] |= {"heat_pump": {"heat_kwh_a_year": 1, "kw": 1.5 * scale, "store_kwh": 4 * scale}}
    setup = Setup(timezone="UTC", members={n: members.get(n) for n in names}, **keys)
    driving = of_tours([member.ev for member in setup.members.values() if member.ev], TIMES, "UTC")
    series = [scale * np.array([each.get(name, np.zeros(48)) for name in names]) for each in (load, generation)]
    community = AssembledCommunity(
        setup, list(names), TIMES, Prices(buy, sell), *series, *driving, notes_table([]), shared_generation_kwh=roof_kwh
    )
    if seed in HEATED:
        pumps = (sum(name in "adf" for name in names), 1)
        heat_kwh, cop = np.tile(scale * rng.uniform(0, 2, 48), pumps), np.tile(rng.uniform(2, 4, 48), pumps)
        community = replace(community, heat_kwh=heat_kwh, cop=cop)
    return community, TermKeys(loss=[0, 0.08][seed % 2], rules=rules | {"rounds": 8})


@cache
def settled(seed, **changes):
    """Return the accounts, and the outcome of each market that applies."""
    accounts = accounts_of(*random_community(seed, **changes))
    applies = [name for name, design in CATALOGUE.items() if not design.why_not(accounts.plant)]
    return accounts, {name: accounts.outcome(CATALOGUE[name]) for name in applies}


def bills(seed, **changes):
    accounts, outcomes = settled(seed, **changes)
    by_market = {name: outcome.bills for name, outcome in outcomes.items()}
    return pd.DataFrame(by_market, accounts.community.names).unstack().sort_index()


@pytest.mark.parametrize("seed", [*range(7), *BILLED])
def test_one_member_gains_nothing_from_sharing_or_coordination(seed):
    accounts, outcomes = settled(seed, names="a")
    for name, outcome in outcomes.items():
        parts = parts_of_saving(accounts, CATALOGUE[name], outcome)
        assert [parts["saving_sharing"], parts["saving_coordination"]] == pytest.approx([0, 0], abs=1e-6), name


@pytest.mark.parametrize("seed", SEEDS)
def test_scale_scales_every_bill_and_order_changes_none(seed):
    usual = bills(seed)
    assert (bills(seed, scale=20.0) / 20).tolist() == pytest.approx(usual.tolist(), abs=1e-4)
    fixed = usual.drop("double_auction")
    assert bills(seed, names="fcebda").drop("double_auction").tolist() == pytest.approx(fixed.tolist(), abs=1e-4)
    assert fixed.xs("d", level=1).tolist() == pytest.approx(fixed.xs("f", level=1).tolist(), abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_beats_the_optimum_and_the_parts_add_up(seed):
    accounts, outcomes = settled(seed)
    summary = pd.DataFrame({name: measures(accounts, CATALOGUE[name], each) for name, each in outcomes.items()}).T
    real_cost = summary.cost - summary.operator_balance + summary.inconvenience
    assert real_cost["optimum"] < real_cost.min() + 1e-4
    assert summary.filter(like="saving_").sum(axis=1).tolist() == pytest.approx(summary.saving.tolist())


@pytest.mark.parametrize("seed", BILLED)
def test_the_items_add_up_to_the_bills(seed):
    accounts, outcomes = settled(seed)
    items = bill_items({name: outcome.items for name, outcome in outcomes.items()}, accounts.community.names)
    assert items.groupby(["market", "member"]).amount.sum().tolist() == pytest.approx(bills(seed).tolist())


@pytest.mark.parametrize("seed", BILLED)
def test_schedules_see_what_the_bill_applies(seed):
    accounts = settled(seed)[0]
    for each in (accounts.plant.idle(), accounts.schedules.apart, accounts.schedules.alone):
        billed = accounts.settle(CATALOGUE["optimum"], each).real_cost
        assert accounts.plant.cost(each.added_kwh) == pytest.approx(billed, abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_energy_and_money_balance(seed):
    (accounts, outcomes), terms = settled(seed), random_community(seed)[1]
    plant, (buy, sell) = accounts.plant, accounts.community.grid
    for name, outcome in outcomes.items():
        flows, schedule = outcome.flows, outcome.schedule
        out_kwh = flows.export_kwh + flows.given_kwh - flows.import_kwh - flows.received_kwh
        assert np.abs(out_kwh - plant.net_kwh(schedule)).max() < 1e-6, name
        assert flows.received_kwh.sum(axis=0) == pytest.approx((1 - terms.loss) * flows.given_kwh.sum(axis=0), abs=1e-6)
        imports = (flows.import_kwh * (buy + terms.rules.grid_price_slope * flows.import_kwh)).sum()
        owed = (
            imports - (flows.export_kwh @ sell).sum() * terms.rules.feed_in + 2 * buy.max() * schedule.public_kwh.sum()
        )
        if seed in PLAIN:
            assert outcome.bills.sum() == pytest.approx(owed + outcome.operator_balance), name
        assert outcome.operator_balance > -1e-6 and (name == "pool_hub" or outcome.operator_balance < 1e-6), name
        for asset, added, public in zip(plant.assets, schedule.added_kwh, schedule.public_kwh, strict=True):
            if isinstance(asset, HeatPump):
                levels = lfilter([1], [1, -asset.retained], asset.cop * added - asset.heat_kwh)
                assert levels.min() > -1e-5 and levels.max() < asset.store_kwh + 1e-5, name
                assert added.min() > -1e-6 and (added <= asset.most_kwh + 1e-6).all(), name
                continue
            if not isinstance(asset, Store):
                assert added.reshape(2, 24).sum(axis=1) == pytest.approx(0, abs=1e-6), name
                continue
            assert (added <= asset.charge_limit + 1e-6).all() and (-added <= asset.discharge_limit + 1e-6).all(), name
            stored = np.cumsum(np.where(added > 0, added * asset.efficiency, added / asset.efficiency))
            if asset.drive_kwh is None:
                assert stored.min() > -1e-6 and stored.max() < asset.capacity_kwh + 1e-6, name
            else:
                levels = asset.initial_kwh + stored - np.cumsum(asset.drive_kwh)
                assert levels.min() > -1e-5 and levels.max() < asset.capacity_kwh + 1e-5, name
                driven_kwh = accounts.community.drive_kwh[0].sum()  # The two cars drive alike.
                assert stored[-1] + public > driven_kwh - 1e-5, name


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_keeps_any_limit_that_can_be_kept(seed):
    (community, terms), plant = random_community(seed), settled(seed)[0].plant
    limit_kw = 1.05 * least_draw_kwh(plant)
    setup = community.setup.model_copy(update={"connection_kw": limit_kw})
    accounts = accounts_of(replace(community, setup=setup), terms)
    assert np.abs(drawn_kw(accounts, accounts.outcome(CATALOGUE["optimum"]))).max() < limit_kw + 1e-4
