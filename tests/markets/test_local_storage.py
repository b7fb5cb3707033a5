from dataclasses import replace

import numpy as np
import pytest

from peerwatt.assets.battery import Battery
from peerwatt.errors import InputError
from peerwatt.markets.local_storage import fast, reference
from peerwatt.markets.local_storage.problem import Neighbourhood, StoragePrices, bills, curtailed_kwh, pairwise

ENGINES = pytest.mark.parametrize("engine", [fast, reference])
BATTERY = Battery.symmetric(2, 4, 0.81)


def community(demand, generation, price, **options):
    arrays = (np.array(values, dtype=float) for values in (demand, generation, price))
    return Neighbourhood(*arrays, **{"step_h": 0.5, "loss": 0.1, "trade": True} | options)


def prices_of(street):
    local = 0.64 * fast.willingness_to_pay(street.demand_kwh, street.generation_kwh, street.grid_price)
    return StoragePrices(street.grid_price / 3, local)


def random_community(seed, storage, trade):
    rng = np.random.default_rng(seed)
    shape = (rng.integers(2, 5), 24)
    generation = rng.exponential(1.5, shape) * (rng.random(shape) < 0.5)
    price = rng.normal(0.14, 0.1 if seed % 2 else 0.03, 24)  # Odd seeds have negative prices.
    street = community(rng.exponential(0.6, shape), generation, price, trade=trade, loss=rng.choice([0, 0.076]))
    street = replace(street, storage_prices=prices_of(street) if storage in ("central", "priced") else None)
    if storage == "central":
        return replace(street, hub=Battery.symmetric(5, 3.3, 0.89))
    return street if storage == "none" else replace(street, batteries={0: BATTERY, shape[0] - 1: BATTERY})


@pytest.mark.parametrize("storage", ["none", "private", "central", "priced"])
@pytest.mark.parametrize("trade", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_engines_agree_and_keep_the_rules(storage, trade, seed):
    street = random_community(seed, storage, trade)
    ours, theirs = fast.optimise(street), reference.optimise(street)
    assert ours.cost == pytest.approx(theirs.cost, abs=1e-5)
    for flows in (ours, theirs):
        assert curtailed_kwh(street, flows).min() > -1e-7
        assert (flows.grid_kwh <= street.demand_kwh + 1e-7).all()
        assert (np.array([flows.charge_kwh, flows.discharge_kwh]) <= np.add(street.storage_limits_kwh(), 1e-7)).all()
        assert np.minimum(flows.charge_kwh, flows.discharge_kwh).max() < 1e-7
        assert np.trace(pairwise(flows)) < 1e-7
        assert pairwise(flows).sum() == pytest.approx((1 - street.loss) * flows.sold_kwh.sum())
        assert bills(street, flows, prices_of(street).local).sum() == pytest.approx(flows.cost)


def test_engines_agree_when_nearly_every_choice_is_a_tie():
    demand, generation = np.random.default_rng(0).integers(0, 3, (2, 4, 48))
    lossless = dict.fromkeys(range(3), Battery.symmetric(2, 2, 1))
    street = community(demand, generation, [0.1] * 48, trade=False, batteries=lossless)
    assert fast.optimise(street).cost == pytest.approx(reference.optimise(street).cost, abs=1e-5)


@ENGINES
def test_the_hub_serves_the_house_with_the_lower_price(engine):
    # House 1's kWh returns 0.9 * 0.81 * 0.9 = 0.6561 through the hub, and house 3 pays least for it.
    prices = StoragePrices(np.zeros(1), np.array([[0], [0.1], [0.05]]))
    street = community([[0], [1], [1]], [[1], [0], [0]], [0.2], hub=BATTERY, trade=False, storage_prices=prices)
    assert engine.optimise(street).discharge_kwh[:, 0] == pytest.approx([0, 0, 0.6561])


@pytest.mark.parametrize("storage", ["private", "central"])
def test_the_method_for_long_horizons_finds_the_same_optimum(storage, monkeypatch):
    street = random_community(2, storage, True)
    monkeypatch.setattr("peerwatt.solvers.sparse._LONG", 0)
    assert fast.optimise(street).cost == pytest.approx(reference.optimise(street).cost, abs=1e-5)


def test_the_closed_form_is_the_stand_alone_dual():
    street = random_community(1, "none", False)
    series = street.demand_kwh, street.generation_kwh, street.grid_price
    np.testing.assert_allclose(fast.willingness_to_pay(*series), reference.willingness_to_pay(*series), atol=1e-9)


@ENGINES
def test_two_houses_by_hand(engine):
    # House 1 has 3 kWh. 2 go into its battery, and return 1.62, of which 1.458 reach house 2 in the dear step.
    # The other kWh is sold at once, and 0.9 arrive. The grid supplies 0.1 at 0.10 and 0.542 at 0.20.
    street = community([[0, 0], [1, 2]], [[3, 0], [0, 0]], [0.1, 0.2], batteries={0: BATTERY})
    flows = engine.optimise(street)
    assert flows.cost == pytest.approx(0.01 + 0.1084)
    paid = 0.64 * (0.9 * 0.1 + 1.458 * 0.2)
    assert bills(street, flows, prices_of(street).local) == pytest.approx([-paid, flows.cost + paid])


@ENGINES
def test_a_full_hub_in_surplus_is_not_cycled_for_its_compensation(engine):
    street = community([[0.1] * 6], [[5] * 6], [0.15] * 6, hub=BATTERY)
    flows = engine.optimise(replace(street, storage_prices=prices_of(street)))
    assert flows.discharge_kwh.max() == 0 and flows.stored_kwh[0, -1] == pytest.approx(2)
    assert flows.cost == pytest.approx(-0.05 * 2 / 0.9 / 0.9)


@ENGINES
def test_one_house_may_charge_the_hub_while_another_draws_on_it(engine):
    street = community([[0], [1]], [[2], [0]], [0.15], hub=BATTERY, trade=False)
    flows = engine.optimise(replace(street, storage_prices=prices_of(street)))
    assert (flows.charge_kwh[0, 0], flows.discharge_kwh[1, 0]) == pytest.approx((2, 1))


@ENGINES
def test_a_negative_price_buys_demand_but_fills_no_battery(engine):
    flows = engine.optimise(community([[1, 1]], [[0, 0]], [-0.1, 0.3], batteries={0: BATTERY}))
    assert flows.cost == pytest.approx(0.2) and flows.charge_kwh.max() == 0


def test_impossible_inputs_name_their_cause():
    with pytest.raises(InputError, match="House 2 has a demand of -1 kWh in step 1"):
        community([[1], [-1]], [[0], [0]], [0.1])
    with pytest.raises(InputError, match=r"unbounded.*negative in step 2"):
        community([[1, 1]], [[0, 0]], [0.1, -0.1], grid_to_storage=True)
    with pytest.raises(InputError, match="missing or infinite in step 1"):
        community([[1]], [[0]], [np.nan])
