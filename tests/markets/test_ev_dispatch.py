from dataclasses import replace

import numpy as np
import pytest

from peerwatt.errors import InputError
from peerwatt.markets.ev_dispatch import fast, reference
from peerwatt.markets.ev_dispatch.problem import Equipment, Homes, Terms

LEAF = Equipment(0.5, 1.5, 28.5, 13.5, 13.5, 7.2, 7.2, 0.94, 0.95, 10.0, 0.06, 0.30)
ENGINES = pytest.mark.parametrize("engine", [fast, reference])


def random_homes(rng, charger, count, slots, trip_kwh=3.0, equipment=LEAF):
    shape = (count, slots)
    sun = np.clip(np.sin(np.linspace(-0.3, 5, slots)), 0, None)
    at_home = np.ones(shape)
    for row in at_home:
        for start in rng.integers(0, slots, rng.integers(0, 4)):
            row[start : start + rng.integers(1, slots // 3)] = 0
            row[start] = rng.choice([0, 0.3, 0.8])
    drive = (at_home < 1) * (rng.random(shape) < 0.4) * rng.exponential(trip_kwh, shape)
    pv = sun * rng.choice([0, 1.5, 6], (count, 1)) * rng.random(shape)
    initial = rng.uniform(equipment.min_kwh, equipment.max_kwh, count)
    return Homes(equipment, charger, rng.exponential(0.4, shape), pv, drive, at_home, initial)


def random_terms(rng, shape):
    sell = rng.uniform(0.03, 0.15, shape)
    return Terms.unbounded(sell + rng.uniform(0, 0.1, shape) * (rng.random(shape) < 0.7), sell)


def assert_obeys_the_paper(homes, terms, plan):
    car, slack = homes.equipment, 1e-6
    before = np.column_stack([homes.initial_kwh, plan.stored_kwh[:, :-1]])
    change = car.battery_efficiency * plan.charge_kwh - plan.discharge_kwh - homes.drive_kwh + plan.rapid_kwh
    np.testing.assert_allclose(plan.stored_kwh, before + change, atol=slack)
    assert car.min_kwh - slack <= plan.stored_kwh.min() <= plan.stored_kwh.max() <= car.max_kwh + slack
    assert plan.stored_kwh[:, -1].min() >= car.final_min_kwh - slack
    assert (plan.charge_kwh <= homes.at_home * car.charge_kw * car.step_h + slack).all()
    assert (plan.discharge_kwh <= homes.at_home * car.discharge_kw * car.step_h + slack).all()
    assert np.minimum(plan.charge_kwh, plan.discharge_kwh).max() < slack
    assert ((before - plan.discharge_kwh)[plan.discharge_kwh > slack] >= car.v2x_min_kwh - slack).all()
    assert (plan.rapid_kwh[homes.at_home == 1] < slack).all()
    dc = homes.pv_kwh + plan.discharge_kwh - plan.charge_kwh
    ac = np.minimum(dc * car.inverter_efficiency, dc / car.inverter_efficiency)
    assert (plan.net_kwh <= ac - homes.load_kwh + slack).all()
    assert (plan.net_kwh <= np.minimum(terms.max_net_kwh, homes.export_cap_kwh()) + slack).all()
    assert (plan.net_kwh >= terms.min_net_kwh - slack).all()


def assert_engines_agree(homes, terms):
    ours, theirs = fast.schedule(homes, terms), reference.schedule(homes, terms)
    np.testing.assert_allclose(ours.objective, theirs.objective, atol=1e-5, rtol=0)
    assert_obeys_the_paper(homes, terms, ours)
    return ours


@pytest.mark.parametrize("charger", ["V1G", "V2H", "V2G"])
@pytest.mark.parametrize("step_limit", [None, 0.5, 0.05])
@pytest.mark.parametrize(("count", "slots"), [(10, 16), (2, 48)])
def test_fast_engine_matches_the_milp(charger, step_limit, count, slots):
    rng = np.random.default_rng([slots, ord(charger[2]), ord(charger[1]), int(100 * (step_limit or 0))])
    homes = random_homes(rng, charger, count, slots)
    terms = random_terms(rng, (count, slots))
    if step_limit:
        last = fast.schedule(homes, random_terms(rng, (count, slots))).net_kwh
        terms = replace(terms, min_net_kwh=last - step_limit, max_net_kwh=last + step_limit)
    assert_engines_agree(homes, terms)


@pytest.mark.parametrize("charger", ["V1G", "V2H", "V2G"])
def test_engines_agree_when_trips_need_rapid_charging(charger):
    rng = np.random.default_rng(1)
    homes = random_homes(rng, charger, 8, 16, trip_kwh=15)
    assert assert_engines_agree(homes, random_terms(rng, (8, 16))).rapid_kwh.sum() > 10


@pytest.mark.parametrize("seed", range(12))
def test_engines_agree_on_other_equipment_and_on_zero_or_inverted_prices(seed):
    rng = np.random.default_rng(seed)
    equipment = LEAF._replace(
        v2x_min_kwh=rng.uniform(0, 28),
        final_min_kwh=rng.uniform(0, 10),
        discharge_kw=rng.uniform(1, 11),
        inverter_kw=rng.uniform(3, 10),
        battery_efficiency=rng.choice([0.8, 1.0]),
        final_price=rng.choice([0, 0.06, 0.4]),
        rapid_price=rng.choice([0.1, 0.3]),
    )
    homes = random_homes(rng, ["V2H", "V2G"][seed % 2], 4, 14, equipment=equipment)
    buy, sell = rng.choice([0, 0.05, 0.1, 0.2], (2, 4, 14))
    assert_engines_agree(homes, Terms.unbounded(buy, sell))


def one_home(charger, load, pv, initial, drive=(0, 0), at_home=(1, 1), equipment=LEAF):
    rows = (np.array([series], dtype=float) for series in (load, pv, drive, at_home))
    return Homes(equipment, charger, *rows, np.array([initial], dtype=float))


def flat(buy=0.15, sell=0.05):
    return Terms.unbounded(np.full((1, 2), buy), np.full((1, 2), sell))


@ENGINES
def test_v2h_stores_noon_sun_for_the_evening(engine):
    # 2 kWh of PV store 1.88. The evening's 0.95 kWh takes 1 back out, and 0.88 stay.
    plan = engine.schedule(one_home("V2H", load=[0, 0.95], pv=[2, 0], initial=13.5), flat())
    np.testing.assert_allclose(plan.net_kwh, [[0, 0]], atol=1e-7)
    np.testing.assert_allclose(plan.stored_kwh, [[15.38, 14.38]])


@ENGINES
@pytest.mark.parametrize(("charger", "exported"), [("V1G", 0.95), ("V2H", 0.95), ("V2G", 0.95 * 2.5)])
def test_only_v2g_exports_from_the_battery_and_only_down_to_the_floor(engine, charger, exported):
    homes = one_home(charger, load=[0, 0], pv=[1, 0], initial=15, equipment=LEAF._replace(final_min_kwh=0))
    assert engine.schedule(homes, flat(sell=0.14)).net_kwh.sum() == pytest.approx(exported)


@ENGINES
def test_a_trip_beyond_the_range_is_topped_up_at_the_rapid_price(engine):
    # 28.5 kWh on board, a 30 kWh trip, 13.5 kWh needed at the end: 15 kWh at 0.30.
    plan = engine.schedule(one_home("V1G", [0, 0], [0, 0], 28.5, drive=[0, 30], at_home=[1, 0]), flat())
    assert plan.objective[0] == pytest.approx(0.06 * 13.5 - 0.30 * 15)


@ENGINES
def test_an_unreachable_minimum_is_explained(engine):
    with pytest.raises(InputError, match="lower the end-of-day minimum"):
        engine.schedule(one_home("V1G", [0, 0], [0, 0], initial=1.5), flat())


def test_negative_prices_and_ragged_arrays_are_refused():
    with pytest.raises(InputError, match="zero or more"):
        flat(sell=-0.01)
    with pytest.raises(InputError, match="shape"):
        fast.schedule(one_home("V1G", [0, 0], [0, 0], 15, drive=[0]), flat())
