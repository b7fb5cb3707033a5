import numpy as np
import pandas as pd
import pytest
import yaml

import peerwatt
from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.read_file import read_community_file
from peerwatt.community.operation.schedules import Assets
from peerwatt.community.settlement.markets import CATALOGUE, public_costs

FLAT = {"import": 0.15, "export": 0.05}


def wide(columns, unit="kWh", minutes=60, start="2023-06-05"):
    table = pd.DataFrame({f"{name} ({unit})": values for name, values in columns.items()})
    table.index = pd.date_range(start, periods=len(table), freq=f"{minutes}min", tz="UTC", name="time")
    return table.to_csv()


@pytest.fixture
def community(write):
    def community(load, generation=None, **keys):
        files = {kind: {"file": write(f"{kind}.csv", text).name} for kind, text in
                 {"load": load, "generation": generation}.items() if text}  # fmt: skip
        return write("community.yaml", yaml.safe_dump({"timezone": "UTC", "tariff": FLAT, **files, **keys}))

    return community


def noon(kwh):
    return np.where(np.arange(24) == 12, kwh, 0)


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


def random_community(community, seed):
    rng, steps = np.random.default_rng(seed), 48
    sun = np.maximum(np.sin((np.arange(steps) % 24 - 6) / 12 * np.pi), 0)
    load = wide({name: rng.gamma(2, 0.4, steps) for name in "abcde"})
    generation = wide({name: sun * rng.uniform(0, 6, steps) for name in "abc"})
    trips = [{"days": "daily", "leave": "08:30", "back": "13:00", "km": float(rng.uniform(5, 150))}]
    car = {"kwh": 20, "charger": ["V1G", "V2H", "V2G"][seed % 3], "trips": trips}
    battery = {"kwh": float(rng.uniform(1, 8)), "kw": 2}
    members = {
        "a": {"battery": battery, "ev": car},
        "b": {"shiftable": {}},
        "d": {"battery": battery},
        "e": {"ev": car},
    }
    rules = {"feed_in": seed % 5 != 1, "grid_charging": seed % 5 != 2, "grid_price_slope": 0.01 * (seed % 5 == 3)}
    tariff = {"import": {"by_time": {"01:00": float(rng.uniform(0.06, 0.3)), "07:00": 0.25}}, "export": 0.05}
    keys = {"members": members, "tariff": tariff, "rules": rules, "shared_battery": battery}
    return read_community_file(community(load, generation, loss=[0, 0.08][seed % 2], **keys))


@pytest.mark.parametrize("seed", range(20))
def test_money_and_energy_balance_and_nothing_beats_the_optimum(community, seed):
    described = random_community(community, seed)
    assets, costs = Assets(assemble(described), described.settings), {}
    for name, market in CATALOGUE.items():
        outcome = market.run(assets)
        settled, schedule = outcome.settled, outcome.schedule
        net = assets.net_kwh(schedule)
        sold, delivered = net.clip(0).sum(axis=0) - settled.export_kwh, (-net).clip(0).sum(axis=0) - settled.import_kwh
        assert delivered == pytest.approx(assets.tariff.kept * sold, abs=1e-6) and sold.min() > -1e-6, name
        balance = settled.bills.sum() - settled.grid_cost(assets.tariff)
        assert balance > -1e-6 and (name == "pool_hub" or balance < 1e-6), name
        assert np.sum(schedule.shifts_kwh + 0 * net, axis=1) == pytest.approx(0, abs=1e-6), name
        for store, flows, public in zip(assets.stores, schedule.flows_kwh, schedule.public_kwh, strict=True):
            assert (flows <= store.charge_limit + 1e-6).all() and (-flows <= store.discharge_limit + 1e-6).all(), name
            stored = np.cumsum(np.where(flows > 0, flows * store.efficiency, flows / store.efficiency))
            if store.drive_kwh is None:
                assert stored.min() > -1e-6 and stored.max() < store.capacity_kwh + 1e-6, name
            else:
                assert stored[-1] + public > store.drive_kwh.sum() - 1e-6, name
        costs[name] = settled.bills.sum() + public_costs(assets, schedule).sum()
    assert costs["optimum"] < min(costs.values()) + 1e-3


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
    assert all(said in str(error.value) for said in ("no series has this name", "load.csv", "period", "cap_export"))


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
