"""The keys, against examples that are published or worked by hand."""

from functools import partial

import numpy as np
import pytest

from peerwatt.markets import sharing_keys as keys

SHARES = np.array([0.3, 0.3, 0.4])


def received(key, pool, needs, *more):
    return key(np.array([float(pool)]), np.array(needs, dtype=float)[:, None], *more).received_kwh[:, 0].tolist()


@pytest.mark.parametrize(
    ("key", "more", "expected"),
    [
        (keys.by_need, (), [0.769, 3.077, 6.154]),
        (keys.static, (SHARES,), [1, 3, 4]),
        (keys.in_rounds, (SHARES, 1), [1, 3, 4]),
        (keys.in_rounds, (SHARES, 2), [1, 3.6, 4.8]),
        (keys.in_rounds, (SHARES, 3), [1, 3.78, 5.04]),
        (keys.rescaled, (SHARES,), [1, 3.857, 5.143]),
        (keys.hybrid, (SHARES,), [1, 3.4, 5.6]),
        (keys.equal, (), [1, 4, 5]),
        (keys.by_priority, (np.array([1, 2, 3]),), [1, 4, 5]),
        (keys.by_priority, (np.array([3, 2, 1]),), [0, 2, 8]),
        (keys.by_priority, (np.array([1, 2, 2]),), [1, 3, 6]),
    ],
)
def test_ten_kwh_among_three_who_draw_one_four_and_eight(key, more, expected):
    assert received(key, 10, [1, 4, 8], *more) == pytest.approx(expected, abs=5e-4)


def test_waiheke_energy_share():
    assert received(keys.by_need, 5, [4, 3, 2]) == pytest.approx([2.222, 1.667, 1.111], abs=5e-4)


def test_the_czech_regulators_block_of_flats():
    assert received(keys.static, 10, [5, 3, 6], SHARES) == pytest.approx([3, 3, 4])


def test_grid_singularitys_two_houses():
    net_kwh = np.array([[0.5 - 0.7], [0.2 - 0.1]])
    trades = keys.trades_by(partial(keys.static, shares=np.array([0.6, 0.4])), net_kwh, np.zeros(1), kept=1)
    kwh = np.hstack([trades.received_kwh, trades.given_kwh, trades.unused_kwh])
    assert kwh == pytest.approx(np.array([[0.06, 0, 0], [0, 0.06, 0.04]]))


def test_energy_locals_hydro():
    assert received(keys.equal, 50, [2] * 50 + [0] * 50) == pytest.approx([1] * 50 + [0] * 50)


def test_plein_soleils_order():
    assert received(keys.by_priority, 1, [0.4, 0.8], np.array([1, 2])) == pytest.approx([0.4, 0.6])


@pytest.mark.parametrize(("up_to_use", "third"), [(False, 6.667), (True, 4.333)])
def test_the_german_pool_is_no_more_than_is_drawn(up_to_use, third):
    thirds, net_kwh = partial(keys.static, shares=np.array([1, 1, 1, 0]) / 3), np.array([[-1.0], [-4], [-8], [20]])
    trades = keys.trades_by(thirds, net_kwh, np.zeros(1), 1, up_to_use)
    assert trades.received_kwh[:, 0] == pytest.approx([1, 4, third, 0], abs=5e-4)


def test_producers_give_pro_rata_and_bear_the_loss():
    trades = keys.trades_by(keys.by_need, np.array([[6.0, -1], [2, -1], [-3.6, -1]]), np.full(2, 0.2), kept=0.9)
    assert trades.given_kwh == pytest.approx(np.array([[3, 0], [1, 0], [0, 0]]))
    assert trades.payments() == pytest.approx([-0.54, -0.18, 0.72])


def test_rescaling_finds_the_level_that_bisection_finds():
    rng = np.random.default_rng(0)
    needs_kwh = rng.gamma(0.5, 2, (12, 300)) * rng.integers(2, size=(12, 300))
    pool_kwh, shares = rng.uniform(0, 10, 300), np.append(rng.dirichlet(np.ones(11)), 0)
    low, high = np.zeros(300), np.full(300, 1e6)
    for _ in range(70):
        level = (low + high) / 2
        expected_kwh = np.minimum(needs_kwh, np.outer(shares, level))
        fits = expected_kwh.sum(axis=0) <= pool_kwh
        low, high = np.where(fits, level, low), np.where(fits, high, level)
    assert keys.rescaled(pool_kwh, needs_kwh, shares).received_kwh == pytest.approx(expected_kwh, abs=1e-9)
