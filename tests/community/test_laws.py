"""What must hold under every market, on seeded random communities."""

import numpy as np
import pandas as pd
import pytest

from peerwatt.community.description import equipment
from peerwatt.community.description.community import Community, notes_table
from peerwatt.community.description.keys import Setup, Terms
from peerwatt.community.results.comparison import accounts_of, compare_markets
from peerwatt.community.settlement.markets import CATALOGUE
from peerwatt.markets.sdr import Prices
from peerwatt.markets.stores import Store

SEEDS = range(14)
TIMES = pd.date_range("2023-06-05", periods=48, freq="h", tz="UTC")


def random_community(seed, names="abcdef", scale=1.0):
    """The seed's remainder by 7 picks the tariff's oddity. Members d and f are twins."""
    rng, odd = np.random.default_rng(seed), seed % 7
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
    setup = Setup(
        timezone="UTC", members={n: members.get(n) for n in names}, shared_battery=large if seed % 5 else None
    )
    cars = {name: member.ev for name, member in setup.members.items() if member.ev}
    driving = equipment.car_series(cars, {name: equipment.week_of_tours(ev) for name, ev in cars.items()}, TIMES, 60)
    series = [scale * np.array([each.get(name, np.zeros(48)) for name in names]) for each in (load, generation)]
    community = Community(setup, list(names), TIMES, Prices(buy, sell), *series, *driving, notes_table([]))
    return community, Terms(loss=[0, 0.08][seed % 2], rules=rules | {"rounds": 8})


def bills(seed, **changes):
    return (
        compare_markets(*random_community(seed, **changes))["bills"].set_index(["market", "member"]).bill.sort_index()
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_one_member_gains_nothing_from_sharing_or_coordination(seed):
    summary = compare_markets(*random_community(seed, "a"))["summary"]
    assert summary[["saving_sharing", "saving_coordination"]].abs().max(axis=None) < 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_scale_scales_every_bill_and_order_changes_none(seed):
    usual = bills(seed)
    assert (bills(seed, scale=20.0) / 20).tolist() == pytest.approx(usual.tolist(), abs=1e-4)
    fixed = usual.drop("double_auction")
    assert bills(seed, names="fcebda").drop("double_auction").tolist() == pytest.approx(fixed.tolist(), abs=1e-4)
    assert fixed.xs("d", level=1).tolist() == pytest.approx(fixed.xs("f", level=1).tolist(), abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_beats_the_optimum_and_the_parts_add_up(seed):
    summary = compare_markets(*random_community(seed))["summary"].set_index("market")
    real_cost = summary.cost - summary.operator_balance + summary.inconvenience
    assert real_cost["optimum"] < real_cost.min() + 1e-4
    assert summary.filter(like="saving_").sum(axis=1).tolist() == pytest.approx(summary.saving.tolist())


@pytest.mark.parametrize("seed", SEEDS)
def test_energy_and_money_balance_under_one_tariff(seed):
    community, terms = random_community(seed)
    accounts = accounts_of(community, terms)
    plant, (buy, sell) = accounts.plant, community.grid
    for name, design in CATALOGUE.items():
        outcome = accounts.outcome(design)
        flows, schedule = outcome.flows, outcome.schedule
        out_kwh = flows.export_kwh + flows.given_kwh - flows.import_kwh - flows.received_kwh
        assert out_kwh == pytest.approx(plant.net_kwh(schedule), abs=1e-6), name
        assert flows.received_kwh.sum(axis=0) == pytest.approx((1 - terms.loss) * flows.given_kwh.sum(axis=0), abs=1e-6)
        imports = (flows.import_kwh * (buy + terms.rules.grid_price_slope * flows.import_kwh)).sum()
        owed = (
            imports - (flows.export_kwh @ sell).sum() * terms.rules.feed_in + 2 * buy.max() * schedule.public_kwh.sum()
        )
        assert outcome.bills.sum() == pytest.approx(owed + outcome.operator_balance), name
        assert outcome.operator_balance > -1e-6 and (name == "pool_hub" or outcome.operator_balance < 1e-6), name
        for asset, added, public in zip(plant.assets, schedule.added_kwh, schedule.public_kwh, strict=True):
            if not isinstance(asset, Store):
                assert added.reshape(2, 24).sum(axis=1) == pytest.approx(0, abs=1e-6), name
                continue
            assert (added <= asset.charge_limit + 1e-6).all() and (-added <= asset.discharge_limit + 1e-6).all(), name
            stored = np.cumsum(np.where(added > 0, added * asset.efficiency, added / asset.efficiency))
            if asset.drive_kwh is None:
                assert stored.min() > -1e-6 and stored.max() < asset.capacity_kwh + 1e-6, name
            else:
                assert stored[-1] + public > asset.drive_kwh.sum() - 1e-6, name
