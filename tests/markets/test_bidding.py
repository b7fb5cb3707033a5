from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest

from peerwatt.markets.bidding import BiddingDay, BiddingRules, settle_by_bidding, settle_with_grid, step_limit
from peerwatt.markets.ev_dispatch import fast
from peerwatt.markets.ev_dispatch.problem import Equipment, Homes

RULES = BiddingRules(25, 0.5, ((2, 0.5), (6, 0.1), (12, 0.05)), 0.02, 0.05)
# A lossless car that needs 2 kWh, and a neighbour with 5 kWh to spare in the second of three slots.
CAR = Equipment(0.5, 0, 30, 12, 0, 7.2, 7.2, 1, 1, 10, 0, 0.3)
HOME = Homes(CAR, "V1G", *np.zeros((3, 1, 3)), np.ones((1, 3)), np.array([10.0]))
DAY = BiddingDay(HOME, np.array([[-1.0, 5, -1]]), 0.15, 0.05, np.array([[0, 2e-7, 1e-7]]))


def test_step_limits_follow_eq_8():
    assert [step_limit(RULES.step_limits, k) for k in (1, 2, 5, 6, 11, 12, 25)] == [
        np.inf,
        0.5,
        0.5,
        0.1,
        0.1,
        0.05,
        0.05,
    ]


@pytest.mark.parametrize("engine", ["fast", "reference"])
def test_the_market_draws_charging_to_a_neighbours_surplus(engine):
    settled = settle_by_bidding(DAY, RULES, engine)
    np.testing.assert_allclose(settled.schedules.net_kwh, [[0, -2, 0]], atol=1e-6)
    np.testing.assert_allclose(settled.prices.buy, [0.15, 0.05, 0.15])
    assert settled.converged and len(settled.ratio_gaps) == 2


def test_the_grid_tariff_does_not():
    np.testing.assert_allclose(settle_with_grid(DAY).schedules.net_kwh, [[-2, 0, 0]])


def test_prices_are_damped_by_eq_7_and_bills_use_the_last_bids():
    day = replace(DAY, passive_net_kwh=np.array([[-1.0, 1, -1]]))
    with patch.object(fast, "schedule", wraps=fast.schedule) as spy:
        settled = settle_by_bidding(day, replace(RULES, max_rounds=3))
    # The bids give a ratio of 1/2, so the issued ratio runs 1, 3/4, 5/8.
    assert settled.ratio_gaps == pytest.approx([1 / 2, 1 / 4, 1 / 8])
    assert spy.call_args_list[1].args[1].sell[0, 1] == pytest.approx(0.06, abs=1e-6)
    assert not settled.converged
    assert settled.prices.buy[1] == pytest.approx(0.1125)


def test_two_full_steps_in_one_direction_are_not_convergence():
    def creeping(homes, terms):
        bid = np.where(np.isfinite(terms.max_net_kwh), terms.max_net_kwh, 0.3)
        return replace(real(homes, terms.unbounded(terms.buy, terms.sell)), net_kwh=bid)

    real, rules = fast.schedule, replace(RULES, step_limits=((2, 0.05),), ratio_tolerance=2)
    with patch.object(fast, "schedule", creeping):
        assert not settle_by_bidding(DAY, rules).converged
