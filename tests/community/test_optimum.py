"""`optimum` and `grid` against the reference in Pyomo, and the reference against the itemised bill."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pytest

import peerwatt as pw
from peerwatt.community.description.community import AssembledCommunity, notes_table
from peerwatt.community.description.driving import of_tours
from peerwatt.community.description.keys import Setup, TermKeys
from peerwatt.community.results.answer import answer
from peerwatt.community.results.comparison import accounts_of
from peerwatt.community.settlement.markets import CATALOGUE
from peerwatt.scheduling import planner
from peerwatt.scheduling.costs import Prices
from peerwatt.scheduling.pooling import Traded
from peerwatt.scheduling.reference import solved_model

TIMES = pd.date_range("2023-06-30 08:00", periods=8, freq="4h", tz="UTC")  # Two months have 16 hours each.
FEATURES = {
    "plain": {},
    "loss": {"loss": 0.1},
    "charges": {"tariff": {"charges": {"network": {"rate": 0.06, "on_shared": 0.5}}, "vat": 0.2, "per_day": 0.4}},
    "peak": {"tariff": {"per_kw_year": 300, "least_kw": 0.2}, "c": {"contracted_kw": 3}},
    "slope": {"rules": {"grid_price_slope": 0.1}},
    "fixed cap": {"tariff": {"credit_cap": 0.05, "credit_before_vat": True, "vat": 0.1}},
    "energy cap": {"tariff": {"credit_cap": "energy_cost"}},
    "premium": {"sharing": {"premium": 0.12}},
    "virtual": {"sharing": {"premium": 0.11, "virtual": True}},
    "own tariffs": {"b": {"import": 0.45, "export": 0.01}, "c": {"export": 0.12}},
    "receiver": {"sharing": {"unused": "receiver"}, "c": {"export": 0.1}, "roof": True},
    "cheap night": {"night": 0.03},
    "negative": {"night": -0.1, "cap_export": True},
    "no feed-in": {"rules": {"feed_in": False}},
    "no grid charging": {"rules": {"grid_charging": False}},
    "registers": {"both_ways": True},
    "shared battery": {"shared": True, "roof": True},
    "heat": {"heat": True},
    "load": {"load": True},
}


def random_accounts(seed, names, members="abc"):
    rng, keys = np.random.default_rng(seed), {"tariff": {}, "sharing": {}, "rules": {}, "b": {}, "c": {}}
    for name in names:
        for key, value in FEATURES[name].items():
            keys[key] = keys[key] | value if isinstance(value, dict) else value
    load = rng.uniform(0.2, 3, (3, 8))
    sun = np.isin(TIMES.hour, [8, 12]) * rng.uniform(0, 12, (4, 8)) * [[1], [0], [1], [1]]
    trips = [{"days": "daily", "leave": "12:00", "back": "15:00", "km": 15}]
    equipment = {
        "a": {"battery": {"kwh": rng.uniform(2, 8), "kw": 1, "round_trip": 0.85}},
        "b": {"ev": {"kwh": 10, "kw": 1, "charger": ["V1G", "V2H", "V2G"][seed % 3], "trips": trips}},
        "c": {"battery": {"kwh": 3, "kw": 0.5}} if seed % 2 else {},
    }
    equipment["a"] |= {"shiftable": {}} if "load" in keys else {}
    equipment["a"] |= {"heat_pump": {"heat_kwh_a_year": 1, "kw": 1, "store_kwh": 4}} if "heat" in keys else {}
    setup = Setup(
        timezone="UTC",
        tariff={"import": 0.25} | keys["tariff"],
        sharing=keys["sharing"],
        members={name: equipment[name] | {"tariff": keys.get(name) or None} for name in members},
        shared_battery={"kwh": 4, "kw": 1} if "shared" in keys else None,
    )
    buy = np.where(TIMES.hour < 7, keys.get("night", 0.15), rng.uniform(0.2, 0.3, 8))
    prices = Prices(buy, np.minimum(buy, 0.08) if "cap_export" in keys else np.full(8, 0.08))
    driving = of_tours([member.ev for member in setup.members.values() if member.ev], TIMES, "UTC")
    rows = slice(len(members))
    community = AssembledCommunity(
        *(setup, list(members), TIMES, prices, load[rows], sun[rows], *driving, notes_table([])),
        both_ways_kwh=rng.uniform(0, 0.5, (3, 8))[rows] if "both_ways" in keys else None,
        shared_generation_kwh=sun[3:] if "roof" in keys else None,
        heat_kwh=rng.uniform(0, 4, (1, 8)) if "heat" in keys else None,
        cop=rng.uniform(2, 4, (1, 8)) if "heat" in keys else None,
    )
    return accounts_of(community, TermKeys(loss=keys.get("loss", 0), rules=keys["rules"]))


def table(variable, shape):
    return np.reshape([pyo.value(each, exception=False) or 0 for each in variable.values()], shape)


def mixed(seed):
    return seed, list(np.random.default_rng(seed).choice(list(FEATURES), 4, replace=False))


def assert_is_the_optimum(accounts):
    plant, model = accounts.plant, solved_model(accounts.plant)
    least = pyo.value(model.cost)
    traded = Traded(*(table(each, plant.idle_kwh.shape) for each in (model.received_kwh, model.given_kwh)))
    schedule = replace(plant.idle(), added_kwh=table(model.added_kwh, (-1, len(plant.idle_kwh[0]))), traded=traded)
    assert accounts.settle(CATALOGUE["optimum"], schedule).real_cost == pytest.approx(least, abs=1e-5)

    found = accounts.settle(CATALOGUE["optimum"], accounts.schedules.of("all_centrally"))
    assert found.real_cost == pytest.approx(least, abs=2e-4)
    return found.schedule.missed


@pytest.mark.parametrize(("seed", "names"), [*enumerate([name] for name in FEATURES), *map(mixed, range(20, 28))])
def test_the_optimum_costs_what_the_reference_does_and_that_is_the_bill(seed, names):
    assert assert_is_the_optimum(random_accounts(seed, names)) == 0


@pytest.mark.parametrize(
    ("seed", "names"),
    list(
        enumerate(
            [["cheap night"], ["negative"], ["cheap night", "heat"], ["fixed cap", "peak"], ["energy cap", "registers"]]
        )
    ),
)
def test_without_trading_each_member_has_its_own_optimum(seed, names):
    accounts = random_accounts(seed, names)
    alone = sum(pyo.value(solved_model(accounts.plant.alone(row)).cost) for row in range(3))
    assert accounts.baseline.real_cost == pytest.approx(alone + accounts.plant.costs.fixed, abs=2e-4)
    assert accounts.baseline.schedule.missed == 0


@pytest.mark.parametrize(
    ("seed", "names"),
    list(
        enumerate(
            [["own tariffs"], ["own tariffs", "loss"], ["cheap night", "heat"], ["negative", "premium"], ["fixed cap"]]
        )
    ),
)
def test_where_there_is_no_search_the_optimum_lies_within_the_bound(seed, names, monkeypatch):
    for name in ("_MOST_CHOICES", "_MOST_CHOICES_WITH_SQUARES", "_MOST_METER_STEPS"):
        monkeypatch.setattr(planner, name, 0)
    accounts = random_accounts(seed, names)
    found, least = accounts.outcome(CATALOGUE["optimum"]), pyo.value(solved_model(accounts.plant).cost)
    assert found.real_cost - found.schedule.missed - 2e-4 < least < found.real_cost + 1e-5


def test_a_peak_over_quarter_hours_is_the_references():
    load = pd.DataFrame(
        np.random.default_rng(0).gamma(1, 0.2, (144, 2)),
        pd.date_range("2023-06-05", periods=144, freq="10min", tz="UTC"),
        ["a", "b"],
    )
    members, tariff = {"a": {"battery": {"kwh": 1, "kw": 2}}}, {"import": 0.2, "per_kw_year": 200}
    street = pw.Community(timezone="UTC", load=load, tariff=tariff, members=members)
    assert assert_is_the_optimum(accounts_of(street._assembled, street._terms)) == 0


def hours(count):
    return pd.date_range("2023-06-05", periods=count, freq="h", tz="UTC")


def test_a_battery_on_a_cheap_tariff_supplies_a_neighbour_on_a_dear_one():
    """It cannot give in an hour in which it charges. Three such hours fill it for the other 21, and b imports 3 kWh."""
    members = {"a": {"battery": {"kwh": 10, "kw": 10, "round_trip": 1}}, "b": {"tariff": {"import": 0.4}}}
    load = pd.DataFrame({"a": 0.0, "b": 1.0}, hours(24))
    result = pw.compare(pw.Community(timezone="UTC", load=load, tariff={"import": 0.2}, members=members), ["optimum"])
    assert result.summary.cost[0] == pytest.approx(21 * 0.2 + 3 * 0.4)
    assert "the most that could be saved is 4.20 GBP" in " ".join(answer(result.tables))


@pytest.mark.parametrize("days", [1, 60])
def test_a_home_buys_and_sells_by_turns_on_a_cheap_night(days):
    """In the three hours at 0.07 it buys 5 kWh, sells 5 at 0.15, and buys 5 more to sell by day."""
    tariff = {"import": {"by_time": {"00:00": 0.07, "03:00": 0.28}}, "export": 0.15}
    members = {"a": {"battery": {"kwh": 5, "kw": 5, "round_trip": 1}}}
    home = pw.Community(timezone="UTC", load=pd.DataFrame({"a": 0.0}, hours(24 * days)), tariff=tariff, members=members)
    assert pw.compare(home, ["grid", "optimum"]).summary.cost.tolist() == pytest.approx([-10 * 0.08 * days] * 2)
