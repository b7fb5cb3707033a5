from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import root

from peerwatt.errors import InputError
from peerwatt.network import branch_flow, nonconvex
from peerwatt.network.feeder import Feeder
from peerwatt.network.power_flow import power_flow
from peerwatt.network.problem import DispatchProblem, Unit
from peerwatt.studies.zheng2021.grid import problem_of, with_trades


@pytest.fixture(scope="module")
def six_bus(settings_with):
    problem = problem_of(settings_with().papers["zheng2021"].scenarios["benchmark"].network)
    return with_trades(problem, ["5", "4"], np.array([-0.1, 0.1]))


def net_demand(problem, dispatch):
    demand = problem.p_demand + 1j * problem.q_demand
    np.subtract.at(demand, [unit.bus for unit in problem.units], dispatch.p_units + 1j * dispatch.q_units)
    return demand


def by_bus_admittances(feeder, demand, root_voltage):
    """The textbook power flow, V conj(Y V) = -S, which shares no equation with ours. Return |V| and each injection."""
    admittances = np.zeros((len(demand), len(demand)), dtype=complex)
    for bus, (parent, impedance) in enumerate(zip(feeder.parent, feeder.r + 1j * feeder.x, strict=True), start=1):
        admittances[np.ix_([parent, bus], [parent, bus])] += np.array([[1, -1], [-1, 1]]) / impedance

    def flow(parts):
        voltage = np.append(root_voltage, np.array([1, 1j]) @ parts.reshape(2, -1))
        return np.abs(voltage), voltage * np.conj(admittances @ voltage)

    def mismatch(parts):
        missing = (flow(parts)[1] + demand)[1:]
        return np.concatenate([missing.real, missing.imag])

    found = root(mismatch, np.repeat([1.0, 0.0], len(demand) - 1), tol=1e-12).x
    assert np.abs(mismatch(found)).max() < 1e-9
    return flow(found)


def assert_physical(problem, dispatch):
    demand = net_demand(problem, dispatch)
    voltage, injected = by_bus_admittances(problem.feeder, demand, dispatch.voltage[0])
    np.testing.assert_allclose(dispatch.voltage, voltage, atol=1e-6)
    assert dispatch.losses == pytest.approx(injected.real.sum(), abs=1e-6)
    assert (injected[0] + demand[0]).real == pytest.approx(0, abs=1e-6)


def test_the_papers_feeder_against_bus_admittances_and_the_nonconvex_solve(six_bus):
    dispatch = branch_flow.optimal_flow(six_bus)
    assert dispatch.gap < 1e-6 and dispatch.cost == pytest.approx(nonconvex.optimal_flow(six_bus).cost, abs=1e-5)
    assert_physical(six_bus, dispatch)


def test_recovery_repairs_a_relaxation_that_is_truly_inexact(six_bus):
    paid = replace(six_bus, units=[replace(unit, b=-unit.b) for unit in six_bus.units])
    assert branch_flow.optimal_flow(paid).gap > 1
    recovered = branch_flow.optimal_flow(paid, branch_flow.Recovery())
    assert recovered.gap <= 1e-6 and recovered.iterations > 1
    assert_physical(paid, recovered)


def test_a_random_feeder_of_33_buses():
    rng = np.random.default_rng(0)
    lines = [
        (str(bus), str(rng.integers(max(bus - 3, 0), bus)), *rng.uniform(1e-3, 5e-3, 2), np.inf) for bus in range(1, 33)
    ]
    feeder, loads = Feeder.from_lines(lines[::-1], "0"), rng.uniform(0, 0.03, (33, 2))
    expected_voltage, injected = by_bus_admittances(feeder, loads @ [1, 1j], 1.0)
    dispatch = branch_flow.optimal_flow(
        DispatchProblem(feeder, *loads.T, [Unit(0, 0, 1, 0, 10, -10, 10)], 0.9, 1.1, 1.0)
    )
    swept = power_flow(feeder, (loads @ [1, 1j])[:, None])
    for voltage, losses in ((dispatch.voltage, dispatch.losses), (swept.voltage[:, 0], swept.losses[0])):
        np.testing.assert_allclose(voltage, expected_voltage, atol=1e-6)
        assert losses == pytest.approx(injected.real.sum(), abs=1e-6)


def test_a_demand_past_voltage_collapse_has_no_flow():
    flow = power_flow(Feeder.from_lines([("a", "b", 0.1, 0, 9)], "a"), np.array([[0, 0], [0.9, 3]], dtype=complex))
    assert flow.voltage[1].tolist() == pytest.approx([0.9, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("pairs", "said"),
    [
        ("ab bc cd db", "lines b-c, c-d, d-b form a loop"),
        ("ab ba", "lines a-b, b-a form a loop"),
        ("ab bb", "lines b-b form a loop"),
        ("ab cd", "Buses c, d are not connected"),
        ("bc", "root bus, 'a', is on no line"),
    ],
)
def test_a_feeder_that_is_no_tree_is_named(pairs, said):
    with pytest.raises(InputError, match=said):
        Feeder.from_lines([(*pair, 0.1, 0.1, 1) for pair in pairs.split()], "a")


def test_an_infeasible_network_is_named(six_bus):
    feeder = six_bus.feeder
    thin = replace(feeder, limit=np.where([feeder.line_name(k) == "3-6" for k in range(5)], 0.2, 3))
    for changes, said in [
        ({"feeder": thin}, "at best, line 3-6 is overloaded"),
        ({"v_min": 1.04}, r"bus \d is outside its voltage limits"),
        ({"p_demand": 3 * six_bus.p_demand}, "buses 2, .*at most 4.5"),
    ]:
        with pytest.raises(InputError, match=said):
            branch_flow.optimal_flow(replace(six_bus, **changes))
