import numpy as np
import pytest
from scipy.optimize import linprog

from peerwatt.markets.static_shares import best_shares


@pytest.mark.parametrize("seed", range(9))
def test_the_shares_reach_the_optimum_of_a_linear_programme(seed):
    rng, members, steps = np.random.default_rng(seed), 4, 15
    pool_kwh = rng.uniform(0.5, 1, steps) * [0.5, 5, 100][seed % 3]
    needs_kwh = rng.gamma(1, 1, (members, steps)) * (rng.random((members, steps)) < 0.8)
    gains = rng.choice([0, 0.1, 0.3], (members, steps))
    # The variables are the shares, and then what each member receives in each step.
    within_share = np.hstack([-np.kron(np.eye(members), pool_kwh[:, None]), np.eye(members * steps)])
    best = linprog(
        np.append(np.zeros(members), -gains),
        within_share,
        np.zeros(members * steps),
        [np.append(np.ones(members), np.zeros(members * steps))],
        [1],
        [(0, 1)] * members + [(0, need) for need in needs_kwh.ravel()],
    )
    shares = best_shares(pool_kwh, needs_kwh, gains)
    assert shares.min() >= 0 and shares.sum() == pytest.approx(1)
    assert (gains * np.minimum(needs_kwh, np.outer(shares, pool_kwh))).sum() == pytest.approx(-best.fun)


def test_twins_get_the_same_share():
    assert best_shares(np.array([10.0]), np.array([[8.0], [8]]), np.ones((2, 1))) == pytest.approx([0.5, 0.5])
