import numpy as np
import pandas as pd
import pytest

import peerwatt

from .small_communities import noon, wide


def test_a_day_by_hand(community):
    """Two homes draw 1 kW. One makes 6 kWh at noon, and has a lossless battery of 2 kWh."""
    members = {"a": {"battery": {"kwh": 2, "kw": 5, "round_trip": 1}}}
    result = peerwatt.compare(community(wide({"a": [1] * 24, "b": 1}), wide({"a": noon(6), "b": 0}), members=members))
    summary = result.summary.set_index("market")
    assert summary.cost["grid"] == pytest.approx(45 * 0.15 - 3 * 0.05)
    assert summary.cost[["sdr", "mid_market", "optimum"]].tolist() == pytest.approx([44 * 0.15 - 2 * 0.05] * 3)
    assert summary.self_sufficiency["optimum"] == pytest.approx(4 / 48)
    assert summary.members_worse_off["bill_sharing"] == 0 and summary.share_of_optimum["sdr"] == pytest.approx(1)
    assert set(result.not_applicable) == {"demand_shift", "pool_hub"} and "0.10 GBP" in result.answer


@pytest.mark.parametrize("minutes", [5, 15, 30, 60])
@pytest.mark.parametrize("unit", ["W", "kW", "Wh", "kWh"])
def test_one_kilowatt_gives_one_bill(community, unit, minutes):
    value = (1 if unit[0] == "k" else 1000) * (minutes / 60 if unit[-1] == "h" else 1)
    load = wide({"a": [value] * (1440 // minutes), "b": value}, unit, minutes)
    assert peerwatt.compare(community(load, markets=["grid"])).bills.bill.tolist() == pytest.approx([3.6, 3.6])


@pytest.mark.parametrize(("start", "hours"), [("2023-03-26", 23), ("2023-10-28 23:00", 25)])
def test_a_tariff_by_time_follows_the_local_clock(community, start, hours):
    tariff = {"import": {"by_time": {"00:00": 0.1, "07:00": 0.3}}}
    file = community(wide({"a": [1] * hours, "b": 0}, start=start), timezone="Europe/London", tariff=tariff)
    assert peerwatt.compare(file).summary.cost[0] == pytest.approx((hours - 17) * 0.1 + 17 * 0.3)


def test_a_feeder_by_hand(community):
    """10 kW through 1.6 ohms at 400 V: v (1 - v) = 0.1."""
    feeder = {"root": "r", "power_factor": 1, "lines": [{"from": "r", "to": "x", "r_ohm": 1.6, "kva": 8}]}
    file = community(wide({"a": noon(10), "b": 0}), members={"a": {"bus": "x"}}, feeder=feeder, markets=["grid"])
    row = peerwatt.compare(file).summary.iloc[0]
    assert (row.voltage_violations, row.line_violations, row.peak_kw) == (1, 1, 10)
    assert row.lowest_voltage == pytest.approx((1 + 0.6**0.5) / 2, abs=1e-6)


def test_all_problems_are_reported_together(community):
    load = wide({"a": [1] * 10 + [np.nan] * 8 + [1] * 30, "b": 1})
    file = community(load, tariff={"import": 0.1, "export": 0.2}, members={"c": {"shiftable": {}}})
    with pytest.raises(peerwatt.InputError) as error:
        peerwatt.compare(file)
    assert all(said in str(error.value) for said in ("no series has this name", "load.csv", "period"))


def test_series_that_do_not_overlap_are_refused(community):
    with pytest.raises(peerwatt.InputError, match=r"do not overlap.*generation.csv.*load.csv"):
        peerwatt.compare(community(wide({"a": [1] * 24, "b": 1}), wide({"a": noon(1), "b": 0}, start="2024-01-01")))


def test_names_stay_text(community, tmp_path):
    names = ["<b>x</b>", "=1+1", "$a_$", "007", "NA", "../up"]
    result = peerwatt.compare(community(wide(dict.fromkeys(names, (1,) * 24)), wide({"007": noon(9), "NA": 0})))
    result.write(tmp_path / "out")
    page = (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    assert "<b>x" not in page and "&lt;b&gt;x" in page
    written = pd.read_csv(tmp_path / "out" / "bills.csv", dtype=str, keep_default_na=False).member
    assert set(written) == {"'=1+1" if name[0] == "=" else name for name in names}
