import subprocess
import sys

import nbformat
import numpy as np
import pandas as pd
import pytest

import peerwatt as pw


def bills(result, market):
    return result.bills[result.bills.market == market].bill.to_numpy()


def all_to_c(net_kwh, tariff, buy=0.2):
    given = net_kwh.clip(lower=0)
    return pw.Trades((0 * given).assign(c=given.a).iloc[::-1, ::-1], given, buy, 0.2)


def test_flows_and_prices_by_hand(street):
    result = pw.compare(street, ["sdr"])
    noon = result.flows("sdr").query("time.dt.hour == 12").set_index("member").drop(columns="time")
    assert list(noon) == ["import_kwh", "export_kwh", "received_kwh", "given_kwh"]
    assert noon.to_numpy() == pytest.approx(np.array([[0, 0, 0, 2], [0.5, 0, 0.5, 0], [1.5, 0, 1.5, 0]]))
    # Eqs. 4 and 5 of Hutty et al., at ratios of 0 and a half.
    assert result.prices("sdr").loc[[0, 12], ["buy", "sell"]].to_numpy().ravel() == pytest.approx(
        [0.3, 0.3, 0.225, 0.15]
    )
    assert np.allclose(result.prices("grid")[["buy", "sell"]], [0.3, 0.1])
    with pytest.raises(pw.InputError, match="'mid_market' was not compared"):
        result.flows("mid_market")


@pytest.mark.parametrize("market", ["grid", "sdr", "equilibrium", "mid_market", "double_auction"])
def test_flows_at_their_prices_add_up_to_the_bills(street, market):
    result = pw.compare(street.replace(loss=0.1, rules={"grid_price_slope": 0.01}), [market])
    rows = result.flows(market).merge(result.prices(market))
    paid = (rows.import_kwh + rows.received_kwh) * rows.buy - (rows.export_kwh + rows.given_kwh) * rows.sell
    assert paid.sum() == pytest.approx(result.summary.cost[0])


def test_each_kind_of_rule_by_hand(street):
    def vandal(net_kwh, tariff):
        net_kwh.iloc[:], tariff.iloc[:] = 0.0, 0.0
        return 0.2

    rules = {
        "vandal": vandal,
        "series": lambda _, tariff: tariff.mean(axis=1).iloc[::-1],
        "bills": lambda *_: pd.Series({"c": 20, "b": 10, "a": 6}),
        "trades": all_to_c,
        "fee": lambda net_kwh, tariff: all_to_c(net_kwh, tariff, buy=0.25),
    }
    result = pw.compare(street, [*(pw.Market(name, rule) for name, rule in rules.items()), "mid_market"])
    for market in ("vandal", "series", "mid_market"):
        assert bills(result, market) == pytest.approx([6.5, 7.15, 21.45])
    assert bills(result, "bills") == pytest.approx([6, 10, 20])
    assert bills(result, "trades") == pytest.approx([6.5, 7.2, 21.4])
    assert result.summary.operator_balance.tolist() == pytest.approx([0, 0, 0.9, 0, 0.1, 0])


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        (lambda net, _: pw.Trades(0 * net, net.clip(lower=0), 0, 0), "does not balance at 2024-06-03 12:00"),
        (lambda net, _: pw.Trades(0 * net, 2 * net.clip(lower=0), 0, 0), "4 for 'a' at 2024-06-03 12:00.*surplus"),
        (lambda net, _: pw.Trades(net, 0 * net, 0, 0), "zero or more"),
        (lambda net, _: pw.Trades(np.nan * net, 0 * net, 0, 0), "received_kwh is nan"),
        (lambda net, _: net.a.where(net.a < 0), "price is nan at 2024-06-03 12:00"),
        (lambda net, _: net.a.iloc[1:], "nothing for 2024-06-03 00:00"),
        (lambda net, _: net.sum().drop("b"), "nothing for b"),
        (lambda *_: None, "NoneType"),
    ],
)
def test_a_broken_rule_is_refused(street, rule, said):
    with pytest.raises(pw.InputError, match=f"Market 'mine': .*{said}"):
        pw.compare(street, [pw.Market("mine", settle=rule)])


def test_a_random_rule_has_the_prices_that_were_billed(street):
    rng = np.random.default_rng(0)
    result = pw.compare(street, [pw.Market("dice", lambda *_: rng.uniform(0.1, 0.3))])
    assert bills(result, "dice")[0] == pytest.approx(6.9 - 2 * result.prices("dice").sell[12])


def test_names_stay_text_in_a_notebook(street, kwh):
    named = street.replace(load=kwh.rename(columns={"b": "<i>b"}))
    for shown in (named, pw.compare(named, [pw.Market("<i>mine", lambda *_: 0.2)])):
        assert "&lt;i&gt;" in shown._repr_html_() and "<i>" not in shown._repr_html_()


def test_importing_the_package_loads_no_library():
    subprocess.run([sys.executable, "-c", "import sys, peerwatt; assert 'numpy' not in sys.modules"], check=True)


def test_the_start_notebook_runs(root, monkeypatch):
    monkeypatch.chdir(root / "notebooks")
    names = {}
    for cell in nbformat.read("start.ipynb", 4).cells:
        if cell.cell_type == "code":
            assert not cell.outputs
            exec(cell.source, names)
    costs = names["result"].summary.set_index("market").cost
    assert costs.smallest_first == pytest.approx(costs.mid_market) and costs.mid_market < costs.grid
