from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from peerwatt.assets.battery import Battery
from peerwatt.markets.community_storage import fast, reference
from peerwatt.markets.community_storage.problem import CommunityStore, balancing_adjustment, grid_cost
from peerwatt.markets.sdr import bills, sdr_prices, supply_demand_ratio

STORE = CommunityStore(Battery(20, 20, 20, 0.9, 0.95), 0.5, 0, 0.15, 0.05, capacity_price=0, final_price=0)


@pytest.mark.parametrize("dispatcher", [fast.Dispatcher, reference.ReferenceDispatcher])
def test_a_surplus_is_carried_to_the_deficit(dispatcher):
    # 10 kWh in, 9 stored, 8.55 out; the other 1.45 kWh are imported.
    dispatch = dispatcher(STORE, 2)(np.array([10.0, -10.0]))
    np.testing.assert_allclose(dispatch.output_kwh, [-10, 8.55])
    assert dispatch.objective == pytest.approx(1.45 * 0.15)


@pytest.mark.parametrize("seed", range(6))
def test_engines_agree_round_after_round(seed):
    rng = np.random.default_rng(seed)
    store = replace(STORE, initial_kwh=rng.uniform(0, 20), capacity_price=rng.choice([0.05, 2]), final_price=0.06)
    ours, theirs = fast.Dispatcher(store, 12), reference.ReferenceDispatcher(store, 12)
    for net in rng.normal(rng.uniform(-5, 10), 8, (3, 12)):
        assert ours(net).objective == pytest.approx(theirs(net).objective, abs=1e-6)


def test_a_full_store_does_not_burn_energy_to_shave_an_export_peak():
    dispatch = fast.Dispatcher(replace(STORE, initial_kwh=20, capacity_price=5, final_price=0.06), 1)(np.array([30.0]))
    assert dispatch.output_kwh == pytest.approx([0])


@pytest.mark.parametrize("mean", [-0.5, 0.1, 0.6])
def test_lambda_is_the_root_of_the_operators_cash_flow(mean):
    net = np.random.default_rng(3).normal(mean, 1, (10, 24))
    store, total = replace(STORE, final_price=0.06), net.sum(axis=0)
    output = fast.Dispatcher(store, 24)(total).output_kwh

    def cash(adjustment):
        prices = sdr_prices(supply_demand_ratio(net), 0.15 - adjustment, 0.05 + adjustment)
        return bills(net, prices).sum() - grid_cost(total + output, 0.15, 0.05)

    assert balancing_adjustment(total, output, store) == pytest.approx(brentq(cash, -0.049, 0.149, xtol=1e-13))


def test_lambda_is_negative_on_a_day_that_only_fills_the_store():
    assert balancing_adjustment(np.array([10.0, 10]), np.array([-10.0, 0]), STORE) == pytest.approx(-0.025)
