"""What real communities have, each in a case whose bills are worked out by hand."""

import numpy as np
import pandas as pd
import pytest

import peerwatt

from .small_communities import midday, wide

TARIFF = {"import": 0.3, "export": 0.1}


@pytest.fixture
def compare(community):
    return lambda *series, **keys: peerwatt.compare(community(*series, **{"tariff": TARIFF} | keys))


def by_market(result):
    return result.summary.set_index("market")


def bills(result, market="grid"):
    return result.bills[result.bills.market == market].bill.tolist()


def test_one_home_that_shifts_load_gains_nothing_from_a_market(compare):
    load = wide({"a": [0.5] * 18 + [2] * 4 + [0.5] * 2})
    result = compare(load, wide({"a": midday(3)}), members={"a": {"shiftable": {"share": 0.5}}})
    assert by_market(result).cost["grid"] == pytest.approx(16 * 0.3 - 10 * 0.1 - 4 * 0.2)  # It moves 4 kWh itself.
    assert result.summary.saving.tolist() == pytest.approx([0] * len(result.summary), abs=1e-5)
    assert "No market can save anything here: there is no one to trade with." in result.answer


def test_every_market_has_the_shared_battery(compare):
    battery = {"kwh": 8, "kw": 4, "round_trip": 1}
    result = compare(wide({"a": [0.5] * 24, "b": 0.5}), wide({"a": midday(3)}), shared_battery=battery)
    for market in ("sdr", "mid_market"):
        row = by_market(result).loc[market, ["cost", "saving_sharing", "saving_equipment", "saving_coordination"]]
        assert row.tolist() == pytest.approx([3.6, 0.4, 1.6, 0], abs=1e-6)
    assert (
        "schedules saves 0.40 GBP and the shared battery saves 1.60 GBP. The shared battery matters most"
        in result.answer
    )


def test_a_members_battery_charges_its_car(compare):
    trips = [{"days": "weekdays", "leave": "08:00", "back": "17:00", "km": 30}]
    car = {"kwh": 20, "kw": 4, "round_trip": 1, "kwh_per_km": 0.2, "trips": trips}
    members = {"a": {"battery": {"kwh": 12, "kw": 4, "round_trip": 1}, "ev": car}}
    result = compare(wide({"a": [0.2] * 24}), wide({"a": midday(4)}), members=members, markets=["grid", "optimum"])
    assert result.summary.cost.tolist() == pytest.approx([2 * 0.3 - 7.2 * 0.1] * 2)


def test_blocks_of_twenty_homes_pay_twenty_times_as_much(compare):
    def costs(homes):
        members = {"b": {"battery": {"kwh": 10 * homes, "kw": 4 * homes}}}
        load = wide({"a": [0.5 * homes] * 24, "b": 0.5 * homes})
        return compare(load, wide({"a": midday(4 * homes)}), members=members, markets=["grid", "sdr"]).summary.cost

    assert costs(20).tolist() == pytest.approx((20 * costs(1)).tolist(), rel=1e-5)


def test_equal_bids_share_alike(compare):
    load = wide({"a": [0] * 24, "b": 1, "c": 1})
    result = compare(load, wide({"a": [1] * 24}), rules={"auction_shading": 0}, markets=["double_auction"])
    assert bills(result, "double_auction") == pytest.approx([-4.8, 6, 6])


def test_export_may_pay_more_than_import_costs(compare):
    tariff = {"import": {"by_time": {"00:00": 0.08, "06:00": 0.3}}, "export": 0.15}
    result = compare(wide({"a": [1] * 24}), wide({"a": midday(3)}), tariff=tariff)
    assert bills(result) == pytest.approx([6 * 0.08 + 14 * 0.3 - 8 * 0.15])


@pytest.mark.parametrize("cap_export", [True, False])
def test_curtailment_costs_nothing_at_a_negative_price(compare, cap_export):
    tariff = {"import": {"by_time": {"00:00": 0.3, "12:00": -0.1, "13:00": 0.3}}, "cap_export": cap_export}
    result = compare(wide({"a": [1] * 24}), wide({"a": midday(3)}), tariff=tariff, rules={"feed_in": False})
    assert bills(result) == pytest.approx([20 * 0.3])


LATE = wide({"a": [1] * 72, "b": [np.nan] * 48 + [1] * 24})
EARLY = wide({"a": [1] * 72, "b": [1] * 24 + [np.nan] * 48})


@pytest.mark.parametrize(
    ("load", "key", "day"), [(LATE, "joined", "2023-06-07"), (EARLY, "left", "2023-06-05")], ids=["late", "early"]
)
def test_the_answer_names_the_key_that_restores_the_span(compare, load, key, day):
    cut = compare(load, markets=["grid"])
    assert bills(cut) == pytest.approx([7.2, 7.2])
    assert "'b' in load.csv" in cut.answer and f"members: {{b: {{{key}: {day}}}}}" in cut.answer
    whole = compare(load, members={"b": {key: day}}, markets=["grid"])
    assert bills(whole) == pytest.approx([21.6, 7.2]) and "span" not in whole.answer


def test_only_a_gap_within_membership_matters(compare):
    load = wide({"a": [1] * 72, "b": [1] * 30 + [np.nan] * 10 + [1] * 32})
    assert bills(compare(load, members={"b": {"joined": "2023-06-07"}})) == pytest.approx([21.6, 7.2])
    with pytest.raises(peerwatt.InputError, match="b: nothing from"):
        compare(load, members={"b": {"joined": "2023-06-06"}})


def test_a_series_must_cover_its_membership(compare):
    with pytest.raises(peerwatt.InputError, match=r"not all of its membership.*joined: 2023-06-07"):
        compare(LATE, members={"b": {"joined": "2023-06-06"}})


def test_nothing_is_generated_outside_membership(compare, write):
    times = pd.date_range("2023-06-05", periods=73, freq="h", tz="UTC", name="time")
    weather = write("weather.csv", pd.DataFrame({"ghi_w_m2": 0, "temp_c": 10, "wind_m_s": 10}, times).to_csv())
    members = {"b": {"wind": {"kw": 5}, "left": "2023-06-05"}}
    keys = {"weather": weather.name, "members": members, "markets": ["grid"]}
    series = wide({"a": [1] * 72, "b": 0}), wide({"b": [1] * 72})
    one_day = bills(compare(*series, period={"end": "2023-06-05"}, **keys))[1]
    assert one_day < -2.4 and bills(compare(*series, **keys))[1] == pytest.approx(one_day)


@pytest.mark.parametrize("step_minutes", [30, 60])
def test_two_registers_are_each_billed_whole(compare, step_minutes):
    series = wide({"a": [1, 0.25] * 24}, minutes=30), wide({"a": [0.25, 0.5] * 24}, minutes=30)
    result = compare(*series, exported=True, step_minutes=step_minutes)
    assert result.summary.cost.tolist() == pytest.approx([30 * 0.3 - 18 * 0.1] * len(result.summary))


def test_an_esb_file_is_known_to_hold_two_registers(compare):
    ends = pd.date_range("2024-01-10 00:30", periods=48, freq="30min")
    rows = [
        f"1,2,{kw},Active {way} Interval (kW),{end:%d-%m-%Y %H:%M}"
        for end in ends
        for way, kw in {"Import": 1, "Export": 0.5}.items()
    ]
    file = "\n".join(["MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time", *rows])
    assert bills(compare(file, file, timezone="Europe/Dublin")) == pytest.approx([24 * 0.3 - 12 * 0.1])
