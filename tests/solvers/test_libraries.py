"""HiGHS and Clarabel beside a user's own solves, and on programmes that have no answer."""

import subprocess
import sys
from types import SimpleNamespace

import clarabel
import numpy as np
import pyomo.environ as pyo
import pytest

from peerwatt.solvers import reference
from peerwatt.solvers.sparse import NoOptimumError, Programme

SOLVES = """
import sys
import pyomo.environ as pyo
from peerwatt.solvers import reference
from peerwatt.solvers.sparse import Programme

def model():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(0, 9))
    m.least, m.cost = pyo.Constraint(expr=m.x >= 2), pyo.Objective(expr=3 * m.x)
    return m

def theirs(**options):
    pyo.SolverFactory("appsi_highs").solve(m := model(), options=options)
    assert pyo.value(m.cost) == 6

def ours():
    lp = Programme()
    lp.constraints([(1, lp.variables(1, upper=9, cost=3))], lower=2)
    assert lp.solve().objective == reference.solve(model()).incumbent_objective == 6

for step in sys.argv[1:]:
    ours() if step == "ours" else theirs(threads=int(step))
"""


def test_our_solves_and_a_users_take_turns_with_any_number_of_threads():
    done = subprocess.run([sys.executable, "-c", SOLVES, "3", "ours", "2", "ours", "0", "ours"], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def programme(square_cost, cost=1.0, factor=1.0, least=1.0, upper=5.0):
    lp = Programme()
    lp.constraints([(factor, lp.variables(2, upper=upper, cost=cost, square_cost=square_cost))], lower=least)
    return lp


@pytest.fixture(params=[(0, False), (1, False), (0, True), (1, True)], ids=["highs", "clarabel", "interior", "squares"])
def solve(request):
    square_cost, one_of_many = request.param
    return lambda **changes: programme(square_cost, **changes).solve(one_of_many)


def test_the_sound_programme_is_solved(solve):
    assert solve().values == pytest.approx([1, 1], abs=1e-6)


@pytest.mark.parametrize("part", ["cost", "factor", "least", "upper"])
def test_a_nan_is_refused(solve, part):
    with pytest.raises(ValueError, match="not a finite number"):
        solve(**{part: np.array([1.0, np.nan])})


@pytest.mark.parametrize(
    "changes", [{"factor": np.array([1, 0]), "least": 3}, {"upper": 0}, {"upper": -1, "least": -9}, {"least": 6}]
)
def test_zero_is_not_three_and_other_infeasible_programmes(solve, changes):
    with pytest.raises(NoOptimumError) as refusal:
        solve(**changes)
    assert refusal.value.is_infeasible


def test_what_highs_refuses_to_load_is_not_left_out():
    with pytest.raises(ValueError, match="HiGHS refused"):
        programme(0, factor=1e30).solve()


def test_almost_solved_is_not_solved(monkeypatch):
    almost = SimpleNamespace(status=clarabel.SolverStatus.AlmostSolved, x=[1, 1])
    monkeypatch.setattr(clarabel, "DefaultSolver", lambda *_: SimpleNamespace(solve=lambda: almost))
    with pytest.raises(NoOptimumError, match="AlmostSolved") as refusal:
        programme(1).solve()
    assert not refusal.value.is_infeasible


@pytest.mark.parametrize("part", ["cost", "factor", "least"])
def test_a_nan_in_a_pyomo_model_is_refused(part):
    given = {"cost": 1, "factor": 1, "least": 1} | {part: float("nan")}
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, 5)), pyo.Var(bounds=(0, 5))
    with pytest.raises(ValueError, match=r"(?i)nan|finite"):
        model.cost = pyo.Objective(expr=given["cost"] * model.x + 2 * model.y)
        model.least = pyo.Constraint(expr=given["factor"] * model.x + model.y >= given["least"])
        reference.solve(model)
