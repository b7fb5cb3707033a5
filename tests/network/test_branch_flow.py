from dataclasses import replace

import numpy as np
import pandapower as pp
import pandapower.networks
import pytest

from peerwatt.errors import InputError
from peerwatt.network import branch_flow, nonconvex
from peerwatt.network.feeder import Feeder
from peerwatt.network.power_flow import power_flow
from peerwatt.network.problem import Problem, Unit
from peerwatt.studies.zheng2021.grid import problem_of, with_trades


@pytest.fixture(scope="module")
def six_bus(settings_with):
    problem = problem_of(settings_with().papers["zheng2021"].scenarios["benchmark"].network)
    return with_trades(problem, ["5", "4"], np.array([-0.1, 0.1]))


def net_demand(problem, dispatch):
    demand = problem.p_demand + 1j * problem.q_demand
    np.subtract.at(demand, [unit.bus for unit in problem.units], dispatch.p_units + 1j * dispatch.q_units)
    return demand


def assert_physical(problem, dispatch):
    """Give pandapower the dispatch. At 1 kV and 1 MVA, an ohm is one per unit."""
    feeder, net = problem.feeder, pp.create_empty_network(sn_mva=1)
    pp.create_buses(net, len(feeder.buses), vn_kv=1)
    pp.create_ext_grid(net, 0, vm_pu=dispatch.voltage[0])
    pp.create_lines_from_parameters(net, feeder.parent, range(1, len(feeder.buses)), 1, feeder.r, feeder.x, 0, 99)
    demand = net_demand(problem, dispatch)
    pp.create_loads(net, range(len(demand)), demand.real, demand.imag)
    pp.runpp(net, numba=False)
    np.testing.assert_allclose(dispatch.voltage, net.res_bus.vm_pu, atol=1e-6)
    assert dispatch.losses == pytest.approx(net.res_line.pl_mw.sum(), abs=1e-6)
    assert net.res_ext_grid.p_mw[0] == pytest.approx(0, abs=1e-6)


def test_the_papers_feeder_against_pandapower_and_the_nonconvex_solve(six_bus):
    dispatch = branch_flow.optimal_flow(six_bus)
    assert dispatch.gap < 1e-6 and dispatch.cost == pytest.approx(nonconvex.optimal_flow(six_bus).cost, abs=1e-5)
    assert_physical(six_bus, dispatch)


def test_recovery_repairs_a_relaxation_that_is_truly_inexact(six_bus):
    paid = replace(six_bus, units=[replace(unit, b=-unit.b) for unit in six_bus.units])
    assert branch_flow.optimal_flow(paid).gap > 1
    recovered = branch_flow.optimal_flow(paid, branch_flow.Recovery())
    assert recovered.gap <= 1e-6 and recovered.iterations > 1
    assert_physical(paid, recovered)


def test_the_33_bus_case():
    net = pandapower.networks.case33bw()
    pp.runpp(net, numba=False)
    ohms = net.bus.vn_kv[0] ** 2
    lines = [
        (str(line.to_bus), str(line.from_bus), line.r_ohm_per_km / ohms, line.x_ohm_per_km / ohms, np.inf)
        for line in net.line[net.line.in_service].sample(frac=1, random_state=0).itertuples()
    ]
    feeder = Feeder.from_lines(lines, "0")
    order = list(map(int, feeder.buses))
    loads = net.load.set_index("bus").reindex(order)[["p_mw", "q_mvar"]].fillna(0).to_numpy()
    dispatch = branch_flow.optimal_flow(Problem(feeder, *loads.T, [Unit(0, 0, 1, 0, 10, -10, 10)], 0.9, 1.1, 1.0))
    swept = power_flow(feeder, (loads @ [1, 1j])[:, None])
    for voltage, losses in ((dispatch.voltage, dispatch.losses), (swept.voltage[:, 0], swept.losses[0])):
        np.testing.assert_allclose(voltage, net.res_bus.vm_pu[order], atol=1e-6)
        assert losses == pytest.approx(net.res_line.pl_mw.sum(), abs=1e-6)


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
