"""Planning on forecasts: nothing leaks from the future, and the real equipment keeps to its limits."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import peerwatt as pw
from peerwatt.community.description.keys import RuleKeys
from peerwatt.community.operation.plant import plant_of
from peerwatt.community.operation.ways import WHO_RUNS, Ways
from peerwatt.scheduling.equipment import HeatPump, Store

NIGHT_RATE = {"import": {"by_time": {"00:00": 0.1, "06:00": 0.3}}, "export": 0.05}
BATTERY = {"kwh": 4, "kw": 2}
TRIPS = [{"days": ["mon", "tue", "wed", "thu", "fri"], "leave": "08:00", "back": "17:00", "km": 60}]
MEMBERS = {
    "a": {"battery": BATTERY},
    "b": {"battery": BATTERY, "shiftable": {}},
    "c": {"ev": {"kwh": 20, "kw": 3, "charger": "V2H", "trips": TRIPS}},
}


def hours(days, start="2023-06-05"):
    return pd.date_range(start, periods=24 * days, freq="h", tz="UTC")


def street(days=4, alike=False, start="2023-06-05", **keys):
    random, times = np.random.default_rng(1), hours(days, start)
    sun = np.maximum(np.sin((np.arange(24) - 6) * np.pi / 12), 0)[:, None] * [2.5, 1.5, 0]
    load = random.uniform(0.1, 1.2, (1 if alike else days, 24, 3))
    generation = sun * random.uniform(0.2, 1, (len(load), 1, 1))
    load, generation = (
        pd.DataFrame(np.broadcast_to(kwh, (days, 24, 3)).reshape(-1, 3), times, list(MEMBERS))
        for kwh in (load, generation)
    )
    given = {"timezone": "UTC", "tariff": NIGHT_RATE, "members": MEMBERS, "shared_battery": BATTERY} | keys
    return pw.Community(load=load, generation=generation, **given)


def schedules(community, foresight, change=lambda assembled: assembled, heat_kwh=None):
    """With `heat_kwh`, member c has a heat pump of 1 kW and a COP of 3."""
    rules = RuleKeys(**community._terms.rules.model_dump() | {"foresight": foresight, "rounds": 4})
    plant = plant_of(change(community._assembled), community._terms.model_copy(update={"rules": rules}))
    if heat_kwh is not None:
        pump = HeatPump(2, heat_kwh, np.full(len(heat_kwh), 3.0), np.ones(len(heat_kwh)), 6, 0.98)
        plant = replace(plant, assets=[*plant.assets, pump], kinds=[*plant.kinds, "heat"])
    return Ways(plant)


def heat(days):
    return np.random.default_rng(2).uniform(0, 3, 24 * days)


def mean_of_the_past(load, generation, times):
    return [pd.DataFrame([past.mean()] * len(times), times) for past in (load, generation)]


@pytest.mark.parametrize(
    ("foresight", "keys"),
    [
        ("yesterday", {}),
        ("yesterday", {"tariff": NIGHT_RATE | {"per_kw_year": 50}, "rules": {"grid_charging": False}}),
        ("self_consumption", {}),
        (mean_of_the_past, {"loss": 0.05}),
    ],
)
def test_changing_the_future_never_changes_the_past(foresight, keys):
    now, midnight = 24 + 14, 48

    def other_future(community):
        demand, generation, buy = (
            community.demand_kwh.copy(),
            community.generation_kwh.copy(),
            community.grid.buy.copy(),
        )
        demand[:, now:] *= [[5], [0.01], [3]]
        generation[:, now:] *= 0.3
        buy[midnight:] = buy[midnight:][::-1]
        return replace(community, demand_kwh=demand, generation_kwh=generation, grid=community.grid._replace(buy=buy))

    community, colder_kwh = street(3, **keys), np.where(np.arange(72) < now, heat(3), 3)
    first, second = (
        schedules(community, foresight, heat_kwh=heat(3)),
        schedules(community, foresight, other_future, colder_kwh),
    )
    for way in WHO_RUNS:
        one, other = first.of(way).added_kwh, second.of(way).added_kwh
        np.testing.assert_array_equal(one[:, :now], other[:, :now], err_msg=way)
        assert not np.allclose(one[:, now:], other[:, now:])


@pytest.mark.parametrize("foresight", ["yesterday", "self_consumption"])
def test_real_limits_hold_and_homes_stay_warm_across_a_change_of_the_clocks(foresight):
    ways = schedules(street(4, start="2023-10-27 15:00", timezone="Europe/London"), foresight, heat_kwh=heat(4))
    for way in WHO_RUNS:
        schedule = ways.of(way)
        assert not schedule.public_kwh.any()
        for asset, kwh in zip(ways.plant.assets, schedule.added_kwh, strict=True):
            if isinstance(asset, Store):
                stored = np.where(kwh > 0, kwh * asset.efficiency, kwh / asset.efficiency)
                levels = asset.initial_kwh + np.cumsum(stored - (0 if asset.drive_kwh is None else asset.drive_kwh))
                least, most, size = -asset.discharge_limit, asset.charge_limit, asset.capacity_kwh
            elif isinstance(asset, HeatPump):
                levels = [0]
                for gained in 3 * kwh - asset.heat_kwh:
                    levels.append(0.98 * levels[-1] + gained)
                least, most, size = 0, 1, 6
            else:  # No load is lost.
                levels = np.cumsum(kwh)[ways.plant.day_starts[1:] - 1]
                least, most, size = -0.2 * ways.plant.rates.community.demand_kwh[asset.row], np.inf, 1
            assert (least - 1e-9 <= kwh).all() and (kwh <= most + 1e-9).all()
            assert min(levels) > -1e-6 and max(levels) < size + 1e-6


def test_with_identical_days_only_the_first_is_worse_than_perfect_foresight():
    def costs(days, foresight):
        community = street(days, alike=True, members=MEMBERS | {"c": {}}, rules={"foresight": foresight})
        return pw.compare(community, ["grid", "mid_market", "flexi_user", "optimum"]).summary.cost.to_numpy()

    perfect, forecast = (costs(6, each) - costs(3, each) for each in ("perfect", "yesterday"))
    np.testing.assert_allclose(forecast, perfect, rtol=0.01)


def one_home(load, generation, foresight, tariff=None):
    times = hours(len(load) // 24)
    return pw.Community(
        timezone="UTC",
        load=pd.DataFrame({"a": load}, times),
        generation=pd.DataFrame({"a": generation}, times),
        tariff=tariff or {"import": 0.3, "export": 0.05},
        members={"a": {"battery": {"kwh": 2, "kw": 2, "round_trip": 1}}},
        rules={"foresight": foresight},
    )


def at(hours_and_kwh, days=1):
    return np.array([hours_and_kwh.get(hour, 0.0) for hour in range(24 * days)])


def test_self_consumption_by_hand():
    """It stores 2 of the 3 kWh at noon, and ignores the cheap night. So 1 kWh is sold, and 1 + 2 are bought."""
    home = one_home(at({7: 1, 19: 4}), at({12: 3}), "self_consumption", NIGHT_RATE)
    assert pw.compare(home, "grid").summary.cost[0] == pytest.approx(3 * 0.3 - 0.05)


def test_a_wrong_forecast_by_hand():
    """Day 1 has no plan, and buys 2 kWh by day. Day 2 buys them at night, for a load that comes only on day 3."""
    home = one_home(at({19: 2, 48 + 19: 2}, 3), at({}, 3), "yesterday", NIGHT_RATE)
    imported = pw.compare(home, "grid").flows("grid").import_kwh.to_numpy().reshape(3, 24)
    np.testing.assert_allclose(imported[:, :6].sum(axis=1), [0, 2, 0], atol=1e-9)
    np.testing.assert_allclose(imported[:, 6:].sum(axis=1), [2, 0, 0], atol=1e-9)


@pytest.mark.parametrize("foresight", ["yesterday", "self_consumption"])
def test_a_car_that_ends_emptier_pays_for_it(foresight):
    """It leaves with all 10 kWh, drives 7.5 in the last hours, and so lacks 2.5 of the 5 that it began with."""
    trip = {"days": ["tue"], "leave": "20:00", "back": "00:00", "km": 75}
    ways = schedules(street(2, members={"c": {"ev": {"kwh": 10, "kwh_per_km": 0.1, "trips": [trip]}}}), foresight)
    assert ways.apart.public_kwh[0] == pytest.approx(2.5)


def test_a_pump_that_needs_foresight_is_refused_with_the_size_needed():
    ways = schedules(street(2), "yesterday", heat_kwh=at({40: 4.5}, 2))
    with pytest.raises(pw.InputError, match=r"members\.c\.heat_pump\.kw.*at least 1\.5 kW"):
        ways.of("apart")


def test_a_function_that_repeats_yesterday_gives_the_same_bills():
    def repeat(load, generation, times):
        assert load.index[-1] < times[0]
        rows = np.arange(len(times)) % 24 - 24
        return load.iloc[rows, ::-1].set_axis(times), generation.to_numpy()[rows]

    own, built_in = (pw.compare(street(3, rules={"foresight": each}), "mid_market") for each in (repeat, "yesterday"))
    pd.testing.assert_frame_equal(own.bills, built_in.bills)
    assert "no bound" in own.answer


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda load: load, "three arguments"),
        (lambda load, generation, times: load, "Return two tables"),
        (lambda load, generation, times: (load, generation), "other times"),
        (lambda load, generation, times: (np.ones((1, 24)),) * 2, r"Give \(24, 1\)"),
        (lambda load, generation, times: (np.full((24, 1), np.nan),) * 2, "is nan for 'a'"),
        (lambda load, generation, times: (np.full((24, 1), -1),) * 2, "is -1 for 'a'"),
        (lambda load, generation, times: (np.full((24, 1), "1"),) * 2, "other than numbers"),
        (lambda load, generation, times: (pd.DataFrame({"b": 1}, times),) * 2, "other columns"),
        ("yesterdy", "yesterday"),
    ],
)
def test_a_bad_forecast_is_refused(function, message):
    with pytest.raises(pw.InputError, match=message):
        pw.compare(one_home(np.ones(48), at({12: 3}, 2), function), "grid")
